package spikejoule.cluster;

/** A range of a task's numbered parts, including {@code from} and excluding {@code to}. */
public record PartRange(long from, long to) {
  public int size() {
    return (int) (to - from);
  }
}
