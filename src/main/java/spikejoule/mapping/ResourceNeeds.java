package spikejoule.mapping;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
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

  private final Map<Integer, SharedSource> sources = new HashMap<>();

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

    incoming.stream()
        .collect(Collectors.groupingBy(Projection::source))
        .forEach((source, projections) -> sources.put(source, new SharedSource(projections)));
  }

  /** Returns the needs of ascending neurons, except output axons, which depend on the mapping. */
  Map<CoreResource, Long> of(int[] own) {
    return of(own, own.length, false);
  }

  /** Returns the most that they need as part of a slice of up to {@code sliceSize} neurons. */
  public Map<CoreResource, Long> atMost(int[] own, int sliceSize) {
    return of(own, sliceSize, true);
  }

  private Map<CoreResource, Long> of(int[] own, int sliceSize, boolean anyDelay) {
    int neurons = own.length;
    long bits = 0;
    long synapses = 0;
    int longestDelay = 0;
    Map<Projection, BitSet> groups = new HashMap<>();
    for (Projection projection : incoming) {
      FanIn fanIn = new FanIn(projection.synapses());
      projection.synapses().runs().reaching(own, fanIn);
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
      groups.put(projection, fanIn.groups);
    }
    Map<CoreResource, Long> needs = new EnumMap<>(CoreResource.class);
    needs.put(CoreResource.NEURONS, (long) neurons);
    needs.put(
        CoreResource.INPUT_AXONS, sources.values().stream().mapToLong(s -> s.count(groups)).sum());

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
        groups.set(runs.group(run));
        synapses += (long) members * length;
        longestDelay = Math.max(longestDelay, runs.delay(run));
        if (map.kind() == Kind.CONV) {
          columns.set(runs.column(run) + skipped, runs.column(run) + skipped + length);
        }
      }
    }
  }

  /** The projections from one layer. Each source neuron takes one axon for all of them. */
  private record SharedSource(List<Projection> projections) {
    long count(Map<Projection, BitSet> reached) {
      if (projections.size() == 1) {
        Projection only = projections.get(0);
        return requireNonNull(reached.get(only)).stream().mapToLong(only.synapses()::members).sum();
      }
      BitSet axons = new BitSet();
      for (Projection projection : projections) {
        BitSet groups = requireNonNull(reached.get(projection));
        int[] groupOf = projection.synapses().groupOf();
        for (int source = 0; source < groupOf.length; source++) {
          if (groupOf[source] != Synapses.NO_GROUP && groups.get(groupOf[source])) {
            axons.set(source);
          }
        }
      }
      return axons.cardinality();
    }
  }
}
