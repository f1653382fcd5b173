package spikejoule.cluster;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import spikejoule.cluster.transport.ClusterNode;
import spikejoule.cluster.transport.Peer;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.io.RecordJson;
import spikejoule.trace.InputSource;

/** A worker engaged on one task. Every call waits, and may throw a {@link WorkerFailure}. */
final class TaskClient<Q, A> implements AutoCloseable {
  final Peer worker;
  private final TaskChannel line;
  private final Task<Q, A> task;
  private int threads;
  private long heap;

  TaskClient(ClusterNode node, Peer worker, Task<Q, A> task) {
    this.worker = worker;
    this.task = task;
    line = TaskChannel.call(node, worker);
  }

  private BinaryReader request(TaskChannel.Request kind, UnaryOperator<BinaryWriter> body) {
    line.send(body.apply(new BinaryWriter().choice(kind)));
    return line.reply();
  }

  /** Comes first. */
  void greet() {
    BinaryReader reply =
        request(
            TaskChannel.Request.HELLO, out -> out.text(Path.of("").toAbsolutePath().toString()));
    threads = reply.integer();
    heap = reply.whole();
  }

  int threads() {
    return threads;
  }

  long heap() {
    return heap;
  }

  void open(FileSender fileSender, List<Path> files, List<InputSource> inputs) {
    String[] names = inputs.stream().map(InputSource::toString).toArray(String[]::new);
    fileSender.send(line, files);
    request(
        TaskChannel.Request.OPEN,
        out ->
            out.text(task.getClass().getSimpleName())
                .bytes(RecordJson.write(task))
                .bytes(RecordJson.write(names)));
  }

  long room() {
    return request(TaskChannel.Request.ROOM, out -> out).whole();
  }

  A ask(Q question) {
    return RecordJson.read(
        request(TaskChannel.Request.ASK, out -> out.bytes(RecordJson.write(question))).bytes(),
        task.answers());
  }

  /** Stops whatever the worker is doing for it. */
  @Override
  public void close() {
    line.close();
  }
}
