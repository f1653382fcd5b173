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
 * Deals a task's numbered parts to the workers, each as it is free, late joiners too. What a worker
 * held when it failed is dealt again, and every part is answered exactly once.
 */
public final class TaskScheduler<A> {
  /** How a worker gets its parts. */
  public enum BatchSize {
    /** One at a time to each of its threads. */
    SINGLE,
    /** Enough at once to keep all its threads busy for a while. */
    BATCH
  }

  private static final long BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
  private static final int MOST_A_THREAD = 512;
  private static final int ROSTER_MILLIS = 100;

  private final WorkerPool pool;
  private final Task<PartRange, A> task;
  private final List<InputSource> inputs;
  private final List<Path> otherFiles;
  private final BatchSize portion;
  private final Consumer<String> notes;

  private final Set<Peer> known = new HashSet<>();
  private final List<Thread> hands = new ArrayList<>();

  /** The parts that nobody holds, in order. */
  private final PriorityQueue<PartRange> free =
      new PriorityQueue<>(Comparator.comparingLong(PartRange::from));

  private long leastHeap;
  private BiConsumer<PartRange, A> answers = (range, answer) -> {};
  private long unanswered;
  private int busy;
  private boolean over;
  private @Nullable Throwable fatal;
  private @Nullable RuntimeException setback;

  public TaskScheduler(
      WorkerPool pool,
      Task<PartRange, A> task,
      List<Path> files,
      BatchSize portion,
      Consumer<String> notes) {
    this(pool, task, List.of(), files, portion, notes);
  }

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
      BatchSize portion,
      Consumer<String> notes) {
    this.pool = pool;
    this.task = task;
    this.inputs = inputs;
    this.otherFiles = otherFiles;
    this.portion = portion;
    this.notes = notes;
  }

  /**
   * Waits until every part is answered. If the last worker drops out for lack of memory, so does
   * this: see {@link Heap#wasShort}.
   *
   * @param leastHeap a worker with less is not even tried
   * @param answers is called on one thread at a time, in any order
   */
  public synchronized void run(PartRange parts, long leastHeap, BiConsumer<PartRange, A> answers) {
    this.leastHeap = leastHeap;
    this.answers = answers;
    unanswered = parts.size();
    free.add(parts);
    try {
      while (unanswered > 0 && fatal == null) {
        pool.node().workers().stream().filter(known::add).forEach(worker -> start(worker, true));
        if (busy == 0) {
          throw setback != null && Heap.wasShort(setback)
              ? setback
              : new ClusterException(
                  (setback == null ? "" : setback.getMessage() + ", and ")
                      + "no worker is left that can go on");
        }
        wait(ROSTER_MILLIS);
      }
      if (fatal != null) {
        throw Threads.unchecked(fatal);
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    } finally {
      over = true;
      hands.forEach(Thread::interrupt);
    }
  }

  private synchronized void start(Peer worker, boolean first) {
    if (!over) {
      busy++;
      hands.add(Threads.run("dealing", () -> hand(worker, first)));
    }
  }

  private void hand(Peer worker, boolean first) {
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
      for (int more = 1; first && portion == BatchSize.SINGLE && more < threads; more++) {
        start(worker, false);
      }
      client.open(otherFiles, inputs);
      work(client, threads);
    } catch (InterruptedException e) {
      // The dealing is over.
    } catch (RuntimeException | Error e) {
      fault = e;
    }
    end(fault, first);
  }

  private void work(TaskClient<PartRange, A> client, int threads) throws InterruptedException {
    int each = 1;
    for (PartRange range; (range = take(each, threads)) != null; ) {
      long start = System.nanoTime();
      A answer;
      try {
        answer = client.ask(range);
      } catch (RuntimeException e) {
        giveBack(range);
        throw e;
      }
      accept(range, answer);
      // With a few for each thread, little is lost in waiting for the last of a batch.
      boolean small = System.nanoTime() - start < BATCH_NANOS || (threads > 1 && each < 4);
      each = small ? Math.min(2 * each, MOST_A_THREAD) : each;
    }
  }

  /** Waits while others hold the rest, which they may yet give back. Null at the end. */
  private synchronized @Nullable PartRange take(int each, int threads) throws InterruptedException {
    while (free.isEmpty() && !over) {
      wait();
    }
    if (over) {
      return null;
    }
    PartRange next = free.remove();
    long fair = Math.max(1, unanswered / (4L * busy * threads));
    long to =
        Math.min(
            next.to(),
            next.from() + (portion == BatchSize.SINGLE ? 1 : threads * Math.min(each, fair)));
    if (to < next.to()) {
      free.add(new PartRange(to, next.to()));
    }
    return new PartRange(next.from(), to);
  }

  private synchronized void giveBack(PartRange range) {
    free.add(range);
    notifyAll();
  }

  private synchronized void accept(PartRange range, A answer) {
    if (!over) {
      answers.accept(range, answer);
      unanswered -= range.size();
      notifyAll();
    }
  }

  private synchronized void end(@Nullable Throwable fault, boolean tell) {
    busy--;
    if (fault instanceof RuntimeException own
        && (fault instanceof WorkerFailure || Heap.wasShort(fault))) {
      setback = own;
      if (tell && !over && busy > 0 && fault instanceof WorkerFailure) {
        notes.accept(fault.getMessage() + "; the others take over its work");
      }
    } else if (fatal == null) {
      fatal = fault;
    }
    notifyAll();
  }
}
