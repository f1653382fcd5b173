package spikejoule.run;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.UpdateMode;
import spikejoule.cluster.DistributedCores;
import spikejoule.cluster.WorkerPool;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Readout;
import spikejoule.cost.CostModel;
import spikejoule.cost.LatencyMethod;
import spikejoule.cost.Ledger;
import spikejoule.cost.Wiring;
import spikejoule.engine.RemoteCores;
import spikejoule.mapping.ChipCheck;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Router;
import spikejoule.network.Network;
import spikejoule.record.NeurobenchRecorder;
import spikejoule.support.Heap;

/** One network mapped onto one chip and priced, ready to run samples any number of times. */
public final class Deployment {
  public final Network network;
  final Mapping mapping;
  public final CostModel costModel;
  public final Readout readout;
  public final Settings settings;
  public final DeploymentSpec spec;
  final Ledger.Factory ledgers;

  /** Why the estimate is hypothetical; empty if the network fits. */
  public final List<String> problems;

  private final List<Path> modelFiles;
  private @Nullable CompiledNetwork compiled;
  private @Nullable Supplier<NeurobenchRecorder> neurobenchFactory;

  /** {@code modelFiles} are those that the model's own file names. */
  Deployment(
      Network network,
      Mapping mapping,
      Chip chip,
      UpdateMode mode,
      Readout readout,
      Settings settings,
      DeploymentSpec spec,
      List<Path> modelFiles) {
    this.settings = settings;
    this.network = network;
    this.mapping = mapping;
    this.readout = readout;
    this.spec = spec;
    this.modelFiles = modelFiles;
    problems =
        Stream.concat(
                mapping.problems().stream(),
                ChipCheck.problems(network, mapping, chip, mode).stream())
            .toList();
    Wiring wiring = Router.wire(network, mapping);
    costModel = new CostModel(mode == UpdateMode.EVENT ? wiring.unstepped() : wiring, chip, mode);
    ledgers = Ledger.factory(costModel, settings.latency(), settings.paceSeconds());
  }

  Deployment with(Network other, Mapping placed, DeploymentSpec itsSpec) {
    return new Deployment(
        other, placed, costModel.chip(), costModel.mode(), readout, settings, itsSpec, modelFiles);
  }

  /** Every file that it was made from. */
  List<Path> files() {
    return Stream.of(List.of(Path.of(spec.model())), modelFiles, settings.files())
        .flatMap(List::stream)
        .toList();
  }

  /** Made when first needed: one that only watches another's run has none. */
  synchronized CompiledNetwork compiled() {
    if (compiled == null) {
      compiled = new CompiledNetwork(network, mapping, readout, settings.latency());
    }
    return compiled;
  }

  synchronized NeurobenchRecorder neurobenchRecorder() {
    if (neurobenchFactory == null) {
      neurobenchFactory = NeurobenchRecorder.factory(compiled());
    }
    return neurobenchFactory.get();
  }

  private long sum(IntToLongFunction ofCore) {
    return IntStream.range(0, compiled().cores()).mapToLong(ofCore).sum();
  }

  /** The memory that running one copy in this process would add. */
  long bytes() {
    return sum(compiled()::tableBytes) + copyBytes();
  }

  private long copyBytes() {
    return sum(compiled()::stateBytes) + Ledger.bytes(costModel);
  }

  /**
   * Builds the synapse tables, if the heap holds them. Returns how many of {@code copies} can then
   * run.
   */
  int build(int copies) {
    long bytes = bytes();
    if (!Heap.holds(bytes)) {
      throw Heap.shortage(
          spec.model()
              + ": "
              + Heap.needs(bytes).getMessage()
              + (settings.cluster() == null ? ", or spread it over workers with --cluster" : ""));
    }
    IntStream.range(0, compiled().cores()).forEach(compiled()::build);
    long each = copyBytes();
    return Heap.holds(copies * each) ? copies : (int) Math.max(1, Heap.room() / each);
  }

  /**
   * Runs {@code work} with its cores on the workers. The rest is as for {@link
   * DistributedCores#run}.
   */
  void split(
      WorkerPool pool,
      CompiledNetwork watched,
      boolean again,
      Consumer<String> notes,
      Consumer<RemoteCores> work) {
    DistributedCores.run(
        pool, new CoresTask(spec, watched.instrumentation()), files(), watched, again, notes, work);
  }

  /** Whether one simulation of the same network tells what it costs on both. */
  boolean sharesWith(Deployment other) {
    List<UpdateMode> modes = List.of(costModel.mode(), other.costModel.mode());
    return mapping.splitsAs(other.mapping)
        && (modes.get(0) == modes.get(1)
            || (!modes.contains(UpdateMode.EVENT) && settings.latency() == LatencyMethod.BOUND));
  }
}
