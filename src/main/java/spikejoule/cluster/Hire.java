package spikejoule.cluster;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import spikejoule.cluster.transport.ClusterNode;
import spikejoule.cluster.transport.Peer;
import spikejoule.io.Records;
import spikejoule.io.WireIn;
import spikejoule.io.WireOut;

/** A worker engaged on one task. Every call waits, and may throw a {@link WorkerFailure}. */
final class Hire<Q, A> implements AutoCloseable {
  final Peer worker;
  private final Line line;
  private final Task<Q, A> task;
  private int threads;
  private long heap;

  Hire(ClusterNode node, Peer worker, Task<Q, A> task) {
    this.worker = worker;
    this.task = task;
    line = Line.call(node, worker);
  }

  private WireIn request(Line.Request kind, UnaryOperator<WireOut> body) {
    line.send(body.apply(new WireOut().choice(kind)));
    return line.reply();
  }

  /** Comes first. */
  void greet() {
    WireIn reply =
        request(Line.Request.HELLO, out -> out.text(Path.of("").toAbsolutePath().toString()));
    threads = reply.integer();
    heap = reply.whole();
  }

  int threads() {
    return threads;
  }

  long heap() {
    return heap;
  }

  void open(Courier courier, List<Path> files) {
    courier.send(line, files);
    request(
        Line.Request.OPEN,
        out -> out.text(task.getClass().getSimpleName()).bytes(Records.write(task)));
  }

  long room() {
    return request(Line.Request.ROOM, out -> out).whole();
  }

  A ask(Q question) {
    return Records.read(
        request(Line.Request.ASK, out -> out.bytes(Records.write(question))).bytes(),
        task.answers());
  }

  /** Stops whatever the worker is doing for it. */
  @Override
  public void close() {
    line.close();
  }
}
