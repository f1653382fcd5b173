package spikejoule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.statistics.Statistics;
import spikejoule.chip.Chips;
import spikejoule.chip.UpdateMode;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Instrumentation;
import spikejoule.core.Readout;
import spikejoule.core.SectionActivity;
import spikejoule.core.Sectioning;
import spikejoule.core.Window;
import spikejoule.cost.CostModel;
import spikejoule.cost.GroupActivity;
import spikejoule.cost.LatencyMethod;
import spikejoule.cost.Ledger;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.PlainMapper;
import spikejoule.mapping.Precision;
import spikejoule.mapping.Router;
import spikejoule.network.Network;
import spikejoule.network.Projection;
import spikejoule.network.Timing;
import spikejoule.neuron.NeuronModel;
import spikejoule.neuron.UpdateSchedule;
import spikejoule.record.LedgerRecorder;
import spikejoule.record.NeurobenchCounts;
import spikejoule.record.NeurobenchRecorder;
import spikejoule.record.OutputRecorder;
import spikejoule.record.Recorder;
import spikejoule.record.SliceActivities;
import spikejoule.testing.Cli;
import spikejoule.testing.Fixtures;
import spikejoule.testing.RandomGraph;
import spikejoule.testing.Rasters;
import spikejoule.testing.ReferenceSimulator;
import spikejoule.testing.WideGraph;

/** Seeded random graphs against the reference simulator, and the design's three invariants. */
class RandomGraphsTest {
  /** More than one window, so that state and delays cross a window's edge. */
  private static final int LONG_STEPS = 150;

  private static final int SAMPLES = 5;

  private Path folder;

  @BeforeProperty
  void makeFolder() throws IOException {
    folder = Files.createTempDirectory("spikejoule");
  }

