package spikejoule.core;

import static org.assertj.core.api.Assertions.assertThat;
import static spikejoule.core.WeightColumns.range;
import static spikejoule.core.WeightColumns.union;

import org.junit.jupiter.api.Test;

class WeightColumnsTest {
  @Test
  void shouldGiveEachColumnOfOverlappingRangesOnceInOrder() {
    assertThat(union(range(9, 2), range(3, 1), range(2, 4), range(5, 2), range(9, 1)))
        .containsExactly(2, 3, 4, 5, 6, 9, 10);
  }

  @Test
  void shouldTakeColumnsThatLieFarApart() {
    assertThat(union(range(2_000_000_000, 2), range(0, 1)))
        .containsExactly(0, 2_000_000_000, 2_000_000_001);
  }

  @Test
  void shouldGiveNoColumnsForNoRanges() {
    assertThat(union()).isEmpty();
  }
}
