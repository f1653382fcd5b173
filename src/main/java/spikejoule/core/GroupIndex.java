package spikejoule.core;

import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds a group's runs in a table: by an array where the groups that reach the slice lie close
 * together, and by hashing where an array would be mostly empty.
 */
final class GroupIndex {
  private static final int MOST_GAPS_PER_GROUP = 8;

  private final int firstGroup;
  private final long[] spans;
  private final @Nullable Long2LongHashMap scattered;

  /** Group {@code groups[i]}, which ascend, has the places from {@code starts[i]} to the next. */
  GroupIndex(int[] groups, int[] starts) {
    firstGroup = groups.length == 0 ? 0 : groups[0];
    int range = groups.length == 0 ? 0 : groups[groups.length - 1] - firstGroup + 1;
    boolean close = range <= MOST_GAPS_PER_GROUP * (long) groups.length + 1024;
    spans = new long[close ? range : 0];
    scattered = close ? null : new Long2LongHashMap(0);
    for (int i = 0; i < groups.length; i++) {
      long span = (long) starts[i] << 32 | starts[i + 1];
      if (scattered == null) {
        spans[groups[i] - firstGroup] = span;
      } else {
        scattered.put(groups[i], span);
      }
    }
  }

  /** The group's start and end in one word; empty for a group that is not here. */
  long span(int group) {
    int place = group - firstGroup;
    if (place >= 0 && place < spans.length) {
      return spans[place];
    }
    return scattered == null ? 0 : scattered.get(group);
  }

  static int start(long span) {
    return (int) (span >>> 32);
  }

  static int end(long span) {
    return (int) span;
  }
}
