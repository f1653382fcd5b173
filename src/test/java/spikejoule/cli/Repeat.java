package spikejoule.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;

/**
 * For the benchmarks in tools/bench: runs one command in this JVM for each line on standard input,
 * and answers each with its output on one line.
 */
public final class Repeat {
  private Repeat() {}

  public static void main(String[] args) throws IOException {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    while (requests.readLine() != null) {
      StringWriter out = new StringWriter();
      StringWriter err = new StringWriter();
      if (Main.run(new PrintWriter(out), new PrintWriter(err), args) != 0) {
        throw new IllegalStateException(err.toString());
      }
      System.out.println(out.toString().replace('\n', ' '));
    }
  }
}
