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
 * Divides a network's cores among workers, a section at a time and in proportion to their free
 * memory. A worker's share grows by the section that has the most links to it, so that few spikes
 * cross between workers.
 */
final class CorePartitioner {
  private record Candidate(int section, long affinity) {}

  private final long[] bytes;

  /** Per section and other section: how many neurons of either send spikes to the other. */
  private final List<Map<Integer, Long>> links;

  private final int[] owners;
  private int firstFree;

  private CorePartitioner(CompiledNetwork compiled) {
    bytes =
        IntStream.range(0, compiled.sections().size())
            .mapToLong(section -> bytes(compiled, section))
            .toArray();
    links = Stream.<Map<Integer, Long>>generate(HashMap::new).limit(bytes.length).toList();
    for (int from = 0; from < bytes.length; from++) {
      long neurons = compiled.sections().get(from).size();
      for (int to : compiled.destinations(from, true)) {
        links.get(from).merge(to, neurons, Long::sum);
        links.get(to).merge(from, neurons, Long::sum);
      }
    }
    owners = new int[bytes.length];
    Arrays.fill(owners, -1);
  }

  static long bytes(CompiledNetwork compiled, int section) {
    return compiled.tableBytes(section) + compiled.stateBytes(section);
  }

  /** Each section's worker, given each worker's free bytes. Empty if the sections do not fit. */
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
                .thenComparingInt(Candidate::section));
    long taken = 0;
    for (int section;
        taken < fairShare
            && (section = next(candidates)) >= 0
            && taken + bytes[section] <= room; ) {
      owners[section] = worker;
      taken += bytes[section];
      links
          .get(section)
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

  /** Below 0 if every section is taken. */
  private int next(PriorityQueue<Candidate> candidates) {
    while (!candidates.isEmpty()) {
      int section = candidates.remove().section;
      if (owners[section] < 0) {
        return section;
      }
    }
    while (firstFree < owners.length && owners[firstFree] >= 0) {
      firstFree++;
    }
    return firstFree < owners.length ? firstFree : -1;
  }
}
