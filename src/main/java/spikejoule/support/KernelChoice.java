package spikejoule.support;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between a plain kernel and its twin on the Vector API. Both give the same bits, so the
 * choice changes speed only, and can change at any moment. Thread-safe.
 *
 * <p>Vector code is far slower than plain code until the JIT has fully compiled it. So work starts
 * on the plain kernel. Once that has done enough to repay the compiling, a background thread runs
 * the vector kernel on a small exercise until it is the faster, and only then does work move to it.
 *
 * <p>{@code -Dspikejoule.simd=false} keeps the plain kernel, and {@code true} starts on the vector
 * one.
 */
public final class KernelChoice<T> {

  /** About a twentieth of a second of plain work, in synaptic operations. */
  private static final long WORTH_COMPILING = 50_000_000;

  /** By then the JIT has been asked to compile the kernel, and pauses leave it the processor. */
  private static final int ROUNDS_BEFORE_PAUSES = 1000;

  private static final int ROUNDS_A_PAUSE = 10;

  private static final int MOST_ROUNDS = 100_000;
  private static final int WINS_NEEDED = 5;
  private static final int TIMINGS_A_ROUND = 4;
  private static final long PAUSE_NANOS = 1_000_000;

  private final Class<T> type;
  private final String vectorName;
  private final T plain;
  private final Supplier<Consumer<T>> exercise;
  private final AtomicBoolean compiling = new AtomicBoolean();
  private volatile T current;

  /** Threads may overwrite each other's counts, which only delays the compiling a little. */
  private long workLeft = WORTH_COMPILING;

  /**
   * @param vectorName the class of the vector kernel, in the package of {@code type}
   * @param exercise makes a small task that takes a kernel through all its branches. Each vector
   *     operation must run a thousand times before the JIT compiles the kernel, or its vectors stay
   *     on the heap.
   */
  public KernelChoice(Class<T> type, String vectorName, T plain, Supplier<Consumer<T>> exercise) {
    this.type = type;
    this.vectorName = vectorName;
    this.plain = plain;
    this.exercise = exercise;
    String forced = System.getProperty("spikejoule.simd");
    T vector = "true".equals(forced) ? Simd.load(type, vectorName) : null;
    current = vector == null ? plain : vector;
    compiling.set("true".equals(forced) || "false".equals(forced));
  }

  /** The kernel for work that takes about as long as this many synaptic operations. */
  public T kernel(long work) {
    if (workLeft > 0 && (workLeft -= work) <= 0 && !compiling.getAndSet(true)) {
      Threads.run("vectors", this::compile);
    }
    return current;
  }

  /** A new exercise. */
  public Consumer<T> exercise() {
    return exercise.get();
  }

  public T plain() {
    return plain;
  }

  /** A vector kernel, compiled or not; null if this JVM has none. */
  public @Nullable T vector() {
    return Simd.load(type, vectorName);
  }

  private void compile() {
    T vector = vector();
    if (vector == null) {
      return;
    }
    Consumer<T> task = exercise();
    for (int round = 0, wins = 0; round < MOST_ROUNDS; round++) {
      wins = leastNanos(task, vector) < leastNanos(task, plain) ? wins + 1 : 0;
      if (wins == WINS_NEEDED) {
        current = vector;
        return;
      } else if (wins == 0 && round >= ROUNDS_BEFORE_PAUSES && round % ROUNDS_A_PAUSE == 0) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  /** The first run after a pause is slow, and so is any that is interrupted. */
  private long leastNanos(Consumer<T> task, T kernel) {
    long least = Long.MAX_VALUE;
    for (int timing = 0; timing < TIMINGS_A_ROUND; timing++) {
      long start = System.nanoTime();
      task.accept(kernel);
      least = Math.min(least, System.nanoTime() - start);
    }
    return least;
  }
}
