package spikejoule.cluster.transport;

/** Identifies one run of a node. A process that restarts at the same address is another peer. */
public record Peer(String host, int port, long uid) {
  static Peer of(akka.cluster.UniqueAddress unique) {
    return new Peer(
        unique.address().getHost().orElseThrow(),
        unique.address().getPort().orElseThrow(),
        unique.longUid());
  }

  static Peer ofId(String id) {
    String[] parts = id.split(" ", -1);
    return new Peer(parts[0], Integer.parseInt(parts[1]), Long.parseLong(parts[2]));
  }

  String id() {
    return host + " " + port + " " + uid;
  }

  Endpoint endpoint() {
    return new Endpoint(host, port);
  }

  @Override
  public String toString() {
    return endpoint().toString();
  }
}
