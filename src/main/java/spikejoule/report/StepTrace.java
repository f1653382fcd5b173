package spikejoule.report;

import java.util.List;
import spikejoule.cost.StepCost;

/** The columns of the CSV file that has one row for each of the chip's steps. */
public final class StepTrace {
  public static final List<Csv.Column<StepCost>> COLUMNS =
      List.of(
          new Csv.Column<>("sample", StepCost::sample),
          new Csv.Column<>("step", StepCost::step),
          new Csv.Column<>("input_spikes", StepCost::inputSpikes),
          new Csv.Column<>("spikes", s -> s.breakdown().spikes()),
          new Csv.Column<>("neuron_updates", s -> s.breakdown().updates()),
          new Csv.Column<>("messages", s -> s.breakdown().messages()),
          new Csv.Column<>("hops", s -> s.breakdown().hops()),
          new Csv.Column<>("synaptic_ops", s -> s.breakdown().synapticOps()),
          new Csv.Column<>("synapse_j", s -> s.breakdown().synapseJoules()),
          new Csv.Column<>("neuron_j", s -> s.breakdown().neuronJoules()),
          new Csv.Column<>("network_j", s -> s.breakdown().networkJoules()),
          new Csv.Column<>("dynamic_j", s -> s.breakdown().joules()),
          new Csv.Column<>("static_j", StepCost::staticJoules),
          new Csv.Column<>("latency_s", s -> s.time().total()),
          new Csv.Column<>("neurons_s", s -> s.time().neurons()),
          new Csv.Column<>("synapses_s", s -> s.time().synapses()),
          new Csv.Column<>("traffic_s", s -> s.time().traffic()),
          new Csv.Column<>("barrier_s", s -> s.time().barrier()),
          new Csv.Column<>("bound_by", s -> s.time().bound()));

  private StepTrace() {}
}
