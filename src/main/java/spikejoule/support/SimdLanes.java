package spikejoule.support;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one vector width that every kernel uses. Java 17 compiles the Vector API well only while a
 * JVM sees a single width: with two, it allocates vectors and runs about three times slower.
 */
public final class SimdLanes {
  /** At most eight, because the runs of a convolution are short. */
  public static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() >= 8
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;

  private SimdLanes() {}
}
