package spikejoule.neuron;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.spike.SpikeBuffer;

/**
 * Visits the neurons that input reaches, and those that could fire without it. The others sleep,
 * and make up their missed steps one by one when they are next needed, so every bit is as if they
 * had never slept.
 *
 * <p>That is quick only while few are visited and their leaks soon come to rest. In busy steps, and
 * for models that cannot be stepped singly, the whole slice is stepped and the visits are only
 * counted.
 */
final class InputDrivenKernel extends NeuronKernel {
  /** How many neurons a whole step runs in the time of one that is run singly. */
  private static final int SINGLE_COST = 8;

  /** The steps over which the visits are averaged. */
  private static final double AVERAGED_STEPS = 32;

  private final NeuronKernel inner;
  private final @Nullable LeakyKernel single;
  private final int size;
  private final boolean clocked;

  /** A bit for each neuron that the coming step visits. */
  private final long[] due;

  /** The steps that each neuron has run, unless all are {@link #together}. */
  private final int[] stepsRun;

  /** The work of one visit and the missed steps after it, in neurons of a whole step. */
  private final double visitCost;

  private double meanVisits;
  private boolean inSync;
  private int step;
  private int visited;

  /** A {@code clocked} kernel steps every neuron, and reports a clock's updates. */
  InputDrivenKernel(NeuronKernel inner, int size, boolean clocked) {
    this(
        inner,
        size,
        clocked,
        inner instanceof LeakyKernel leaky ? SINGLE_COST * (1 + leaky.settlingSteps()) : 0);
  }

  InputDrivenKernel(NeuronKernel inner, int size, boolean clocked, double visitCost) {
    this.inner = inner;
    this.size = size;
    this.clocked = clocked;
    single = !clocked && inner instanceof LeakyKernel leaky && leaky.steady() ? leaky : null;
    due = new long[(size + 63) / 64];
    stepsRun = new int[size];
    this.visitCost = visitCost;
  }

  @Override
  public void reset() {
    inner.reset();
    inSync = true;
    step = 0;
    meanVisits = 0;
    Arrays.fill(due, 0);
    for (int i = 0; i < size; i++) {
      due[i >> 6] |= (inner.mayFire(i) ? 1L : 0L) << i;
    }
  }

  @Override
  public boolean busy(int i, SynapticInput input) {
    return clocked
        ? inner.busy(i, input)
        : input.hasSide() || (due[i >> 6] >>> i & 1) != 0 || SynapticInput.arrived(input.sum(i));
  }

  @Override
  public void step(SynapticInput input, SpikeBuffer out) {
    changed = 0;
    overflows = 0;
    if (input.hasSide()) {
      visited = size;
      stepAll(input, out);
    } else {
      input.markArrived(due);
      visited = 0;
      for (long bits : due) {
        visited += Long.bitCount(bits);
      }
      meanVisits += (visited - meanVisits) / AVERAGED_STEPS;
      // Changing over costs a pass over the slice, so it takes a clear gain.
      if (single == null || (inSync && step > 0 ? 4 : 1) * meanVisits * visitCost > size) {
        stepAll(input, out);
      } else {
        stepDue(single, input, out);
      }
      dropIdle();
    }
    updated = clocked ? inner.updated() : visited;
    step++;
  }

  private void stepAll(SynapticInput input, SpikeBuffer out) {
    wakeAll();
    inner.step(input, out);
    changed += inner.changed();
    overflows += inner.overflows();
  }

  private void stepDue(LeakyKernel kernel, SynapticInput input, SpikeBuffer out) {
    if (inSync) {
      Arrays.fill(stepsRun, step);
      inSync = false;
    }
    for (int word = 0; word < due.length; word++) {
      for (long bits = due[word]; bits != 0; bits &= bits - 1) {
        int i = word << 6 | Long.numberOfTrailingZeros(bits);
        catchUp(kernel, i);
        float sent = kernel.stepOne(i, input.take(i));
        if (sent != 0) {
          out.add(kernel.number(i), sent);
        }
        changed += kernel.changed();
        overflows += kernel.overflows();
        stepsRun[i]++;
      }
    }
    input.takeReached();
  }

  private void dropIdle() {
    for (int word = 0; word < due.length; word++) {
      long stillDue = 0;
      for (long bits = due[word]; bits != 0; bits &= bits - 1) {
        stillDue |= inner.mayFire(word << 6 | Long.numberOfTrailingZeros(bits)) ? bits & -bits : 0;
      }
      due[word] = stillDue;
    }
  }

  /** Runs the missed steps, up to one that changes nothing: the rest would be the same. */
  private void catchUp(LeakyKernel kernel, int i) {
    for (int missed = step - stepsRun[i]; missed > 0 && !kernel.holds(); missed--) {
      float current = kernel.current(i);
      kernel.stepOne(i, SynapticInput.NONE);
      changed += kernel.changed();
      overflows += kernel.overflows();
      if (kernel.changed() + kernel.overflows() == 0 && kernel.current(i) == current) {
        break;
      }
    }
    stepsRun[i] = step;
  }

  @Override
  public void wakeAll() {
    for (int i = 0; !inSync && i < size; i++) {
      catchUp(requireNonNull(single), i);
    }
    inSync = true;
  }

  @Override
  public int visited() {
    return visited;
  }

  @Override
  public double voltage(int i) {
    if (!inSync) {
      catchUp(requireNonNull(single), i);
    }
    return inner.voltage(i);
  }
}
