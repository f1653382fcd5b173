package spikejoule.cluster;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.transport.Peer;
import spikejoule.support.ClusterException;
import spikejoule.support.Heap;
import spikejoule.support.Threads;
import spikejoule.trace.InputSource;

/**
 * Gives a task's numbered parts to the workers as they become free, including those that join late.
 * The parts of a worker that fails go to the others, and each part's answer is accepted exactly
 * once. A scheduler runs once.
 */
public final class TaskScheduler<A> {
  /** How a worker gets its parts. */
  public enum BatchSize {
    /** Each of its threads gets one part at a time. */
    SINGLE,
    /** It gets enough parts at once to keep all its threads busy for a while. */
    BATCH
  }

  private static final long BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
  private static final int MOST_PARTS_PER_THREAD = 512;
  private static final int MEMBERSHIP_POLL_MILLIS = 100;

  private final WorkerPool pool;
  private final Task<PartRange, A> task;
  private final List<InputSource> inputs;
  private final List<Path> otherFiles;
  private final BatchSize batchSize;
  private final Consumer<String> notes;

  private final Set<Peer> known = new HashSet<>();
  private final List<Thread> clientThreads = new ArrayList<>();

  private final PriorityQueue<PartRange> unassigned =
      new PriorityQueue<>(Comparator.comparingLong(PartRange::from));

  private long leastHeap;
  private BiConsumer<PartRange, A> answers = (range, answer) -> {};
  private long unanswered;
  private int busy;
  private boolean finished;
  private @Nullable Throwable fatal;
  private @Nullable RuntimeException lastDropout;

  /**
   * Each worker gets copies of {@code inputs}, which its task finds by {@link
   * WorkerContext#inputs()}, and of {@code otherFiles}. {@code notes} is told of workers that drop
   * out.
   */
  public TaskScheduler(
      WorkerPool pool,
      Task<PartRange, A> task,
      List<InputSource> inputs,
      List<Path> otherFiles,
      BatchSize batchSize,
      Consumer<String> notes) {
    this.pool = pool;
    this.task = task;
    this.inputs = inputs;
    this.otherFiles = otherFiles;
    this.batchSize = batchSize;
    this.notes = notes;
  }

  /**
   * Waits until every part is answered. If the last worker drops out for lack of memory, this
   * throws that shortage: see {@link Heap#wasShort}.
   *
   * @param leastHeap in bytes; a worker with a smaller heap gets no work
   * @param answers is called on one thread at a time, in any order
   */
  public synchronized void run(PartRange parts, long leastHeap, BiConsumer<PartRange, A> answers) {
    this.leastHeap = leastHeap;
    this.answers = answers;
    unanswered = parts.size();
    unassigned.add(parts);
    try {
      while (unanswered > 0 && fatal == null) {
        pool.node().workers().stream().filter(known::add).forEach(worker -> start(worker, true));
        if (busy == 0) {
          throw lastDropout != null && Heap.wasShort(lastDropout)
              ? lastDropout
              : new ClusterException(
                  (lastDropout == null ? "" : lastDropout.getMessage() + ", and ")
                      + "no worker is left that can go on");
        }
        wait(MEMBERSHIP_POLL_MILLIS);
      }
      if (fatal != null) {
        throw Threads.unchecked(fatal);
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    } finally {
      finished = true;
      clientThreads.forEach(Thread::interrupt);
    }
  }

  private synchronized void start(Peer worker, boolean first) {
    if (!finished) {
      busy++;
      clientThreads.add(Threads.run("scheduler", () -> runClient(worker, first)));
    }
  }

  private void runClient(Peer worker, boolean first) {
    Throwable fault = null;
    try (TaskClient<PartRange, A> client = new TaskClient<>(pool, worker, task)) {
      TaskClient.Capacity capacity = client.hello();
      if (capacity.heap() < leastHeap) {
        throw Heap.shortage(
            String.format(
                "worker %s: the network needs over %s, and its heap is %s",
                worker, Heap.text(leastHeap), Heap.text(capacity.heap())));
      }
      int threads = capacity.threads();
      for (int more = 1; first && batchSize == BatchSize.SINGLE && more < threads; more++) {
        start(worker, false);
      }
      client.open(otherFiles, inputs);
      work(client, threads);
    } catch (InterruptedException e) {
      // The run has ended.
    } catch (RuntimeException | Error e) {
      fault = e;
    }
    end(fault, first);
  }

  private void work(TaskClient<PartRange, A> client, int threads) throws InterruptedException {
    int perThread = 1;
    for (PartRange range; (range = take(perThread, threads)) != null; ) {
      long start = System.nanoTime();
      A answer;
      try {
        answer = client.ask(range);
      } catch (RuntimeException e) {
        requeue(range);
        throw e;
      }
      accept(range, answer);
      // With a few parts for each thread, little is lost in waiting for the last of a batch.
      boolean small = System.nanoTime() - start < BATCH_NANOS || (threads > 1 && perThread < 4);
      perThread = small ? Math.min(2 * perThread, MOST_PARTS_PER_THREAD) : perThread;
    }
  }

  /** Waits while other workers hold all remaining parts, since they may fail. Null at the end. */
  private synchronized @Nullable PartRange take(int perThread, int threads)
      throws InterruptedException {
    while (unassigned.isEmpty() && !finished) {
      wait();
    }
    if (finished) {
      return null;
    }
    PartRange next = unassigned.remove();
    long fair = Math.max(1, unanswered / (4L * busy * threads));
    long to =
        Math.min(
            next.to(),
            next.from()
                + (batchSize == BatchSize.SINGLE ? 1 : threads * Math.min(perThread, fair)));
    if (to < next.to()) {
      unassigned.add(new PartRange(to, next.to()));
    }
    return new PartRange(next.from(), to);
  }

  private synchronized void requeue(PartRange range) {
    unassigned.add(range);
    notifyAll();
  }

  private synchronized void accept(PartRange range, A answer) {
    if (!finished) {
      answers.accept(range, answer);
      unanswered -= range.size();
      notifyAll();
    }
  }

  private synchronized void end(@Nullable Throwable fault, boolean report) {
    busy--;
    if (fault instanceof RuntimeException own
        && (fault instanceof WorkerFailure || Heap.wasShort(fault))) {
      lastDropout = own;
      if (report && !finished && busy > 0 && fault instanceof WorkerFailure) {
        notes.accept(fault.getMessage() + "; the others take over its work");
      }
    } else if (fatal == null) {
      fatal = fault;
    }
    notifyAll();
  }
}
