package spikejoule.network;

import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongArrayList;

/** Numbers the distinct pairs of a row or column of weights and a factor on it, as they come. */
final class ScaledIndices {
  private static final long ABSENT = -1;

  private final Long2LongHashMap numbers = new Long2LongHashMap(ABSENT);
  private final LongArrayList pairs = new LongArrayList();

  /** Packs a pair, so that pairs sort by their index. */
  static long pair(int index, float factor) {
    return (long) index << 32 | Integer.toUnsignedLong(Float.floatToRawIntBits(factor));
  }

  int number(long pair) {
    long known = numbers.get(pair);
    if (known != ABSENT) {
      return (int) known;
    }
    numbers.put(pair, pairs.size());
    pairs.addLong(pair);
    return pairs.size() - 1;
  }

  int size() {
    return pairs.size();
  }

  /** The same pairs, numbered in the order of their indices. */
  ScaledIndices sorted() {
    ScaledIndices sorted = new ScaledIndices();
    IntStream.range(0, size()).mapToLong(pairs::getLong).sorted().forEachOrdered(sorted::number);
    return sorted;
  }

  /** The number that each of its pairs has in another numbering. */
  int[] numbersIn(ScaledIndices other) {
    return IntStream.range(0, size()).map(i -> other.number(pairs.getLong(i))).toArray();
  }

  int[] indices() {
    return IntStream.range(0, size()).map(i -> (int) (pairs.getLong(i) >>> 32)).toArray();
  }

  float[] factors() {
    float[] factors = new float[size()];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = Float.intBitsToFloat((int) pairs.getLong(i));
    }
    return factors;
  }
}
