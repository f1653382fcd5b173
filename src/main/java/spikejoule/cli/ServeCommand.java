package spikejoule.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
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
    JsonFactory json =
        JsonFactory.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    Main main = new Main(new RunnerCache());
    // The work has a thread of its own, so that this one sees the caller go even in mid-run.
    ExecutorService worker = Executors.newSingleThreadExecutor();
    BufferedReader requests =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      String[] args = arguments(json, line);
      worker.execute(
          () -> {
            StringWriter out = new StringWriter();
            StringWriter err = new StringWriter();
            int status = 1;
            try {
              status = main.execute(new PrintWriter(out), new PrintWriter(err), args);
            } finally {
              answer(json, status, out.toString(), err.toString());
            }
          });
    }
    return 0;
  }

  static String[] arguments(JsonFactory json, String request) throws IOException {
    List<String> arguments = new ArrayList<>();
    try (JsonParser list = json.createParser(request)) {
      list.nextToken();
      for (String word; (word = list.nextTextValue()) != null; ) {
        arguments.add(word);
      }
    }
    return arguments.toArray(new String[0]);
  }

  private void answer(JsonFactory json, int status, String out, String err) {
    try (JsonGenerator answer = json.createGenerator(command.commandLine().getOut())) {
      answer.writeStartObject();
      answer.writeNumberField("status", status);
      answer.writeStringField("out", out);
      answer.writeStringField("err", err);
      answer.writeEndObject();
      answer.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
