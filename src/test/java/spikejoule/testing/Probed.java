package spikejoule.testing;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spikejoule.io.NpyReader;
import spikejoule.trace.InputSource;

/** Runs a command with one layer probed. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
public record Probed(JsonNode result, double[] spikes, double[] voltage) {
  /** The arrays are flat, over samples, steps and neurons. */
  public static Probed run(Path folder, String layer, Object... args) {
    Path file = folder.resolve("probe.npz");
    JsonNode result =
        Cli.json(
            Stream.concat(Stream.of(args), Stream.of("--probe", layer + "=" + file)).toArray());
    return new Probed(
        result,
        new InputSource(file, "spikes").readArray(NpyReader::rest),
        new InputSource(file, "voltage").readArray(NpyReader::rest));
  }

  /** The places of the spikes: for one neuron, their steps. */
  public int[] times() {
    return IntStream.range(0, spikes.length).filter(i -> spikes[i] != 0).toArray();
  }
}
