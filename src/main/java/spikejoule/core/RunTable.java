package spikejoule.core;

import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;
import spikejoule.network.Synapses;
import spikejoule.network.TargetRuns;
import spikejoule.neuron.SynapticInput;

/**
 * The general single-precision synapse table. Runs with no delay are cut into blocks of {@link
 * RowAdder#WIDTH} neighbouring synapses. What is left over, and every delayed synapse, is added
 * singly.
 */
final class RunTable implements SynapseTable {
  private final int[] groupOf;
  private final int[] rowOf;
  private final float[][] rows;
  private final GroupIndex index;

  /** Per group here: where its blocks start among the entries, then where its singles start. */
  private final int[] starts;

  private final long[] entries;

  /** Per group here, a bit for each of the input's stretches that it reaches. */
  private final long[] stretches;

  /** Each entry's delay; empty if there are none. */
  private final int[] delays;

  private final int longestDelay;

  /**
   * Whether no group reaches a neuron twice. The blocks of several words of one group, such as the
   * channels at one position, can then be added in one pass, with each sum in the same order.
   */
  private final boolean batched;

  /** Group {@code i} of {@code local} is the projection's group {@code groups[i]}. */
  RunTable(Synapses synapses, float[][] rows, TargetRuns local, int[] groups, int neurons) {
    this.groupOf = synapses.groupOf();
    this.rowOf = synapses.rowOf();
    this.rows = rows;
    this.index = new GroupIndex(groups);
    this.longestDelay = local.longestDelay();
    starts = new int[2 * groups.length + 1];
    stretches = new long[groups.length];
    LongArrayList list = new LongArrayList();
    IntArrayList delayList = new IntArrayList();
    for (int group = 0; group < groups.length; group++) {
      for (int half = 0; half < 2; half++) {
        for (int run = local.first(group); run < local.first(group + 1); run++) {
          int inBlocks =
              local.delay(run) == 0 ? local.length(run) / RowAdder.WIDTH * RowAdder.WIDTH : 0;
          int end = half == 0 ? inBlocks : local.length(run);
          for (int i = half == 0 ? 0 : inBlocks; i < end; i += half == 0 ? RowAdder.WIDTH : 1) {
            list.addLong(RowAdder.block(local.target(run) + i, local.column(run) + i));
            delayList.addInt(local.delay(run));
            int first = local.target(run) + i;
            stretches[group] |= 1L << (first / SynapticInput.stretch(neurons));
            stretches[group] |=
                1L
                    << ((half == 0 ? first + RowAdder.WIDTH - 1 : first)
                        / SynapticInput.stretch(neurons));
          }
        }
        starts[2 * group + half + 1] = list.size();
      }
    }
    batched = longestDelay == 0 && targetsAscend(local);
    entries = list.toLongArray();
    delays = longestDelay == 0 ? new int[0] : delayList.toIntArray();
  }

  private static boolean targetsAscend(TargetRuns runs) {
    return IntStream.range(1, runs.count())
        .allMatch(
            run ->
                runs.group(run) != runs.group(run - 1)
                    || runs.target(run) >= runs.target(run - 1) + runs.length(run - 1));
  }

  @Override
  public void deliver(
      int[] addresses, float[] payloads, int from, int to, SynapticInput[] ring, int step) {
    SynapticInput input = ring[step & (ring.length - 1)];
    int added = from;
    for (int word = from; word < to; word++) {
      int source = addresses[word];
      int place = index.place(groupOf[source]);
      if (place == GroupIndex.ABSENT) {
        continue;
      }
      float[] row = rows[rowOf[source]];
      float[] now = input.sums(stretches[place]);
      float payload = payloads[word];
      int singles = starts[2 * place + 1];
      if (word >= added && starts[2 * place] != singles) {
        added = word + addBlocks(addresses, payloads, word, to, place, now);
      }
      for (int at = singles, end = starts[2 * place + 2]; at != end; at++) {
        float[] sums =
            longestDelay == 0
                ? now
                : ring[(step + delays[at]) & (ring.length - 1)].sums(stretches[place]);
        sums[RowAdder.neuron(entries[at])] += row[RowAdder.column(entries[at])] * payload + 0f;
      }
    }
  }

  /** Adds the blocks of one, two or four words from {@code word} on, and returns how many. */
  private int addBlocks(
      int[] addresses, float[] payloads, int word, int to, int place, float[] sums) {
    int group = groupOf[addresses[word]];
    int alike = 0;
    for (int most = batched ? Math.min(4, to - word) : 0; alike < most; alike++) {
      if (groupOf[addresses[word + alike]] != group || payloads[word + alike] != 1) {
        break;
      }
    }
    int first = starts[2 * place];
    int end = starts[2 * place + 1];
    float[] a = rows[rowOf[addresses[word]]];
    if (alike < 2) {
      RowAdder.FASTEST.add(entries, first, end, a, payloads[word], sums);
      return 1;
    }
    float[] b = rows[rowOf[addresses[word + 1]]];
    if (alike < 4) {
      RowAdder.FASTEST.addTwo(entries, first, end, a, b, sums);
      return 2;
    }
    float[] c = rows[rowOf[addresses[word + 2]]];
    float[] d = rows[rowOf[addresses[word + 3]]];
    RowAdder.FASTEST.addFour(entries, first, end, a, b, c, d, sums);
    return 4;
  }
}
