package spikejoule.cluster.transport;

/** Takes the letters sent to one box of a node. It must return soon, and not throw. */
public interface MessageHandler {
  /** One sender's letters come in the order in which they were sent, whatever their boxes. */
  void message(Peer from, byte[] body);

  /** A peer has left, or been given up. Every peer has, once this node is itself out. */
  void gone(Peer peer);
}
