package spikejoule.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Passes an array of several blocks, in which value i is i % 100 - 50, from NumPy's format. */
class MappedArrayTest {
  private static final int SIZE = 20_100;

  private static NpyReader reader(String type) throws IOException {
    byte[] header = NpyWriter.header("'" + type + "'", SIZE + ",");
    ByteBuffer bytes = ByteBuffer.allocate(header.length + Double.BYTES * SIZE).put(header);
    bytes.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < SIZE; i++) {
      int value = i % 100 - 50;
      switch (type.substring(1)) {
        case "f4" -> bytes.putFloat(value);
        case "f8" -> bytes.putDouble(value);
        default -> bytes.putShort((short) value);
      }
    }
    return new NpyReader(new ByteArrayInputStream(bytes.array()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"<f4", ">f4", "<f8", ">f8", "<i2", ">i2"})
  void shouldKeepEveryValueOfAnyType(String type) throws IOException {
    double[] expected = IntStream.range(0, SIZE).mapToDouble(i -> i % 100 - 50).toArray();
    NpyReader reader = reader(type);
    MappedArray array = MappedArray.of(SIZE, reader.fitsFloats(), reader::forEach);
    float[] stretch = new float[3];
    array.read(8_198, stretch);

    assertThat(reader(type).rest()).isEqualTo(expected);
    assertThat(IntStream.range(0, SIZE).mapToDouble(array::at).toArray()).isEqualTo(expected);
    assertThat(stretch).containsExactly(48, 49, -50);
    assertThat(array.zeros()).isEqualTo(201);
    assertThat(array.finite()).isTrue();
  }
}
