package spikejoule.study;

import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Works through a list on a few threads, in its order. */
final class Parallel {
  private Parallel() {}

  /**
   * The first failure drops the items that have not begun, and is thrown once the others have
   * ended.
   */
  static <T> void each(Collection<T> items, int threads, Consumer<T> work) {
    Queue<T> left = new ConcurrentLinkedQueue<>(items);
    Runnable worker =
        () -> {
          try {
            for (T item; (item = left.poll()) != null; ) {
              work.accept(item);
            }
          } finally {
            left.clear();
          }
        };
    try {
      CompletableFuture.allOf(
              Stream.generate(
                      () ->
                          CompletableFuture.runAsync(
                              worker, task -> new Thread(task, "spikejoule-sweep").start()))
                  .limit(Math.min(threads, items.size()))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
