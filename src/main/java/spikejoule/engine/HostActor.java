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
import spikejoule.core.SliceActivity;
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

  record Report(SliceActivity activity) implements Command {}

  private enum Start implements Command {
    INSTANCE
  }

  /** A sample whose windows are being fed. */
  private record OpenSample(
      SampleQueue.NumberedSample ticket, List<String> warnings, Frames frames) {}

  /** A window under way. */
  private static final class PendingWindow {
    final OpenSample feed;
    final Window window;
    final SliceActivity[] activity;
    int reported;

    PendingWindow(OpenSample feed, Window window, int slices) {
      this.feed = feed;
      this.window = window;
      this.activity = new SliceActivity[slices];
    }
  }

  private final Job<R> job;
  private final SampleQueue<R> dealer;
  private final RunCompletion outcome;
  private Consumer<Window> cores = window -> {};
  private final PendingWindow[] flights = new PendingWindow[Window.IN_FLIGHT];
  private @Nullable Recorder<R> recorder;
  private @Nullable OpenSample feed;
  private int nextStep;
  private long begun;
  private long recorded;

  static <R> Behavior<Command> create(Job<R> job, SampleQueue<R> dealer, RunCompletion outcome) {
    return Behaviors.setup(context -> new HostActor<>(context, job, dealer, outcome));
  }

  private HostActor(
      ActorContext<Command> context, Job<R> job, SampleQueue<R> dealer, RunCompletion outcome) {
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
          new LocalCores(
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

  private void onReport(SliceActivity activity) {
    PendingWindow flight = flights[Window.slot(activity.window())];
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

  private void record(PendingWindow flight, Recorder<R> into) {
    Sample sample = flight.feed.ticket().sample();
    if (flight.window.firstStep() == 0) {
      into.begin(sample, flight.feed.frames().timeline());
    }
    into.record(flight.window, flight.activity);
    if (flight.window.last()) {
      dealer.done(
          flight.feed.ticket().number(),
          new Job.FinishedSample<>(
              sample.name(), sample.label(), flight.feed.warnings(), into.finish()));
    }
  }

  private void feedWindows() {
    while (begun - recorded < (job.circuit().watch().live() ? 1 : Window.IN_FLIGHT)) {
      OpenSample current = feed == null ? open() : feed;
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
      flights[Window.slot(begun++)] =
          new PendingWindow(current, window, job.circuit().slices().size());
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

  private @Nullable OpenSample open() {
    SampleQueue.NumberedSample ticket = dealer.next();
    if (ticket == null) {
      return null;
    }
    List<String> warnings = new ArrayList<>();
    return new OpenSample(ticket, warnings, ticket.sample().opener().open(warnings::add));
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
