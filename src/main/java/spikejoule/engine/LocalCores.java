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
import spikejoule.core.PacketSink;
import spikejoule.core.SectionActivity;
import spikejoule.core.SectionBarrier;
import spikejoule.core.Window;
import spikejoule.spike.Packet;

/**
 * The actors of one copy of a chip that run in this process, which may hold all its cores or some
 * of them. Thread-safe.
 */
public final class LocalCores {
  private final CompiledNetwork compiled;

  /** By section, with null for one that runs elsewhere. */
  private final List<@Nullable ActorRef<SectionActor.Command>> actors;

  /** {@code elsewhere} gets every packet, after the sections in this process have been sent it. */
  LocalCores(
      ActorContext<?> parent,
      CompiledNetwork compiled,
      IntPredicate here,
      PacketSink elsewhere,
      Consumer<SectionActivity> reports,
      RunCompletion completion) {
    this.compiled = compiled;
    PacketSink packets =
        (section, window, packet, whole) -> {
          deliver(section, window, packet, whole);
          elsewhere.send(section, window, packet, whole);
        };
    actors = new ArrayList<>(Collections.nCopies(compiled.sections().size(), null));
    for (int section : IntStream.range(0, actors.size()).filter(here).toArray()) {
      Supplier<SectionBarrier> factory =
          () -> new SectionBarrier(compiled, section, packets, reports);
      actors.set(
          section, parent.spawn(SectionActor.create(factory, completion), "section-" + section));
    }
    actors.stream().filter(Objects::nonNull).forEach(parent::watch);
  }

  public void begin(Window window) {
    SectionActor.Begin begin = new SectionActor.Begin(window);
    for (int section = 0; section < actors.size(); section++) {
      tell(section, begin);
    }
  }

  /** Sends a section's packet to its destinations in this process. */
  public void deliver(int section, long window, Packet packet, boolean whole) {
    SectionActor.Spikes spikes = new SectionActor.Spikes(section, window, packet);
    for (int destination : compiled.destinations(section, whole)) {
      tell(destination, spikes);
    }
  }

  private void tell(int section, SectionActor.Command message) {
    ActorRef<SectionActor.Command> actor = actors.get(section);
    if (actor != null) {
      actor.tell(message);
    }
  }
}
