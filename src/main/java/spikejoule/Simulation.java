package spikejoule;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.trace.InputSource;

/**
 * Runs a network on a chip. Public API.
 *
 * <p>Each setter is the command-line option of the same name, and takes the same words. A wrong
 * value or file throws {@link spikejoule.support.BadInputException} from {@code run}. Not
 * thread-safe.
 */
public final class Simulation {
  private final Function<Settings, Runner> loader;
  private final Map<String, String> words = new HashMap<>();
  private @Nullable Runner runner;

  private Simulation(Function<Settings, Runner> loader) {
    this.loader = loader;
  }

  /** A NIR, netx, SANA-FE or spikejoule network file. */
  public static Simulation of(Path model) {
    return new Simulation(settings -> Runner.load(model, settings));
  }

  public static Simulation of(Graph graph) {
    return new Simulation(settings -> Runner.of(graph.builder(), settings));
  }

  private Simulation set(String key, Object value) {
    words.put(key, String.valueOf(value));
    runner = null;
    return this;
  }

  public Simulation chip(String chip) {
    return set("chip", chip);
  }

  public Simulation like(String like) {
    return set("like", like);
  }

  public Simulation dt(double dt) {
    return set("dt", dt);
  }

  public Simulation reset(String reset) {
    return set("reset", reset);
  }

  public Simulation subtraction(String subtraction) {
    return set("subtraction", subtraction);
  }

  public Simulation fire(String fire) {
    return set("fire", fire);
  }

  public Simulation multiSpike(boolean multiSpike) {
    return set("multi_spike", multiSpike);
  }

  public Simulation floor(double floor) {
    return set("floor", floor);
  }

  public Simulation timing(String timing) {
    return set("timing", timing);
  }

  public Simulation precision(String precision) {
    return set("precision", precision);
  }

  public Simulation mode(String mode) {
    return set("mode", mode);
  }

  public Simulation objective(String objective) {
    return set("objective", objective);
  }

  public Simulation latency(String latency) {
    return set("latency", latency);
  }

  public Simulation readout(String readout) {
    return set("readout", readout);
  }

  public Simulation bin(String bin) {
    return set("bin", bin);
  }

  public Simulation encode(String encode) {
    return set("encode", encode);
  }

  public Simulation steps(long steps) {
    return set("steps", steps);
  }

  public Simulation strict(boolean strict) {
    return set("strict", strict);
  }

  public Simulation threads(int threads) {
    return set("threads", threads);
  }

  public Simulation seed(long seed) {
    return set("seed", seed);
  }

  /** Any other option by its name on the command line, as in {@code option("crop", "32x32")}. */
  public Simulation option(String name, Object value) {
    return set(name.replaceFirst("^--", "").replace('-', '_'), value);
  }

  /**
   * Runs recordings, folders, zips or arrays; with none, one silent sample. The network is read and
   * mapped once, and again only after a setter has been called.
   */
  public Result run(Path... inputs) {
    return run(Stream.of(inputs).map(path -> new InputSource(path, null)).toList());
  }

  /** Runs one sample of [steps][input], or with {@link #encode} several of [samples][input]. */
  public Result run(double[][] input) {
    return run(List.of(InputSource.of(input)));
  }

  private Result run(List<InputSource> inputs) {
    if (runner == null) {
      runner = loader.apply(Settings.parse(words));
    }
    return runner.run(inputs, Runner.Watchers.NONE);
  }
}
