package spikejoule.cost;

/** The events charged to one layer, one core or the whole chip, and their dynamic energy. */
public record CostBreakdown(
    long visits,
    long updates,
    long spikes,
    long synapticOps,
    long messages,
    long hops,
    double neuronJoules,
    double synapseJoules,
    double networkJoules) {

  static final CostBreakdown EMPTY = new CostBreakdown(0, 0, 0, 0, 0, 0, 0, 0, 0);

  public double joules() {
    return synapseJoules + neuronJoules + networkJoules;
  }

  CostBreakdown plus(CostBreakdown other) {
    return plus(other, 1);
  }

  CostBreakdown plus(CostBreakdown other, long times) {
    return new CostBreakdown(
        visits + times * other.visits,
        updates + times * other.updates,
        spikes + times * other.spikes,
        synapticOps + times * other.synapticOps,
        messages + times * other.messages,
        hops + times * other.hops,
        neuronJoules + times * other.neuronJoules,
        synapseJoules + times * other.synapseJoules,
        networkJoules + times * other.networkJoules);
  }
}
