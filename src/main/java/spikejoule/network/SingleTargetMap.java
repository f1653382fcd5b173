package spikejoule.network;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A linear map in which each source has at most one synapse, all of equal weight and delay. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record SingleTargetMap(int[] targets, float weight, int delay) {
  public static final int NONE = -1;

  /** Returns null unless the map has this form, as a reshape or a non-overlapping pool does. */
  public static @Nullable SingleTargetMap of(Synapses map) {
    if (map.isIdentity()) {
      return new SingleTargetMap(map.groupOf(), 1, 0);
    }
    TargetRuns runs = map.runs();
    if (map.rows().count() != 1 || runs.count() == 0) {
      return null;
    }
    WeightRows row = map.rows();
    int[] targetOfGroup = new int[runs.groups()];
    Arrays.fill(targetOfGroup, NONE);
    float weight = row.at(0, runs.column(0));
    int delay = runs.delay(0);
    for (int run = 0, count = runs.count(); run < count; run++) {
      int group = runs.group(run);
      if (runs.length(run) != 1
          || targetOfGroup[group] != NONE
          || runs.delay(run) != delay
          || row.at(0, runs.column(run)) != weight) {
        return null;
      }
      targetOfGroup[group] = runs.target(run);
    }
    int[] targets = map.groupOf().clone();
    for (int i = 0; i < targets.length; i++) {
      targets[i] = targets[i] == Synapses.NO_GROUP ? NONE : targetOfGroup[targets[i]];
    }
    return new SingleTargetMap(targets, weight, delay);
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
