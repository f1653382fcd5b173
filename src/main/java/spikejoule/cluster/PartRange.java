package spikejoule.cluster;

/** Some of a task's numbered parts, from {@code from} up to {@code to}. */
public record PartRange(long from, long to) {
  public int size() {
    return (int) (to - from);
  }
}
