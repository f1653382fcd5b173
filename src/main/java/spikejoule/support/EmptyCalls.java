package spikejoule.support;

/**
 * How many empty calls a kernel's exercise adds to each real one. They cost nothing, and count
 * towards the calls that the JIT waits for. This suits only a kernel whose real calls repeat a few
 * operations many times. Not thread-safe.
 */
public final class EmptyCalls {
  /** The JIT must see this many real calls before it compiles. */
  private static final int FIRST_REAL_CALLS = 400;

  private static final int FEW = 12;
  private static final int MANY = 128;

  private int realCalls;

  public int afterRealCall() {
    return realCalls++ < FIRST_REAL_CALLS ? FEW : MANY;
  }
}
