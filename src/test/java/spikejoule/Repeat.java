package spikejoule;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import spikejoule.option.OptionTexts;
import spikejoule.report.Json;
import spikejoule.run.Runner;
import spikejoule.run.Settings;
import spikejoule.trace.InputSource;

/**
 * For the benchmarks in tools/bench: loads a model once, runs it for each line on standard input,
 * and answers each with the JSON on one line. It takes a run's files, then options with values.
 */
public final class Repeat {
  private Repeat() {}

  public static void main(String[] args) throws IOException {
    List<String> files = Stream.of(args).takeWhile(arg -> !arg.startsWith("--")).toList();
    OptionTexts options = OptionTexts.NONE;
    for (int i = files.size(); i < args.length; i += 2) {
      options = options.with(args[i].substring(2).replace('-', '_'), args[i + 1]);
    }
    Runner runner = Runner.load(Path.of(files.get(0)), Settings.of(Settings.ALL.parse(options)));
    List<InputSource> inputs = files.stream().skip(1).map(InputSource::parse).toList();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    while (requests.readLine() != null) {
      StringWriter json = new StringWriter();
      Json.write(runner.run(inputs, Runner.Watchers.NONE), json);
      System.out.println(json.toString().replace('\n', ' '));
    }
  }
}
