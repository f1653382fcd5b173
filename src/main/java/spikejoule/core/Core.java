package spikejoule.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Network;
import spikejoule.spike.Packet;

/**
 * One core, which holds one or more slices. It is driven by the windows and packets that it is
 * given, in any order that keeps each sender's own. Not thread-safe.
 */
public final class Core {
  /** Takes the packets that a core's slices send to their {@link CompiledNetwork#destinations}. */
  public interface PacketSink {
    /** A later packet of a window extends an earlier one, until it is {@code whole}. */
    void send(int slice, long window, Packet packet, boolean whole);
  }

  private record Listener(SliceRunner runner, int feeder) {}

  private final CompiledNetwork compiled;
  private final int number;
  private final PacketSink packets;
  private final Consumer<SliceActivity> reports;
  private final List<SliceRunner> runners = new ArrayList<>();
  private final Int2ObjectHashMap<List<Listener>> listeners = new Int2ObjectHashMap<>();
  private final @Nullable Window[] windows = new Window[Window.IN_FLIGHT];

  /** The slices that have heard something since they last ran. */
  private final Deque<SliceRunner> woken = new ArrayDeque<>();

  public Core(
      CompiledNetwork compiled, int number, PacketSink packets, Consumer<SliceActivity> reports) {
    this.compiled = compiled;
    this.number = number;
    this.packets = packets;
    this.reports = reports;
    for (SlicePlan plan : compiled.plansOn(number)) {
      SliceRunner runner =
          new SliceRunner(
              plan, compiled.instrumentation(), compiled.network().size(plan.slice().population()));
      runners.add(runner);
      for (int feeder = 0; feeder < plan.feeders().size(); feeder++) {
        int source = plan.feeders().get(feeder);
        if (source != plan.number()) {
          listeners
              .computeIfAbsent(source, (int unused) -> new ArrayList<>())
              .add(new Listener(runner, feeder));
        }
      }
    }
  }

  public void begin(Window window) {
    windows[Window.slot(window.id())] = window;
    woken.addAll(runners);
    receive(Network.INPUT, window.id(), window.input());
  }

  public void receive(int slice, long window, Packet packet) {
    store(slice, window, packet);
    while (!woken.isEmpty()) {
      advance(woken.remove());
    }
  }

  private void store(int slice, long window, Packet packet) {
    for (Listener listener : listeners.getOrDefault(slice, List.of())) {
      listener.runner().receive(window, listener.feeder(), packet);
      woken.add(listener.runner());
    }
  }

  private void advance(SliceRunner runner) {
    Window window = windows[Window.slot(runner.window())];
    if (window == null || window.id() != runner.window()) {
      return;
    }
    Packet packet = runner.advance(window);
    if (packet != null) {
      int slice = runner.number();
      boolean whole = packet.steps() == window.steps();
      if (Arrays.binarySearch(compiled.destinations(slice, whole), number) >= 0) {
        store(slice, window.id(), packet);
      }
      packets.send(slice, window.id(), packet, whole);
    }
    SliceActivity activity = runner.finish(window);
    if (activity != null) {
      reports.accept(activity);
      woken.add(runner);
    }
  }
}
