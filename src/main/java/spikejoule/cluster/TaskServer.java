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
 * Serves one {@link TaskChannel} on a worker, on a thread of its own. The thread is interrupted
 * when the command closes the channel or is lost.
 */
final class TaskServer {
  private final Worker worker;
  private final Thread thread = new Thread(this::work, "spikejoule-task");
  private final TaskChannel channel;
  private @Nullable FileMirror mirror;
  private @Nullable OpenSession<?, ?> open;

  /** A session, and the task that knows the type of its requests. */
  private record OpenSession<Q, A>(Task<Q, A> task, Task.Session<Q, A> session) {
    OpenSession(Task<Q, A> task, WorkerContext context) {
      this(task, task.open(context));
    }

    A answer(byte[] request) {
      return session.answer(RecordJson.read(request, task.requestType()));
    }
  }

  TaskServer(Worker worker, Peer client, long channelId) {
    this.worker = worker;
    channel = new TaskChannel(worker.node, client, channelId, thread::interrupt);
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  private void work() {
    int served = 0;
    try (channel) {
      for (BinaryReader request; (request = channel.take()) != null; ) {
        Request kind = request.choice(Request.class);
        channel.send(attempt(kind, request));
        served += kind == Request.ASK ? 1 : 0;
      }
    } finally {
      if (open != null) {
        open.session().close();
        worker.log.accept(
            "finished for " + channel.peer + " after " + Words.count(served, "request"));
      }
    }
  }

  private BinaryWriter attempt(Request kind, BinaryReader request) {
    try {
      return handle(kind, request, new BinaryWriter().choice(Reply.DONE));
    } catch (BadInputException e) {
      return errorReply(
          Heap.wasShort(e) ? Reply.SHORT_OF_MEMORY : Reply.BAD_INPUT,
          String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return errorReply(Reply.SHORT_OF_MEMORY, WorkerFailure.describe(e));
    } catch (IOException | RuntimeException | Error e) {
      return errorReply(Reply.FAILED, WorkerFailure.describe(e));
    }
  }

  private BinaryWriter errorReply(Reply kind, String message) {
    return new BinaryWriter().choice(kind).text(mirror == null ? message : mirror.restore(message));
  }

  private BinaryWriter handle(Request kind, BinaryReader request, BinaryWriter reply)
      throws IOException {
    switch (kind) {
      case HELLO -> {
        mirror = worker.mirror(channel.peer, request.text());
        reply.whole(worker.threads).whole(Heap.size());
      }
      case FILES -> FileSender.receive(request, requireNonNull(mirror));
      case OPEN -> {
        Task<?, ?> task = worker.task(request.text(), request.bytes());
        List<String> inputs = List.of(RecordJson.read(request.bytes(), String[].class));
        open =
            new OpenSession<>(
                task, new WorkerContext(worker, channel.peer, requireNonNull(mirror), inputs));
        worker.log.accept("working for " + channel.peer);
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
