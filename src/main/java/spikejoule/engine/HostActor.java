package spikejoule.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spikejoule.core.PacketSink;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.network.Population;
import spikejoule.record.Recorder;
import spikejoule.spike.Packet;
import spikejoule.support.Limit;
import spikejoule.trace.Frames;
import spikejoule.trace.InputSummary;
import spikejoule.trace.Sample;

/**
 * The host computer of one copy of the chip. It sends the cores windows of input and records their
 * reports. The cores synchronise their steps among themselves: the host only holds back a new
 * window while enough are under way.
 */
final class HostActor<R> extends AbstractBehavior<SectionActivity> {

  /**
   * This many windows may be under way, whatever their length. It bounds run-ahead, and so memory.
   */
  private static final int WHOLE_WINDOWS = 4;

  /** A sample whose windows are being fed. */
  private record OpenSample(
      SampleQueue.NumberedSample numbered,
      List<String> warnings,
      Frames frames,
      ChannelReader channels) {}

  /** A window whose reports are being collected. */
  private static final class PendingWindow {
    final OpenSample openSample;
    final Window window;
    final SectionActivity[] activity;
    int reported;

    /** Is known once the sample's last window has been read. */
    InputSummary input = InputSummary.NONE;

    PendingWindow(OpenSample openSample, Window window, int sections) {
      this.openSample = openSample;
      this.window = window;
      this.activity = new SectionActivity[sections];
    }
  }

  private final Job<R> job;
  private final SampleQueue<R> sampleQueue;
  private final RunCompletion completion;
  private Consumer<Window> cores = window -> {};
  private final @Nullable PendingWindow[] inFlight = new PendingWindow[Window.IN_FLIGHT];
  private @Nullable Recorder<R> recorder;
  private @Nullable OpenSample openSample;
  private final int windowSteps;
  private int nextStep;

  private final InputReader inputs = new InputReader();

  private long begun;
  private long recorded;
  private int stepsInFlight;

  static <R> Behavior<SectionActivity> create(
      Job<R> job, SampleQueue<R> sampleQueue, RunCompletion completion) {
    return Behaviors.setup(context -> new HostActor<>(context, job, sampleQueue, completion));
  }

  private HostActor(
      ActorContext<SectionActivity> context,
      Job<R> job,
      SampleQueue<R> sampleQueue,
      RunCompletion completion) {
    super(context);
    this.job = job;
    this.windowSteps = job.compiled().windowSteps();
    this.sampleQueue = sampleQueue;
    this.completion = completion;
    completion.guard(this::start);
  }

  @Override
  public Receive<SectionActivity> createReceive() {
    return newReceiveBuilder()
        .onAnyMessage(report -> completion.guard(() -> onReport(report)))
        .build();
  }

  private void start() {
    recorder = job.recorders().get();
    Consumer<SectionActivity> reports = getContext().getSelf()::tell;
    RemoteCores remote = job.remote();
    if (remote == null) {
      PacketSink nowhere = (section, window, packet, whole) -> {};
      cores =
          new LocalCores(
                  getContext(), job.compiled(), section -> true, nowhere, reports, completion)
              ::begin;
    } else {
      remote.connect(reports, completion::fail);
      cores = remote::begin;
    }
    feedWindows();
  }

  private void onReport(SectionActivity activity) {
    PendingWindow pending = requireNonNull(inFlight[Window.slot(activity.window())]);
    pending.activity[activity.section()] = activity;
    // Each section reports its windows in order, so they are complete in order.
    if (++pending.reported == pending.activity.length) {
      inFlight[Window.slot(recorded++)] = null;
      stepsInFlight -= pending.window.steps();
      // The cores work while the host records, unless reading on would wait for live input.
      if (!job.compiled().instrumentation().live()) {
        feedWindows();
      }
      record(pending, requireNonNull(recorder));
      feedWindows();
    }
  }

  private void record(PendingWindow pending, Recorder<R> into) {
    Sample sample = pending.openSample.numbered().sample();
    if (pending.window.firstStep() == 0) {
      into.begin(sample, pending.openSample.frames().timeline());
    }
    into.record(pending.window, pending.activity);
    if (pending.window.last()) {
      sampleQueue.done(
          pending.openSample.numbered().number(),
          new Job.FinishedSample<>(
              sample.name(),
              sample.label(),
              pending.openSample.warnings(),
              pending.input,
              into.finish()));
    }
  }

  /**
   * Short samples share the steps of one window, so that an actor runs many in a row while its
   * weights are in the processor's cache.
   */
  private boolean hasRoom() {
    long windows = begun - recorded;
    if (job.compiled().instrumentation().live()) {
      return windows == 0;
    }
    return windows < WHOLE_WINDOWS || (windows < Window.IN_FLIGHT && stepsInFlight < windowSteps);
  }

  private void feedWindows() {
    while (hasRoom()) {
      OpenSample current = openSample == null ? open() : openSample;
      if (current == null) {
        return;
      }
      long[] micros = new long[windowSteps];
      Packet input = inputs.next(current.frames(), job.compiled().network().input(), micros);
      Window window =
          new Window(
              begun,
              nextStep,
              !current.frames().hasNext(),
              input,
              step -> micros[step],
              requireNonNull(recorder).signal(),
              current.channels().next(input.steps()));
      PendingWindow pending = new PendingWindow(current, window, job.compiled().sections().size());
      inFlight[Window.slot(begun++)] = pending;
      stepsInFlight += window.steps();
      nextStep = window.last() ? 0 : nextStep + window.steps();
      openSample = window.last() ? null : current;
      if (window.last()) {
        pending.input = current.frames().summary();
        current.frames().close();
      } else {
        Limit.STEPS.check(nextStep, current.numbered().sample().name());
      }
      cores.accept(window);
    }
  }

  private @Nullable OpenSample open() {
    SampleQueue.NumberedSample numbered = sampleQueue.next();
    if (numbered == null) {
      return null;
    }
    List<String> warnings = new ArrayList<>();
    Frames frames = numbered.sample().opener().open(warnings::add);
    return new OpenSample(
        numbered,
        warnings,
        frames,
        new ChannelReader(job.compiled().network(), frames, Population::isRecorded));
  }
}
