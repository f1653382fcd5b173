package spikejoule.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spikejoule.support.BadInputException;

class OptionsTest {
  private enum Colour {
    RED,
    DARK_BLUE
  }

  private static final OptionGroup GROUP = new OptionGroup("Trial", Option.Effect.INPUT);
  private static final Option<Long> WAIT =
      GROUP.option("longest-wait", ValueType.micros(1)).orElse(2000L).help("How long.");
  private static final Option<Colour> COLOUR =
      GROUP
          .option("colour", ValueType.choice(Colour.class))
          .effect(Option.Effect.HOST)
          .help("Which.");
  private static final Option<Boolean> LOUD = GROUP.option("loud", ValueType.SWITCH).help("Shout.");
  private static final Option<List<Integer>> SIZES =
      GROUP.option("sizes", ValueType.count(1, 9).list("N,...")).help("Sizes.");

  private static Options parse(String key, String text) {
    return GROUP.parse(OptionTexts.NONE.with(key, text));
  }

  @Test
  void shouldDeriveNamesHelpAndEffectFromADeclaration() {
    assertThat(GROUP.options()).containsExactly(WAIT, COLOUR, LOUD, SIZES);
    assertThat(WAIT.flag()).isEqualTo("--longest-wait");
    assertThat(WAIT.key()).isEqualTo("longest_wait");
    assertThat(WAIT.help()).isEqualTo("How long. Default: 2ms.");
    assertThat(WAIT.effect()).isEqualTo(Option.Effect.INPUT);
    assertThat(COLOUR.effect()).isEqualTo(Option.Effect.HOST);
    assertThat(COLOUR.type().label()).isEqualTo("red|dark-blue");
  }

  @Test
  void shouldGiveTypedValuesAndKeepTheirText() {
    Options options = parse("longest_wait", " 0.5 s");

    assertThat(options.get(WAIT)).isEqualTo(500_000L);
    assertThat(options.texts().byKey()).containsExactly(Map.entry("longest_wait", " 0.5 s"));
    assertThat(parse("colour", "Dark-Blue").get(COLOUR)).isEqualTo(Colour.DARK_BLUE);
    assertThat(parse("sizes", "1, 9").get(SIZES)).containsExactly(1, 9);
  }

  @Test
  void shouldTellADefaultFromAGivenValue() {
    assertThat(Options.NONE.get(WAIT)).isEqualTo(2000L);
    assertThat(Options.NONE.has(WAIT)).isFalse();
    assertThat(Options.NONE.find(COLOUR)).isNull();
    assertThat(Options.NONE.with(WAIT, 2000L).has(WAIT)).isTrue();
  }

  @Test
  void shouldWriteValuesSoThatAWorkerParsesTheSame() {
    Options options =
        Options.NONE.with(WAIT, 1500L).with(COLOUR, Colour.DARK_BLUE).with(SIZES, List.of(3, 2));

    assertThat(options.texts().byKey())
        .containsExactly(
            Map.entry("colour", "dark-blue"),
            Map.entry("longest_wait", "1500us"),
            Map.entry("sizes", "3,2"));
    assertThat(GROUP.parse(options.texts())).isEqualTo(options).isNotEqualTo(options.without(WAIT));
  }

  @Test
  void shouldPreferItsOwnValuesToThoseUnderIt() {
    Options both = parse("colour", "red").over(parse("colour", "dark-blue").with(LOUD, true));

    assertThat(both.get(COLOUR)).isEqualTo(Colour.RED);
    assertThat(both.isOn(LOUD)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"TRUE, true", "yes, true", "1, true", "False, false", "no, false", "0, false"})
  void shouldReadASwitchAsATableOrAProgramWritesIt(String text, boolean on) {
    assertThat(parse("loud", text).isOn(LOUD)).isEqualTo(on);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          color        | red   | unknown option 'color'; did you mean 'colour'?
          colour       | green | --colour: unknown value 'green'; expected one of: red, dark-blue
          loud         | maybe | --loud: unknown value 'maybe'; expected one of: true, false
          sizes        | 1,10  | --sizes: must be from 1 to 9, and is 10
          longest_wait | 3     | --longest-wait: expected a time with its unit
          """)
  void shouldNameTheOptionAndTheCauseOfAFault(String key, String text, String message) {
    assertThatThrownBy(() -> parse(key, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
  }
}
