package spikejoule.core;

import java.util.Arrays;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the index of a source group among those that reach a section. It uses an array if their
 * numbers lie close together, and a hash map if an array would be mostly empty.
 */
final class GroupIndex {
  static final int ABSENT = -1;
  private static final int MOST_GAPS_PER_GROUP = 16;

  private final int firstGroup;
  private final int[] places;
  private final @Nullable Int2IntHashMap scattered;

  /** The groups ascend. */
  GroupIndex(int[] groups) {
    firstGroup = groups.length == 0 ? 0 : groups[0];
    int range = groups.length == 0 ? 0 : groups[groups.length - 1] - firstGroup + 1;
    boolean close = range <= MOST_GAPS_PER_GROUP * (long) groups.length + 1024;
    places = new int[close ? range : 0];
    Arrays.fill(places, ABSENT);
    scattered = close ? null : new Int2IntHashMap(ABSENT);
    for (int i = 0; i < groups.length; i++) {
      if (scattered == null) {
        places[groups[i] - firstGroup] = i;
      } else {
        scattered.put(groups[i], i);
      }
    }
  }

  int place(int group) {
    int offset = group - firstGroup;
    if (offset >= 0 && offset < places.length) {
      return places[offset];
    }
    return scattered == null ? ABSENT : scattered.get(group);
  }
}
