package spikejoule.io.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.support.BadInputException;
import spikejoule.testing.Hdf5Files;

/** Files that h5py wrote, against the numbers that it was given. */
class Hdf5ReaderTest {
  @TempDir static Path folder;

  @BeforeAll
  static void unpack() throws IOException {
    Hdf5Files.unpack(folder);
  }

  private static Hdf5Reader open(String name) throws IOException {
    return Hdf5Reader.open(folder.resolve(name));
  }

  private static Hdf5Dataset data(Hdf5Reader file, String path) {
    return (Hdf5Dataset) file.root().find(path);
  }

  private static double[] numbers(Hdf5Array values) {
    return IntStream.range(0, values.size()).mapToDouble(values::number).toArray();
  }

  private static double[] counting(long size) {
    return LongStream.range(0, size).mapToDouble(i -> (double) (i % 101)).toArray();
  }

  @ParameterizedTest
  @CsvSource({"indexes_earliest.h5, 21", "indexes_latest.h5, 21", "filters.h5, 14"})
  void shouldReadEveryIndexTypeAndFilter(String name, int count) throws IOException {
    try (Hdf5Reader file = open(name)) {
      Hdf5Group group = (Hdf5Group) file.root().member("counting");

      assertThat(group.names()).hasSize(count);
      for (String member : group.names()) {
        Hdf5Dataset data = (Hdf5Dataset) group.member(member);
        DoubleStream.Builder values = DoubleStream.builder();
        data.forEach((block, size) -> Arrays.stream(block, 0, size).forEach(values));
        assertThat(values.build().toArray()).as(member).isEqualTo(counting(data.size()));
      }
    }
  }

  /** Row r of the 7 by 9 array begins with 9 r, and the slab ends where the axis does. */
  @ParameterizedTest
  @ValueSource(strings = {"contiguous", "compact", "implicit", "fixed_gzip", "tree_None"})
  void shouldReadASlabAlongEitherAxis(String name) throws IOException {
    try (Hdf5Reader file = open("indexes_latest.h5")) {
      Hdf5Dataset data = data(file, "counting/" + name);

      assertThat(numbers(data.read(0, 6, 5))).containsExactly(54, 55, 56, 57, 58, 59, 60, 61, 62);
      assertThat(numbers(data.read(1, 3, 2)))
          .containsExactly(3, 4, 12, 13, 21, 22, 30, 31, 39, 40, 48, 49, 57, 58);
    }
  }

  @ParameterizedTest
  @CsvSource({"earliest, fixed", "latest, fixed", "latest, extensible"})
  void shouldGiveTheFillValueForChunksThatWereNeverWritten(String layout, String index)
      throws IOException {
    try (Hdf5Reader file = open("indexes_" + layout + ".h5")) {
      Hdf5Dataset data = data(file, "gaps/" + index);
      long last = data.size() - 1;

      for (long place : List.of(2L, 50L, 700L, last)) {
        assertThat(numbers(data.read(0, place - 1, 2))).containsExactly(-7, (double) (place % 101));
        assertThat(data.hasGaps(0, place, 1)).isFalse();
      }
      // The first lies in a page that was never written, and the second perhaps in no block.
      for (long place : List.of(last - 1100, last / 2)) {
        assertThat(numbers(data.read(0, place, 1))).containsExactly(-7);
        assertThat(data.hasGaps(0, place, 1)).isTrue();
      }
    }
  }

  @Test
  void shouldReadLargeGroupsAndManyAttributes() throws IOException {
    try (Hdf5Reader file = open("groups.h5")) {
      Hdf5Group many = (Hdf5Group) file.root().member("many");
      Hdf5Dataset one = data(file, "one");

      assertThat(many.names().stream().map(name -> Integer.valueOf(name.replace("_", ""))).sorted())
          .isEqualTo(IntStream.range(0, 1300).boxed().toList());
      assertThat(many.member("1299" + "_".repeat(420))).isEqualTo(one);
      assertThat(one.attributeNames()).hasSize(22);
      assertThat(one.attribute("a17").texts()).containsExactly("text 17");
      assertThat(numbers(one.attribute("huge1"))).hasSize(1000).containsOnly(1.5);
      assertThat(one.attribute("absent")).isNull();
    }
  }

  @Test
  void shouldFollowLinksAndNamedTypes() throws IOException {
    try (Hdf5Reader file = open("groups.h5")) {
      assertThat(data(file, "soft")).isEqualTo(data(file, "one"));
      assertThat(numbers(data(file, "external").read())).isEqualTo(counting(63));
      assertThat(numbers(data(file, "typed").read())).containsExactly(-3);
      assertThat(data(file, "flag").read().texts()).containsExactly("TRUE");
    }
  }

  @Test
  void shouldReadBlosc2ChunksThatHoldOneValue() throws IOException {
    try (Hdf5Reader file = open("filters.h5")) {
      assertThat(numbers(data(file, "all_0").read())).hasSize(1000).containsOnly(0);
      assertThat(numbers(data(file, "all_257").read())).hasSize(1000).containsOnly(257);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "groups.h5, raw, external raw files",
    "groups.h5, virtual, it is virtual",
    "groups.h5, circle, levels of nesting",
    "filters.h5, scaled, filter 6 (scaleoffset)",
    "filters.h5, bzip2, filter 307 (bzip2)"
  })
  void shouldNameWhatItCannotRead(String name, String path, String cause) throws IOException {
    try (Hdf5Reader file = open(name)) {
      assertThatThrownBy(() -> data(file, path).read())
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("/" + path, cause)
          .hasMessageNotContaining("damaged");
    }
  }

  @Test
  void shouldRefuseAChunkWhoseChecksumIsWrong() throws IOException {
    String bytes = Files.readString(folder.resolve("filters.h5"), ISO_8859_1);
    Files.writeString(
        folder.resolve("changed.h5"), bytes.replace("checked bytes", "checked bites"), ISO_8859_1);

    try (Hdf5Reader sound = open("filters.h5");
        Hdf5Reader changed = open("changed.h5")) {
      assertThat(numbers(data(sound, "checked").read())).startsWith('c').endsWith('s');
      assertThatThrownBy(() -> data(changed, "checked").read())
          .hasMessageContaining("checksum is wrong");
    }
  }

  @Test
  void shouldReadTheEndsOfDataSetsOfOverFourGibibytes() throws IOException {
    try (Hdf5Reader file = Hdf5Reader.open(Hdf5Files.large(folder))) {
      assertThat(numbers(data(file, "events").read(0, 299_999_999, 1))).containsExactly(9, 8, 7, 1);
      assertThat(numbers(data(file, "chunked").read(0, 4_999_999_998L, 2))).containsExactly(0, 42);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"metavision.hdf5", "model.nir", "filters.h5"})
  void shouldRefuseOrReadAFileWithDamagedBytes(String name) throws IOException {
    byte[] sound = Files.readAllBytes(folder.resolve(name));
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 60; round++) {
      byte[] bytes = sound.clone();
      random.ints(20, 0, bytes.length).forEach(at -> bytes[at] = (byte) random.nextInt());

      Throwable thrown = catchThrowable(() -> Hdf5Fuzzing.readAll(bytes));

      assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
    }
  }
}
