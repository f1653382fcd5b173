package spikejoule;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.Mode;
import spikejoule.core.Circuit;
import spikejoule.core.Readout;
import spikejoule.core.Watch;
import spikejoule.core.Window;
import spikejoule.core.WorkloadRecorder;
import spikejoule.cost.Latency;
import spikejoule.cost.Ledger;
import spikejoule.cost.Tariff;
import spikejoule.cost.Wiring;
import spikejoule.engine.Engine;
import spikejoule.engine.Job;
import spikejoule.mapping.ChipCheck;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Router;
import spikejoule.network.Network;
import spikejoule.network.Probe;
import spikejoule.trace.Samples;

/** One network mapped onto one chip and priced, ready to run samples any number of times. */
final class Deployment {
  final Network network;
  final Mapping mapping;
  final Tariff tariff;
  final Readout readout;

  /** Why the estimate is hypothetical; empty if the network fits. */
  final List<String> problems;

  private final Settings settings;
  private final Ledger.Factory ledgers;
  private @Nullable Compiled compiled;

  record Compiled(Circuit circuit, Supplier<WorkloadRecorder> workloads) {}

  Deployment(
      Network network, Mapping mapping, Chip chip, Mode mode, Readout readout, Settings settings) {
    this.settings = settings;
    this.network = network;
    this.mapping = mapping;
    this.readout = readout;
    problems =
        Stream.concat(
                mapping.problems().stream(),
                ChipCheck.problems(network, mapping, chip, mode).stream())
            .toList();
    Wiring wiring = Router.wire(network, mapping);
    tariff = new Tariff(mode == Mode.EVENT ? wiring.unstepped() : wiring, chip, mode);
    ledgers = Ledger.factory(tariff, settings.latency(), settings.paceSeconds());
  }

  Deployment with(Network other, Mapping placed) {
    return new Deployment(other, placed, tariff.chip(), tariff.mode(), readout, settings);
  }

  /** Builds the synapse tables, which one that only watches another's run never needs. */
  synchronized Compiled compile() {
    if (compiled == null) {
      Circuit circuit = new Circuit(network, mapping, readout, settings.latency());
      compiled = new Compiled(circuit, WorkloadRecorder.factory(circuit));
    }
    return compiled;
  }

  /** Whether one simulation of the same network tells what it costs on both. */
  boolean sharesWith(Deployment other) {
    List<Mode> modes = List.of(tariff.mode(), other.tariff.mode());
    return mapping.splitsAs(other.mapping)
        && (modes.get(0) == modes.get(1)
            || (!modes.contains(Mode.EVENT) && settings.latency() == Latency.BOUND));
  }

  /**
   * Simulates the first of some deployments that {@link #sharesWith share}, and prices them all.
   *
   * @param steps every sample's length, if they have one in common
   */
  static List<Tally> run(
      List<Deployment> all,
      Samples samples,
      @Nullable Long steps,
      @Nullable Replay replay,
      Runner.Watchers watchers) {
    Deployment first = all.get(0);
    Settings settings = first.settings;
    Compiled compiled = first.compile();
    Map<Integer, Probe> probes = new HashMap<>();
    watchers.probes().forEach((layer, probe) -> probes.put(first.network.number(layer), probe));
    Circuit probed =
        compiled
            .circuit()
            .watching(
                new Watch(
                    probes.keySet(),
                    replay == null ? 0 : replay.steps(),
                    settings.input().live() ? settings.replay().steps() : 0,
                    Modes.visiting(
                        all.stream().map(each -> each.tariff.mode()).collect(Collectors.toSet()))));
    boolean inOrder = watchers.trace() != null || !probes.isEmpty() || replay != null;
    List<Tally> tallies =
        all.stream().map(each -> new Tally(each.network, each.tariff, each.readout)).toList();
    Consumer<Window> recorded = progress(samples.count(), steps, watchers.progress());
    Engine.withThreads(settings.threads())
        .run(
            new Job<>(
                probed,
                samples,
                inOrder ? 1 : (int) Math.min(settings.threads(), samples.count()),
                () ->
                    new Meter(
                        probed,
                        all.stream().map(each -> each.ledgers.create(watchers.trace())).toList(),
                        compiled.workloads().get(),
                        probes,
                        replay,
                        recorded),
                done ->
                    IntStream.range(0, all.size())
                        .forEach(i -> tallies.get(i).add(done, done.result().costs().get(i)))));
    return tallies;
  }

  private static Consumer<Window> progress(
      long samples, @Nullable Long steps, Runner.Progress progress) {
    AtomicLong done = new AtomicLong();
    long total = samples * (steps == null ? 1 : steps);
    String unit = steps == null ? "samples" : "steps";
    progress.update(0, total, unit);
    return window -> {
      int more = steps != null ? window.steps() : window.last() ? 1 : 0;
      if (more > 0) {
        progress.update(done.addAndGet(more), total, unit);
      }
    };
  }
}
