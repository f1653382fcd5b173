package spikejoule.network;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A linear map in which each source has at most one synapse, all of equal weight and delay. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record SingleTargetMap(int[] targets, float weight, int delay) {
  public static final int NONE = -1;

  /** Returns null unless the map has this form, as a reshape or a non-overlapping pool does. */
  public static @Nullable SingleTargetMap of(Synapses map) {
    TargetRuns runs = map.runs();
    if (map.rows().count() != 1 || runs.count() == 0) {
      return null;
    }
    WeightRows row = map.rows();
    int[] targetOfGroup = new int[runs.groups()];
    Arrays.fill(targetOfGroup, NONE);
    for (int run = 0; run < runs.count(); run++) {
      if (runs.length(run) != 1
          || targetOfGroup[runs.group(run)] != NONE
          || runs.delay(run) != runs.delay(0)
          || row.at(0, runs.column(run)) != row.at(0, runs.column(0))) {
        return null;
      }
      targetOfGroup[runs.group(run)] = runs.target(run);
    }
    int[] targets = map.groupOf().clone();
    for (int i = 0; i < targets.length; i++) {
      targets[i] = targets[i] == Synapses.NO_GROUP ? NONE : targetOfGroup[targets[i]];
    }
    return new SingleTargetMap(targets, row.at(0, runs.column(0)), runs.delay(0));
  }

  public int sources() {
    return targets.length;
  }

  public int target(int source) {
    return targets[source];
  }

  public boolean isIdentity(int size) {
    return weight == 1 && delay == 0 && keepsOrder(size);
  }

  /** Whether each of {@code size} sources reaches the target of its own number. */
  boolean keepsOrder(int size) {
    return targets.length == size && Arrays.equals(targets, LinearMaps.counting(size));
  }
}
