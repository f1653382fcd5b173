package spikejoule;

import java.util.List;
import java.util.Map;

/** The signatures of release 0.1. */
public record Result(
    Map<String, Object> settings,
    long samples,
    long steps,
    Double accuracy,
    List<String> warnings,
    List<String> assumptions,
    List<String> unpriced,
    String trust,
    List<Advice> advice,
    List<Layer> layers,
    List<CoreUse> cores,
    List<Link> links,
    Totals counts,
    Operations operations,
    Neurobench neurobench,
    Energy energyJ,
    Latency latencyS,
    Fit mapping,
    Quantisation quantisation,
    Realtime realtime,
    Replay replay,
    Host host,
    List<Inference> perSample) {
  @MayChange
  public Result {}

  public record Layer(
      String name,
      String model,
      String leak,
      int neurons,
      int cores,
      long spikes,
      long synapticOps,
      long neuronVisits,
      double energyJ,
      double synapseJ,
      double neuronJ,
      double networkJ) {
    @MayChange
    public Layer {}
  }

  public record CoreUse(
      int core,
      int x,
      int y,
      List<String> layers,
      int neurons,
      long spikes,
      long synapticOps,
      long messagesIn,
      double energyJ) {
    @MayChange
    public CoreUse {}
  }

  public record Link(int fromX, int fromY, int toX, int toY, long messages) {
    @MayChange
    public Link {}
  }

  public record Advice(String option, String text, double energySavingJ, double latencySavingS) {
    @MayChange
    public Advice {}
  }

  public record Totals(
      long inputSpikes,
      long spikes,
      long synapticOps,
      long neuronVisits,
      long neuronUpdates,
      long messages,
      long hops) {
    @MayChange
    public Totals {}
  }

  public record Operations(long multiplications, long additions, long comparisons) {
    @MayChange
    public Operations {}
  }

  public record Neurobench(
      double effectiveAcs,
      double effectiveMacs,
      double dense,
      double activationSparsity,
      double connectionSparsity,
      double membraneUpdates,
      long footprintBytes) {
    @MayChange
    public Neurobench {}
  }

  public record Energy(
      double total,
      double dynamic,
      double staticEnergy,
      double synapse,
      double neuron,
      double network) {
    @MayChange
    public Energy {}
  }

  public record Latency(
      double total, double mean, double p50, double p99, double max, BoundBy boundBy) {
    @MayChange
    public Latency {}
  }

  public record BoundBy(double neurons, double synapses, double traffic, double barrier) {
    @MayChange
    public BoundBy {}
  }

  public record Quantisation(List<Rounding> layers, Trained trained, long predictionsChanged) {
    @MayChange
    public Quantisation {}
  }

  public record Trained(Double accuracy, long spikes, Energy energyJ, double latencyS) {
    @MayChange
    public Trained {}
  }

  public record Rounding(
      String name,
      double scale,
      long weights,
      long weightsLost,
      long weightsClipped,
      long parametersClipped,
      long delaysClipped,
      long overflows) {
    @MayChange
    public Rounding {}
  }

  public record Realtime(
      double durationS,
      double powerW,
      double load,
      long missedDeadlines,
      double finalBacklogS,
      double maxBacklogS) {
    @MayChange
    public Realtime {}
  }

  public record Replay(
      double windowS,
      long count,
      Double accuracy,
      Double rmse,
      List<Double> rmsePerOutput,
      List<Window> windows) {
    @MayChange
    public Replay {}
  }

  public record Window(
      long sample,
      double startS,
      double endS,
      String label,
      int prediction,
      List<Double> output,
      long inputSpikes,
      double energyJ,
      double powerW,
      double latencyS,
      double backlogS,
      long missedDeadlines) {
    @MayChange
    public Window {}
  }

  public record Fit(int chips, int cores, boolean fits, List<String> problems) {
    @MayChange
    public Fit {}
  }

  public record Host(double loadS, double simulateS) {
    @MayChange
    public Host {}
  }

  public record Inference(
      String name,
      String label,
      int prediction,
      List<Double> output,
      double energyJ,
      double latencyS) {
    @MayChange
    public Inference {}
  }
}
