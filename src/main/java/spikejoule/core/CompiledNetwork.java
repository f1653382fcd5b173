package spikejoule.core;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.cost.LatencyMethod;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Slice;
import spikejoule.network.DoubleWeightRows;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.neuron.CompartmentModel;

/**
 * A mapped network in the form that cores run. Any number of copies of a core share its synapse
 * tables, which are built when first needed. Cores are numbered by their position among those in
 * use. Thread-safe.
 */
public final class CompiledNetwork {
  /** The most neuron-steps in a window, which bounds the memory of its packets. */
  private static final long WINDOW_CELLS = 1 << 22;

  private static final int MOST_WINDOW_STEPS = 128;

  private final Network network;
  private final List<Slice> slices;
  private final int[] cores;
  private final List<List<SlicePlan>> plansByCore;
  private final List<int[]> destinations;
  private final List<int[]> cycleDestinations;
  private final Instrumentation instrumentation;

  public CompiledNetwork(Network network, Mapping mapping, Readout readout, LatencyMethod latency) {
    this.network = network;
    this.slices = mapping.slices();
    cores = slices.stream().mapToInt(Slice::core).distinct().sorted().toArray();
    Map<Projection, SourceSlices> sourceSlices = new HashMap<>();

    Map<Projection, Map<IntBuffer, WeightColumns>> shared = new HashMap<>();
    List<SlicePlan> plans =
        IntStream.range(0, slices.size())
            .mapToObj(number -> plan(number, sourceSlices, shared, readout, latency))
            .toList();
    plansByCore = Stream.<List<SlicePlan>>generate(ArrayList::new).limit(cores.length).toList();
    plans.forEach(plan -> plansByCore.get(coreOf(plan.number())).add(plan));
    List<BitSet> reachable = reachable();
    List<BitSet> all = Stream.generate(BitSet::new).limit(slices.size()).toList();
    List<BitSet> inCycle = Stream.generate(BitSet::new).limit(slices.size()).toList();
    for (SlicePlan plan : plans) {
      for (int feeder : plan.feeders()) {
        if (feeder != Network.INPUT && feeder != plan.number()) {
          all.get(feeder).set(coreOf(plan.number()));
          if (reachable.get(plan.slice().population()).get(slices.get(feeder).population())) {
            inCycle.get(feeder).set(coreOf(plan.number()));
          }
        }
      }
    }
    destinations = all.stream().map(set -> set.stream().toArray()).toList();
    cycleDestinations = inCycle.stream().map(set -> set.stream().toArray()).toList();
    instrumentation = Instrumentation.NOTHING;
  }

  private CompiledNetwork(CompiledNetwork other, Instrumentation instrumentation) {
    network = other.network;
    slices = other.slices;
    cores = other.cores;
    plansByCore = other.plansByCore;
    destinations = other.destinations;
    cycleDestinations = other.cycleDestinations;
    this.instrumentation = instrumentation;
  }

  /** The same network and tables, with other instrumentation. */
  public CompiledNetwork watching(Instrumentation other) {
    return new CompiledNetwork(this, other);
  }

  public Instrumentation instrumentation() {
    return instrumentation;
  }

