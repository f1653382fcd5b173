package spikejoule.io;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.UnaryOperator;

/** Converts records to JSON and back without loss, for workers and the cache, not for users. */
public final class RecordJson {
  private static final ObjectMapper JSON =
      new ObjectMapper().setVisibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY);

  private RecordJson() {}

  public static byte[] write(Object value) {
    return write(value, UnaryOperator.identity());
  }

  /** Writes the value with {@code change} applied to every string in it. */
  public static byte[] write(Object value, UnaryOperator<String> change) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json =
        new JsonGeneratorDelegate(JSON.createGenerator(bytes), false) {
          @Override
          public void writeString(String text) throws IOException {
            super.writeString(change.apply(text));
          }
        }) {
      JSON.writeValue(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T read(byte[] bytes, Class<T> type) {
    try {
      return JSON.readValue(bytes, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
