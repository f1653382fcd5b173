package spikejoule.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadableNumbersTest {
  @ParameterizedTest
  @CsvSource({
    "4.561e-6, 4.56 uJ",
    "9.996e-4, 1.00 mJ",
    "410e-6, 410 uJ",
    "12, 12.0 J",
    "0, 0 J",
    "NaN, unpriced"
  })
  void shouldGiveThreeDigitsAndAPrefix(double joules, String text) {
    assertThat(ReadableNumbers.si(joules, "J")).isEqualTo(text);
  }
}
