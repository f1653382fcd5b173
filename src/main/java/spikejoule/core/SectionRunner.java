package spikejoule.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Population;
import spikejoule.neuron.EventDrivenKernel;
import spikejoule.neuron.InputPort;
import spikejoule.neuron.MaxPooling;
import spikejoule.neuron.NeuronKernel;
import spikejoule.neuron.NeuronModel;
import spikejoule.neuron.RecordedKernel;
import spikejoule.neuron.SliceMasks;
import spikejoule.neuron.SynapticInput;
import spikejoule.neuron.UpdateSchedule;
import spikejoule.neuron.WinnerTakeAllModel;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.BadInputException;

/**
 * Holds the changing state of one section, and runs its steps. It runs a step once every section
 * that feeds it has delivered that step, or for feedback the step before. Not thread-safe.
 */
final class SectionRunner {
  private static final Packet NOTHING_YET = new SpikeBuffer(0, 0, false).packet();

  private final SectionPlan plan;
  private final NeuronKernel kernel;
  private final @Nullable RecordedKernel recorded;
  private final IncomingProjection[] forward;
  private final IncomingProjection[] feedback;
  private final IncomingProjection.Merger merger = new IncomingProjection.Merger();

  /** Delivers the first forward projection, if that is one whose sums can be reused. */
  private final @Nullable RepeatedInput repeated;

  private int self;
  private final boolean probed;
  private final boolean countsVisits;

  /** The neurons that {@link VisitEstimate} looks at; none unless the section is clocked. */
  private final int[] watched;

  private final SliceMasks slices;

  /** Where each neuron's mark goes, if marks are reported and the slices are not bands. */
  private final int @Nullable [] ranks;

  /** The layer's name if it is a max pool, whose input must then be checked. */
  private final @Nullable String maxPool;

  private final @Nullable SectionReadout readout;

  /** The summed input of this step and of those that delays reach, by step. */
  private final SynapticInput[] ring;

  /** The same slots at the layer's second port, if it has one. */
  private final SynapticInput[] sideRing;

  /** By window slot, each feeder's longest packet so far. */
  private final Packet[][] inboxes;

  private long window;
  private SpikeBuffer spikes = new SpikeBuffer(0, 0, false);
  private int @Nullable [] updated;
  private int[] visited = new int[0];

  private long[][] marks = new long[0][];
  private double[][] voltages = new double[0][];
  private double[] drives = new double[0];
  private long changed;
  private long overflows;
  private VisitEstimate visitEstimate = VisitEstimate.NONE;

  /** How many steps of this window's feedback have been delivered. */
  private int fedBack;

  private final @Nullable PlasticSynapses plasticSynapses;

  SectionRunner(CompiledNetwork compiled, int number) {
    plan = compiled.plan(number);
    Section section = plan.section();
    Instrumentation instrumentation = compiled.instrumentation();
    Population layer = compiled.network().population(section.population());
    maxPool = MaxPooling.is(plan.model()) ? layer.name() : null;
    this.probed = instrumentation.probed().contains(section.population());
    this.readout =
        plan.readout() == null
            ? null
            : new SectionReadout(plan.readout(), section.neurons(), instrumentation.readEvery());
    UpdateSchedule schedule = instrumentation.updateSchedule();
    countsVisits = schedule == UpdateSchedule.BOTH;
    watched =
        schedule == UpdateSchedule.EVERY_STEP
            ? VisitEstimate.watched(section, layer.size())
            : new int[0];
    slices = new SliceMasks(section.sliceOf(), section.slices().length);
    ranks = plan.marksUpdates() && !section.banded() ? section.ranksBySlice() : null;
    NeuronKernel own = plan.model().kernel(section.neurons());
    recorded = own instanceof RecordedKernel replaying ? replaying : null;
    kernel = schedule.scheduled(plan.model(), own, section.neurons());
    PlasticKernel plastic = instrumentation.plastic();
    plasticSynapses =
        plastic == null
            ? null
            : new PlasticSynapses(
                plastic, (WinnerTakeAllModel.Kernel) kernel, plan.forward().get(0).synapses());
    plan.synapses().forEach(SectionSynapses::build);
    forward = plan.forward().toArray(IncomingProjection[]::new);
    feedback = plan.feedback().toArray(IncomingProjection[]::new);
    boolean reusable =
        forward.length > 0 && forward[0].synapses().longestDelay() == 0 && !plan.model().wide();
    repeated = reusable ? new RepeatedInput(forward[0], section.size()) : null;
    self = plan.feeders().indexOf(plan.number());
    ring = new SynapticInput[plan.slots()];
    InputPort side = plan.side();
    Arrays.setAll(ring, slot -> new SynapticInput(section.size(), plan.model().wide(), side));
    sideRing = Stream.of(ring).map(slot -> slot.at(side)).toArray(SynapticInput[]::new);
    inboxes = new Packet[Window.IN_FLIGHT][plan.feeders().size()];
    Stream.of(inboxes).forEach(inbox -> Arrays.fill(inbox, NOTHING_YET));
  }

  /** From now on it does not feed itself, but receives its own spikes as it does any others. */
  void openSelfLoop() {
    self = -1;
  }

  /** The id of the window that it is in, or waiting for. */
  long window() {
    return window;
  }

  void receive(long window, int feeder, Packet packet) {
    inboxes[Window.slot(window)][feeder] = packet;
  }