  private SlicePlan plan(
      int number,
      Map<Projection, SourceSlices> sourceSlices,
      Map<Projection, Map<IntBuffer, WeightColumns>> shared,
      Readout readout,
      LatencyMethod latency) {
    Slice slice = slices.get(number);
    Map<Integer, Integer> feeders = new LinkedHashMap<>();
    List<IncomingProjection> forward = new ArrayList<>();
    List<IncomingProjection> feedback = new ArrayList<>();
    List<Projection> incoming = network.into(slice.population());
    // Where no sum can round, the order of its terms does not matter and words need no merging.
    boolean exact = incoming.stream().allMatch(this::addsExactly);
    for (Projection projection : incoming) {
      var columns = shared.computeIfAbsent(projection, unused -> new HashMap<>());
      SliceSynapses synapses = new SliceSynapses(projection.synapses(), slice.neurons(), columns);
      SourceSlices own = sourceSlices.computeIfAbsent(projection, p -> new SourceSlices(p, slices));
      List<Integer> sources = own.of(synapses.groups());
      boolean interleaved = false;
      for (int i = 1; i < sources.size() && !exact; i++) {
        int[] earlier = slices.get(sources.get(i - 1)).neurons();
        interleaved |= earlier[earlier.length - 1] > slices.get(sources.get(i)).neurons()[0];
      }
      int[] places =
          sources.stream().mapToInt(s -> feeders.computeIfAbsent(s, k -> feeders.size())).toArray();
      IncomingProjection afferent =
          new IncomingProjection(
              synapses,
              projection.port(),
              network.lag(projection),
              places,
              interleaved,
              own.inputRange(synapses.groups()));
      (projection.feedback() ? feedback : forward).add(afferent);
    }
    return new SlicePlan(
        number,
        slice,
        network.population(slice.population()).model(),
        List.copyOf(feeders.keySet()),
        forward,
        feedback,
        network.outputs().contains(slice.population()) ? readout : null,
        latency == LatencyMethod.MESH);
  }

  private boolean addsExactly(Projection projection) {
    DoubleWeightRows rows = projection.synapses().wideRows();
    return rows != null
        && rows.exact()
        && projection.source() != Network.INPUT
        && network.population(projection.source()).model() instanceof CompartmentModel;
  }

  /** The populations that each one's spikes can lead to. */
  private List<BitSet> reachable() {
    List<BitSet> reachable =
        Stream.generate(BitSet::new).limit(network.populations().size()).toList();
    List<Projection> backwards = new ArrayList<>(network.projections());
    backwards.removeIf(projection -> projection.source() == Network.INPUT);
    backwards.sort(Comparator.comparingInt(projection -> -projection.source()));
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Projection projection : backwards) {
        BitSet set = reachable.get(projection.source());
        int before = set.cardinality();
        set.set(projection.target());
        set.or(reachable.get(projection.target()));
        grew |= set.cardinality() > before;
      }
    }
    return reachable;
  }

  public int coreOf(int slice) {
    return Arrays.binarySearch(cores, slices.get(slice).core());
  }

  public Network network() {
    return network;
  }

  public List<Slice> slices() {
    return slices;
  }

  public int cores() {
    return cores.length;
  }

  public int windowSteps() {
    long cells = network.neurons() + network.input().size();
    int wanted = instrumentation.live() ? instrumentation.liveSteps() : MOST_WINDOW_STEPS;
    return (int) Math.max(1, Math.min(Math.min(wanted, MOST_WINDOW_STEPS), WINDOW_CELLS / cells));
  }

  List<SlicePlan> plansOn(int core) {
    return plansByCore.get(core);
  }

  /** The bytes that building a core's tables would still allocate. */
  public long tableBytes(int core) {
    return plansOn(core).stream()
        .flatMap(SlicePlan::synapses)
        .mapToLong(SliceSynapses::bytes)
        .sum();
  }

  /** The memory that each copy of a core takes as it runs. */
  public long stateBytes(int core) {
    return plansOn(core).stream().mapToLong(SlicePlan::stateBytes).sum();
  }

  /** Builds a core's tables now, and not when it starts. */
  public void build(int core) {
    plansOn(core).stream().flatMap(SlicePlan::synapses).forEach(SliceSynapses::build);
  }

  public boolean takesInput(int core) {
    return plansOn(core).stream().anyMatch(plan -> plan.feeders().contains(Network.INPUT));
  }

  /**
   * With {@code whole}, all the cores that receive a slice's spikes, ascending. Without it, only
   * those in a cycle with the slice, which need each step as it is run. Must not be written.
   */
  public int[] destinations(int slice, boolean whole) {
    return (whole ? destinations : cycleDestinations).get(slice);
  }
}
