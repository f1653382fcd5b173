package spikejoule.cluster;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import spikejoule.cluster.transport.ClusterNode;
import spikejoule.cluster.transport.MessageHandler;
import spikejoule.cluster.transport.Peer;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.engine.RemoteCores;
import spikejoule.io.BinaryReader;
import spikejoule.io.BinaryWriter;
import spikejoule.support.BadInputException;
import spikejoule.support.ClusterException;
import spikejoule.support.Heap;
import spikejoule.support.Threads;
import spikejoule.support.Words;

/**
 * One network's cores, spread over the workers. The host stays in this process, sends the input and
 * receives each section's report. Spikes go directly from worker to worker.
 */
public final class DistributedCores implements RemoteCores, MessageHandler {
  /** What a worker keeps free for packets and Akka's buffers. */
  private static final long RESERVE = 16 << 20;

  private final ClusterNode node;
  private final CompiledNetwork compiled;
  private final CoreShard.Plan plan;
  private final Set<Integer> takingInput;
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private volatile Consumer<SectionActivity> reports = activity -> {};

  private DistributedCores(ClusterNode node, CompiledNetwork compiled, CoreShard.Plan plan) {
    this.node = node;
    this.compiled = compiled;
    this.plan = plan;
    takingInput =
        IntStream.range(0, compiled.sections().size())
            .filter(compiled::takesInput)
            .mapToObj(plan.owners()::get)
            .collect(Collectors.toSet());
  }

  /**
   * Runs {@code work} on the cores of a network.
   *
   * @param task makes a {@link CoreShard} of the same network
   * @param again whether to call {@code work} again, with the other workers, when one fails
   */
  public static void run(
      WorkerPool pool,
      Task<CoreShard.Plan, Boolean> task,
      List<Path> files,
      CompiledNetwork compiled,
      boolean again,
      Consumer<String> notes,
      Consumer<RemoteCores> work) {
    Set<Peer> failed = new HashSet<>();
    for (String before = ""; ; ) {
      List<Peer> workers =
          pool.node().workers().stream().filter(worker -> !failed.contains(worker)).toList();
      if (workers.isEmpty()) {
        throw new ClusterException(before + "no worker is left");
      }
      List<TaskClient<CoreShard.Plan, Boolean>> clients =
          workers.stream().map(worker -> new TaskClient<>(pool, worker, task)).toList();
      try {
        CoreShard.Plan plan = plan(clients, files, compiled);
        String cores = Words.count(compiled.mapping().cores(), "core");
        notes.accept(
            "spread " + cores + " over " + Words.count(Set.copyOf(plan.owners()).size(), "worker"));
        new DistributedCores(pool.node(), compiled, plan).run(clients, work);
        return;
      } catch (WorkerFailure e) {
        if (!again) {
          throw new ClusterException(
              e.getMessage()
                  + ", and a run that is watched step by step, or reads a pipe, cannot go back");
        }
        failed.add(e.worker);
        before = e.getMessage() + ", and ";
        notes.accept(before + "the unfinished samples start again");
      } catch (BadInputException e) {
        throw Heap.wasShort(e) && !failed.isEmpty()
            ? new ClusterException(before + e.getMessage())
            : e;
      } finally {
        clients.forEach(TaskClient::close);
      }
    }
  }

  private static CoreShard.Plan plan(
      List<TaskClient<CoreShard.Plan, Boolean>> clients,
      List<Path> files,
      CompiledNetwork compiled) {
    long[] rooms = new long[clients.size()];
    Threads.each(
        clients,
        clients.size(),
        client -> {
          client.hello();
          client.open(files, List.of());
          rooms[clients.indexOf(client)] = Math.max(1, client.room() - RESERVE);
        });
    List<Integer> owners = CorePartitioner.of(compiled, rooms);
    if (owners.isEmpty()) {
      long needed =
          IntStream.range(0, compiled.sections().size())
              .mapToLong(section -> CorePartitioner.bytes(compiled, section))
              .sum();
      throw Heap.shortage(
          String.format(
              "the network's %s need %s, and cannot be fitted into the %s free on %s; add workers,"
                  + " or raise their heaps with JAVA_OPTS=-Xmx...",
              Words.count(compiled.mapping().cores(), "core"),
              Heap.text(needed),
              Heap.text(LongStream.of(rooms).sum()),
              Words.count(clients.size(), "worker")));
    }
    return new CoreShard.Plan(
        TaskChannel.newId(), clients.stream().map(client -> client.worker).toList(), owners);
  }

  private void run(List<TaskClient<CoreShard.Plan, Boolean>> clients, Consumer<RemoteCores> work) {
    node.register(plan.channel(), this);
    try {
      Threads.each(clients, clients.size(), client -> client.ask(plan));
      work.accept(this);
    } finally {
      node.unregister(plan.channel());
    }
  }

  @Override
  public CompiledNetwork compiled() {
    return compiled;
  }

  @Override
  public void connect(Consumer<SectionActivity> reports, Consumer<Throwable> failures) {
    this.reports = reports;
    CompletableFuture<?> unused = failure.thenAccept(failures);
  }

  @Override
  public void begin(Window window) {
    for (int worker = 0; worker < plan.workers().size(); worker++) {
      BinaryWriter message = CoreShard.MessageType.WINDOW.start();
      MessageCodec.write(window, takingInput.contains(worker), message);
      node.send(plan.workers().get(worker), plan.channel(), message);
    }
  }

  @Override
  public void onMessage(Peer from, byte[] body) {
    try {
      BinaryReader in = new BinaryReader(body);
      if (in.choice(CoreShard.MessageType.class) == CoreShard.MessageType.REPORT) {
        reports.accept(MessageCodec.activity(in));
      } else {
        failure.complete(new WorkerFailure(from, "failed: " + in.text()));
      }
    } catch (RuntimeException | Error e) {
      failure.complete(e);
    }
  }

  @Override
  public void onPeerLost(Peer peer) {
    if (plan.workers().contains(peer)) {
      failure.complete(WorkerFailure.lost(peer));
    }
  }
}
