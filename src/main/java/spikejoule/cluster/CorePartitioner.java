package spikejoule.cluster;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import spikejoule.core.CompiledNetwork;

/**
 * Divides a network's cores among workers, in proportion to their free memory. A worker's share
 * grows by the core that has the most links to it, so that few spikes cross between workers.
 */
final class CorePartitioner {
  private record Candidate(int core, long affinity) {}

  private final long[] bytes;

  /** Per core and other core: how many neurons of either send spikes to the other. */
  private final List<Map<Integer, Long>> links;

  private final int[] owners;
  private int firstFree;

  private CorePartitioner(CompiledNetwork compiled) {
    bytes = IntStream.range(0, compiled.cores()).mapToLong(core -> bytes(compiled, core)).toArray();
    links = Stream.<Map<Integer, Long>>generate(HashMap::new).limit(bytes.length).toList();
    for (int slice = 0; slice < compiled.slices().size(); slice++) {
      int from = compiled.coreOf(slice);
      long neurons = compiled.slices().get(slice).size();
      for (int to : compiled.destinations(slice, true)) {
        links.get(from).merge(to, neurons, Long::sum);
        links.get(to).merge(from, neurons, Long::sum);
      }
    }
    owners = new int[bytes.length];
    Arrays.fill(owners, -1);
  }

  static long bytes(CompiledNetwork compiled, int core) {
    return compiled.tableBytes(core) + compiled.stateBytes(core);
  }

  /** Each core's worker, given each worker's free bytes. Empty if the cores do not fit. */
  static List<Integer> of(CompiledNetwork compiled, long[] rooms) {
    CorePartitioner partitioner = new CorePartitioner(compiled);
    double left = (double) LongStream.of(partitioner.bytes).sum();
    double roomLeft = (double) LongStream.of(rooms).sum();
    for (int worker = 0; worker < rooms.length; worker++) {
      left -=
          (double)
              partitioner.grow(
                  worker,
                  worker == rooms.length - 1 ? left : left * rooms[worker] / roomLeft,
                  rooms[worker]);
      roomLeft -= (double) rooms[worker];
    }
    return left > 0 ? List.of() : IntStream.of(partitioner.owners).boxed().toList();
  }

  /** Returns the bytes that the worker took. */
  private long grow(int worker, double fairShare, long room) {
    long[] affinity = new long[bytes.length];
    PriorityQueue<Candidate> candidates =
        new PriorityQueue<>(
            Comparator.comparingLong((Candidate next) -> -next.affinity)
                .thenComparingInt(Candidate::core));
    long taken = 0;
    for (int core;
        taken < fairShare && (core = next(candidates)) >= 0 && taken + bytes[core] <= room; ) {
      owners[core] = worker;
      taken += bytes[core];
      links
          .get(core)
          .forEach(
              (other, neurons) -> {
                if (owners[other] < 0) {
                  affinity[other] += neurons;
                  candidates.add(new Candidate(other, affinity[other]));
                }
              });
    }
    return taken;
  }

  /** Below 0 if every core is taken. */
  private int next(PriorityQueue<Candidate> candidates) {
    while (!candidates.isEmpty()) {
      int core = candidates.remove().core;
      if (owners[core] < 0) {
        return core;
      }
    }
    while (firstFree < owners.length && owners[firstFree] >= 0) {
      firstFree++;
    }
    return firstFree < owners.length ? firstFree : -1;
  }
}