  @AfterProperty
  void removeFolder() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      files.forEach(file -> file.toFile().delete());
    }
    Files.delete(folder);
  }

  @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheReferenceSimulatorsSpikesAndOperations(@ForAll long seed) {
    RandomGraph random = new RandomGraph(seed, true);
    Network network = random.network(folder, Timing.TRAINED);
    double[][] input = random.input(RandomGraph.EXACT_STEPS);
    ReferenceSimulator reference = random.reference();
    reference.run(input);

    CompiledNetwork compiled =
        new CompiledNetwork(
            network,
            random.scatter(network),
            Readout.LAST,
            LatencyMethod.BOUND,
            anySectioning(seed));
    List<double[][]> spikes = Rasters.run(compiled, 2, input, new Rasters(compiled));
    for (int p = 0; p < spikes.size(); p++) {
      double[][] expected = reference.output(network.name(p));
      if (network.population(p).model().output() == NeuronModel.Output.SPIKES) {
        assertThat(spikes.get(p)).as(network.name(p)).isDeepEqualTo(expected);
      } else {
        assertThat(Rasters.run(compiled, 2, input, new OutputRecorder(compiled)))
            .containsExactly(expected[input.length - 1], within(0.0));
      }
    }
    boolean cycle = network.projections().stream().anyMatch(Projection::feedback);
    boolean fired =
        Stream.of(spikes.get(spikes.size() - 1)).flatMapToDouble(DoubleStream::of).sum() > 0;
    Statistics.label("the last layer fires, in a graph with a cycle")
        .collect(cycle && fired)
        .coverage(share -> share.check(true).percentage(percent -> percent > 10));
    NeurobenchCounts neurobenchCounts =
        Rasters.run(compiled, 2, input, NeurobenchRecorder.factory(network).apply(compiled));
    assertThat(new long[] {neurobenchCounts.accumulates(), neurobenchCounts.multiplies()})
        .isEqualTo(reference.operations);
  }

  @Property(tries = 150, seed = "2", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheSameBitsUnderAnyMapping(@ForAll long seed, @ForAll Timing timing) {
    RandomGraph random = new RandomGraph(seed, false);
    Network network = random.network(folder, timing);
    double[][] input = random.input(LONG_STEPS);
    CompiledNetwork plain =
        new CompiledNetwork(
            network,
            PlainMapper.map(network, Chips.load("loihi")),
            Readout.LAST,
            LatencyMethod.BOUND,
            Sectioning.COARSEST);
    CompiledNetwork scattered =
        new CompiledNetwork(
            network,
            random.scatter(network),
            Readout.LAST,
            LatencyMethod.BOUND,
            anySectioning(seed));

    assertThat(Rasters.run(scattered, 2, input, new Rasters(scattered)).toArray())
        .isEqualTo(Rasters.run(plain, 2, input, new Rasters(plain)).toArray());
    assertThat(Rasters.run(scattered, 2, input, new OutputRecorder(scattered)))
        .isEqualTo(Rasters.run(plain, 2, input, new OutputRecorder(plain)));
  }

  private static Sectioning anySectioning(long seed) {
    return new Sectioning(1, new SplittableRandom(seed).nextInt(1, 6));
  }

  @Property(tries = 100, seed = "11", shrinking = ShrinkingMode.OFF)
  void shouldCountAndTimeEachCoreAlikeHoweverCoresAreJoined(
      @ForAll long seed, @ForAll LatencyMethod latency, @ForAll boolean clocked) {
    RandomGraph random = new RandomGraph(seed, true);
    Network network = random.network(folder, Timing.TRAINED);
    Mapping mapping = random.scatter(network);
    double[][] input = random.input(RandomGraph.EXACT_STEPS);
    CostModel costModel =
        new CostModel(
            Router.wire(network, mapping),
            Chips.load("loihi"),
            clocked ? UpdateMode.CLOCK : UpdateMode.INPUT);
    Instrumentation instrumentation =
        new Instrumentation(
            Set.of(), 0, 0, clocked ? UpdateSchedule.EVERY_STEP : UpdateSchedule.ON_INPUT);

    List<List<Object>> costs = new ArrayList<>();
    for (int sections : new int[] {Integer.MAX_VALUE, 2, 1}) {
      CompiledNetwork compiled =
          new CompiledNetwork(network, mapping, Readout.LAST, latency, new Sectioning(1, sections))
              .watching(instrumentation);
      LedgerRecorder ledger =
          new LedgerRecorder(Ledger.factory(costModel, latency, 0).create(null), true);
      Ledger.SampleCost cost =
          Rasters.run(
              compiled,
              2,
              input,
              new Recorder<>() {
                @Override
                public void record(Window window, SectionActivity[] activity) {
                  GroupActivity[] slices = new SliceActivities(compiled).of(activity);
                  IntStream.range(0, window.steps())
                      .forEach(step -> ledger.record(window, slices, step));
                }

                @Override
                public Ledger.SampleCost finish() {
                  return ledger.finish();
                }
              });
      costs.add(List.of(costModel.byCore(cost.counts()), cost.time()));
    }
    assertThat(costs).containsOnly(costs.get(0));
  }

  @Property(tries = 8, seed = "12", shrinking = ShrinkingMode.OFF)
  void shouldGiveWideConvolutionsTheSameSpikesOnAnyCoresAndThreads(
      @ForAll @LongRange(max = 1000) long seed) throws IOException {
    WideGraph wide = new WideGraph(seed, folder);
    JsonNode few = Cli.json("run", wide.model, wide.input, wide.options);
    JsonNode many =
        Cli.json("run", wide.model, wide.input, wide.options, "--threads 1 --chip", wide.chip);

    assertThat(many.requiredAt("/layers/2/spikes").asLong()).isPositive();
    assertThat(many.findValues("output")).isEqualTo(few.findValues("output"));
    assertThat(many.required("neurobench")).isEqualTo(few.required("neurobench"));
    assertThat(
            withoutHost(
                Cli.json(
                    "run", wide.model, wide.input, wide.options, "--threads 7 --chip", wide.chip)))
        .isEqualTo(withoutHost(many));
  }

  @Property(tries = 25, seed = "3", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheSameResultOnAnyNumberOfThreads(@ForAll long seed) throws IOException {
    RandomGraph random = new RandomGraph(seed, false);
    Path chip = Fixtures.chip(folder.resolve("small.yaml"), "1024 neurons", "24 neurons");
    Path model = random.graph.write(folder.resolve("random.nir"));
    Path input = samples(random);

    JsonNode one = withoutHost(Cli.json("run", model, input, "--chip", chip, "--dt 1 --threads 1"));
    for (int threads : new int[] {2, 7}) {
      assertThat(
              withoutHost(
                  Cli.json("run", model, input, "--chip", chip, "--dt 1 --threads " + threads)))
          .isEqualTo(one);
    }
  }

  @Property(tries = 25, seed = "4", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheSameSpikesAtAnyPrice(@ForAll long seed) throws IOException {
    RandomGraph random = new RandomGraph(seed, false);
    Path dear = Fixtures.chip(folder.resolve("dear.yaml"), " pJ", " nJ", " ns", " us");
    Path model = random.graph.write(folder.resolve("random.nir"));
    Path input = samples(random);

    JsonNode usual = Cli.json("run", model, input, "--dt 1");
    JsonNode other = Cli.json("run", model, input, "--dt 1 --chip", dear);
    assertThat(other.required("counts")).isEqualTo(usual.required("counts"));
    assertThat(other.findValues("output")).hasSize(SAMPLES).isEqualTo(usual.findValues("output"));
    for (String figure : List.of("/energy_j/dynamic", "/latency_s/total")) {
      assertThat(other.requiredAt(figure).asDouble())
          .isPositive()
          .isCloseTo(1000 * usual.requiredAt(figure).asDouble(), withinPercentage(1e-9));
    }
  }

  @Property(tries = 40, seed = "6", shrinking = ShrinkingMode.OFF)
  void shouldTraceStepsThatSumToTheResultAndNeverBeatTheBoundOnTheMesh(@ForAll long seed)
      throws IOException {
    RandomGraph random = new RandomGraph(seed, true);
    Path chip =
        Fixtures.chip(
            folder.resolve("small.yaml"), "1024 neurons", "70 neurons", "4 cores", "1 core");
    Path model = random.graph.write(folder.resolve("random.nir"));
    Path input = samples(random);
    Path trace = folder.resolve("steps.csv");

    Cli.json("run", model, input, "--dt 1 --chip", chip, "--trace-steps", trace);
    double[] bounds = Fixtures.column(Fixtures.table(trace), "latency_s");
    JsonNode result =
        Cli.json("run", model, input, "--dt 1 --latency mesh --chip", chip, "--trace-steps", trace);
    List<Map<String, String>> steps = Fixtures.table(trace);
    double[] times = Fixtures.column(steps, "latency_s");
    assertThat(times).hasSameSizeAs(bounds).hasSizeGreaterThanOrEqualTo(SAMPLES * LONG_STEPS);
    assertThat(IntStream.range(0, bounds.length))
        .allMatch(step -> times[step] >= bounds[step] * (1 - 1e-12));
    Map.of(
            "latency_s",
            "/latency_s/total",
            "traffic_s",
            "/latency_s/bound_by/traffic",
            "dynamic_j",
            "/energy_j/dynamic",
            "static_j",
            "/energy_j/static",
            "hops",
            "/counts/hops",
            "input_spikes",
            "/counts/input_spikes")
        .forEach(
            (column, total) ->
                assertThat(DoubleStream.of(Fixtures.column(steps, column)).sum())
                    .isCloseTo(result.requiredAt(total).asDouble(), withinPercentage(1e-9)));
  }

  @Property(tries = 40, seed = "8", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheSameResultAfterConverting(@ForAll long seed) throws IOException {
    RandomGraph random = new RandomGraph(seed, false);
    Path model = random.graph.write(folder.resolve("random.nir"));
    Path converted = folder.resolve("random.yaml");
    Path input = samples(random);
    String rules = "--dt 0.9 --like snntorch --floor -2";

    assertThat(Cli.call("convert", model, converted, rules).status()).isZero();
    JsonNode before = Cli.json("run", model, input, rules);
    JsonNode after = Cli.json("run", converted, input);
    for (String part : List.of("layers", "counts", "per_sample")) {
      assertThat(after.required(part)).isEqualTo(before.required(part));
    }
  }

  @Property(tries = 25, seed = "9", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheSameSpikesInChipPrecisionUnderAnotherMapping(@ForAll long seed)
      throws IOException {
    RandomGraph random = new RandomGraph(seed, false);
    Path chip = Fixtures.chip(folder.resolve("small.yaml"), "1024 neurons", "7 neurons");
    Path model = random.graph.write(folder.resolve("random.nir"));
    Path input = samples(random);

    JsonNode usual = Cli.json("run", model, input, "--dt 1 --precision chip --readout last");
    JsonNode other =
        Cli.json("run", model, input, "--dt 1 --precision chip --readout last --chip", chip);
    assertThat(other.findValues("output")).hasSize(SAMPLES).isEqualTo(usual.findValues("output"));
    assertThat(other.requiredAt("/counts/neuron_updates"))
        .isEqualTo(usual.requiredAt("/counts/neuron_updates"));
  }

  @Property(tries = 60, seed = "10", shrinking = ShrinkingMode.OFF)
  void shouldGiveTheClocksSpikesInInputMode(
      @ForAll long seed, @ForAll Precision precision, @ForAll Timing timing) throws IOException {
    RandomGraph random = new RandomGraph(seed, false);
    Path model = random.graph.write(folder.resolve("random.nir"));
    double[][] steps = random.input(LONG_STEPS);
    IntStream.range(0, steps.length)
        .filter(step -> step % 40 > 3)
        .forEach(step -> Arrays.fill(steps[step], 0));
    Path input =
        Fixtures.npy(
            folder.resolve("input.npy"),
            "(" + LONG_STEPS + ", " + steps[0].length + ")",
            Stream.of(steps).flatMapToDouble(DoubleStream::of).toArray());
    String options =
        "--dt 1 --readout last --latency mesh --precision " + precision + " --timing " + timing;

    JsonNode clock = Cli.json("run", model, input, options);
    JsonNode driven = Cli.json("run", model, input, options + " --mode input");

    for (String key : List.of("spikes", "synaptic_ops", "output", "neurobench")) {
      assertThat(driven.findValues(key)).as(key).isNotEmpty().isEqualTo(clock.findValues(key));
    }
    assertThat(driven.findValues("overflows")).isEqualTo(clock.findValues("overflows"));
    assertThat(driven.findValues("overflows").isEmpty()).isEqualTo(precision != Precision.CHIP);
  }

  private Path samples(RandomGraph random) throws IOException {
    double[][] steps = random.input(SAMPLES * LONG_STEPS);
    String shape = "(" + SAMPLES + ", " + LONG_STEPS + ", " + steps[0].length + ")";
    return Fixtures.npy(
        folder.resolve("input.npy"),
        shape,
        Stream.of(steps).flatMapToDouble(DoubleStream::of).toArray());
  }

  private static JsonNode withoutHost(JsonNode result) {
    return ((ObjectNode) result).without("host");
  }
}
