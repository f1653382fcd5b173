package spikejoule.network;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;
import spikejoule.support.Limit;

/**
 * The connectivity of a {@link Synapses}: the runs of each group of sources. A run joins
 * consecutive targets to consecutive weight columns, with one delay. Immutable.
 */
public final class TargetRuns {
  private static final int FIELDS = 5;

  /** The memory that a run takes. */
  public static final int BYTES = FIELDS * Integer.BYTES;

  private final int[] firstRun;

  /** Five entries for each run: its group, first target, first column, length and delay. */
  private final int[] fields;

  private final int longestRun;
  private final int longestDelay;
  private int @Nullable [] byTarget;

  private TargetRuns(int[] firstRun, int[] fields, int longestRun, int longestDelay) {
    Limit.DELAY_STEPS.check(longestDelay);
    this.firstRun = firstRun;
    this.fields = fields;
    this.longestRun = longestRun;
    this.longestDelay = longestDelay;
  }

  /** Each group has one synapse, whose target and column have the group's own number. */
  static TargetRuns diagonal(int size) {
    int[] fields = new int[FIELDS * size];
    for (int run = 0, at = 0; run < size; run++, at += FIELDS) {
      fields[at] = run;
      fields[at + 1] = run;
      fields[at + 2] = run;
      fields[at + 3] = 1;
    }
    return new TargetRuns(LinearMaps.counting(size + 1), fields, 1, 0);
  }

  public int groups() {
    return firstRun.length - 1;
  }

  public int count() {
    return fields.length / FIELDS;
  }

  /** Returns a group's first run. Its runs end before {@code first(group + 1)}. */
  public int first(int group) {
    return firstRun[group];
  }

  public int group(int run) {
    return fields[FIELDS * run];
  }

  public int target(int run) {
    return fields[FIELDS * run + 1];
  }

  public int column(int run) {
    return fields[FIELDS * run + 2];
  }

  public int length(int run) {
    return fields[FIELDS * run + 3];
  }

  /** A run's delay in steps, beyond the time that every spike takes. */
  public int delay(int run) {
    return fields[FIELDS * run + 4];
  }

  public int longestDelay() {
    return longestDelay;
  }

  /** How many synapses each source of a group has. */
  public int synapses(int group) {
    int synapses = 0;
    for (int run = first(group); run < first(group + 1); run++) {
      synapses += length(run);
    }
    return synapses;
  }

  public TargetRuns withDelays(IntUnaryOperator change) {
    int[] changed = fields.clone();
    int longest = 0;
    for (int run = 0; run < count(); run++) {
      changed[FIELDS * run + 4] = change.applyAsInt(delay(run));
      longest = Math.max(longest, changed[FIELDS * run + 4]);
    }
    return new TargetRuns(firstRun, changed, longestRun, longest);
  }

  /** Takes the piece of a run that starts {@code skipped} synapses into it. */
  public interface Visitor {
    void visit(int run, int skipped, int length);
  }

  /** Visits the parts of runs that reach the targets from {@code from} to before {@code to}. */
  public void reaching(int from, int to, Visitor visitor) {
    int[] order = byTarget();
    int low = 0;
    int high = order.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (target(order[middle]) + longestRun <= from) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (int i = low; i < order.length && target(order[i]) < to; i++) {
      int run = order[i];
      int start = Math.max(from, target(run));
      int end = Math.min(to, target(run) + length(run));
      if (start < end) {
        visitor.visit(run, start - target(run), end - start);
      }
    }
  }

  /** Visits the parts of runs that reach any of {@code targets}, which must be ascending. */
  public void reaching(int[] targets, Visitor visitor) {
    int from = 0;
    for (int to = 1; to <= targets.length; to++) {
      if (to == targets.length || targets[to] != targets[to - 1] + 1) {
        reaching(targets[from], targets[to - 1] + 1, visitor);
        from = to;
      }
    }
  }

  /** The runs by first target: a counting sort, done when first needed. */
  private synchronized int[] byTarget() {
    if (byTarget == null) {
      int lastTarget = 0;
      for (int run = 0; run < count(); run++) {
        lastTarget = Math.max(lastTarget, target(run));
      }
      int[] next = new int[lastTarget + 2];
      for (int run = 0; run < count(); run++) {
        next[target(run) + 1]++;
      }
      for (int target = 1; target < next.length; target++) {
        next[target] += next[target - 1];
      }
      byTarget = new int[count()];
      for (int run = 0; run < count(); run++) {
        byTarget[next[target(run)]++] = run;
      }
    }
    return byTarget;
  }

  /** Builds the groups one after another, joining runs that continue each other. */
  public static final class Builder {
    private final IntArrayList firstRun = new IntArrayList();
    private int[] fields = new int[16 * FIELDS];
    private int size;
    private int longestRun;
    private int longestDelay;

    public Builder() {
      firstRun.addInt(0);
    }

    public Builder add(int target, int column, int length, int delay) {
      int group = firstRun.size() - 1;
      int last = size - FIELDS;
      if (last >= 0
          && fields[last] == group
          && fields[last + 1] + fields[last + 3] == target
          && fields[last + 2] + fields[last + 3] == column
          && fields[last + 4] == delay) {
        fields[last + 3] += length;
        longestRun = Math.max(longestRun, fields[last + 3]);
        return this;
      }
      if (size == fields.length) {
        Limit.ARRAY_VALUES.check(size);
        fields = Arrays.copyOf(fields, 2 * size);
      }
      fields[size++] = group;
      fields[size++] = target;
      fields[size++] = column;
      fields[size++] = length;
      fields[size++] = delay;
      longestRun = Math.max(longestRun, length);
      longestDelay = Math.max(longestDelay, delay);
      return this;
    }

    public Builder endGroup() {
      firstRun.addInt(size / FIELDS);
      return this;
    }

    public TargetRuns build() {
      return new TargetRuns(
          firstRun.toIntArray(), Arrays.copyOf(fields, size), longestRun, longestDelay);
    }
  }
}
