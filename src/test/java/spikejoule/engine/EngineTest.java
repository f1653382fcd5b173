package spikejoule.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import spikejoule.chip.Chips;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Readout;
import spikejoule.core.Sectioning;
import spikejoule.cost.LatencyMethod;
import spikejoule.mapping.PlainMapper;
import spikejoule.network.LinearMaps;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Projection;
import spikejoule.network.Scoring;
import spikejoule.network.Shape;
import spikejoule.network.Synapses;
import spikejoule.network.Timing;
import spikejoule.neuron.FiringRule;
import spikejoule.neuron.LeakyModel;
import spikejoule.neuron.NeuronModel;
import spikejoule.record.OutputRecorder;
import spikejoule.testing.Rasters;
import spikejoule.trace.InputSummary;
import spikejoule.trace.Sample;

@Timeout(60) // Only so that a hang fails the test.
class EngineTest {
  private static final double[][] INPUT = new double[700][1];

  /** Two layers in a cycle, on a core each. */
  private static CompiledNetwork compiled(NeuronModel second) {
    Synapses link = LinearMaps.dense(1, 1, (target, source) -> 1);
    Network network =
        new Network(
            Shape.of(1),
            null,
            List.of(
                new Population("a", Shape.of(1), Rasters.PLAIN_IF),
                new Population("b", Shape.of(1), second)),
            List.of(
                new Projection("", Network.INPUT, 0, link),
                new Projection("", 0, 1, link),
                new Projection("", 1, 0, link)),
            List.of(1),
            Timing.TRAINED,
            List.of(),
            0,
            Scoring.UNSAID);
    return new CompiledNetwork(
        network,
        PlainMapper.map(network, Chips.load("loihi")),
        Readout.COUNT,
        LatencyMethod.BOUND,
        Sectioning.COARSEST);
  }

  @Test
  void shouldEndWithTheCauseWhenACoreFailsAndServeTheNextRun() {
    // Its bias has no value for the neuron, which only a core finds out.
    NeuronModel broken =
        new LeakyModel(
            "IF",
            NeuronModel.Output.SPIKES,
            FiringRule.DEFAULT,
            Map.of(),
            Map.of(0, new float[0]),
            LeakyModel.Arithmetic.FLOAT);
    CompiledNetwork failing = compiled(broken);
    CompiledNetwork sound = compiled(Rasters.PLAIN_IF);

    assertThatThrownBy(() -> Rasters.run(failing, 2, INPUT, new Rasters(failing)))
        .isInstanceOf(ArrayIndexOutOfBoundsException.class);
    assertThat(Rasters.run(sound, 2, INPUT, new Rasters(sound)).get(1).length).isEqualTo(700);
  }

  @Test
  void shouldEndWithTheCauseEvenWhenItIsAFatalError() {
    CompiledNetwork compiled = compiled(Rasters.PLAIN_IF);
    Sample fatal =
        new Sample(
            "",
            null,
            warnings -> {
              throw new OutOfMemoryError("from the test");
            });
    Iterator<Sample> samples = List.of(Rasters.sample(INPUT), fatal).iterator();

    assertThatThrownBy(
            () ->
                Engine.withThreads(2)
                    .run(new Job<>(compiled, samples, 2, () -> new Rasters(compiled), done -> {})))
        .hasMessage("from the test");
  }

  @Test
  void shouldGiveNoResultOnceARunIsOver() {
    CompiledNetwork compiled = compiled(Rasters.PLAIN_IF);

    AtomicInteger results = new AtomicInteger();
    RunCompletion completion = new RunCompletion(new CompletableFuture<>());
    SampleQueue<Integer> sampleQueue =
        new SampleQueue<>(
            new Job<>(
                compiled,
                List.of(Rasters.sample(INPUT), Rasters.sample(INPUT)).iterator(),
                1,
                () -> null,
                done -> results.incrementAndGet()),
            completion);
    SampleQueue.NumberedSample held = sampleQueue.next();
    sampleQueue.close();
    sampleQueue.done(
        held.number(), new Job.FinishedSample<>("", null, List.of(), InputSummary.NONE, 0));

    assertThat(results).hasValue(0);
    assertThat(sampleQueue.next()).isNull();
  }

  @Test
  void shouldStopAnEndlessRunWhenInterrupted() {
    CompiledNetwork compiled = compiled(Rasters.PLAIN_IF);
    AtomicInteger finished = new AtomicInteger();
    AtomicReference<Throwable> thrown = new AtomicReference<>();
    Iterator<Sample> endless = Stream.generate(() -> Rasters.sample(INPUT)).iterator();
    Thread caller =
        new Thread(
            () ->
                Engine.withThreads(2)
                    .run(
                        new Job<>(
                            compiled,
                            endless,
                            2,
                            () -> new OutputRecorder(compiled),
                            done -> finished.incrementAndGet())));
    caller.setUncaughtExceptionHandler((thread, fault) -> thrown.set(fault));
    caller.start();

    await().until(() -> finished.get() > 2);
    caller.interrupt();
    await().until(() -> thrown.get() != null);
    assertThat(thrown.get()).hasMessageContaining("interrupted");
    AtomicInteger before = new AtomicInteger();
    await().until(() -> before.getAndSet(finished.get()) == finished.get());
  }
}