  /** Runs the current window as far as it can, and returns its spikes if it ran any step. */
  @Nullable Packet advance(Window current) {
    Packet[] inbox = inboxes[Window.slot(window)];
    int[] counts = updated == null ? begin(current) : updated;
    int before = spikes.steps();
    int runnable = delivered(forward, inbox, before, current.steps());
    for (int step = before; ; step++) {
      if (fedBack < step) {
        if (delivered(feedback, inbox, fedBack, step) < step) {
          break;
        }
        deliver(feedback, inbox, fedBack++, current);
      }
      if (step >= runnable) {
        break;
      }
      int at = step * plan.section().slices().length;
      if (plasticSynapses != null) {
        plasticSynapses.deliver(current, ring);
      } else if (kernel instanceof EventDrivenKernel events) {
        events.beginStep(slices, counts, at);
        for (IncomingProjection afferent : forward) {
          afferent.deliverSingly(inbox, step, ring, merger, events);
        }
      } else {
        deliver(forward, inbox, step, current);
      }
      run(inbox, current.firstStep() + step);
      kernel.countUpdates(slices, counts, at);
      if (countsVisits) {
        slices.count(kernel.visits(), visited, at);
      }
      boolean last = current.last() && step == current.steps() - 1;
      if (readout != null) {
        readout.update(kernel, spikes.packet(), current.firstStep() + step, last);
      }
      count(current.firstStep() + step, last);
    }
    return spikes.steps() > before ? spikes.packet() : null;
  }

  /** Ends the window if all of it has run and all its feedback has come, and says what it did. */
  @Nullable SectionActivity finish(Window current) {
    if (updated == null || fedBack < current.steps()) {
      return null;
    }
    SectionActivity activity =
        new SectionActivity(
            plan.number(),
            window,
            spikes.packet(),
            updated,
            visited,
            marks,
            voltages,
            drives,
            changed,
            overflows,
            kernel.reachedFloor(),
            visitEstimate,
            readout == null ? List.of() : readout.take(current.last()));
    Arrays.fill(inboxes[Window.slot(window++)], NOTHING_YET);
    updated = null;
    return activity;
  }

  private int[] begin(Window current) {
    if (current.firstStep() == 0) {
      kernel.reset();
      Stream.of(ring).forEach(SynapticInput::clear);
    }
    if (recorded != null) {
      recorded.replay(current.recorded().get(plan.section().population()));
    }
    boolean graded = plan.model().output() == NeuronModel.Output.VOLTAGE;
    spikes = new SpikeBuffer(current.steps(), spikes.words() * 5 / 4, graded);
    if (plan.marksUpdates()) {
      marks = new long[current.steps()][(plan.section().size() + 63) / 64];
    }
    if (probed) {
      voltages = new double[current.steps()][plan.section().size()];
      drives = new double[current.steps() * plan.section().slices().length];
    }

    changed = 0;
    overflows = 0;
    visitEstimate = VisitEstimate.NONE;
    fedBack = 0;
    updated = new int[current.steps() * plan.section().slices().length];
    visited = countsVisits ? new int[updated.length] : updated;
    return updated;
  }

  /** How many steps all the feeders have delivered, clamped to {@code least} and {@code most}. */
  private static int delivered(
      IncomingProjection[] afferents, Packet[] inbox, int least, int most) {
    int steps = most;
    for (IncomingProjection afferent : afferents) {
      for (int feeder : afferent.feeders()) {
        steps = Math.min(steps, inbox[feeder].steps());
        if (steps <= least) {
          return least;
        }
      }
    }
    return steps;
  }

  private void deliver(IncomingProjection[] afferents, Packet[] inbox, int step, Window current) {
    // Only a probe sees a recorded layer's input. The ledger counts it from the senders' spikes.
    if (recorded != null && !probed) {
      return;
    }
    for (IncomingProjection afferent : afferents) {
      if (maxPool != null && !afferent.carriesOnlyOnes(inbox, step)) {
        throw new BadInputException(
            "layer '%s' (%s) takes spikes of 0 or 1, but another value reached it in step %s"
                .formatted(maxPool, MaxPooling.NAME, current.firstStep() + step));
      }
      SynapticInput[] slots = afferent.port() == InputPort.SYNAPSE ? ring : sideRing;
      if (repeated != null && repeated.delivers(afferent)) {
        repeated.deliver(inbox, step, slots, current.firstStep() + step, merger);
      } else {
        afferent.deliver(inbox, step, slots, current.firstStep() + step, merger);
      }
    }
  }

  private void markUpdates(long[] bits) {
    long[] updates = kernel.updates();
    if (ranks == null) {
      System.arraycopy(updates, 0, bits, 0, bits.length);
      return;
    }
    for (int i = 0; i < ranks.length; i++) {
      bits[ranks[i] >> 6] |= (updates[i >> 6] >>> i & 1) << ranks[i];
    }
  }

  /** Must follow every read of the voltages, because a read may catch up on skipped steps. */
  private void count(int now, boolean last) {
    // NeuroBench counts every neuron in the first step.
    if (last || now == 0) {
      kernel.catchUpAll();
    }
    changed += now == 0 ? plan.section().size() : kernel.changed();
    overflows += kernel.overflows();
  }

  private void run(Packet[] inbox, int now) {
    SynapticInput input = ring[now & (ring.length - 1)];
    int step = spikes.steps();

    if (probed) {
      input.addSquares(plan.section().sliceOf(), drives, step * plan.section().slices().length);
    }
    visitEstimate = visitEstimate.with(now, kernel, input, watched);
    kernel.step(input, spikes);
    spikes.endStep();
    if (plan.marksUpdates()) {
      markUpdates(marks[step]);
    }

    if (probed) {
      Arrays.setAll(voltages[step], kernel::voltage);
    }
    if (self >= 0) {
      inbox[self] = spikes.packet();
    }
  }
}
