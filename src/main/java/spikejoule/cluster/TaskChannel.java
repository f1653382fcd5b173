package spikejoule.cluster;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.transport.ClusterNode;
import spikejoule.cluster.transport.MessageHandler;
import spikejoule.cluster.transport.Peer;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;

/** A conversation between a command and a worker, which has the same box at both ends. */
final class TaskChannel implements MessageHandler, AutoCloseable {
  /** What a command can ask. */
  enum Request {
    /** Takes its working folder, and gives the worker's threads and heap. */
    HELLO,
    FILES,
    OPEN,
    ASK,
    /** The bytes that the worker's heap can still take. */
    ROOM;

    BinaryWriter start() {
      return new BinaryWriter().choice(this);
    }
  }

  /** How a worker answers. All but the first carry a message. */
  enum Reply {
    DONE,
    BAD_INPUT,
    SHORT_OF_MEMORY,
    FAILED
  }

  /** The box in which a worker hears of new lines. */
  static final long DESK = 0;

  final Peer peer;
  private final ClusterNode node;
  private final long box;
  private final Runnable onEnd;

  /** An empty one ends the conversation. */
  private final BlockingQueue<byte[]> messages = new LinkedBlockingQueue<>();

  TaskChannel(ClusterNode node, Peer peer, long box, Runnable onEnd) {
    this.node = node;
    this.peer = peer;
    this.box = box;
    this.onEnd = onEnd;
    node.open(box, this);
  }

  static long newBox() {
    return ThreadLocalRandom.current().nextLong(1, 1L << 48);
  }

  static TaskChannel connect(ClusterNode node, Peer worker) {
    TaskChannel line = new TaskChannel(node, worker, newBox(), () -> {});
    node.send(worker, DESK, new BinaryWriter().whole(line.box));
    return line;
  }

  @Override
  public void message(Peer from, byte[] body) {
    if (from.equals(peer)) {
      messages.add(body);
      if (body.length == 0) {
        onEnd.run();
      }
    }
  }

  @Override
  public void gone(Peer other) {
    message(other, new byte[0]);
  }

  void send(BinaryWriter body) {
    node.send(peer, box, body);
  }

  /** Waits for the next letter. Null once the other end has gone, or this thread is interrupted. */
  @Nullable BinaryReader take() {
    try {
      byte[] body = node.isGone(peer) ? new byte[0] : messages.take();
      return body.length == 0 ? null : new BinaryReader(body);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  /** Waits for a worker's answer, and throws what went wrong there. */
  BinaryReader request(BinaryWriter request) {
    send(request);
    BinaryReader reply = take();
    if (reply == null) {
      throw WorkerFailure.lost(peer);
    }
    return switch (reply.choice(Reply.class)) {
      case DONE -> reply;
      case BAD_INPUT -> throw new BadInputException(reply.text());
      case SHORT_OF_MEMORY -> throw Heap.shortage("worker " + peer + ": " + reply.text());
      case FAILED -> throw new WorkerFailure(peer, "failed: " + reply.text());
    };
  }

  @Override
  public void close() {
    node.shut(box);
    send(new BinaryWriter());
  }
}
