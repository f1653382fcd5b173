package spikejoule.core;

import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Synapses;
import spikejoule.neuron.RunSink;
import spikejoule.neuron.SynapticInput;

/**
 * A synapse table for a convolution with many output channels and no delays. It first lists the
 * words that reach each of its {@link Strips}, in their order, and then adds each strip's list with
 * a {@link ListAdder}.
 */
final class GatherTable implements SynapseTable {
  /** The most entries in the lists at once, which keeps them in the processor's cache. */
  private static final int BATCH = 1 << 14;

  /**
   * The neurons of each strip that are added before going on to the next. Their weights then stay
   * in the cache.
   */
  private static final int PASS = 64;

  /** Strips at least this wide are always worth gathering. */
  static final int WIDE = 2 * ListAdder.WIDTH;

  /** Narrower strips are worth it once their lists are this long on average. */
  private static final int LONG_LIST = 4;

  /** Entries are copied this many at a time, so each list is followed by room for the surplus. */
  private static final int COPIED = 4;

  private static final ThreadLocal<Lists> LISTS = ThreadLocal.withInitial(Lists::new);

  /** One thread's scratch space. */
  private static final class Lists {
    long[] entries = new long[0];

    /** Each word of the batch as an entry for column 0. */
    long[] rows = new long[0];

    /** By strip: the length of its list, then where its next entry goes. All 0 between batches. */
    int[] ends = new int[0];

    /**
     * For each stretch of words in one group that reaches the section: its first word, its length
     * and the group's place.
     */
    final IntArrayList stretches = new IntArrayList();

    /** Is left true by a delivery that fails part-way, as for lack of memory. */
    boolean inUse;

    /** The batch reaches no strip outside these. */
    int firstStrip;

    int lastStrip;
    final float[] rest = new float[ListAdder.WIDTH];
  }

  private final int[] groupOf;
  private final int[] rowOf;
  private final GroupIndex index;
  private final Strips strips;
  private final WeightColumns.Flat weights;
  private final @Nullable SynapseTable sparse;
  private final int fewestWords;

  /**
   * {@code sparse} delivers the steps with few words, and is needed unless the strips are {@link
   * #WIDE}.
   */
  GatherTable(
      Synapses synapses,
      WeightColumns.Flat weights,
      Strips strips,
      int[] groups,
      @Nullable SynapseTable sparse) {
    this.groupOf = synapses.groupOf();
    this.rowOf = synapses.rowOf();
    this.index = new GroupIndex(groups);
    this.strips = strips;
    this.weights = weights;
    this.sparse = sparse;
    fewestWords = (int) (LONG_LIST * strips.count() / strips.fanOut());
  }

  @Override
  public void deliver(
      int[] addresses, float[] payloads, int from, int to, SynapticInput[] ring, int step) {
    if (sparse != null && to - from < fewestWords) {
      sparse.deliver(addresses, payloads, from, to, ring, step);
      return;
    }
    Lists lists = LISTS.get();
    if (lists.inUse || lists.ends.length < strips.count()) {
      lists.ends = new int[strips.count()];
    }
    lists.inUse = true;
    for (int word = from; word < to; ) {
      int end = measure(lists, addresses, word, to);
      int entries = place(lists);
      fill(lists, addresses, payloads, word, end);
      add(
          ListAdder.CHOICE.kernel((long) entries * strips.width),
          lists,
          ring[step & (ring.length - 1)]);
      word = end;
    }
    lists.inUse = false;
  }

  @Override
  public boolean giveRuns(int source, RunSink sink) {
    return sparse != null && sparse.giveRuns(source, sink);
  }

  /** Where the words that follow {@code from} in the same group end. */
  private int groupEnd(int[] addresses, int from, int to) {
    int group = groupOf[addresses[from]];
    int word = from + 1;
    while (word < to && groupOf[addresses[word]] == group) {
      word++;
    }
    return word;
  }

