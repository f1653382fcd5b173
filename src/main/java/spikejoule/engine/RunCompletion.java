package spikejoule.engine;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import java.util.concurrent.CompletableFuture;
import spikejoule.support.Threads;

/** The end of a run, which any of its actors can bring about by failing. Thread-safe. */
record RunCompletion(CompletableFuture<Boolean> ended) {

  /**
   * Handles a message, unless the run is over. Errors are caught here and not left to supervision,
   * which would shut the whole actor system down on one such as OutOfMemoryError.
   */
  <T> Behavior<T> guard(Runnable work) {
    try {
      if (!ended.isDone()) {
        work.run();
      }
    } catch (RuntimeException | Error e) {
      ended.completeExceptionally(e);
    }
    return Behaviors.same();
  }

  void succeed() {
    ended.complete(true);
  }

  void fail(Throwable cause) {
    ended.completeExceptionally(cause);
  }

  /** Waits for the end, and throws what a failed actor threw. */
  void await() {
    try {
      Threads.await(ended);
    } finally {
      ended.cancel(false); // Stops the actors if this thread was interrupted.
    }
  }
}
