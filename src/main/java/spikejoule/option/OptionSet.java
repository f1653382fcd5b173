package spikejoule.option;

import java.util.List;
import java.util.stream.Stream;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** Some declared options, in order: one option, a group, or all that a command takes. */
public interface OptionSet {
  List<Option<?>> options();

  static OptionSet of(OptionSet... parts) {
    List<Option<?>> all = Stream.of(parts).flatMap(part -> part.options().stream()).toList();
    return () -> all;
  }

  /** Turns text into typed values. A key that is not among these options is refused. */
  default Options parse(OptionTexts texts) {
    List<String> keys = options().stream().map(Option::key).toList();
    for (String key : texts.byKey().keySet()) {
      if (!keys.contains(key)) {
        throw new BadInputException(Words.unknown("option", key, keys));
      }
    }

    Options parsed = Options.NONE;
    for (Option<?> option : options()) {
      String text = texts.get(option.key());
      parsed = text == null ? parsed : parsed.withText(option, text);
    }
    return parsed;
  }
}
