package spikejoule.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import spikejoule.option.OptionTexts;
import spikejoule.option.Options;
import spikejoule.run.Settings;
import spikejoule.support.Words;
import spikejoule.trace.Frames;
import spikejoule.trace.InputFormat;
import spikejoule.trace.InputSource;
import spikejoule.trace.Samples;

/** Reads an input as a network would be given it. */
public final class Steps {
  private Steps() {}

  /** {@code options} are such as "bin=2ms steps=2". */
  public static Options options(String options) {
    return Settings.ALL.parse(
        new OptionTexts(
            Stream.of(options.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> word.split("=", 2))
                .collect(
                    Collectors.toMap(
                        pair -> pair[0], pair -> pair.length > 1 ? pair[1] : "true"))));
  }

  public static InputFormat format(List<Integer> axes, String options) {
    Settings settings = Settings.of(options(options));
    return new InputFormat(axes, settings.input().steps(), settings.input(), null, false);
  }

  /** Each sample as its steps, and each step as index=value. */
  public static List<List<String>> read(Object input, InputFormat format, List<String> warnings) {
    List<List<String>> all = new ArrayList<>();
    try (Samples samples =
        Samples.open(List.of(InputSource.parse(input.toString())), format, warnings::add)) {
      while (samples.hasNext()) {
        Frames frames = samples.next().opener().open(warnings::add);
        List<String> steps = new ArrayList<>();
        while (frames.hasNext()) {
          StringJoiner step = new StringJoiner(" ");
          frames.next((index, value) -> step.add(index + "=" + Words.number(value)));
          steps.add(step.toString());
        }
        frames.close();
        all.add(steps);
      }
    }
    return all;
  }

  /** The first sample's steps. */
  public static List<String> of(Object input, List<Integer> axes, String options) {
    return read(input, format(axes, options), new ArrayList<>()).get(0);
  }

  /** Every value that is not 0. */
  public static DoubleStream values(List<String> steps) {
    return Pattern.compile("=(\\S+)")
        .matcher(String.join(" ", steps))
        .results()
        .mapToDouble(m -> Double.parseDouble(m.group(1)));
  }
}
