package spikejoule.mapping;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import spikejoule.network.LayerSchedule;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.network.Synapses;
import spikejoule.network.Synapses.Kind;
import spikejoule.network.TargetRuns;

/** Computes the core resources that a subset of one population's neurons would need. */
public final class ResourceNeeds {
  private final List<Projection> incoming;
  private final LayerSchedule schedule;
  private final int weightBits;

  /** For each layer that feeds it, the places of its projections in {@link #incoming}. */
  private final int[][] bySource;

  public ResourceNeeds(Network network, LayerSchedule schedule, int population, int weightBits) {
    this(network, schedule, population, weightBits, projection -> true);
  }

  /** Counts only the projections that pass {@code counted}. */
  public ResourceNeeds(
      Network network,
      LayerSchedule schedule,
      int population,
      int weightBits,
      Predicate<Projection> counted) {
    this.incoming =
        network.into(population).stream().filter(Projection::hasSynapses).filter(counted).toList();
    this.schedule = schedule;
    this.weightBits = weightBits;

    this.bySource =
        IntStream.range(0, incoming.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> incoming.get(i).source()))
            .values()
            .stream()
            .map(places -> places.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
  }

  /** Returns the needs of ascending neurons, except output axons, which depend on the mapping. */
  Map<CoreResource, Long> of(int[] own) {
    return of((runs, fanIn) -> runs.reaching(own, fanIn), own.length, own.length, false);
  }

  /** The same for the neurons from {@code from} to before {@code to}. */
  Map<CoreResource, Long> of(int from, int to) {
    return of((runs, fanIn) -> runs.reaching(from, to, fanIn), to - from, to - from, false);
  }

  /** Returns the most that they need as part of a slice of up to {@code sliceSize} neurons. */
  public Map<CoreResource, Long> atMost(int[] own, int sliceSize) {
    return of((runs, fanIn) -> runs.reaching(own, fanIn), own.length, sliceSize, true);
  }

  private Map<CoreResource, Long> of(
      BiConsumer<TargetRuns, FanIn> reach, int neurons, int sliceSize, boolean anyDelay) {
    long bits = 0;
    long synapses = 0;
    int longestDelay = 0;
    FanIn[] fanIns = new FanIn[incoming.size()];
    for (int i = 0; i < fanIns.length; i++) {
      Projection projection = incoming.get(i);
      FanIn fanIn = new FanIn(projection.synapses());
      fanIns[i] = fanIn;
      reach.accept(projection.synapses().runs(), fanIn);
      if (fanIn.synapses > 0) {
        int delay =
            schedule.chipDelay(
                projection,
                anyDelay ? projection.synapses().runs().longestDelay() : fanIn.longestDelay);
        Kind kind = projection.synapses().kind();
        long stored =
            kind == Kind.CONV
                ? (long) fanIn.columns.cardinality() * projection.synapses().rows().count()
                : fanIn.synapses;
        synapses += stored;
        int indexBits = kind == Kind.SPARSE ? bitsFor(sliceSize - 1) : 0;
        bits += stored * (weightBits + bitsFor(delay) + indexBits);
        longestDelay = Math.max(longestDelay, delay);
      }
    }
    long axons = 0;
    for (int[] places : bySource) {
      axons += places.length == 1 ? fanIns[places[0]].sources : sharedAxons(fanIns, places);
    }
    Map<CoreResource, Long> needs = new EnumMap<>(CoreResource.class);
    needs.put(CoreResource.NEURONS, (long) neurons);
    needs.put(CoreResource.INPUT_AXONS, axons);

    needs.put(CoreResource.SYNAPSES, synapses);
    needs.put(CoreResource.SYNAPSE_BITS, bits);
    needs.put(CoreResource.DELAY_STEPS, (long) longestDelay);
    needs.put(CoreResource.DELAY_CELLS, delayCells(neurons, longestDelay));
    return needs;
  }

  /** Bounds what two sets of neurons need of one core. A source that feeds both counts twice. */
  static Map<CoreResource, Long> sum(
      Map<CoreResource, Long> first, Map<CoreResource, Long> second) {
    Map<CoreResource, Long> sum = new EnumMap<>(CoreResource.class);
    sum.putAll(first);
    second.forEach(
        (resource, need) ->
            sum.merge(
                resource, need, resource == CoreResource.DELAY_STEPS ? Math::max : Long::sum));
    sum.put(
        CoreResource.DELAY_CELLS,
        delayCells(
            sum.getOrDefault(CoreResource.NEURONS, 0L),
            sum.getOrDefault(CoreResource.DELAY_STEPS, 0L).intValue()));
    return sum;
  }

  /** A ring holds the step being read, the next one, and one more for each step of delay. */
  public static long delayCells(long neurons, int longestDelay) {
    return neurons << bitsFor(longestDelay + 1);
  }

  private static int bitsFor(int largest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
  }

  /** Collects the synapses through which one projection reaches the neurons. */
  private static final class FanIn implements TargetRuns.Visitor {
    final Synapses map;
    final BitSet groups = new BitSet();
    final BitSet columns = new BitSet();
    long sources;
    long synapses;
    int longestDelay;

    FanIn(Synapses map) {
      this.map = map;
    }

    @Override
    public void visit(int run, int skipped, int length) {
      TargetRuns runs = map.runs();
      int members = map.members(runs.group(run));
      if (members > 0) {
        sources += groups.get(runs.group(run)) ? 0 : members;
        groups.set(runs.group(run));
        synapses += (long) members * length;
        longestDelay = Math.max(longestDelay, runs.delay(run));
        if (map.kind() == Kind.CONV) {
          columns.set(runs.column(run) + skipped, runs.column(run) + skipped + length);
        }
      }
    }
  }

  /** Each source neuron takes one axon for all the projections from its layer. */
  private static long sharedAxons(FanIn[] fanIns, int[] places) {
    BitSet axons = new BitSet();
    for (int place : places) {
      BitSet groups = fanIns[place].groups;
      int[] groupOf = fanIns[place].map.groupOf();
      for (int source = 0; source < groupOf.length; source++) {
        if (groupOf[source] != Synapses.NO_GROUP && groups.get(groupOf[source])) {
          axons.set(source);
        }
      }
    }
    return axons.cardinality();
  }
}
