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

  /**
   * Per group here, where its marks start. A mark is a word of the input's bits for blocks, and the
   * bits to set.
   */
  private final int[] firstMark;

  private final int[] markWords;
  private final long[] markBits;

  /** The synapses in blocks that the average word reaches. */
  private final int work;

  /** Each entry's delay; empty if there are none. */
  private final int[] delays;

  private final int longestDelay;

  /**
   * Whether no group reaches a neuron twice. The blocks of several words of one group, such as the
   * channels at one position, can then be added in one pass, with each sum in the same order.
   */
  private final boolean batched;

  /** Group {@code i} of {@code local} is the projection's group {@code groups[i]}. */
  RunTable(Synapses synapses, float[][] rows, TargetRuns local, int[] groups) {
    this.groupOf = synapses.groupOf();
    this.rowOf = synapses.rowOf();
    this.rows = rows;
    this.index = new GroupIndex(groups);
    this.longestDelay = local.longestDelay();
    starts = new int[2 * groups.length + 1];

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
          }
        }
        starts[2 * group + half + 1] = list.size();
      }
    }
    batched = longestDelay == 0 && targetsAscend(local);
    entries = list.toLongArray();
    delays = longestDelay == 0 ? new int[0] : delayList.toIntArray();

    firstMark = new int[groups.length + 1];
    IntArrayList words = new IntArrayList();
    LongArrayList bits = new LongArrayList();
    long blocks = 0;
    for (int group = 0; group < groups.length; group++) {
      for (int at = starts[2 * group]; at < starts[2 * group + 1]; at++, blocks++) {
        int neuron = RowAdder.neuron(entries[at]);
        addMark(neuron / RowAdder.WIDTH, firstMark[group], words, bits);
        addMark((neuron + RowAdder.WIDTH - 1) / RowAdder.WIDTH, firstMark[group], words, bits);
      }
      firstMark[group + 1] = words.size();
    }
    markWords = words.toIntArray();
    markBits = bits.toLongArray();
    work = (int) (RowAdder.WIDTH * blocks / Math.max(1, groups.length));
  }

  /**
   * Adds a block to the last mark, or else to a new one. The group's marks start at {@code first}.
   */
  private static void addMark(int block, int first, IntArrayList words, LongArrayList bits) {
    if (words.size() == first || words.getInt(words.size() - 1) != block >> 6) {
      words.addInt(block >> 6);
      bits.addLong(0);
    }
    bits.setLong(bits.size() - 1, bits.getLong(bits.size() - 1) | 1L << block);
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
    RowAdder adder = RowAdder.CHOICE.kernel((long) work * (to - from));
    float[] now = input.unmarkedSums();
    int added = from;
    for (int word = from; word < to; word++) {
      int source = addresses[word];
      int place = index.place(groupOf[source]);
      if (place == GroupIndex.ABSENT) {
        continue;
      }
      float[] row = rows[rowOf[source]];

      float payload = payloads[word];
      int singles = starts[2 * place + 1];
      if (word >= added && starts[2 * place] != singles) {
        added = word + addBlocks(adder, addresses, payloads, word, to, place, now);
        for (int mark = firstMark[place], end = firstMark[place + 1]; mark != end; mark++) {
          input.markBlocks(markWords[mark], markBits[mark]);
        }
      }
      for (int at = singles, end = starts[2 * place + 2]; at != end; at++) {
        SynapticInput slot =
            longestDelay == 0 ? input : ring[(step + delays[at]) & (ring.length - 1)];
        int neuron = RowAdder.neuron(entries[at]);
        slot.unmarkedSums()[neuron] += row[RowAdder.column(entries[at])] * payload + 0f;
        slot.mark(neuron);
      }
    }
  }

  /** Adds the blocks of one, two or four words from {@code word} on, and returns how many. */
  private int addBlocks(
      RowAdder adder,
      int[] addresses,
      float[] payloads,
      int word,
      int to,
      int place,
      float[] sums) {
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
      adder.add(entries, first, end, a, payloads[word], sums);
      return 1;
    }
    float[] b = rows[rowOf[addresses[word + 1]]];
    if (alike < 4) {
      adder.addTwo(entries, first, end, a, b, sums);
      return 2;
    }
    float[] c = rows[rowOf[addresses[word + 2]]];
    float[] d = rows[rowOf[addresses[word + 3]]];
    adder.addFour(entries, first, end, a, b, c, d, sums);
    return 4;
  }
}
