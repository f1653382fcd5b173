package spikejoule.cli;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import spikejoule.cluster.ClusterOptions;
import spikejoule.cluster.WorkerPool;
import spikejoule.option.Options;

/** The options that send a command's work to a cluster. */
final class ClusterFlags implements Flags {
  @Option(
      names = "--cluster",
      paramLabel = "HOST:PORT",
      description =
          "Use this worker and all that have joined it (see 'spikejoule worker'). The result is the"
              + " same.")
  @Nullable String cluster;

  @Option(
      names = "--spread",
      paramLabel = "auto|samples|cores",
      description =
          "What the workers share. Default: samples or points, or cores if no worker's heap holds"
              + " the network.")
  @Nullable String spread;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "Where the workers call back. Default: any port at the address that faces them.")
  @Nullable String listen;

  @Mixin TlsFlags tls;

  /** Joins any cluster that the options name, once for a whole command. */
  static @Nullable WorkerPool join(Map<String, String> words) {
    ClusterOptions options = ClusterOptions.parse(new Options(words));
    return options == null ? null : WorkerPool.join(options);
  }
}
