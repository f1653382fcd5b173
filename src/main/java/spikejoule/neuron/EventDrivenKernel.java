package spikejoule.neuron;

import org.jspecify.annotations.Nullable;
import spikejoule.spike.SpikeBuffer;

/**
 * Steps neurons that have no leak by testing each one after every spike that reaches it. One step
 * holds the whole effect of one input event.
 */
public final class EventDrivenKernel extends NeuronKernel {
  private final LeakyKernel inner;
  private final int[] neurons;

  /** A bit for each neuron that has fired in this step, and the words of that set in use. */
  private final long[] fired;

  private int firstFired = Integer.MAX_VALUE;
  private int lastFired = -1;
  private final float[] spikes;
  private boolean ended = true;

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
   * Applies the weights of one spike, and empties the input. Adds the neurons that it reached in
   * slice s to {@code counts[at + s]}.
   */
  public void absorb(SynapticInput input, SliceMasks slices, int[] counts, int at) {
    if (ended) {
      changed = 0;
      overflows = 0;
      ended = false;
    }
    LeakyState s = inner.integrateReached(input, slices, counts, at);
    for (int c = 0, count = inner.sendsSpikes() ? s.listCandidates() : 0; c < count; c++) {
      int i = s.candidates[c];
      float sent = inner.fire(i);
      if (sent != 0) {
        spikes[i] += sent;
        fired[i >> 6] |= 1L << i;
        firstFired = Math.min(firstFired, i >> 6);
        lastFired = Math.max(lastFired, i >> 6);
      }
    }
    changed += s.changed;
    overflows += s.overflows;
  }

  /** Sends the spikes that the calls of {@link #absorb} since the last step have caused. */
  @Override
  public void step(SynapticInput input, SpikeBuffer out) {
    if (ended) {
      changed = 0;
      overflows = 0;
    }
    for (int word = firstFired; word <= lastFired; word++) {
      for (; fired[word] != 0; fired[word] &= fired[word] - 1) {
        int i = word << 6 | Long.numberOfTrailingZeros(fired[word]);
        out.add(neurons[i], Math.min(spikes[i], mostSpikes));
        spikes[i] = 0;
      }
    }
    firstFired = Integer.MAX_VALUE;
    lastFired = -1;
    ended = true;
  }

  /** A neuron may be updated several times in a step, so {@link #absorb} has done the counting. */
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
