package spikejoule.neuron;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spikejoule.spike.SpikeBuffer;

/**
 * Visits only the neurons that receive input or could fire without it. A skipped neuron runs its
 * missed steps one by one when it is next needed, so its state is the same, bit for bit, as if it
 * had been stepped every time.
 *
 * <p>Skipping is faster only while few neurons are visited and their leaks soon settle. In busy
 * steps, and for models that cannot be stepped one neuron at a time, this kernel steps all its
 * neurons and only counts the visits.
 */
final class InputDrivenKernel extends NeuronKernel {
  /** The cost of stepping one neuron alone, relative to its share of a step of all. */
  private static final int SINGLE_COST = 8;

  /** The steps over which the visits are averaged. */
  private static final double AVERAGED_STEPS = 32;

  private final NeuronKernel inner;
  private final @Nullable LeakyKernel single;
  private final int size;
  private final boolean clocked;

  /** A bit for each neuron that the coming step visits. */
  private final long[] due;

  /** How many steps each neuron has run. It is out of date while {@link #inSync} is true. */
  private final int[] stepsRun;

  /** The cost of one visit and its missed steps, in the unit of {@link #SINGLE_COST}. */
  private final double visitCost;

  private double meanVisits;
  private boolean inSync;
  private int step;

  /** If {@code clocked}, it steps every neuron and reports the updates of a clock-driven core. */
  InputDrivenKernel(NeuronKernel inner, int size, boolean clocked) {
    this(
        inner,
        size,
        clocked,
        inner instanceof LeakyKernel leaky ? SINGLE_COST * (1 + leaky.settlingSteps()) : 0);
  }

  InputDrivenKernel(NeuronKernel inner, int size, boolean clocked, double visitCost) {
    super(size);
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
  public void step(SynapticInput input, SpikeBuffer out) {
    changed = 0;
    overflows = 0;
    if (input.hasSide()) {
      Arrays.fill(updates, -1L);
      stepAll(input, out);
    } else {
      input.markArrived(due);
      System.arraycopy(due, 0, updates, 0, due.length);
      int visited = 0;
      for (long bits : due) {
        visited += Long.bitCount(bits);
      }
      meanVisits += (visited - meanVisits) / AVERAGED_STEPS;
      // Switching to single neurons costs a pass over all of them, so it needs a clear gain.
      if (single == null || (inSync && step > 0 ? 4 : 1) * meanVisits * visitCost > size) {
        stepAll(input, out);
      } else {
        stepDue(single, input, out);
      }
      dropIdle();
    }

    step++;
  }

  private void stepAll(SynapticInput input, SpikeBuffer out) {
    catchUpAll();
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
    input.forgetReached();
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

  /** Runs a neuron's missed steps. It stops at one that changes nothing, as would all the rest. */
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
  public void catchUpAll() {
    for (int i = 0; !inSync && i < size; i++) {
      catchUp(requireNonNull(single), i);
    }
    inSync = true;
  }

  @Override
  public long[] updates() {
    return clocked ? inner.updates() : updates;
  }

  @Override
  public long[] visits() {
    return updates;
  }

  @Override
  public boolean reachedFloor() {
    return inner.reachedFloor();
  }

  @Override
  public double voltage(int i) {
    if (!inSync) {
      catchUp(requireNonNull(single), i);
    }
    return inner.voltage(i);
  }
}
