package spikejoule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.core.Circuit;
import spikejoule.core.Readout;
import spikejoule.core.Watch;
import spikejoule.core.Window;
import spikejoule.core.WorkloadRecorder;
import spikejoule.cost.Ledger;
import spikejoule.cost.Tariff;
import spikejoule.engine.Engine;
import spikejoule.engine.Job;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.PlainMapper;
import spikejoule.mapping.Router;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Probe;
import spikejoule.trace.Samples;

/** One network mapped onto one chip and compiled, ready to run samples any number of times. */
final class Deployment {
  final Network network;
  final Mapping mapping;
  final Tariff tariff;
  final Readout readout;
  private final Settings settings;
  private final Circuit circuit;
  private final Ledger.Factory ledgers;
  private final Supplier<WorkloadRecorder> workloads;

  /** {@code own} is the mapping that the model's file gives, if any. */
  Deployment(
      Network network, @Nullable Mapping own, Chip chip, Readout readout, Settings settings) {
    this.settings = settings;
    this.network = network;
    this.readout = readout;
    Mapping placed = own == null ? PlainMapper.map(network, chip) : own;
    List<String> problems = new ArrayList<>(placed.problems());
    for (Population population : network.populations()) {
      if (!chip.runs(population.model().family())) {
        problems.add(
            "layer '"
                + population.name()
                + "' does not fit: "
                + chip.name()
                + " lacks the neuron model "
                + population.model().name());
      }
    }
    mapping = new Mapping(placed.slices(), placed.order(), problems);
    circuit = new Circuit(network, mapping, readout, settings.latency());
    tariff = new Tariff(Router.wire(network, mapping), chip);
    ledgers = Ledger.factory(tariff, settings.latency(), settings.paceSeconds());
    workloads = WorkloadRecorder.factory(circuit);
  }

  /** {@code steps} is every sample's length, if they have one in common. */
  Tally run(
      Samples samples, @Nullable Long steps, @Nullable Replay replay, Runner.Watchers watchers) {
    int threads = settings.threads();
    Map<Integer, Probe> probes = new HashMap<>();
    watchers.probes().forEach((layer, probe) -> probes.put(network.number(layer), probe));
    Circuit probed =
        circuit.watching(
            new Watch(
                probes.keySet(),
                replay == null ? 0 : replay.steps(),
                settings.input().live() ? settings.replay().steps() : 0));
    boolean inOrder = watchers.trace() != null || !probes.isEmpty() || replay != null;
    Tally tally = new Tally(network, tariff, readout);
    AtomicLong progress = new AtomicLong();
    long total = samples.count() * (steps == null ? 1 : steps);
    String unit = steps == null ? "samples" : "steps";
    watchers.progress().update(0, total, unit);
    Consumer<Window> recorded =
        window -> {
          int more = steps != null ? window.steps() : window.last() ? 1 : 0;
          if (more > 0) {
            watchers.progress().update(progress.addAndGet(more), total, unit);
          }
        };
    Engine.withThreads(threads)
        .run(
            new Job<>(
                probed,
                samples,
                inOrder ? 1 : (int) Math.min(threads, samples.count()),
                () ->
                    new Meter(
                        probed,
                        ledgers.create(watchers.trace()),
                        workloads.get(),
                        probes,
                        replay,
                        recorded),
                tally::add));
    return tally;
  }
}
