package spikejoule.core;

import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;
import spikejoule.network.Synapses;
import spikejoule.network.TargetRuns;
import spikejoule.neuron.RunSink;
import spikejoule.neuron.SynapticInput;

/**
 * The general single-precision synapse table. A {@link RowAdder} takes the whole blocks of each run
 * that has no delay. What is left over, and every delayed synapse, is added singly.
 */
final class RunTable implements SynapseTable {
  private final int[] groupOf;
  private final int[] rowOf;
  private final float[][] rows;
  private final GroupIndex index;

  /** Per group here, where its runs and its singles start. */
  private final int[] firstRun;

  private final int[] firstSingle;
  private final int[] runs;

  /** A single synapse is its column and its neuron, in one word. */
  private final long[] singles;

  /**
   * Per group here, where its marks start. A mark is a word of the input's bits for blocks, and the
   * bits to set.
   */
  private final int[] firstMark;

  private final int[] markWords;
  private final long[] markBits;

  /** The synapses in runs that the average word reaches. */
  private final int work;

  /** Each single's delay; empty if there are none. */
  private final int[] delays;

  private final int longestDelay;

  /**
   * Whether no group reaches a neuron twice. The runs of several words of one group, such as the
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
    batched = longestDelay == 0 && targetsAscend(local);
    firstRun = new int[groups.length + 1];
    firstSingle = new int[groups.length + 1];
    firstMark = new int[groups.length + 1];
    IntArrayList runList = new IntArrayList();
    LongArrayList singleList = new LongArrayList();
    IntArrayList delayList = new IntArrayList();
    IntArrayList words = new IntArrayList();
    LongArrayList bits = new LongArrayList();
    long inRuns = 0;
    for (int group = 0; group < groups.length; group++) {
      for (int run = local.first(group); run < local.first(group + 1); run++) {
        int target = local.target(run);
        int whole = local.delay(run) == 0 ? local.length(run) & -RowAdder.WIDTH : 0;
        if (whole > 0) {
          runList.addInt(target);
          runList.addInt(local.column(run));
          runList.addInt(whole);
          for (int block = target / RowAdder.WIDTH;
              block * RowAdder.WIDTH < target + whole;
              block++) {
            addMark(block, firstMark[group], words, bits);
          }
          inRuns += whole;
        }
        for (int i = whole; i < local.length(run); i++) {
          singleList.addLong((long) (local.column(run) + i) << 32 | (target + i));
          delayList.addInt(local.delay(run));
        }
      }
      firstRun[group + 1] = runList.size();
      firstSingle[group + 1] = singleList.size();
      firstMark[group + 1] = words.size();
    }
    runs = runList.toIntArray();
    singles = singleList.toLongArray();
    delays = longestDelay == 0 ? new int[0] : delayList.toIntArray();
    markWords = words.toIntArray();
    markBits = bits.toLongArray();
    work = (int) (inRuns / Math.max(1, groups.length));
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

  private static boolean targetsAscend(TargetRuns local) {
    return IntStream.range(1, local.count())
        .allMatch(
            run ->
                local.group(run) != local.group(run - 1)
                    || local.target(run) >= local.target(run - 1) + local.length(run - 1));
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
      if (word >= added && firstRun[place] != firstRun[place + 1]) {
        added = word + addRuns(adder, addresses, payloads, word, to, place, now);
        for (int mark = firstMark[place], end = firstMark[place + 1]; mark != end; mark++) {
          input.markBlocks(markWords[mark], markBits[mark]);
        }
      }
      if (firstSingle[place] != firstSingle[place + 1]) {
        addSingles(place, rows[rowOf[source]], payloads[word], ring, step);
      }
    }
  }

  @Override
  public boolean giveRuns(int source, RunSink sink) {
    int place = index.place(groupOf[source]);
    if (batched && place != GroupIndex.ABSENT) {
      float[] row = rows[rowOf[source]];
      for (int at = firstRun[place], end = firstRun[place + 1]; at != end; at += RowAdder.FIELDS) {
        sink.take(runs[at], row, runs[at + 1], runs[at + 2]);
      }
      for (int at = firstSingle[place], end = firstSingle[place + 1]; at != end; at++) {
        sink.take((int) singles[at], row, (int) (singles[at] >>> 32), 1);
      }
    }
    return batched;
  }

  private void addSingles(int place, float[] row, float payload, SynapticInput[] ring, int step) {
    SynapticInput now = ring[step & (ring.length - 1)];
    for (int at = firstSingle[place], end = firstSingle[place + 1]; at != end; at++) {
      SynapticInput input = longestDelay == 0 ? now : ring[(step + delays[at]) & (ring.length - 1)];
      int neuron = (int) singles[at];
      input.unmarkedSums()[neuron] += row[(int) (singles[at] >>> 32)] * payload + 0f;
      input.mark(neuron);
    }
  }

  /** Adds the runs of one, two or four words from {@code word} on, and returns how many. */
  private int addRuns(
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
    int first = firstRun[place];
    int end = firstRun[place + 1];
    float[] a = rows[rowOf[addresses[word]]];
    if (alike < 2) {
      adder.add(runs, first, end, a, payloads[word], sums);
      return 1;
    }
    float[] b = rows[rowOf[addresses[word + 1]]];
    if (alike < 4) {
      adder.addTwo(runs, first, end, a, b, sums);
      return 2;
    }
    float[] c = rows[rowOf[addresses[word + 2]]];
    float[] d = rows[rowOf[addresses[word + 3]]];
    adder.addFour(runs, first, end, a, b, c, d, sums);
    return 4;
  }
}
