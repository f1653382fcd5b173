package spikejoule.cluster;

/**
 * Work for a worker. The task is a record that is sent once, followed by requests of type {@code Q}
 * with responses of type {@code A}, all as JSON. A worker accepts only the classes of task that it
 * was started with.
 */
public interface Task<Q, A> {
  /** A task under way on one worker, used by one thread. */
  interface Session<Q, A> extends AutoCloseable {
    A answer(Q request);

    @Override
    default void close() {}
  }

  Class<Q> requestType();

  Class<A> responseType();

  /** Called on the worker, once it has the files. */
  Session<Q, A> open(WorkerContext context);
}