  /** Finds the lengths of the lists for a batch of words, and returns where the batch ends. */
  private int measure(Lists lists, int[] addresses, int from, int to) {
    int[] lengths = lists.ends;
    lists.stretches.clear();
    int lowest = Integer.MAX_VALUE;
    int highest = -1;
    int word = from;
    for (long entries = 0; word < to && entries < BATCH; ) {
      int place = index.place(groupOf[addresses[word]]);
      int words = groupEnd(addresses, word, to) - word;
      word += words;
      if (place != GroupIndex.ABSENT) {
        lists.stretches.addInt(word - words - from);
        lists.stretches.addInt(words);
        lists.stretches.addInt(place);
        for (int link = strips.firstLink[place], end = strips.firstLink[place + 1];
            link != end;
            link++) {
          int strip = strips.linkStrips[link];
          lengths[strip] += words;
          entries += words;
          lowest = Math.min(lowest, strip);
          highest = Math.max(highest, strip);
        }
      }
    }
    lists.firstStrip = lowest;
    lists.lastStrip = highest;
    return word;
  }

  /** Lays the lists end to end, and returns the room that they take. */
  private static int place(Lists lists) {
    int total = 0;
    for (int strip = lists.firstStrip; strip <= lists.lastStrip; strip++) {
      int length = lists.ends[strip];
      lists.ends[strip] = total;
      total += length + COPIED - 1;
    }
    if (lists.entries.length < total) {
      lists.entries = new long[2 * total];
    }
    return total;
  }

  private void fill(Lists lists, int[] addresses, float[] payloads, int from, int to) {
    if (lists.rows.length < to - from + COPIED) {
      lists.rows = new long[2 * (to - from) + COPIED];
    }
    for (int word = from; word < to; word++) {
      lists.rows[word - from] =
          ListAdder.entry(rowOf[addresses[word]] * weights.stride(), payloads[word]);
    }
    IntArrayList stretches = lists.stretches;
    for (int at = 0; at < stretches.size(); at += 3) {
      copyToLists(lists, stretches.getInt(at), stretches.getInt(at + 1), stretches.getInt(at + 2));
    }
  }

  /** Appends some rows of one group to the list of each strip that it reaches. */
  private void copyToLists(Lists lists, int first, int count, int place) {
    long[] entries = lists.entries;
    long[] rows = lists.rows;
    int padded = (count + COPIED - 1) & -COPIED;
    for (int link = strips.firstLink[place], end = strips.firstLink[place + 1];
        link != end;
        link++) {
      int strip = strips.linkStrips[link];
      long column = strips.linkColumns[link];
      int at = lists.ends[strip];
      lists.ends[strip] = at + count;
      for (int row = first; row != first + padded; row += COPIED, at += COPIED) {
        entries[at] = rows[row] + column;
        entries[at + 1] = rows[row + 1] + column;
        entries[at + 2] = rows[row + 2] + column;
        entries[at + 3] = rows[row + 3] + column;
      }
    }
  }

  private void add(ListAdder adder, Lists lists, SynapticInput input) {
    float[] sums = input.unmarkedSums();
    for (int skipped = 0, widest = 1; skipped < widest; skipped += PASS) {
      for (int strip = lists.firstStrip, from = 0; strip <= lists.lastStrip; strip++) {
        int first = strips.starts[strip];
        int width = strips.starts[strip + 1] - first;
        int to = lists.ends[strip];
        if (from < to && skipped < width) {
          widest = Math.max(widest, width);
          int count = Math.min(PASS, width - skipped);
          add(adder, lists, from, to, skipped, sums, first + skipped, count);
          input.mark(first + skipped, first + skipped + count);
        }
        from = to + COPIED - 1;
      }
    }
    if (lists.firstStrip <= lists.lastStrip) {
      Arrays.fill(lists.ends, lists.firstStrip, lists.lastStrip + 1, 0);
    }
  }

  private void add(
      ListAdder adder,
      Lists lists,
      int from,
      int to,
      int skipped,
      float[] sums,
      int neuron,
      int count) {
    int whole = count & -ListAdder.WIDTH;
    if (whole > 0) {
      adder.add(lists.entries, from, to, weights.values(), skipped, sums, neuron, whole);
    }
    if (whole < count) {
      // The last few are summed apart, together with the weights that follow theirs.
      System.arraycopy(sums, neuron + whole, lists.rest, 0, count - whole);
      adder.add(
          lists.entries,
          from,
          to,
          weights.values(),
          skipped + whole,
          lists.rest,
          0,
          ListAdder.WIDTH);
      System.arraycopy(lists.rest, 0, sums, neuron + whole, count - whole);
    }
  }
}
