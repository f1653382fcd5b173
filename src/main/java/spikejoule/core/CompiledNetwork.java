package spikejoule.core;

import java.nio.IntBuffer;
import java.util.ArrayList;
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
import spikejoule.network.DoubleWeightRows;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.neuron.CompartmentModel;

/**
 * A mapped network in the form that actors run, one {@link Section} each. Any number of copies of a
 * section share its synapse tables, which are built when first needed. Thread-safe.
 */
public final class CompiledNetwork {
  /** The most neuron-steps in a window, which bounds the memory of its packets. */
  private static final long WINDOW_CELLS = 1 << 22;

  private static final int MOST_WINDOW_STEPS = 128;

  private final Network network;
  private final Mapping mapping;
  private final List<Section> sections;
  private final List<SectionPlan> plans;
  private final List<int[]> destinations;
  private final List<int[]> cycleDestinations;
  private final Instrumentation instrumentation;

  public CompiledNetwork(
      Network network,
      Mapping mapping,
      Readout readout,
      LatencyMethod latency,
      Sectioning sectioning) {
    this.network = network;
    this.mapping = mapping;
    sections = sectioning.sections(network, mapping);
    Map<Projection, SourceSections> sourceSections = new HashMap<>();
    Map<Projection, Map<IntBuffer, WeightColumns>> shared = new HashMap<>();
    plans =
        IntStream.range(0, sections.size())
            .mapToObj(number -> newPlan(number, sourceSections, shared, readout, latency))
            .toList();

    List<BitSet> reachable = reachable();
    List<BitSet> all = Stream.generate(BitSet::new).limit(sections.size()).toList();
    List<BitSet> inCycle = Stream.generate(BitSet::new).limit(sections.size()).toList();
    for (SectionPlan plan : plans) {
      for (int feeder : plan.feeders()) {
        if (feeder != Network.INPUT && feeder != plan.number()) {
          all.get(feeder).set(plan.number());
          if (reachable.get(plan.section().population()).get(sections.get(feeder).population())) {
            inCycle.get(feeder).set(plan.number());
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
    mapping = other.mapping;
    sections = other.sections;
    plans = other.plans;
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

  private SectionPlan newPlan(
      int number,
      Map<Projection, SourceSections> sourceSections,
      Map<Projection, Map<IntBuffer, WeightColumns>> shared,
      Readout readout,
      LatencyMethod latency) {
    Section section = sections.get(number);
    Map<Integer, Integer> feeders = new LinkedHashMap<>();
    List<IncomingProjection> forward = new ArrayList<>();
    List<IncomingProjection> feedback = new ArrayList<>();
    List<Projection> incoming = network.into(section.population());
    // Where no sum can round, the order of its terms does not matter and words need no merging.
    boolean exact = incoming.stream().allMatch(this::addsExactly);
    for (Projection projection : incoming) {
      var columns = shared.computeIfAbsent(projection, unused -> new HashMap<>());
      SectionSynapses synapses =
          new SectionSynapses(projection.synapses(), section.neurons(), columns);
      SourceSections own =
          sourceSections.computeIfAbsent(projection, p -> new SourceSections(p, sections));
      List<Integer> sources = own.of(synapses.groups());
      boolean interleaved = false;
      for (int i = 1; i < sources.size() && !exact; i++) {
        int[] earlier = sections.get(sources.get(i - 1)).neurons();
        interleaved |= earlier[earlier.length - 1] > sections.get(sources.get(i)).neurons()[0];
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
    return new SectionPlan(
        number,
        section,
        network.population(section.population()).model(),
        List.copyOf(feeders.keySet()),
        forward,
        feedback,
        network.outputs().contains(section.population()) ? readout : null,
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

  public Network network() {
    return network;
  }

  public Mapping mapping() {
    return mapping;
  }

  public List<Section> sections() {
    return sections;
  }

  public int windowSteps() {
    long cells = network.neurons() + network.input().size();
    int wanted = instrumentation.live() ? instrumentation.liveSteps() : MOST_WINDOW_STEPS;
    return (int) Math.max(1, Math.min(Math.min(wanted, MOST_WINDOW_STEPS), WINDOW_CELLS / cells));
  }

  SectionPlan plan(int section) {
    return plans.get(section);
  }

  /** The bytes that building a section's tables would still allocate. */
  public long tableBytes(int section) {
    return plan(section).synapses().mapToLong(SectionSynapses::bytes).sum();
  }

  /** The memory that each copy of a section takes as it runs. */
  public long stateBytes(int section) {
    return plan(section).stateBytes();
  }

  /** Builds a section's tables now, and not when it starts. */
  public void build(int section) {
    plan(section).synapses().forEach(SectionSynapses::build);
  }

  public boolean takesInput(int section) {
    return plan(section).feeders().contains(Network.INPUT);
  }

  /**
   * With {@code whole}, all the other sections that receive a section's spikes, ascending. Without
   * it, only those in a cycle with it, which need each step as it is run. Must not be written.
   */
  public int[] destinations(int section, boolean whole) {
    return (whole ? destinations : cycleDestinations).get(section);
  }
}
