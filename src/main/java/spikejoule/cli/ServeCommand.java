package spikejoule.cli;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * Runs one command after another in a warm JVM, for the Python package. A request is a line with a
 * JSON list of arguments. The answer is a line with its {@code status}, {@code out} and {@code
 * err}.
 */
@Command(name = "serve", hidden = true)
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Override
  public Integer call() throws IOException {
    PrintWriter answers = command.commandLine().getOut();
    ObjectMapper json = JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
    CommandLine commands = Main.commands();
    // The work has a thread of its own, so that this one sees the caller go even in mid-run.
    ExecutorService worker = Executors.newSingleThreadExecutor();
    BufferedReader requests =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] args = json.readValue(line, String[].class);
      worker.execute(
          () -> {
            StringWriter out = new StringWriter();
            StringWriter err = new StringWriter();
            int status = 1;
            try {
              status = Main.run(commands, new PrintWriter(out), new PrintWriter(err), args);
            } finally {
              answer(
                  json,
                  answers,
                  Map.of("status", status, "out", out.toString(), "err", err.toString()));
            }
          });
    }
    return 0;
  }

  private static void answer(ObjectMapper json, PrintWriter answers, Map<String, Object> answer) {
    try {
      answers.println(json.writeValueAsString(answer));
      answers.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
