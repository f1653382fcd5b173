package spikejoule.support;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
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

  /**
   * The JIT compiles a method fully after thousands of calls. Most of those can be idle, which
   * costs nothing, but it first needs a few hundred real ones to know the code.
   */
  private static final int FIRST_ROUNDS = 300;

  private static final int FEW_IDLE_CALLS = 16;
  private static final int MANY_IDLE_CALLS = 1024;

  /** After this many rounds it only waits for the JIT. */
  private static final int ROUNDS_BEFORE_PAUSES = 340;

  private static final int MOST_ROUNDS = 10_000;
  private static final int WINS_NEEDED = 20;
  private static final long PAUSE_NANOS = 3_000_000;

  /** A small task that takes a kernel through all its branches. */
  public interface Exercise<T> {
    /** An {@code idle} run makes the same calls, with nothing for them to do. */
    void run(T kernel, boolean idle);
  }

  private final Class<T> type;
  private final String vectorName;
  private final T plain;
  private final Supplier<Exercise<T>> exercise;
  private final AtomicBoolean compiling = new AtomicBoolean();
  private volatile T current;

  /** Threads may overwrite each other's counts, which only delays the compiling a little. */
  private long workLeft = WORTH_COMPILING;

  /**
   * @param vectorName the class of the vector kernel, in the package of {@code type}
   * @param exercise makes the exercise, if it is ever needed
   */
  public KernelChoice(Class<T> type, String vectorName, T plain, Supplier<Exercise<T>> exercise) {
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
    Exercise<T> task = exercise.get();
    for (int round = 0, wins = 0; round < MOST_ROUNDS; round++) {
      for (int call = 0; call < (round < FIRST_ROUNDS ? FEW_IDLE_CALLS : MANY_IDLE_CALLS); call++) {
        task.run(vector, true);
      }
      wins = nanos(task, vector) < nanos(task, plain) ? wins + 1 : 0;
      if (wins == WINS_NEEDED) {
        current = vector;

        return;
      } else if (wins == 0 && round >= ROUNDS_BEFORE_PAUSES) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  private long nanos(Exercise<T> task, T kernel) {
    long start = System.nanoTime();
    task.run(kernel, false);
    return System.nanoTime() - start;
  }
}
