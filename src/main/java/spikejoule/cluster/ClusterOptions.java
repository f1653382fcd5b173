package spikejoule.cluster;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;

/** The cluster that a command uses. None of these options changes a result. */
public record ClusterOptions(NodeOptions node, Spread spread) {
  public static final List<String> KEYS =
      Stream.concat(Stream.of("cluster", "listen", "spread"), NodeOptions.TLS_KEYS.stream())
          .toList();

  /** What the workers share. */
  public enum Spread {
    /** Samples, unless no worker's heap holds the network. */
    AUTO,
    SAMPLES,
    CORES
  }

  /** Null if no cluster is named. */
  public static @Nullable ClusterOptions parse(Options options) {
    if (options.text("cluster") != null) {
      return new ClusterOptions(
          NodeOptions.parse(options, "cluster"), options.choice("spread", Spread.AUTO));
    }
    for (String key : KEYS) {
      if (options.text(key) != null) {
        throw new BadInputException(Options.flag(key) + " needs --cluster");
      }
    }
    return null;
  }
}
