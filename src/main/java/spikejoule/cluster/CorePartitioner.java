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
 * Divides a circuit's cores among workers, in proportion to their room. A share grows by the core
 * that has most to say to it, so that what talks together stays together.
 */
final class CorePartitioner {
  private record Candidate(int core, long pull) {}

  private final long[] bytes;

  /** Per core: the neurons that it hears on another core, and that the other hears on it. */
  private final List<Map<Integer, Long>> ties;

  private final int[] owners;
  private int firstFree;

  private CorePartitioner(CompiledNetwork compiled) {
    bytes = IntStream.range(0, compiled.cores()).mapToLong(core -> bytes(compiled, core)).toArray();
    ties = Stream.<Map<Integer, Long>>generate(HashMap::new).limit(bytes.length).toList();
    for (int slice = 0; slice < compiled.slices().size(); slice++) {
      int from = compiled.coreOf(slice);
      long neurons = compiled.slices().get(slice).size();
      for (int to : compiled.destinations(slice, true)) {
        ties.get(from).merge(to, neurons, Long::sum);
        ties.get(to).merge(from, neurons, Long::sum);
      }
    }
    owners = new int[bytes.length];
    Arrays.fill(owners, -1);
  }

  static long bytes(CompiledNetwork compiled, int core) {
    return compiled.tableBytes(core) + compiled.stateBytes(core);
  }

  /** Each core's worker; empty if they do not fit. */
  static List<Integer> of(CompiledNetwork compiled, long[] rooms) {
    CorePartitioner division = new CorePartitioner(compiled);
    double left = (double) LongStream.of(division.bytes).sum();
    double roomLeft = (double) LongStream.of(rooms).sum();
    for (int worker = 0; worker < rooms.length; worker++) {
      left -=
          (double)
              division.grow(
                  worker,
                  worker == rooms.length - 1 ? left : left * rooms[worker] / roomLeft,
                  rooms[worker]);
      roomLeft -= (double) rooms[worker];
    }
    return left > 0 ? List.of() : IntStream.of(division.owners).boxed().toList();
  }

  /** Returns the bytes that the worker took. */
  private long grow(int worker, double fair, long room) {
    long[] pull = new long[bytes.length];
    PriorityQueue<Candidate> near =
        new PriorityQueue<>(
            Comparator.comparingLong((Candidate next) -> -next.pull)
                .thenComparingInt(Candidate::core));
    long taken = 0;
    for (int core; taken < fair && (core = next(near)) >= 0 && taken + bytes[core] <= room; ) {
      owners[core] = worker;
      taken += bytes[core];
      ties.get(core)
          .forEach(
              (other, neurons) -> {
                if (owners[other] < 0) {
                  pull[other] += neurons;
                  near.add(new Candidate(other, pull[other]));
                }
              });
    }
    return taken;
  }

  /** Below 0 if every core is taken. */
  private int next(PriorityQueue<Candidate> near) {
    while (!near.isEmpty()) {
      int core = near.remove().core;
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
