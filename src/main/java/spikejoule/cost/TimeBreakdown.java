package spikejoule.cost;

/**
 * Time on the chip, in seconds, split by what the slowest chain of work was spent on.
 *
 * @param neurons a sender visiting, updating and firing its neurons, and sending their messages
 * @param synapses a receiver working through messages and their synapses
 * @param traffic messages held up by the mesh or crossing it
 */
public record TimeBreakdown(double neurons, double synapses, double traffic, double barrier) {
  public static final TimeBreakdown NONE = new TimeBreakdown(0, 0, 0, 0);
  static final TimeBreakdown UNKNOWN =
      new TimeBreakdown(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  public double total() {
    return neurons + synapses + traffic + barrier;
  }

  public TimeBreakdown plus(TimeBreakdown other) {
    return new TimeBreakdown(
        neurons + other.neurons,
        synapses + other.synapses,
        traffic + other.traffic,
        barrier + other.barrier);
  }

  /** Lengthens the barrier, if need be, so that the total is at least {@code seconds}. */
  TimeBreakdown atLeast(double seconds) {
    return seconds > total()
        ? new TimeBreakdown(neurons, synapses, traffic, barrier + seconds - total())
        : this;
  }

  /** The name of the largest part; empty if the time is unknown. */
  public String bound() {
    if (Double.isNaN(total())) {
      return "";
    }
    double most = Math.max(Math.max(neurons, synapses), Math.max(traffic, barrier));
    return most == barrier
        ? "barrier"
        : most == neurons ? "neurons" : most == synapses ? "synapses" : "traffic";
  }
}
