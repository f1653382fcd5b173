package spikejoule.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import spikejoule.support.KernelChoice;

/** Each vector adder against its plain twin. */
class AddersTest {
  private static final int SIZE = 400;

  private static float[] values(SplittableRandom random) {
    float[] values = new float[SIZE];
    for (int i = 0; i < SIZE; i++) {
      values[i] = random.nextInt(3) == 0 ? -0f : random.nextFloat() - 0.5f;
    }
    return values;
  }

  private static <T> void assertSameBits(
      KernelChoice<T> choice, float[] sums, BiConsumer<T, float[]> work) {
    Assumptions.assumeTrue(choice.vector() != null, "this JVM has no Vector API");
    float[] plain = sums.clone();
    float[] vector = sums.clone();
    work.accept(choice.plain(), plain);
    work.accept(choice.vector(), vector);
    assertThat(Arrays.equals(vector, plain)).isTrue();
    assertThat(Arrays.equals(plain, sums)).isFalse();
  }

  @Property(tries = 100, seed = "1")
  void shouldAddListsAlike(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[] weights = values(random);
    long[] entries = new long[random.nextInt(2, 7)];
    Arrays.setAll(
        entries, at -> ListAdder.entry(random.nextInt(100), random.nextInt(-1, 3) * 0.7f));
    int count = ListAdder.WIDTH * random.nextInt(1, 16);

    assertSameBits(
        ListAdder.CHOICE,
        values(random),
        (adder, sums) -> adder.add(entries, 1, entries.length, weights, 5, sums, 3, count));
  }

  @Property(tries = 100, seed = "2")
  void shouldAddRowsAlike(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] rows = {values(random), values(random), values(random), values(random)};
    int[] runs = {
      random.nextInt(50),
      random.nextInt(300),
      8 * random.nextInt(1, 7),
      101,
      random.nextInt(300),
      8 * random.nextInt(1, 7)
    };
    float[] first = values(random);

    assertSameBits(
        RowAdder.CHOICE, first, (adder, sums) -> adder.add(runs, 0, 6, rows[0], -0.3f, sums));
    assertSameBits(
        RowAdder.CHOICE, first, (adder, sums) -> adder.addTwo(runs, 0, 6, rows[0], rows[1], sums));
    assertSameBits(
        RowAdder.CHOICE,
        first,
        (adder, sums) -> adder.addFour(runs, 3, 6, rows[0], rows[1], rows[2], rows[3], sums));
  }

  @Test
  void shouldHaveExercisesThatRun() {
    assertThatNoException()
        .isThrownBy(
            () -> {
              ListAdder.CHOICE.exercise().accept(ListAdder.CHOICE.plain());
              RowAdder.CHOICE.exercise().accept(RowAdder.CHOICE.plain());
            });
  }
}
