package spikejoule.support;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Runs work on daemon threads, and passes its failures on to the thread that waits for it. */
public final class Threads {
  private Threads() {}

  public static Thread run(String name, Runnable work) {
    Thread thread = new Thread(work, "spikejoule-" + name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  public static <T> CompletableFuture<T> start(String name, Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> run(name, task));
  }

  /** Waits, and throws what the work threw. */
  public static <T> T await(CompletableFuture<T> work) {
    try {
      return work.get();
    } catch (InterruptedException e) {
      throw interrupted(e);
    } catch (ExecutionException e) {
      throw unchecked(requireNonNull(e.getCause()));
    }
  }

  public static RuntimeException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new IllegalStateException("the run was interrupted", cause);
  }

  /** Rethrows an {@link Error}, and returns any other fault as an unchecked exception to throw. */
  public static RuntimeException unchecked(Throwable fault) {
    if (fault instanceof Error error) {
      throw error;
    }
    return fault instanceof RuntimeException own ? own : new IllegalStateException(fault);
  }

  /**
   * Works through some items in their order. The first failure drops those that have not begun, and
   * is thrown once the others have ended.
   */
  public static <T> void each(Collection<T> items, int threads, Consumer<T> work) {
    Queue<T> left = new ConcurrentLinkedQueue<>(items);
    Supplier<Boolean> worker =
        () -> {
          try {
            for (T item; (item = left.poll()) != null; ) {
              work.accept(item);
            }
            return true;
          } finally {
            left.clear();
          }
        };
    await(
        CompletableFuture.allOf(
            Stream.generate(() -> start("each", worker))
                .limit(Math.min(threads, items.size()))
                .toArray(CompletableFuture<?>[]::new)));
  }
}
