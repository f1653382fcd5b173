package spikejoule.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import spikejoule.io.NpyReader;

/** The reference material beside the checkout. Without it a test is skipped, or in CI fails. */
public final class Shared {
  private static final Path ROOT = Path.of("..", "shared");

  private Shared() {}

  public static Path path(String name) {
    if (!Files.isDirectory(ROOT) && "true".equals(System.getenv("CI"))) {
      fail("the reference material in " + ROOT + " is missing");
    }
    assumeTrue(Files.isDirectory(ROOT), "needs the reference material in " + ROOT);
    return ROOT.resolve(name);
  }

  /** An array of an .npz, flat. */
  public static double[] array(String npz, String name) throws IOException {
    try (ZipFile zip = new ZipFile(path(npz).toFile())) {
      return new NpyReader(zip.getInputStream(zip.getEntry(name + ".npy"))).rest();
    }
  }

  /** The same as rows of {@code width} values. */
  public static double[][] rows(String npz, String name, int width) throws IOException {
    double[] flat = array(npz, name);
    return IntStream.range(0, flat.length / width)
        .mapToObj(row -> Arrays.copyOfRange(flat, row * width, (row + 1) * width))
        .toArray(double[][]::new);
  }

  public static List<String[]> csv(String name) throws IOException {
    return Files.readAllLines(path(name)).stream().map(line -> line.split(",", -1)).toList();
  }
}
