package spikejoule.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spikejoule.core.Activity;
import spikejoule.core.Window;
import spikejoule.network.Shape;
import spikejoule.record.Recorder;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.Limit;
import spikejoule.trace.Frames;
import spikejoule.trace.Sample;

/**
 * The computer beside one copy of the chip. It feeds the cores windows of input and records what
 * they report. It is no clock: it only holds back a new window while {@link Window#IN_FLIGHT} are
 * under way, and the cores keep step among themselves.
 */
final class HostActor<R> extends AbstractBehavior<HostActor.Command> {
  sealed interface Command {}

  record Report(Activity activity) implements Command {}

  private enum Start implements Command {
    INSTANCE
  }

  /** A sample whose windows are being fed. */
  private record Feed(Dealer.Ticket ticket, List<String> warnings, Frames frames) {}

  /** A window under way. */
  private static final class Flight {
    final Feed feed;
    final Window window;
    final Activity[] activity;
    int reported;

    Flight(Feed feed, Window window, int slices) {
      this.feed = feed;
      this.window = window;
      this.activity = new Activity[slices];
    }
  }

  private final Job<R> job;
  private final Dealer<R> dealer;
  private final Outcome outcome;
  private Consumer<Window> cores = window -> {};
  private final Flight[] flights = new Flight[Window.IN_FLIGHT];
  private @Nullable Recorder<R> recorder;
  private @Nullable Feed feed;
  private int nextStep;
  private long begun;
  private long recorded;

  static <R> Behavior<Command> create(Job<R> job, Dealer<R> dealer, Outcome outcome) {
    return Behaviors.setup(context -> new HostActor<>(context, job, dealer, outcome));
  }

  private HostActor(ActorContext<Command> context, Job<R> job, Dealer<R> dealer, Outcome outcome) {
    super(context);
    this.job = job;
    this.dealer = dealer;
    this.outcome = outcome;
    context.getSelf().tell(Start.INSTANCE);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Report.class, report -> outcome.guard(() -> onReport(report.activity())))
        .onMessageEquals(Start.INSTANCE, () -> outcome.guard(this::onStart))
        .build();
  }

  private void onStart() {
    recorder = job.recorders().get();
    ActorRef<Command> self = getContext().getSelf();
    RemoteCores remote = job.remote();
    if (remote == null) {
      cores =
          new Rack(
                  getContext(),
                  job.circuit(),
                  core -> true,
                  activity -> self.tell(new Report(activity)),
                  outcome)
              ::begin;
    } else {
      remote.connect(activity -> self.tell(new Report(activity)), outcome::fail);
      cores = remote::begin;
    }
    feedWindows();
  }

  private void onReport(Activity activity) {
    Flight flight = flights[Window.slot(activity.window())];
    flight.activity[activity.slice()] = activity;
    // Each slice reports its windows in order, so they are complete in order.
    if (++flight.reported == flight.activity.length) {
      recorded++;
      // The cores work while the host records, unless reading on would wait for live input.
      if (!job.circuit().watch().live()) {
        feedWindows();
      }
      record(flight, requireNonNull(recorder));
      feedWindows();
    }
  }

  private void record(Flight flight, Recorder<R> into) {
    Sample sample = flight.feed.ticket().sample();
    if (flight.window.firstStep() == 0) {
      into.begin(sample, flight.feed.frames().timeline());
    }
    into.record(flight.window, flight.activity);
    if (flight.window.last()) {
      dealer.done(
          flight.feed.ticket().number(),
          new Job.Done<>(sample.name(), sample.label(), flight.feed.warnings(), into.finish()));
    }
  }

  private void feedWindows() {
    while (begun - recorded < (job.circuit().watch().live() ? 1 : Window.IN_FLIGHT)) {
      Feed current = feed == null ? open() : feed;
      if (current == null) {
        return;
      }
      long[] micros = new long[job.circuit().windowSteps()];
      Packet input = read(current.frames(), micros);
      Window window =
          new Window(
              begun,
              nextStep,
              !current.frames().hasNext(),
              input,
              step -> micros[step],
              requireNonNull(recorder).lesson());
      flights[Window.slot(begun++)] = new Flight(current, window, job.circuit().slices().size());
      nextStep = window.last() ? 0 : nextStep + window.steps();
      feed = window.last() ? null : current;
      if (window.last()) {
        current.frames().close();
      } else {
        Limit.STEPS.check(nextStep, current.ticket().sample().name());
      }
      cores.accept(window);
    }
  }

  private @Nullable Feed open() {
    Dealer.Ticket ticket = dealer.next();
    if (ticket == null) {
      return null;
    }
    List<String> warnings = new ArrayList<>();
    return new Feed(ticket, warnings, ticket.sample().opener().open(warnings::add));
  }

  private Packet read(Frames frames, long[] micros) {
    int steps = micros.length;
    Shape shape = job.circuit().network().input();
    SpikeBuffer input = new SpikeBuffer(steps, 0, frames.graded());
    Frames.Sink sink = (index, value) -> input.add(shape.neuron(index), value);
    while (input.steps() < steps && frames.hasNext()) {
      micros[input.steps()] = frames.micros();
      frames.next(sink);
      input.endStep();
    }
    return input.packet();
  }
}
