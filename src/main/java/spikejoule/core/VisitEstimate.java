package spikejoule.core;

import org.agrona.collections.IntArrayList;
import spikejoule.neuron.NeuronKernel;
import spikejoule.neuron.SynapticInput;
import spikejoule.neuron.UpdateSchedule;

/**
 * Estimates from a few steps and neurons how much of a clocked layer an input-driven core would
 * visit.
 *
 * @param visits the visits in those steps, each weighted by the steps that it stands for
 * @param chances the same if each of those neurons had been visited
 */
public record VisitEstimate(long visits, long chances) {
  public static final VisitEstimate NONE = new VisitEstimate(0, 0);

  /** Odd strides, so that they do not keep time with a periodic input. */
  private static final int EARLY = 7;

  private static final int LATE = 61;

  /** About this many of a layer's neurons are looked at, which tells a share to within 0.03. */
  private static final long WATCHED = 256;

  /** Multiples of the golden ratio spread evenly, whatever the layer's shape. */
  private static final int GOLDEN = 0x9E3779B9;

  /**
   * The positions of a section's neurons that are looked at. The choice depends only on the layer.
   */
  static int[] watched(Section section, int layerSize) {
    long below = (WATCHED << 32) / layerSize;
    IntArrayList watched = new IntArrayList();
    for (int i = 0; i < section.size(); i++) {
      if (Integer.toUnsignedLong(section.neurons()[i] * GOLDEN) < below) {
        watched.addInt(i);
      }
    }
    return watched.toIntArray();
  }

  public VisitEstimate plus(VisitEstimate other) {
    return new VisitEstimate(visits + other.visits, chances + other.chances);
  }

  /**
   * Adds step {@code now} of a sample, which is about to run, if it is one of the sampled steps.
   */
  VisitEstimate with(int now, NeuronKernel kernel, SynapticInput input, int[] watched) {
    int stride = now < LATE ? EARLY : LATE;
    if (now % stride != stride / 2) {
      return this;
    }
    long due = 0;
    for (int i : watched) {
      due += UpdateSchedule.isDue(kernel, input, i) ? 1 : 0;
    }
    return new VisitEstimate(visits + stride * due, chances + (long) stride * watched.length);
  }
}
