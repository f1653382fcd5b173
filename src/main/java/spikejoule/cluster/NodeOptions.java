package spikejoule.cluster;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.cluster.transport.ClusterNode;
import spikejoule.cluster.transport.Endpoint;
import spikejoule.cluster.transport.Tls;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;

/**
 * How a process takes part in a cluster.
 *
 * @param seed a member to join through; null to found a cluster
 * @param listen null for any port at the address that faces the seed
 * @param tls its certificate, its key and the authority; empty for none
 */
public record NodeOptions(@Nullable Endpoint seed, @Nullable Endpoint listen, List<Path> tls) {
  static final List<String> TLS_KEYS = List.of("tls_cert", "tls_key", "tls_ca");

  /** {@code seedKey} is the option that names the seed. */
  static NodeOptions parse(Options options, String seedKey) {
    NodeOptions parsed =
        new NodeOptions(
            options.parsed(seedKey, Endpoint::parse),
            options.parsed("listen", Endpoint::parse),
            TLS_KEYS.stream()
                .flatMap(key -> Stream.ofNullable(options.parsed(key, Path::of)))
                .toList());
    if (parsed.tls.size() % TLS_KEYS.size() != 0) {
      throw new BadInputException("--tls-cert, --tls-key and --tls-ca go together");
    }
    for (Endpoint endpoint :
        Stream.of(parsed.listen, parsed.seed).filter(Objects::nonNull).toList()) {
      if (parsed.tls.isEmpty() && !endpoint.isLoopback()) {
        throw new BadInputException(
            endpoint
                + " is not on loopback, and so needs mutual TLS: give --tls-cert, --tls-key and"
                + " --tls-ca. docs/cluster.md shows how to make them");
      }
    }
    if (parsed.seed != null
        && parsed.listen != null
        && parsed.listen.isLoopback()
        && !parsed.seed.isLoopback()) {
      throw new BadInputException(
          "--listen: "
              + parsed.seed
              + " could not call back to "
              + parsed.listen
              + "; name this machine's own address");
    }
    return parsed;
  }

  ClusterNode start(boolean worker, Consumer<String> log) {
    Tls secure = tls.isEmpty() ? null : new Tls(tls.get(0), tls.get(1), tls.get(2), log);
    return new ClusterNode(
        listen != null ? listen : requireNonNull(seed).facing(), worker, secure, log);
  }
}
