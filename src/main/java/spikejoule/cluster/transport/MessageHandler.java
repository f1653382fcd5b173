package spikejoule.cluster.transport;

/** Receives the messages of one channel of a node. Its methods must return soon, and not throw. */
public interface MessageHandler {
  /** One sender's messages arrive in the order in which they were sent, across all channels. */
  void onMessage(Peer from, byte[] body);

  /** A peer has left or was downed. When this node ends, so has each peer that it sent to. */
  void onPeerLost(Peer peer);
}
