package spikejoule.cluster;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.TaskChannel.Reply;
import spikejoule.cluster.TaskChannel.Request;
import spikejoule.cluster.transport.Peer;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.io.FileMirror;
import spikejoule.io.RecordJson;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Words;

/**
 * A worker's end of one {@link TaskChannel}, on a thread that is interrupted when the command hangs
 * up.
 */
final class TaskServer {
  private final Worker worker;
  private final Thread thread = new Thread(this::work, "spikejoule-shift");
  private final TaskChannel line;
  private @Nullable FileMirror mirror;
  private @Nullable OpenSession<?, ?> open;

  /** A session, with the types of its questions. */
  private record OpenSession<Q, A>(Task<Q, A> task, Task.Session<Q, A> session) {
    OpenSession(Task<Q, A> task, WorkerContext context) {
      this(task, task.open(context));
    }

    A answer(byte[] question) {
      return session.answer(RecordJson.read(question, task.questions()));
    }
  }

  TaskServer(Worker worker, Peer client, long box) {
    this.worker = worker;
    line = new TaskChannel(worker.node, client, box, thread::interrupt);
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void work() {
    int answers = 0;
    try (line) {
      for (BinaryReader request; (request = line.take()) != null; ) {
        Request kind = request.choice(Request.class);
        line.send(attempt(kind, request));
        answers += kind == Request.ASK ? 1 : 0;
      }
    } finally {
      if (open != null) {
        open.session().close();
        worker.log.accept(
            "finished for " + line.peer + " after " + Words.count(answers, "request"));
      }
    }
  }

  private BinaryWriter attempt(Request kind, BinaryReader request) {
    try {
      return handle(kind, request, new BinaryWriter().choice(Reply.DONE));
    } catch (BadInputException e) {
      return refusal(
          Heap.wasShort(e) ? Reply.SHORT_OF_MEMORY : Reply.BAD_INPUT,
          String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return refusal(Reply.SHORT_OF_MEMORY, WorkerFailure.describe(e));
    } catch (IOException | RuntimeException | Error e) {
      return refusal(Reply.FAILED, WorkerFailure.describe(e));
    }
  }

  private BinaryWriter refusal(Reply kind, String message) {
    return new BinaryWriter().choice(kind).text(mirror == null ? message : mirror.restore(message));
  }

  private BinaryWriter handle(Request kind, BinaryReader request, BinaryWriter reply)
      throws IOException {
    switch (kind) {
      case HELLO -> {
        mirror = worker.mirror(line.peer, request.text());
        reply.whole(worker.threads).whole(Heap.size());
      }
      case FILES -> FileSender.receive(request, requireNonNull(mirror));
      case OPEN -> {
        Task<?, ?> task = worker.task(request.text(), request.bytes());
        List<String> inputs = List.of(RecordJson.read(request.bytes(), String[].class));
        open =
            new OpenSession<>(
                task, new WorkerContext(worker, line.peer, requireNonNull(mirror), inputs));
        worker.log.accept("working for " + line.peer);
      }
      case ASK ->
          reply.bytes(
              RecordJson.write(
                  requireNonNull(open).answer(request.bytes()), requireNonNull(mirror)::restore));
      case ROOM -> reply.whole(Heap.room());
    }
    return reply;
  }
}
