package spikejoule.neuron;

import org.jspecify.annotations.Nullable;
import spikejoule.spike.SpikeBuffer;

/**
 * Steps neurons that have no leak by testing each one after every spike that reaches it. One step
 * holds the whole effect of one input event.
 */
public final class EventDrivenKernel extends NeuronKernel implements RunSink {
  private final LeakyKernel inner;
  private final int[] neurons;

  /** A bit for each neuron that has fired in this step, and the words of that set in use. */
  private final long[] fired;

  private int firstFired = Integer.MAX_VALUE;
  private int lastFired = -1;
  private final float[] spikes;

  // Where this step's updates are counted: those of slice s at counts[at + s].
  private SliceMasks slices = new SliceMasks(new int[0], 0);
  private int[] counts = new int[0];
  private int at;

  /** A max pool sends one spike in a step, however many reach it. */
  private final float mostSpikes;

  EventDrivenKernel(LeakyKernel inner, int[] neurons, boolean maxPool) {
    super(0);
    mostSpikes = maxPool ? 1 : Float.POSITIVE_INFINITY;
    this.inner = inner;
    this.neurons = neurons;
    fired = new long[(neurons.length + 63) / 64];
    spikes = new float[neurons.length];
  }

  /** Returns why these neurons cannot run event by event, or null if they can. */
  public static @Nullable String obstacle(NeuronModel model, int size) {
    if (!(model instanceof LeakyModel leaky)) {
      return "its " + model.name() + " neurons are defined by steps";
    } else if (model.leak(size) != Leak.NONE) {
      return "it leaks (--leak none removes that)";
    } else if (model.output() == NeuronModel.Output.VOLTAGE) {
      return "it sends its voltage in every step";
    } else if (leaky.driven(size)) {
      return "it has a bias";
    }
    FiringRule rule = leaky.rule();
    return rule.reset() == FiringRule.Reset.DISCARD
            || (rule.reset() == FiringRule.Reset.SUBTRACT
                && rule.subtraction() == FiringRule.Subtraction.SPYX)
        ? "its firing rule waits for the next step"
        : null;
  }

  /**
   * Must precede a step's spikes. Each neuron that one reaches in slice s adds 1 to {@code
   * counts[at + s]}.
   */
  public void beginStep(SliceMasks slices, int[] counts, int at) {
    this.slices = slices;
    this.counts = counts;
    this.at = at;
    changed = 0;
    overflows = 0;
  }

  /** Applies the summed weights of one spike, and empties the input. */
  public void absorb(SynapticInput input) {
    LeakyState s = inner.integrateReached(input, slices, counts, at);
    for (int c = 0, count = inner.sendsSpikes() ? s.listCandidates() : 0; c < count; c++) {
      keep(s.candidates[c], inner.fire(s.candidates[c]));
    }
    changed += s.changed;
    overflows += s.overflows;
  }

  /**
   * Whether a spike's weights may be given to {@link #take}, which is quicker than summing them
   * first.
   */
  public boolean takesRuns() {
    return inner.addsOnly();
  }

  @Override
  public void take(int neuron, float[] row, int column, int length) {
    int end = neuron + length;
    slices.countRange(neuron, end, counts, at);
    for (int i = neuron; i < end; i++) {
      i = inner.addUntilCandidate(i, end, row, column - neuron);
      changed += inner.changed();
      if (i < end) {
        keep(i, inner.stepOne(i, row[i + column - neuron] + 0f));
        changed += inner.changed();
      }
    }
  }

  private void keep(int i, float sent) {
    if (sent != 0) {
      spikes[i] += sent;
      fired[i >> 6] |= 1L << i;
      firstFired = Math.min(firstFired, i >> 6);
      lastFired = Math.max(lastFired, i >> 6);
    }
  }

  /** Sends the spikes that the step's input has caused. */
  @Override
  public void step(SynapticInput input, SpikeBuffer out) {

    for (int word = firstFired; word <= lastFired; word++) {
      for (; fired[word] != 0; fired[word] &= fired[word] - 1) {
        int i = word << 6 | Long.numberOfTrailingZeros(fired[word]);
        out.add(neurons[i], Math.min(spikes[i], mostSpikes));
        spikes[i] = 0;
      }
    }
    firstFired = Integer.MAX_VALUE;
    lastFired = -1;
  }

  /** A neuron may be updated several times in a step, so each was counted as it came. */
  @Override
  public void countUpdates(SliceMasks slices, int[] counts, int at) {}

  @Override
  public void reset() {
    inner.reset();
  }

  @Override
  public boolean reachedFloor() {
    return inner.reachedFloor();
  }

  @Override
  public double voltage(int i) {
    return inner.voltage(i);
  }
}
