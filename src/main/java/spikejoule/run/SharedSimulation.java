package spikejoule.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Instrumentation;
import spikejoule.core.Window;
import spikejoule.engine.Engine;
import spikejoule.engine.Job;
import spikejoule.engine.RemoteCores;
import spikejoule.network.Probe;
import spikejoule.run.result.WindowScorer;
import spikejoule.trace.Samples;

/**
 * Runs samples once, with a ledger for each of the deployments that {@link Deployment#sharesWith
 * share} the simulation.
 */
final class SharedSimulation {
  final Instrumentation instrumentation;
  private final List<Deployment> all;
  private final @Nullable WindowScorer replay;
  private final Runner.Watchers watchers;
  private final Map<Integer, Probe> probes = new HashMap<>();

  SharedSimulation(List<Deployment> all, @Nullable WindowScorer replay, Runner.Watchers watchers) {
    this.all = all;
    this.replay = replay;
    this.watchers = watchers;
    Deployment first = all.get(0);
    watchers.probes().forEach((layer, probe) -> probes.put(first.network.number(layer), probe));
    instrumentation =
        new Instrumentation(
            probes.keySet(),
            replay == null ? 0 : replay.steps(),
            first.settings.input().live() ? first.settings.replay().steps() : 0,
            ModeSelection.updateSchedule(
                all.stream().map(each -> each.costModel.mode()).collect(Collectors.toSet())));
  }

  /** Whether something follows the steps, so that samples must run one at a time, and only once. */
  boolean inOrder() {
    return watchers.trace() != null || !probes.isEmpty() || replay != null;
  }

  /**
   * Runs the next {@code count} samples, on {@code remote} cores or else in this process.
   *
   * @param recorded is called after each window
   */
  void run(
      Samples samples,
      long count,
      @Nullable RemoteCores remote,
      Consumer<Window> recorded,
      Consumer<Job.FinishedSample<SampleRecorder.Measurement>> results) {
    Deployment first = all.get(0);
    int threads = first.settings.run().threads();
    int replicas = remote != null ? 1 : first.build(inOrder() ? 1 : (int) Math.min(threads, count));
    CompiledNetwork compiled =
        remote == null ? first.compiled().watching(instrumentation) : remote.compiled();
    Engine.withThreads(threads)
        .run(
            new Job<>(
                compiled,
                samples.next(count),
                replicas,
                () ->
                    new SampleRecorder(
                        compiled,
                        all.stream().map(each -> each.ledgers.create(watchers.trace())).toList(),
                        first.neurobenchRecorder(compiled),
                        probes,
                        replay,
                        recorded),
                results,
                remote));
  }
}
