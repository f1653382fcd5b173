package spikejoule.cluster;

/**
 * Work for a worker: a record that is sent once, and then questions about it. All travel as JSON. A
 * worker takes only the kinds that it was started with.
 */
public interface Task<Q, A> {
  /** A task under way on one worker, used by one thread. */
  interface Session<Q, A> extends AutoCloseable {
    A answer(Q question);

    @Override
    default void close() {}
  }

  Class<Q> questions();

  Class<A> answers();

  /** Called on the worker, once it has the files. */
  Session<Q, A> open(WorkerContext context);
}
