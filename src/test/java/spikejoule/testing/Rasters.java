package spikejoule.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spikejoule.chip.Chips;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Readout;
import spikejoule.core.SectionActivity;
import spikejoule.core.Sectioning;
import spikejoule.core.Window;
import spikejoule.cost.LatencyMethod;
import spikejoule.engine.Engine;
import spikejoule.engine.Job;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.PlainMapper;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.neuron.FiringRule;
import spikejoule.neuron.LeakyModel;
import spikejoule.neuron.NeuronModel;
import spikejoule.record.Recorder;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.trace.Sample;
import spikejoule.trace.SparseFrames;

/** Runs a network on the engine, and keeps every spike. */
public final class Rasters implements Recorder<List<double[][]>> {
  public static final NeuronModel PLAIN_IF =
      new LeakyModel(
          "IF",
          NeuronModel.Output.SPIKES,
          FiringRule.DEFAULT,
          Map.of(),
          Map.of(),
          LeakyModel.Arithmetic.FLOAT);

  private final CompiledNetwork compiled;
  private final List<double[][]> steps = new ArrayList<>();

  public Rasters(CompiledNetwork compiled) {
    this.compiled = compiled;
  }

  /** Each layer's spikes as [step][index], on the loihi preset's plain mapping. */
  public static List<double[][]> of(Network network, double[][] input) {
    return of(network, PlainMapper.map(network, Chips.load("loihi")), 2, input);
  }

  public static List<double[][]> of(
      Network network, Mapping mapping, int threads, double[][] input) {
    CompiledNetwork compiled =
        new CompiledNetwork(
            network, mapping, Readout.LAST, LatencyMethod.BOUND, Sectioning.COARSEST);
    return run(compiled, threads, input, new Rasters(compiled));
  }

  public static <R> R run(
      CompiledNetwork compiled, int threads, double[][] input, Recorder<R> recorder) {
    List<R> results = new ArrayList<>();
    Engine.withThreads(threads)
        .run(
            new Job<>(
                compiled,
                List.of(sample(input)).iterator(),
                1,
                () -> recorder,
                done -> results.add(done.result())));
    return results.get(0);
  }

  public static Sample sample(double[][] input) {
    SpikeBuffer values = new SpikeBuffer(input.length, 0, false);
    for (double[] step : input) {
      for (int index = 0; index < step.length; index++) {
        if (step[index] != 0) {
          values.add(index, (float) step[index]);
        }
      }
      values.endStep();
    }
    return new Sample("array", null, warnings -> new SparseFrames(values.packet(), false));
  }

  /** The steps in which a layer's first neuron fires. */
  public static int[] times(double[][] raster) {
    return IntStream.range(0, raster.length).filter(step -> raster[step][0] != 0).toArray();
  }

  @Override
  public void record(Window window, SectionActivity[] activity) {
    List<Population> populations = compiled.network().populations();
    for (int step = 0; step < window.steps(); step++) {
      double[][] layers =
          populations.stream().map(p -> new double[p.size()]).toArray(double[][]::new);
      for (SectionActivity done : activity) {
        int layer = compiled.sections().get(done.section()).population();
        Packet spikes = done.spikes();
        for (int word = spikes.start(step); word < spikes.start(step + 1); word++) {
          layers[layer][populations.get(layer).shape().index(spikes.addresses()[word])] =
              spikes.payloads()[word];
        }
      }
      steps.add(layers);
    }
  }

  @Override
  public List<double[][]> finish() {
    return IntStream.range(0, compiled.network().populations().size())
        .mapToObj(layer -> steps.stream().map(step -> step[layer]).toArray(double[][]::new))
        .toList();
  }
}
