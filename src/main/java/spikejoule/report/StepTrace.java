package spikejoule.report;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import spikejoule.cost.StepCost;
import spikejoule.support.OutputFile;

/** Writes one CSV row for each of the chip's steps. No cell holds text from a user's file. */
public final class StepTrace implements Consumer<StepCost> {
  private record Column(String name, Function<StepCost, Object> value) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column("sample", StepCost::sample),
          new Column("step", StepCost::step),
          new Column("input_spikes", StepCost::inputSpikes),
          new Column("spikes", s -> s.account().spikes()),
          new Column("neuron_updates", s -> s.account().updates()),
          new Column("messages", s -> s.account().messages()),
          new Column("hops", s -> s.account().hops()),
          new Column("synaptic_ops", s -> s.account().synapticOps()),
          new Column("synapse_j", s -> s.account().synapseJoules()),
          new Column("neuron_j", s -> s.account().neuronJoules()),
          new Column("network_j", s -> s.account().networkJoules()),
          new Column("dynamic_j", s -> s.account().joules()),
          new Column("static_j", StepCost::staticJoules),
          new Column("latency_s", s -> s.time().total()),
          new Column("neurons_s", s -> s.time().neurons()),
          new Column("synapses_s", s -> s.time().synapses()),
          new Column("traffic_s", s -> s.time().traffic()),
          new Column("barrier_s", s -> s.time().barrier()),
          new Column("bound_by", s -> s.time().bound()));

  private final OutputFile file;

  public StepTrace(OutputFile file) {
    this.file = file;
    row(Column::name);
  }

  @Override
  public void accept(StepCost step) {
    row(column -> String.valueOf(column.value().apply(step)));
  }

  private void row(Function<Column, String> cell) {
    file.write(
        writer ->
            writer.write(COLUMNS.stream().map(cell).collect(Collectors.joining(",", "", "\n"))));
  }
}
