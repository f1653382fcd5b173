package spikejoule.chip;

/** What one event costs. */
public record Cost(double joules, double seconds) {
  public static final Cost FREE = new Cost(0, 0);
}
