package spikejoule.run;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import spikejoule.io.ResumeCache;
import spikejoule.run.result.RunSums;
import spikejoule.support.Threads;

/** Saves a long run's progress at intervals, on a thread of its own, so that the run can resume. */
final class Checkpoint implements AutoCloseable {
  /** The sums over the finished samples, and what was assumed of them. */
  record State(List<RunSums> sums, List<String> assumptions) {}

  /** A shorter run saves nothing. */
  private static final long PAUSE_MILLIS = 1500;

  /** Saving takes about one part in this many of the time, however large the state grows. */
  private static final int PAUSE_PER_SAVE = 20;

  private final ResumeCache cache;
  private final String key;
  private final Supplier<State> state;
  private final Consumer<String> notes;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final CompletableFuture<Boolean> saved;
  private int samples;

  Checkpoint(ResumeCache cache, String key, Supplier<State> state, Consumer<String> notes) {
    this.cache = cache;
    this.key = key;
    this.state = state;
    this.notes = notes;
    saved = Threads.start("checkpoint", this::keepSaving);
  }

  /** Returns whether the run was long, and saving works. */
  private boolean keepSaving() {
    try {
      int saves = 0;
      for (long pause = PAUSE_MILLIS; !closed.await(pause, TimeUnit.MILLISECONDS); saves++) {
        boolean cold = samples == 0;
        long start = System.nanoTime();
        if (!save()) {
          notes.accept(
              "could not save progress in " + cache + ", so an interrupted run would start afresh");
          return false;
        }
        pause =
            Math.max(
                PAUSE_MILLIS,
                cold
                    ? 0
                    : PAUSE_PER_SAVE * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
      }
      return saves > 0;
    } catch (InterruptedException e) {
      return false;
    }
  }

  private boolean save() {
    State now = state.get();
    int before = samples;
    samples = now.sums().get(0).inferences().size();
    return samples == before || cache.keep(key, now);
  }

  /**
   * Saves a long run once more, because it may have failed, or its result may fail to be written.
   */
  @Override
  public void close() {
    closed.countDown();
    if (saved.exceptionally(fault -> false).join()) {
      save();
    }
  }
}
