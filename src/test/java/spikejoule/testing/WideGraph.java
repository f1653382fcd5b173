package spikejoule.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A seeded graph of wide convolutions, with a pool and a shortcut, whose layers have one set of
 * parameters each. Its weights have full mantissas, so that any change in the order of a sum shows.
 */
public final class WideGraph {
  private static final int SIDE = 6;
  private static final int SAMPLES = 20;
  private static final int STEPS = 3;

  /** The options of a run. Even seeds leak and are clocked. Odd ones run in input or event mode. */
  public final String options;

  public final Path model;
  public final Path input;

  /** A chip whose cores hold about one position each. */
  public final Path chip;

  private final Random random;

  public WideGraph(long seed, Path folder) throws IOException {
    random = new Random(new SplittableRandom(seed).nextLong());
    boolean leaks = seed % 2 == 0;
    int width = 16 + random.nextInt(70);
    NirGraph graph = NirGraph.withInput(2, SIDE, SIDE);
    neurons(convolution(graph, "conv0", width, 2), "first", leaks);
    neurons(convolution(graph, "conv1", width, width), "second", leaks);
    graph.then(
        "pool",
        "SumPool2d",
        "kernel_size",
        new int[] {2, 2},
        "stride",
        new int[] {2, 2},
        "padding",
        new int[] {0, 0});
    neurons(convolution(graph, "conv2", 16 + random.nextInt(70), width), "third", leaks).output();
    model = graph.edge("first", "pool").write(folder.resolve(seed + ".nir"));
    input =
        Fixtures.npy(
            folder.resolve(seed + ".npy"),
            "(%d, %d, 2, %d, %d)".formatted(SAMPLES, STEPS, SIDE, SIDE),
            random
                .ints(SAMPLES * STEPS * 2 * SIDE * SIDE, 0, 8)
                .mapToDouble(draw -> draw == 0 ? 1 : 0)
                .toArray());
    chip =
        Fixtures.chip(
            folder.resolve(seed + ".yaml"),
            "1024 neurons",
            (width - 8 + random.nextInt(30)) + " neurons");
    options = "--dt 1 --mode " + (leaks ? "clock" : seed % 4 == 1 ? "input" : "event");
  }

  private NirGraph convolution(NirGraph graph, String name, int outputs, int inputs) {
    double[][][][] weight = new double[outputs][inputs][3][];
    double scale = 0.7 / Math.sqrt(inputs);
    Stream.of(weight)
        .flatMap(Stream::of)
        .forEach(rows -> Arrays.setAll(rows, row -> random.doubles(3, -scale, scale).toArray()));
    int[] one = {1, 1};
    return graph.then(
        name,
        "Conv2d",
        "weight",
        weight,
        "bias",
        new double[outputs],
        "stride",
        one,
        "padding",
        one,
        "dilation",
        one,
        "groups",
        1);
  }

  private static NirGraph neurons(NirGraph graph, String name, boolean leaks) {
    return leaks
        ? graph.then(name, "LIF", "r", 2.0, "tau", 2.0, "v_leak", 0.0, "v_threshold", 0.8)
        : graph.then(name, "IF", "r", 1.0, "v_threshold", 1.0);
  }
}
