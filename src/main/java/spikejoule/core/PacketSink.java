package spikejoule.core;

import spikejoule.spike.Packet;

/** Takes the packets that sections send to their {@link CompiledNetwork#destinations}. */
public interface PacketSink {
  /** A later packet of a window extends an earlier one, until it is {@code whole}. */
  void send(int section, long window, Packet packet, boolean whole);
}
