package spikejoule.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files for mutual TLS between the nodes of a cluster. */
final class TlsFlags implements Flags {
  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description =
          "This node's certificate, in PEM form. Any address but loopback needs all three.")
  @Nullable String certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key.")
  @Nullable String key;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "The authority that signs every node's certificate.")
  @Nullable String authority;
}
