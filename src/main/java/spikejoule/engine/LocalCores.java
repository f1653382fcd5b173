package spikejoule.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Core;
import spikejoule.core.SliceActivity;
import spikejoule.core.Window;
import spikejoule.spike.Packet;

/**
 * The core actors of one copy of a chip that run in this process, which may be all its cores or
 * some of them. Thread-safe.
 */
public final class LocalCores {
  private final CompiledNetwork compiled;

  /** By number, with null for a core that runs elsewhere. */
  private final List<@Nullable ActorRef<CoreActor.Command>> cores;

  /** {@code elsewhere} gets every packet, after the cores in this process have been sent it. */
  LocalCores(
      ActorContext<?> parent,
      CompiledNetwork compiled,
      IntPredicate here,
      Core.PacketSink elsewhere,
      Consumer<SliceActivity> reports,
      RunCompletion completion) {
    this.compiled = compiled;
    Core.PacketSink packets =
        (slice, window, packet, whole) -> {
          deliver(slice, window, packet, whole);
          elsewhere.send(slice, window, packet, whole);
        };
    cores = new ArrayList<>(Collections.nCopies(compiled.cores(), null));
    for (int core : IntStream.range(0, compiled.cores()).filter(here).toArray()) {
      Supplier<Core> factory = () -> new Core(compiled, core, packets, reports);
      cores.set(core, parent.spawn(CoreActor.create(factory, completion), "core-" + core));
    }
    cores.stream().filter(Objects::nonNull).forEach(parent::watch);
  }

  public void begin(Window window) {
    CoreActor.Begin begin = new CoreActor.Begin(window);
    IntStream.range(0, cores.size()).forEach(core -> tell(core, begin));
  }

  /** Sends a slice's packet to its destinations in this process, except the slice's own core. */
  public void deliver(int slice, long window, Packet packet, boolean whole) {
    CoreActor.Spikes spikes = new CoreActor.Spikes(slice, window, packet);
    int own = compiled.coreOf(slice);
    for (int core : compiled.destinations(slice, whole)) {
      if (core != own) {
        tell(core, spikes);
      }
    }
  }

  private void tell(int number, CoreActor.Command message) {
    ActorRef<CoreActor.Command> core = cores.get(number);
    if (core != null) {
      core.tell(message);
    }
  }
}
