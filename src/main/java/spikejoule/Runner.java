package spikejoule;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.Chips;
import spikejoule.core.Readout;
import spikejoule.cost.Counts;
import spikejoule.cost.Latency;
import spikejoule.cost.StepCost;
import spikejoule.engine.Engine;
import spikejoule.importer.Model;
import spikejoule.importer.Models;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Precision;
import spikejoule.mapping.Quantiser;
import spikejoule.network.Network;
import spikejoule.network.Pixels;
import spikejoule.network.Probe;
import spikejoule.neuron.NeuronModel;
import spikejoule.support.BadInputException;
import spikejoule.support.OutputFile;
import spikejoule.support.Words;
import spikejoule.trace.Binning;
import spikejoule.trace.Encoding;
import spikejoule.trace.InputFormat;
import spikejoule.trace.InputOptions;
import spikejoule.trace.Samples;
import spikejoule.trace.Source;

/** A model on a chip, with its settings resolved. It is behind both the API and the commands. */
public final class Runner {
  private static final long DEFAULT_STEPS = 100;

  /** Hears how far a run has come, on the run's own threads. */
  public interface Progress {
    /** {@code unit} is "steps" where the samples' length is known beforehand, or else "samples". */
    void update(long done, long total, String unit);
  }

  /** Whatever follows a run as it goes. With a trace or a probe, samples run one at a time. */
  public record Watchers(
      Progress progress,
      @Nullable Consumer<StepCost> trace,
      Map<String, Probe> probes,
      Consumer<Result.Window> windows) {
    static final Watchers NONE = only((done, total, unit) -> {});

    static Watchers only(Progress progress) {
      return new Watchers(progress, null, Map.of(), window -> {});
    }
  }

  private final String name;
  private final Settings settings;
  private final Model model;
  private final Chip chip;
  private final Readout readout;
  private final Deployment trained;
  private final Deployment deployed;
  private final Quantiser.@Nullable Rounded rounded;
  private final double loadSeconds;

  public static Runner load(Path file, Settings settings) {
    return new Runner(
        file.toString(),
        settings,
        chip -> Models.read(file, settings.model(), chip, settings.input().seed()));
  }

  Runner(String name, Settings settings, Function<Chip, Model> reader) {
    long start = System.nanoTime();
    this.name = name;
    this.settings = settings;
    Engine engine = Engine.withThreads(settings.threads());
    chip = Chips.load(settings.chip());
    model = reader.apply(chip);
    boolean biased =
        settings.input().encoding() == Encoding.BIAS
            && !model.network().outOf(Network.INPUT).isEmpty();
    Network network =
        biased
            ? BadInputException.within("--encode bias", model.network()::withInputAsBias)
            : model.network();
    readout = readout(network, settings.readout());
    trained = new Deployment(network, model.mapping(), chip, readout, settings);
    rounded = settings.precision() == Precision.CHIP ? Quantiser.round(network, chip) : null;
    Mapping own = model.mapping();
    deployed =
        rounded == null
            ? trained
            : new Deployment(
                rounded.network(),
                own == null ? null : own.checked(rounded.network(), chip),
                chip,
                readout,
                settings);
    if (settings.strict() && !deployed.mapping.fits()) {
      throw new BadInputException(name + ": " + String.join("; ", deployed.mapping.problems()));
    }
    engine.awaitReady();
    loadSeconds = secondsSince(start);
  }

  private static Readout readout(Network network, @Nullable Readout readout) {
    boolean spiking =
        network.outputs().stream()
            .allMatch(p -> network.population(p).model().output() == NeuronModel.Output.SPIKES);
    if (readout == null) {
      return spiking ? Readout.COUNT : Readout.MAX;
    }

    if (readout.needsSpikes() && !spiking) {
      throw new BadInputException(
          "--readout "
              + Words.of(readout)
              + ": the model's output does not spike; use max or last");
    }
    return readout;
  }

  public Model model() {
    return model;
  }

  /** Whether a run on these inputs reads {@code file}, the model's own file aside. */
  public boolean reads(Path file, List<Source> inputs) {
    return OutputFile.amongst(file, settings.files())
        || OutputFile.amongst(file, model.files())
        || inputs.stream().anyMatch(input -> input.holds(file));
  }

