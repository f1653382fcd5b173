package spikejoule.cluster;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.transport.Peer;
import spikejoule.io.Mirror;
import spikejoule.io.Records;
import spikejoule.io.WireIn;
import spikejoule.io.WireOut;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Words;

/**
 * A worker's end of one {@link Line}, on a thread that is interrupted when the command hangs up.
 */
final class Shift {
  private final Worker worker;
  private final Thread thread = new Thread(this::work, "spikejoule-shift");
  private final Line line;
  private @Nullable Mirror mirror;
  private @Nullable Open<?, ?> open;

  /** A session, with the types of its questions. */
  private record Open<Q, A>(Task<Q, A> task, Task.Session<Q, A> session) {
    Open(Task<Q, A> task, Site site) {
      this(task, task.open(site));
    }

    A answer(byte[] question) {
      return session.answer(Records.read(question, task.questions()));
    }
  }

  Shift(Worker worker, Peer client, long box) {
    this.worker = worker;
    line = new Line(worker.node, client, box, thread::interrupt);
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void work() {
    int answers = 0;
    try (line) {
      for (WireIn request; (request = line.take()) != null; ) {
        Line.Request kind = request.choice(Line.Request.class);
        line.send(attempt(kind, request));
        answers += kind == Line.Request.ASK ? 1 : 0;
      }
    } finally {
      if (open != null) {
        open.session().close();
        worker.log.accept(
            "finished for " + line.peer + " after " + Words.count(answers, "request"));
      }
    }
  }

  private WireOut attempt(Line.Request kind, WireIn request) {
    try {
      return handle(kind, request, new WireOut().choice(Line.Reply.DONE));
    } catch (BadInputException e) {
      return refusal(
          Heap.wasShort(e) ? Line.Reply.SHORT_OF_MEMORY : Line.Reply.BAD_INPUT,
          String.valueOf(e.getMessage()));
    } catch (IOException | RuntimeException | Error e) {
      return refusal(
          e instanceof OutOfMemoryError ? Line.Reply.SHORT_OF_MEMORY : Line.Reply.FAILED,
          WorkerFailure.describe(e));
    }
  }

  private WireOut refusal(Line.Reply kind, String message) {
    return new WireOut().choice(kind).text(mirror == null ? message : mirror.restore(message));
  }

  private WireOut handle(Line.Request kind, WireIn request, WireOut reply) throws IOException {
    switch (kind) {
      case HELLO -> {
        mirror = worker.mirror(line.peer, request.text());
        reply.whole(worker.threads).whole(Heap.size());
      }
      case FILES -> Courier.receive(request, requireNonNull(mirror));
      case OPEN -> {
        open =
            new Open<>(
                worker.task(request.text(), request.bytes()),
                new Site(worker.node, line.peer, requireNonNull(mirror), worker.threads));
        worker.log.accept("working for " + line.peer);
      }
      case ASK ->
          reply.bytes(
              Records.write(
                  requireNonNull(open).answer(request.bytes()), requireNonNull(mirror)::restore));
      case ROOM -> reply.whole(Heap.room());
    }
    return reply;
  }
}
