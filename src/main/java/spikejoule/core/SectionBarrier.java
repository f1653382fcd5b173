package spikejoule.core;

import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Network;
import spikejoule.spike.Packet;

/**
 * Runs one section as far as the windows and packets that it has been given allow. They may arrive
 * in any order that keeps each sender's own. Not thread-safe.
 */
public final class SectionBarrier {
  private final int number;
  private final SectionRunner runner;
  private final PacketSink packets;
  private final Consumer<SectionActivity> reports;
  private final Int2IntHashMap feederOf = new Int2IntHashMap(Integer.MIN_VALUE);
  private final @Nullable Window[] windows = new Window[Window.IN_FLIGHT];

  public SectionBarrier(
      CompiledNetwork compiled, int number, PacketSink packets, Consumer<SectionActivity> reports) {
    this.number = number;
    this.packets = packets;
    this.reports = reports;
    runner = new SectionRunner(compiled, number);
    List<Integer> feeders = compiled.plan(number).feeders();
    for (int feeder = 0; feeder < feeders.size(); feeder++) {
      feederOf.put((int) feeders.get(feeder), feeder);
    }
  }

  public void begin(Window window) {
    windows[Window.slot(window.id())] = window;
    if (feederOf.containsKey(Network.INPUT)) {
      runner.receive(window.id(), feederOf.get(Network.INPUT), window.input());
    }
    advance();
  }

  /** Takes a packet from a section that feeds this one. */
  public void receive(int section, long window, Packet packet) {
    runner.receive(window, feederOf.get(section), packet);
    advance();
  }

  private void advance() {
    for (Window window; (window = windows[Window.slot(runner.window())]) != null; ) {
      Packet packet = runner.advance(window);
      if (packet != null) {
        packets.send(number, window.id(), packet, packet.steps() == window.steps());
      }
      SectionActivity activity = runner.finish(window);
      if (activity == null) {
        return;
      }
      windows[Window.slot(window.id())] = null;
      reports.accept(activity);
    }
  }
}
