package spikejoule.report;

import java.util.List;
import spikejoule.cost.StepCost;

/** The columns of a CSV row for each of the chip's steps. */
public final class StepTrace {
  public static final List<Csv.Column<StepCost>> COLUMNS =
      List.of(
          new Csv.Column<>("sample", StepCost::sample),
          new Csv.Column<>("step", StepCost::step),
          new Csv.Column<>("input_spikes", StepCost::inputSpikes),
          new Csv.Column<>("spikes", s -> s.account().spikes()),
          new Csv.Column<>("neuron_updates", s -> s.account().updates()),
          new Csv.Column<>("messages", s -> s.account().messages()),
          new Csv.Column<>("hops", s -> s.account().hops()),
          new Csv.Column<>("synaptic_ops", s -> s.account().synapticOps()),
          new Csv.Column<>("synapse_j", s -> s.account().synapseJoules()),
          new Csv.Column<>("neuron_j", s -> s.account().neuronJoules()),
          new Csv.Column<>("network_j", s -> s.account().networkJoules()),
          new Csv.Column<>("dynamic_j", s -> s.account().joules()),
          new Csv.Column<>("static_j", StepCost::staticJoules),
          new Csv.Column<>("latency_s", s -> s.time().total()),
          new Csv.Column<>("neurons_s", s -> s.time().neurons()),
          new Csv.Column<>("synapses_s", s -> s.time().synapses()),
          new Csv.Column<>("traffic_s", s -> s.time().traffic()),
          new Csv.Column<>("barrier_s", s -> s.time().barrier()),
          new Csv.Column<>("bound_by", s -> s.time().bound()));

  private StepTrace() {}
}
