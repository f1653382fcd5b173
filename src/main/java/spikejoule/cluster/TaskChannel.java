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

/**
 * One end of a request-and-reply channel between a command and a worker. Both ends use the same
 * channel number. One thread at a time may wait on it.
 */
final class TaskChannel implements MessageHandler, AutoCloseable {
  /** What a command can ask of a worker. */
  enum Request {
    /** Carries the command's working folder. The reply has the worker's threads and heap. */
    HELLO,
    FILES,
    OPEN,
    ASK,
    /** Asks how many more bytes the worker's heap can take. */
    ROOM;

    BinaryWriter start() {
      return new BinaryWriter().choice(this);
    }
  }

  /** How a request ended. All but {@code DONE} carry an error message. */
  enum Reply {
    DONE,
    BAD_INPUT,
    SHORT_OF_MEMORY,
    FAILED
  }

  /** The channel on which a worker is told the numbers of new channels. */
  static final long CONTROL_CHANNEL = 0;

  final Peer peer;
  private final ClusterNode node;
  private final long id;
  private final Runnable onEnd;

  /** An empty message closes the channel. */
  private final BlockingQueue<byte[]> messages = new LinkedBlockingQueue<>();

  TaskChannel(ClusterNode node, Peer peer, long id, Runnable onEnd) {
    this.node = node;
    this.peer = peer;
    this.id = id;
    this.onEnd = onEnd;
    node.register(id, this);
  }

  static long newId() {
    return ThreadLocalRandom.current().nextLong(1, 1L << 48);
  }

  static TaskChannel connect(ClusterNode node, Peer worker) {
    TaskChannel channel = new TaskChannel(node, worker, newId(), () -> {});
    node.send(worker, CONTROL_CHANNEL, new BinaryWriter().whole(channel.id));
    return channel;
  }

  @Override
  public void onMessage(Peer from, byte[] body) {
    if (from.equals(peer)) {
      messages.add(body);
      if (body.length == 0) {
        onEnd.run();
      }
    }
  }

  @Override
  public void onPeerLost(Peer other) {
    onMessage(other, new byte[0]);
  }

  void send(BinaryWriter body) {
    node.send(peer, id, body);
  }

  /** Waits for a message. Null once the other end has gone, or this thread is interrupted. */
  @Nullable BinaryReader take() {
    try {
      byte[] body = node.isGone(peer) ? new byte[0] : messages.take();
      return body.length == 0 ? null : new BinaryReader(body);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  /** Sends a request and waits for the reply. Throws if the worker failed or was lost. */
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
    node.unregister(id);
    send(new BinaryWriter());
  }
}
