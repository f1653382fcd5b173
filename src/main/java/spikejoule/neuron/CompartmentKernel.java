package spikejoule.neuron;

import java.util.Arrays;
import java.util.stream.Stream;
import spikejoule.spike.SpikeBuffer;

/**
 * Steps SANA-FE's Loihi neurons. In each step the state leaks, and the voltage is truncated towards
 * zero to a multiple of 1/64. Then a neuron that is not refractory adds its input and is tested
 * against an upper and a lower threshold.
 */
final class CompartmentKernel extends NeuronKernel {
  private static final double RESOLUTION = 64;

  private final int[] neurons;
  private final Compartment[] compartments;

  /** 1 for a neuron that is updated in every step. */
  private final long[] driven;

  /** Whether there are no input neurons, refractory periods or lower thresholds to look for. */
  private final boolean simple;

  private final double[] current;
  private final double[] voltage;

  /** For each neuron, the first step in which it accepts input again. */
  private final long[] refractoryEnd;

  private int step;

  CompartmentKernel(int[] neurons, Compartment[] compartments) {
    super(neurons.length);
    this.neurons = neurons;
    this.compartments = compartments;
    current = new double[neurons.length];
    voltage = new double[neurons.length];
    refractoryEnd = new long[neurons.length];
    driven =
        Stream.of(compartments)
            .mapToLong(c -> c.train() == null && (c.bias() != 0 || c.forced()) ? 1 : 0)
            .toArray();
    simple =
        Stream.of(compartments)
            .allMatch(
                c ->
                    c.train() == null
                        && c.refractorySteps() <= 1
                        && c.lower().mode() == Compartment.ResetMode.NONE);
    reset();
  }

  @Override
  public void reset() {
    Arrays.fill(current, 0);
    Arrays.setAll(
        voltage, i -> compartments[i].train() == null ? compartments[i].firstVoltage() : 0);
    Arrays.fill(refractoryEnd, 0);
    step = 0;
  }

  /** Returns non-zero if the neuron is busy. It avoids branches, which would be mispredicted. */
  private long busy(int i, double sum) {
    return Double.doubleToRawLongBits(voltage[i]) << 1
        | (Double.doubleToRawLongBits(sum) ^ Long.MIN_VALUE)
        | driven[i];
  }

  private static int isSet(long bits) {
    return (int) ((bits | -bits) >>> 63);
  }

  @Override
  public void step(SynapticInput input, SpikeBuffer out) {
    double[] sums = input.wideSums();
    Arrays.fill(updates, 0);
    int changes = 0;
    for (int i = 0; i < compartments.length; i++) {
      Compartment c = compartments[i];
      SpikeTrain train = simple ? null : c.train();
      if (train != null) {
        if (train.fires(neurons[i], step)) {
          out.add(neurons[i], 1);
          setUpdated(i, true);
        }
        continue;
      }
      long busy = busy(i, sums[i]);
      double before = voltage[i];
      double u = current[i] * c.currentKept();
      double v = truncate(step == 0 ? before : before * c.voltageKept());
      if (simple || step >= refractoryEnd[i]) {
        u += sums[i];
        v = v + c.bias() + u;
        if (v > c.upper().threshold()) {
          out.add(neurons[i], 1);
          v = c.upper().apply(v);
          refractoryEnd[i] = (long) step + c.refractorySteps();
          busy = 1;
        }
        if (!simple && v < c.lower().threshold()) {
          v = c.lower().apply(v);
        }
      }
      current[i] = u;
      voltage[i] = v;
      updates[i >> 6] |= (long) isSet(busy) << i;
      changes += isSet(Double.doubleToRawLongBits(v - before) << 1);
    }

    changed = changes;
    input.clear();
    step++;
  }

  @Override
  public boolean mayFire(int i) {
    Compartment c = compartments[i];
    return c.train() != null
        || c.forced()
        || c.bias() > 0
        || current[i] * c.currentKept() > 0
        || c.currentKept() < 0
        || c.voltageKept() < 0
        || c.voltageKept() > 1
        || c.lower().mode() != Compartment.ResetMode.NONE
        || Math.max(0, voltage[i]) > c.upper().threshold();
  }

  private static double truncate(double voltage) {
    // Past 2^52 a double is whole already, and would soon not fit in a long.
    return Math.abs(voltage) < 0x1p52
        ? (double) (long) (voltage * RESOLUTION) / RESOLUTION
        : voltage;
  }

  @Override
  public double voltage(int i) {
    return voltage[i];
  }
}
