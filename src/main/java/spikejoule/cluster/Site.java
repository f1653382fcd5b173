package spikejoule.cluster;

import java.nio.file.Path;
import java.util.List;
import spikejoule.cluster.transport.ClusterNode;
import spikejoule.cluster.transport.Peer;
import spikejoule.io.Mirror;
import spikejoule.trace.Source;

/** What a task finds on a worker. */
public final class Site {
  final ClusterNode node;
  final Peer client;
  private final Mirror mirror;
  private final int threads;

  Site(ClusterNode node, Peer client, Mirror mirror, int threads) {
    this.node = node;
    this.client = client;
    this.mirror = mirror;
    this.threads = threads;
  }

  public int threads() {
    return threads;
  }

  /** The copy of one of the command's files. */
  public Path file(String path) {
    return mirror.place(path);
  }

  /** The copies of the command's inputs. */
  public List<Source> inputs(List<String> named) {
    return named.stream()
        .map(Source::parse)
        .map(source -> new Source(file(source.path().toString()), source.part()))
        .toList();
  }
}
