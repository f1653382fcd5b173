package spikejoule.core;

import org.jspecify.annotations.Nullable;
import spikejoule.network.Synapses;
import spikejoule.neuron.SynapticInput;

/**
 * A synapse table for a convolution with many output channels and no delays. It first lists the
 * words that reach each of its {@link Tiles}, in their order, and then adds each tile's list with a
 * {@link ListAdder}.
 */
final class GatherTable implements SynapseTable {
  /** The most entries in the lists at once, which keeps them in the processor's cache. */
  private static final int BATCH = 1 << 14;

  /**
   * The neurons of each tile that are added before going on to the next. Their weights then stay in
   * the cache.
   */
  private static final int PASS = 64;

  /** Tiles at least this wide are always worth gathering. */
  static final int WIDE = 2 * ListAdder.WIDTH;

  /** Narrower tiles are worth it once their lists are this long on average. */
  private static final int LONG_LIST = 4;

  private static final ThreadLocal<Lists> LISTS = ThreadLocal.withInitial(Lists::new);

  /** One thread's scratch space. */
  private static final class Lists {
    long[] entries = new long[BATCH];

    /** By tile: the length of its list, then where its next entry goes. All 0 between batches. */
    int[] ends = new int[0];

    /** The tiles that have a list, in the order of their lists. */
    int[] tiles = new int[1];

    int tileCount;
    final float[] rest = new float[ListAdder.WIDTH];
  }

  private final int[] groupOf;
  private final int[] rowOf;
  private final GroupIndex index;
  private final Tiles tiles;
  private final WeightColumns.Flat weights;
  private final @Nullable SynapseTable sparse;
  private final int fewestWords;

  /**
   * {@code sparse} delivers the steps with few words, and is needed unless the tiles are {@link
   * #WIDE}.
   */
  GatherTable(
      Synapses synapses,
      WeightColumns.Flat weights,
      Tiles tiles,
      int[] groups,
      @Nullable SynapseTable sparse) {
    this.groupOf = synapses.groupOf();
    this.rowOf = synapses.rowOf();
    this.index = new GroupIndex(groups);
    this.tiles = tiles;
    this.weights = weights;
    this.sparse = sparse;
    fewestWords = (int) (LONG_LIST * tiles.count() / tiles.fanOut());
  }

  @Override
  public void deliver(
      int[] addresses, float[] payloads, int from, int to, SynapticInput[] ring, int step) {
    if (sparse != null && to - from < fewestWords) {
      sparse.deliver(addresses, payloads, from, to, ring, step);
      return;
    }
    Lists lists = LISTS.get();
    if (lists.ends.length < tiles.count()) {
      lists.ends = new int[tiles.count()];
      lists.tiles = new int[tiles.count() + 1];
    }
    for (int word = from; word < to; ) {
      int end = measure(lists, addresses, word, to);
      int entries = place(lists);
      fill(lists, addresses, payloads, word, end);
      add(
          ListAdder.CHOICE.kernel((long) entries * tiles.width),
          lists,
          ring[step & (ring.length - 1)]);
      word = end;
    }
  }

  /** Finds the lengths of the lists for a batch of words, and returns where the batch ends. */
  private int measure(Lists lists, int[] addresses, int from, int to) {
    int[] lengths = lists.ends;
    int[] listed = lists.tiles;
    int count = 0;
    int word = from;
    for (long entries = 0; word < to && entries < BATCH; ) {
      int group = groupOf[addresses[word]];
      int first = word;
      do {
        word++;
      } while (word < to && groupOf[addresses[word]] == group);
      int place = index.place(group);
      if (place != GroupIndex.ABSENT) {
        for (int link = tiles.firstLink[place], end = tiles.firstLink[place + 1];
            link != end;
            link++) {
          int tile = tiles.linkTiles[link];
          listed[count] = tile;
          count += (lengths[tile] - 1) >>> 31;
          lengths[tile] += word - first;
          entries += word - first;
        }
      }
    }
    lists.tileCount = count;
    return word;
  }

  /** Lays the lists end to end, and returns their total length. */
  private static int place(Lists lists) {
    int total = 0;
    for (int k = 0; k < lists.tileCount; k++) {
      int length = lists.ends[lists.tiles[k]];
      lists.ends[lists.tiles[k]] = total;
      total += length;
    }
    if (lists.entries.length < total) {
      lists.entries = new long[2 * total];
    }
    return total;
  }

  private void fill(Lists lists, int[] addresses, float[] payloads, int from, int to) {
    long[] entries = lists.entries;
    int[] ends = lists.ends;
    int[] linkTiles = tiles.linkTiles;
    int[] linkColumns = tiles.linkColumns;
    for (int word = from; word < to; word++) {
      int place = index.place(groupOf[addresses[word]]);
      if (place != GroupIndex.ABSENT) {
        long row = ListAdder.entry(rowOf[addresses[word]] * weights.stride(), payloads[word]);
        for (int link = tiles.firstLink[place], end = tiles.firstLink[place + 1];
            link != end;
            link++) {
          entries[ends[linkTiles[link]]++] = row + linkColumns[link];
        }
      }
    }
  }

  private void add(ListAdder adder, Lists lists, SynapticInput input) {
    float[] sums = input.unmarkedSums();
    for (int skipped = 0, widest = 1; skipped < widest; skipped += PASS) {
      for (int k = 0, from = 0; k < lists.tileCount; k++) {
        int tile = lists.tiles[k];
        int width = tiles.starts[tile + 1] - tiles.starts[tile];
        widest = Math.max(widest, width);
        if (skipped < width) {
          add(
              adder,
              lists,
              from,
              lists.ends[tile],
              skipped,
              sums,
              tiles.starts[tile] + skipped,
              Math.min(PASS, width - skipped));
        }
        from = lists.ends[tile];
      }
    }
    for (int k = 0; k < lists.tileCount; k++) {
      int tile = lists.tiles[k];
      lists.ends[tile] = 0;
      input.mark(tiles.starts[tile], tiles.starts[tile + 1]);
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