  /** Runs every sample of the inputs; with none, one silent sample. */
  public Result run(List<Source> inputs, Watchers watchers) {
    long start = System.nanoTime();
    Network network = deployed.network;
    if (!inputs.isEmpty() && network.outOf(Network.INPUT).isEmpty()) {
      throw new BadInputException(
          inputs.get(0) + ": " + name + " holds its own input and takes no other");
    }
    Set<String> warnings = new LinkedHashSet<>(model.warnings());
    deployed
        .mapping
        .problems()
        .forEach(problem -> warnings.add(problem + "; the estimate is hypothetical"));
    Long steps = steps(inputs, warnings::add);
    Pixels pixels = network.pixels();
    InputFormat format =
        new InputFormat(
            IntStream.of(network.input().axes()).boxed().toList(),
            steps,
            settings.input(),
            pixels == null ? null : x -> pixels.bias((float) x));
    if (rounded != null && inputs.stream().anyMatch(Source::isPipe)) {
      throw new BadInputException(
          "--precision chip runs the input twice, and a pipe can be read only once");
    }
    Replay replay =
        settings.hasWindows()
            ? new Replay(
                settings.replay(),
                settings.input().binning().amount(),
                deployed,
                watchers.windows())
            : null;
    Tally tally;
    List<String> ofInput;
    try (Samples samples = Samples.open(inputs, format, warnings::add)) {
      tally = deployed.run(samples, steps, replay, watchers);
      ofInput = samples.assumptions();
    }
    Result.Replay windows = replay == null ? null : replay.result(warnings::add);
    warnings.addAll(tally.warnings());
    Double accuracy = Accuracy.of(tally.inferences(), warnings::add);
    Result.Quantisation quantisation = null;
    if (rounded != null) {
      warnings.addAll(rounded.warnings());
      try (Samples samples = Samples.open(inputs, format.unpaced(), warnings::add)) {
        quantisation =
            tally.against(
                trained.run(samples, steps, null, Watchers.only(watchers.progress())),
                rounded.losses());
      }
    }
    return new Result(
        resolved(inputs, steps),
        tally.inferences().size(),
        tally.counts().steps(),
        accuracy,
        List.copyOf(warnings),
        assumptions(ofInput),
        unpriced(tally.counts()),
        chip.trust(),
        tally.layers(),
        tally.cores(),
        tally.totals(),
        tally.neurobench(),
        tally.energy(),
        tally.latency(),
        new Result.Fit(
            deployed.tariff.chips(),
            deployed.tariff.wiring().cores().length,
            deployed.mapping.fits()),
        quantisation,
        settings.paceSeconds() == 0 ? null : tally.realtime(settings.paceSeconds()),
        windows,
        new Result.Host(loadSeconds, secondsSince(start)),
        tally.inferences());
  }

  /** Null if each sample has a length of its own. */
  private @Nullable Long steps(List<Source> inputs, Consumer<String> warnings) {
    if (settings.steps() != null || (!inputs.isEmpty() && settings.input().encoding() == null)) {
      return settings.steps();
    } else if (model.steps() == null) {
      warnings.accept(
          "neither the input nor --steps gives a length: ran " + DEFAULT_STEPS + " steps");
    }
    return Objects.requireNonNullElse(model.steps(), DEFAULT_STEPS);
  }

  /** Threads are left out, because they change nothing in a result. */
  private Map<String, Object> resolved(List<Source> inputs, @Nullable Long steps) {
    Map<String, Object> resolved = new LinkedHashMap<>();
    resolved.put("model", name);
    resolved.put("inputs", inputs.stream().map(Source::toString).toList());
    resolved.put("chip", chip.name());
    resolved.putAll(model.settings());
    InputOptions input = settings.input();
    resolved.put(
        "bin_s",
        input.binning().mode() == Binning.Mode.BIN ? input.binning().amount() / 1e6 : null);
    resolved.put("encode", input.encoding() == null ? null : Words.of(input.encoding()));
    InputOptions.KEYS.stream()
        .filter(settings.words()::containsKey)
        .forEach(key -> resolved.put(key, settings.words().get(key)));
    resolved.put("steps", steps);
    resolved.put("timing", Words.of(model.network().timing()));
    resolved.put("precision", Words.of(settings.precision()));
    resolved.put("mode", "clock");
    resolved.put("latency", Words.of(settings.latency()));
    resolved.put("pace", Words.of(settings.pace()));
    resolved.put("readout", Words.of(readout));
    resolved.put("strict", settings.strict());
    resolved.put("seed", input.seed());
    return resolved;
  }

  private List<String> assumptions(List<String> ofInput) {
    List<String> assumptions = new ArrayList<>(model.unsaid());
    assumptions.addAll(ofInput);
    assumptions.add(Words.of(model.network().timing()) + " timing");
    assumptions.add(
        rounded == null ? "the file's own weights" : "weights and neurons rounded to the chip");
    assumptions.add(Words.of(readout) + " read-out");
    assumptions.add(
        (settings.paceSeconds() == 0
                ? "the chip runs as fast as it can, "
                : "the chip waits for each bin, ")
            + (settings.latency() == Latency.MESH
                ? "with every message scheduled through its mesh"
                : "each step as long as its busiest core"));
    return assumptions;
  }

  private List<String> unpriced(Counts counts) {
    List<String> unpriced = new ArrayList<>(chip.unpriced());
    if (counts.graded()) {
      unpriced.add("the multiplication in a graded spike");
    }
    if (deployed.network.takesBias()) {
      unpriced.add("writing the input into the first layer's biases");
    }
    if (deployed.tariff.chips() > 1) {
      unpriced.add("links between chips, beyond a hop's price");
    }
    return unpriced;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
