package spikejoule.io.hdf5;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BoxTest {
  private static final int BYTES = 2;

  private static Box box(SplittableRandom random, int axes) {
    return new Box(random.longs(axes, 0, 2).toArray(), random.longs(axes, 1, 4).toArray());
  }

  /** An element's number in C order, or -1 if the box does not hold it. */
  private static int number(Box box, long[] place) {
    long number = 0;
    for (int axis = 0; axis < place.length; axis++) {
      long offset = place[axis] - box.start()[axis];
      if (offset < 0 || offset >= box.shape()[axis]) {
        return -1;
      }
      number = number * box.shape()[axis] + offset;
    }
    return (int) number;
  }

  @Property(tries = 500, seed = "1")
  void shouldCopyEachSharedElementToItsPlace(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int axes = random.nextInt(5);
    Box source = box(random, axes);
    Box target = box(random, axes);
    int[] expected = new int[BYTES * (int) target.size()];
    Arrays.fill(expected, -1);
    int[] copied = expected.clone();
    long[] place = source.start().clone();
    do {
      for (int i = 0; i < BYTES && number(target, place) >= 0; i++) {
        expected[BYTES * number(target, place) + i] = BYTES * number(source, place) + i;
      }
    } while (source.advance(place, axes));

    target.copyFrom(
        source,
        BYTES,
        (from, to, count) -> {
          for (int i = 0; i < count; i++) {
            copied[to + i] = (int) from + i;
          }
        });

    assertThat(copied).isEqualTo(expected);
  }
}
