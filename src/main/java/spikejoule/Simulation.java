package spikejoule;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.Chips;
import spikejoule.core.Circuit;
import spikejoule.core.LedgerRecorder;
import spikejoule.core.OutputRecorder;
import spikejoule.core.Readout;
import spikejoule.core.WorkloadRecorder;
import spikejoule.cost.Counts;
import spikejoule.cost.Latency;
import spikejoule.cost.Ledger;
import spikejoule.cost.StepCost;
import spikejoule.cost.Tariff;
import spikejoule.engine.Engine;
import spikejoule.engine.Job;
import spikejoule.importer.Model;
import spikejoule.importer.Models;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.PlainMapper;
import spikejoule.mapping.Router;
import spikejoule.network.Network;
import spikejoule.neuron.NeuronModel;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;
import spikejoule.trace.InputFormat;
import spikejoule.trace.Samples;
import spikejoule.trace.Source;

/** A model mapped onto a chip, ready to run any number of inputs. */
public final class Simulation {
  private static final long SILENT_STEPS = 100;

  /** Hears how far a run has come. It is called from the run's own threads, one at a time. */
  public interface Progress {
    void update(long done, long samples);
  }

  private final Path file;
  private final Settings settings;
  private final Engine engine;
  private final Model model;
  private final Chip chip;
  private final Mapping mapping;
  private final Readout readout;
  private final Circuit circuit;
  private final Tariff tariff;
  private final Ledger.Factory ledgers;
  private final Supplier<WorkloadRecorder> workloads;
  private final double loadSeconds;

  /** Reads the model and the chip, and maps one onto the other. */
  public Simulation(Path file, Settings settings) {
    long start = System.nanoTime();
    this.file = file;
    this.settings = settings;
    engine = Engine.withThreads(settings.threads());
    chip = Chips.load(settings.chip());
    model = Models.read(file, settings.model(), chip, settings.seed());
    Network network = model.network();
    readout = readout(network, settings.readout());
    mapping = Objects.requireNonNullElseGet(model.mapping(), () -> PlainMapper.map(network, chip));
    if (settings.strict() && !mapping.fits()) {
      throw new BadInputException(file + ": " + String.join("; ", mapping.problems()));
    }
    circuit = new Circuit(network, mapping, readout, settings.latency());
    tariff = new Tariff(Router.wire(network, mapping), chip);
    ledgers = Ledger.factory(tariff, settings.latency());
    workloads = WorkloadRecorder.factory(circuit);
    engine.awaitReady();
    loadSeconds = secondsSince(start);
  }

  private static Readout readout(Network network, @Nullable String word) {
    boolean spiking =
        network.outputs().stream()
            .allMatch(p -> network.population(p).model().output() == NeuronModel.Output.SPIKES);
    if (word == null) {
      return spiking ? Readout.COUNT : Readout.MAX;
    }
    Readout readout = Words.choose(Readout.class, "--readout", word);
    if (readout.needsSpikes() && !spiking) {
      throw new BadInputException(
          "--readout " + word + ": the model's output does not spike; use max or last");
    }
    return readout;
  }

  /**
   * Runs every sample of the inputs; with none, one silent sample.
   *
   * @param trace is told of each of the chip's steps in order; samples then run one at a time
   */
  public Result run(List<Source> inputs, Progress progress, @Nullable Consumer<StepCost> trace) {
    long start = System.nanoTime();
    if (!inputs.isEmpty() && model.network().outOf(Network.INPUT).isEmpty()) {
      throw new BadInputException(
          inputs.get(0) + ": " + file + " holds its own input and takes no other");
    }
    List<String> warnings = new ArrayList<>(model.warnings());
    mapping.problems().forEach(problem -> warnings.add(problem + "; the estimate is hypothetical"));
    Long steps = settings.steps();
    if (inputs.isEmpty() && steps == null) {
      steps = SILENT_STEPS;
      warnings.add("no input and no --steps: ran " + SILENT_STEPS + " steps");
    }
    List<Integer> axes = IntStream.of(model.network().input().axes()).boxed().toList();
    Tally tally = new Tally(model.network(), tariff, readout);
    try (Samples samples =
        Samples.open(inputs, new InputFormat(axes, settings.binMicros(), steps), warnings::add)) {
      progress.update(0, samples.count());
      int replicas = trace != null ? 1 : (int) Math.min(settings.threads(), samples.count());
      engine.run(
          new Job<>(
              circuit,
              samples,
              replicas,
              () ->
                  new Meter(
                      new LedgerRecorder(ledgers.create(trace)),
                      workloads.get(),
                      new OutputRecorder(circuit)),
              done -> {
                tally.add(done);
                progress.update(tally.inferences().size(), samples.count());
              }));
      warnings.addAll(tally.warnings());
      Double accuracy = Accuracy.of(tally.inferences(), warnings::add);
      return new Result(
          resolved(inputs, steps),
          samples.count(),
          tally.counts().steps(),
          accuracy,
          warnings,
          assumptions(samples.hasEvents()),
          unpriced(tally.counts()),
          chip.trust(),
          tally.layers(),
          tally.cores(),
          tally.totals(),
          tally.neurobench(),
          tally.energy(),
          tally.latency(),
          new Result.Fit(tariff.chips(), circuit.cores(), mapping.fits()),
          new Result.Host(loadSeconds, secondsSince(start)),
          tally.inferences());
    }
  }

  /** Threads are left out, because they change nothing in a result. */
  private Map<String, Object> resolved(List<Source> inputs, @Nullable Long steps) {
    Map<String, Object> resolved = new LinkedHashMap<>();
    resolved.put("model", file.toString());
    resolved.put("inputs", inputs.stream().map(Source::toString).toList());
    resolved.put("chip", chip.name());
    resolved.putAll(model.settings());
    resolved.put("bin_s", settings.binMicros() / 1e6);
    resolved.put("steps", steps);
    resolved.put("timing", Words.of(model.network().timing()));
    resolved.put("precision", "trained");
    resolved.put("mode", "clock");
    resolved.put("latency", Words.of(settings.latency()));
    resolved.put("pace", "free");
    resolved.put("readout", Words.of(readout));
    resolved.put("strict", settings.strict());
    resolved.put("seed", settings.seed());
    return resolved;
  }

  private List<String> assumptions(boolean events) {
    List<String> assumptions = new ArrayList<>(model.unsaid());
    if (events) {
      assumptions.add(Words.number(settings.binMicros() / 1e3) + " ms bins");
    }
    assumptions.add(Words.of(model.network().timing()) + " timing");
    assumptions.add("unquantised weights");
    assumptions.add(Words.of(readout) + " read-out");
    assumptions.add(
        "the chip runs as fast as it can, "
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
    if (tariff.chips() > 1) {
      unpriced.add("links between chips, beyond a hop's price");
    }
    return unpriced;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
