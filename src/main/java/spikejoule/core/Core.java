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
 * Simulates one core, which holds one or more slices. It runs as far as the windows and packets
 * that it has been given allow. They may arrive in any order that keeps each sender's own. Not
 * thread-safe.
 */
public final class Core {
  /** Takes the packets that a core's slices send to their {@link CompiledNetwork#destinations}. */
  public interface PacketSink {
    /** A later packet of a window extends an earlier one, until it is {@code whole}. */
    void send(int slice, long window, Packet packet, boolean whole);
  }

  private record Destination(SliceRunner runner, int feeder) {}

  private final CompiledNetwork compiled;
  private final int number;
  private final PacketSink packets;
  private final Consumer<SliceActivity> reports;
  private final List<SliceRunner> runners = new ArrayList<>();
  private final Int2ObjectHashMap<List<Destination>> destinations = new Int2ObjectHashMap<>();
  private final @Nullable Window[] windows = new Window[Window.IN_FLIGHT];

  /** The slices that have received something since they last ran. */
  private final Deque<SliceRunner> runnable = new ArrayDeque<>();

  public Core(
      CompiledNetwork compiled, int number, PacketSink packets, Consumer<SliceActivity> reports) {
    this.compiled = compiled;
    this.number = number;
    this.packets = packets;
    this.reports = reports;
    for (SlicePlan plan : compiled.plansOn(number)) {
      SliceRunner runner =
          new SliceRunner(
              plan,
              compiled.instrumentation(),
              compiled.network().population(plan.slice().population()));
      runners.add(runner);
      for (int feeder = 0; feeder < plan.feeders().size(); feeder++) {
        int source = plan.feeders().get(feeder);
        if (source != plan.number()) {
          destinations
              .computeIfAbsent(source, (int unused) -> new ArrayList<>())
              .add(new Destination(runner, feeder));
        }
      }
    }
  }

  public void begin(Window window) {
    windows[Window.slot(window.id())] = window;
    runnable.addAll(runners);
    receive(Network.INPUT, window.id(), window.input());
  }

  public void receive(int slice, long window, Packet packet) {
    store(slice, window, packet);
    while (!runnable.isEmpty()) {
      advance(runnable.remove());
    }
  }

  private void store(int slice, long window, Packet packet) {
    for (Destination destination : destinations.getOrDefault(slice, List.of())) {
      destination.runner().receive(window, destination.feeder(), packet);
      runnable.add(destination.runner());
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
      runnable.add(runner);
    }
  }
}
