package spikejoule.run;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.ForcedNetwork;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.engine.ChannelReader;
import spikejoule.engine.InputReader;
import spikejoule.network.Network;
import spikejoule.network.PixelBias;
import spikejoule.network.Shape;
import spikejoule.neuron.NeuronModel;
import spikejoule.option.Options;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.BadInputException;
import spikejoule.support.Threads;
import spikejoule.trace.Capture;
import spikejoule.trace.Frames;
import spikejoule.trace.InputFormat;
import spikejoule.trace.InputSource;
import spikejoule.trace.Sample;
import spikejoule.trace.Samples;

/**
 * Compares each layer with its channel in a capture, while it is fed the framework's own spikes. It
 * needs no chip. Thread-safe.
 */
public final class LayerCheck {
  /**
   * One layer's sums over all samples, steps and neurons.
   *
   * @param expected of the magnitudes of the channel's values
   * @param differing of the magnitudes of our differences from them
   */
  public record Layer(String name, double expected, double differing) {}

  /**
   * What a check found.
   *
   * @param outputs for each sample, the output's spikes or voltages as [steps, size] in C order
   */
  public record Outcome(List<Layer> layers, int size, List<float[]> outputs) {
    public int steps() {
      return outputs.get(0).length / size;
    }
  }

  /**
   * What the {@code check} command writes as JSON.
   *
   * @param output the name of the array of outputs, which lies beside the JSON
   */
  public record Report(List<Layer> layers, String output) {}

  /** One sample's sums, by population, and its output. */
  private static final class Sums {
    final double[] expected;
    final double[] differing;
    float[] output = new float[0];

    Sums(int layers) {
      expected = new double[layers];
      differing = new double[layers];
    }
  }

  private final Network network;
  private final CompiledNetwork compiled;

  public LayerCheck(Network network) {
    this.network = network;
    compiled = ForcedNetwork.compile(network);
  }

  public Outcome run(Capture capture) {
    CaptureRules.checkChannels(network, capture);
    List<Integer> forced = capture.layers().stream().map(network::number).sorted().toList();
    Settings settings = Settings.of(Options.NONE);
    PixelBias pixels = network.pixels();
    InputFormat format =
        new InputFormat(
            IntStream.of(network.input().axes()).boxed().toList(),
            null,
            settings.input(),
            pixels == null ? null : x -> pixels.bias((float) x),
            false);
    Sums[] sums = new Sums[(int) capture.samples()];
    int threads = Math.min(settings.run().threads(), sums.length);
    try (Samples samples =
        Samples.open(List.of(new InputSource(capture.file(), null)), format, warning -> {})) {
      Threads.each(
          IntStream.range(0, threads).boxed().toList(),
          threads,
          thread -> new Pass(Set.copyOf(forced)).run(samples, sums));
    }
    if (Stream.of(sums).anyMatch(sample -> sample.output.length != sums[0].output.length)) {
      throw new BadInputException(capture.file() + ": the samples of a check must be equally long");
    }
    return new Outcome(
        forced.stream()
            .filter(p -> !network.population(p).isRecorded())
            .map(p -> total(p, sums))
            .toList(),
        network.outputSize(),
        Stream.of(sums).map(sample -> sample.output).toList());
  }

  /** A layer whose values overflowed differs by the largest number, which JSON can still hold. */
  private Layer total(int layer, Sums[] sums) {
    double differing = Stream.of(sums).mapToDouble(sample -> sample.differing[layer]).sum();
    return new Layer(
        network.name(layer),
        Stream.of(sums).mapToDouble(sample -> sample.expected[layer]).sum(),
        Double.isFinite(differing) ? differing : Double.MAX_VALUE);
  }

  /** One thread's copy of the network. */
  private final class Pass {
    private final ForcedNetwork layers;
    private final InputReader inputs = new InputReader();
    private final long[] micros = new long[compiled.windowSteps()];
    private long windows;

    Pass(Set<Integer> forced) {
      layers = new ForcedNetwork(compiled, forced);
    }

    void run(Samples samples, Sums[] sums) {
      while (true) {
        int number;
        Sample sample;
        synchronized (sums) {
          if (!samples.hasNext()) {
            return;
          }
          number = (int) samples.given();
          sample = samples.next();
        }
        sums[number] = run(sample.opener().open(warning -> {}));
      }
    }

    private Sums run(Frames frames) {
      Sums sums = new Sums(network.populations().size());
      ChannelReader channels = new ChannelReader(network, frames, layer -> true);
      for (int step = 0; frames.hasNext(); ) {
        Packet input = inputs.next(frames, network.input(), micros);
        Window window =
            new Window(
                windows++,
                step,
                !frames.hasNext(),
                input,
                unused -> -1,
                null,
                channels.next(input.steps()));
        SectionActivity[] activity = layers.run(window);
        window
            .recorded()
            .forEach(
                (layer, theirs) -> compare(layer, values(layer, activity[layer]), theirs, sums));
        step += input.steps();
        sums.output = Arrays.copyOf(sums.output, Math.multiplyExact(step, network.outputSize()));
        copyOutput(window, activity, sums.output);
      }
      return sums;
    }
  }

  /** What a layer sent, or its voltages if it sends nothing. */
  private Packet values(int layer, SectionActivity activity) {
    if (network.population(layer).model().output() != NeuronModel.Output.NOTHING) {
      return activity.spikes();
    }
    double[][] voltages = activity.voltages();
    SpikeBuffer values =
        new SpikeBuffer(voltages.length, voltages.length * network.size(layer), true);
    for (double[] step : voltages) {
      for (int neuron = 0; neuron < step.length; neuron++) {
        values.add(neuron, (float) step[neuron]);
      }
      values.endStep();
    }
    return values.packet();
  }

  /** Merges two packets whose neurons ascend in each step. */
  private static void compare(int layer, Packet ours, Packet theirs, Sums sums) {
    double expected = 0;
    double differing = 0;
    for (int step = 0, own = 0; step < ours.steps(); step++) {
      int end = ours.start(step + 1);
      for (int word = theirs.start(step); word < theirs.start(step + 1); word++) {
        int neuron = theirs.addresses()[word];
        for (; own < end && ours.addresses()[own] < neuron; own++) {
          differing += Math.abs(ours.payloads()[own]);
        }
        double value = own < end && ours.addresses()[own] == neuron ? ours.payloads()[own++] : 0;
        expected += Math.abs(theirs.payloads()[word]);
        differing += Math.abs(value - theirs.payloads()[word]);
      }
      for (; own < end; own++) {
        differing += Math.abs(ours.payloads()[own]);
      }
    }
    sums.expected[layer] += expected;
    sums.differing[layer] += differing;
  }

  private void copyOutput(Window window, SectionActivity[] activity, float[] output) {
    int size = network.outputSize();
    int offset = 0;
    for (int layer : network.outputs()) {
      Shape shape = network.population(layer).shape();
      Packet values = values(layer, activity[layer]);
      for (int step = 0; step < window.steps(); step++) {
        int row = (window.firstStep() + step) * size + offset;
        for (int word = values.start(step); word < values.start(step + 1); word++) {
          output[row + shape.index(values.addresses()[word])] = values.payloads()[word];
        }
      }
      offset += shape.size();
    }
  }
}
