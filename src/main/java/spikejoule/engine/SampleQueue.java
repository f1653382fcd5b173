package spikejoule.engine;

import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import spikejoule.trace.Sample;

/** Gives a job's samples to its hosts, and passes on their results in order. Thread-safe. */
final class SampleQueue<R> {
  /** A sample, and its place in the job. */
  record NumberedSample(long number, Sample sample) {}

  private final Job<R> job;
  private final RunCompletion completion;
  private final Long2ObjectHashMap<Job.FinishedSample<R>> early = new Long2ObjectHashMap<>();
  private long taken;
  private long returned;
  private boolean closed;

  SampleQueue(Job<R> job, RunCompletion completion) {
    this.job = job;
    this.completion = completion;
  }

  /** Null when there are no more. */
  synchronized @Nullable NumberedSample next() {
    if (closed) {
      return null;
    } else if (job.samples().hasNext()) {
      return new NumberedSample(taken++, job.samples().next());
    }
    endIfDone();
    return null;
  }

  synchronized void done(long number, Job.FinishedSample<R> result) {
    if (closed) {
      return;
    }
    early.put(number, result);
    for (Job.FinishedSample<R> next; (next = early.remove(returned)) != null; returned++) {
      job.results().accept(next);
    }
    endIfDone();
  }

  /**
   * After this, an actor that is still busy takes no sample and gives no result. Its caller may run
   * them again.
   */
  synchronized void close() {
    closed = true;
  }

  private void endIfDone() {
    if (returned == taken && !job.samples().hasNext()) {
      completion.succeed();
    }
  }
}
