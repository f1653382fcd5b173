package spikejoule.neuron;

import static spikejoule.neuron.SynapticInput.BLOCK;

import java.util.Arrays;

/**
 * Which blocks of neurons an {@link Integrator} is to step, and what it found in them. It writes
 * one int of flags for each block, and {@link #unpack} turns those into words with a bit for each
 * of 64 neurons. Not thread-safe.
 */
final class StepFlags {
  // The first bit of each field in a block's flags. A field has one bit for each neuron.

  /** The neuron has input or a bias. */
  static final int DRIVEN = 0;

  /** It is above its trigger before or after the step, so it may fire. */
  static final int CANDIDATE = 8;

  static final int CHANGED = 16;
  static final int NON_ZERO = 24;

  private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
  private static final long EVEN_PAIRS = 0x0000FFFF0000FFFFL;

  private final int size;

  /** A bit for each block to step. */
  final long[] active;

  /** The flags of each block, which are 0 between steps. */
  final int[] ofBlock;

  /** How many words have an active block. The five arrays below list them in ascending order. */
  int count;

  final int[] words;
  final long[] driven;
  final long[] candidates;
  final long[] changed;
  final long[] nonZero;

  StepFlags(int size) {
    this.size = size;
    words = new int[(size + 63) / 64];
    active = new long[(words.length + 7) / 8];
    ofBlock = new int[8 * words.length];
    driven = new long[words.length];
    candidates = new long[words.length];
    changed = new long[words.length];
    nonZero = new long[words.length];
  }

  /** Makes every block active, and returns how many there are. */
  int activateAll() {
    int blocks = SynapticInput.padded(size) / BLOCK;
    Arrays.fill(active, -1L);
    active[active.length - 1] >>>= -blocks;
    return blocks;
  }

  /**
   * The first neuron of the lowest block in {@code left}, which is part of {@code active[word]}.
   */
  static int first(int word, long left) {
    return (word << 6 | Long.numberOfTrailingZeros(left)) * BLOCK;
  }

  /** Whether one of the flags of a block's first neuron is set. */
  static boolean has(int flags, int field) {
    return (flags >>> field & 1) != 0;
  }

  void unpack() {
    int listed = 0;
    for (int at = 0; at < active.length; at++) {
      for (long left = active[at]; left != 0; ) {
        int word = Long.numberOfTrailingZeros(left) / 8;
        left &= ~(0xFFL << (8 * word));
        unpack(8 * at + word, listed++);
      }
    }
    count = listed;
  }

  /** Transposes eight blocks of four bytes, and drops the places that pad the last block. */
  private void unpack(int word, int place) {
    long a = takePair(8 * word);
    long b = takePair(8 * word + 1);
    long c = takePair(8 * word + 2);
    long d = takePair(8 * word + 3);
    long evenLow = (a & EVEN_BYTES) | (b & EVEN_BYTES) << 8;
    long oddLow = (a >>> 8 & EVEN_BYTES) | (b & ~EVEN_BYTES);
    long evenHigh = (c & EVEN_BYTES) | (d & EVEN_BYTES) << 8;
    long oddHigh = (c >>> 8 & EVEN_BYTES) | (d & ~EVEN_BYTES);
    long real = -1L >>> -Math.min(64, size - 64 * word);
    words[place] = word;
    driven[place] = real & ((evenLow & EVEN_PAIRS) | (evenHigh & EVEN_PAIRS) << 16);
    candidates[place] = real & ((oddLow & EVEN_PAIRS) | (oddHigh & EVEN_PAIRS) << 16);
    changed[place] = real & ((evenLow >>> 16 & EVEN_PAIRS) | (evenHigh & ~EVEN_PAIRS));
    nonZero[place] = real & ((oddLow >>> 16 & EVEN_PAIRS) | (oddHigh & ~EVEN_PAIRS));
  }

  private long takePair(int block) {
    long pair = Integer.toUnsignedLong(ofBlock[block]) | (long) ofBlock[block + 4] << 32;
    ofBlock[block] = 0;
    ofBlock[block + 4] = 0;
    return pair;
  }
}
