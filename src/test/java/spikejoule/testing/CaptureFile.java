package spikejoule.testing;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes a capture as the Python package does. */
public final class CaptureFile {
  private final Map<String, Object> fields = new HashMap<>();
  private final ByteBuffer events = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
  private int samples;

  public CaptureFile(String... channels) {
    fields.putAll(Map.of("format", 1, "events", "events.bin", "channels", List.of(channels)));
  }

  public CaptureFile with(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  /** Starts a sample, whose channels must follow in order. */
  public CaptureFile sample(int steps) {
    samples++;
    events.putInt(steps);
    return this;
  }

  /** A channel from all its values, step after step. */
  public CaptureFile channel(double... values) {
    return channel(0, values);
  }

  /** A channel whose one step repeats. */
  public CaptureFile still(double... values) {
    return channel(2, values);
  }

  private CaptureFile channel(int flags, double[] values) {
    int[] positions = IntStream.range(0, values.length).filter(i -> values[i] != 0).toArray();
    boolean ones = IntStream.of(positions).allMatch(i -> values[i] == 1);
    events.putInt(flags | (ones ? 0 : 1)).putInt(positions.length);
    IntStream.of(positions).forEach(events::putInt);
    if (!ones) {
      IntStream.of(positions).forEach(i -> events.putFloat((float) values[i]));
    }
    return this;
  }

  /** Writes {@code x.capture} and its events, and returns the former. */
  public Path write(Path folder) throws IOException {
    fields.putIfAbsent("samples", samples);
    Files.write(folder.resolve("events.bin"), Arrays.copyOf(events.array(), events.position()));
    return Files.write(folder.resolve("x.capture"), new ObjectMapper().writeValueAsBytes(fields));
  }
}
