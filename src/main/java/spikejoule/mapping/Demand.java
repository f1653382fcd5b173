package spikejoule.mapping;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.network.Runs;
import spikejoule.network.Schedule;
import spikejoule.network.Synapses;
import spikejoule.network.Synapses.Kind;

/** Works out what some of one population's neurons would need of a core. */
public final class Demand {
  private final List<Projection> incoming;
  private final Schedule schedule;
  private final int weightBits;

  private final Map<Integer, SharedSource> sources = new HashMap<>();

  public Demand(Network network, Schedule schedule, int population, int weightBits) {
    this(network, schedule, population, weightBits, projection -> true);
  }

  /** Only for the projections that are {@code counted}. */
  public Demand(
      Network network,
      Schedule schedule,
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

  /** All but output axons, which depend on where other neurons sit. The neurons ascend. */
  Map<Resource, Long> of(int[] own) {
    return of(own, own.length, false);
  }

  /** The most that they need as part of a slice of up to {@code together} neurons. */
  public Map<Resource, Long> atMost(int[] own, int together) {
    return of(own, together, true);
  }

  private Map<Resource, Long> of(int[] own, int together, boolean anyDelay) {
    int neurons = own.length;
    long bits = 0;
    long synapses = 0;
    int longestDelay = 0;
    Map<Projection, BitSet> groups = new HashMap<>();
    for (Projection projection : incoming) {
      Reach reach = new Reach(projection.synapses());
      projection.synapses().runs().reaching(own, reach);
      if (reach.synapses > 0) {
        int delay =
            schedule.chipDelay(
                projection,
                anyDelay ? projection.synapses().runs().longestDelay() : reach.longestDelay);
        Kind kind = projection.synapses().kind();
        long stored =
            kind == Kind.CONV
                ? (long) reach.columns.cardinality() * projection.synapses().rows().count()
                : reach.synapses;
        synapses += stored;
        int indexBits = kind == Kind.SPARSE ? bitsFor(together - 1) : 0;
        bits += stored * (weightBits + bitsFor(delay) + indexBits);
        longestDelay = Math.max(longestDelay, delay);
      }
      groups.put(projection, reach.groups);
    }
    Map<Resource, Long> needs = new EnumMap<>(Resource.class);
    needs.put(Resource.NEURONS, (long) neurons);
    needs.put(
        Resource.INPUT_AXONS, sources.values().stream().mapToLong(s -> s.count(groups)).sum());

    needs.put(Resource.SYNAPSES, synapses);
    needs.put(Resource.SYNAPSE_BITS, bits);
    needs.put(Resource.DELAY_STEPS, (long) longestDelay);
    needs.put(Resource.DELAY_CELLS, delayCells(neurons, longestDelay));
    return needs;
  }

  /** What two sets of neurons need of one core, at most: a source that both hear counts twice. */
  static Map<Resource, Long> sum(Map<Resource, Long> first, Map<Resource, Long> second) {
    Map<Resource, Long> sum = new EnumMap<>(Resource.class);
    sum.putAll(first);
    second.forEach(
        (resource, need) ->
            sum.merge(resource, need, resource == Resource.DELAY_STEPS ? Math::max : Long::sum));
    sum.put(
        Resource.DELAY_CELLS,
        delayCells(
            sum.getOrDefault(Resource.NEURONS, 0L),
            sum.getOrDefault(Resource.DELAY_STEPS, 0L).intValue()));
    return sum;
  }

  /** A ring holds the step being read, the next one, and one more for each step of delay. */
  public static long delayCells(long neurons, int longestDelay) {
    return neurons << bitsFor(longestDelay + 1);
  }

  private static int bitsFor(int largest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
  }

  /** What one projection brings to the neurons. */
  private static final class Reach implements Runs.Visitor {
    final Synapses map;
    final BitSet groups = new BitSet();
    final BitSet columns = new BitSet();
    long synapses;
    int longestDelay;

    Reach(Synapses map) {
      this.map = map;
    }

    @Override
    public void visit(int run, int skipped, int length) {
      Runs runs = map.runs();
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

  /** The projections from one source, whose neurons take one axon however many they use. */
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
