package spikejoule.report;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spikejoule.support.Words;

/**
 * Lays out text in aligned columns. It replaces control characters, as cells may be users' text.
 */
final class TerminalTable {
  private static final int LINE = 100;

  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

  /** {@code alignment} has an l or an r for each column. */
  TerminalTable(String alignment) {
    this.alignment = alignment;
  }

  TerminalTable row(String... cells) {
    return row(List.of(cells));
  }

  TerminalTable row(List<String> cells) {
    rows.add(cells.stream().map(Words::printable).toList());
    return this;
  }

  /** Adds a heading and its text, which is wrapped over as many rows as it needs. */
  TerminalTable paragraph(String heading, String text) {
    Matcher lines =
        Pattern.compile("(.{1," + (LINE - 14) + "}|\\S+)(?: +|$)").matcher(Words.printable(text));
    for (String first = heading; lines.find(); first = "") {
      row(first, lines.group(1));
    }
    return this;
  }

  @Override
  public String toString() {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.append("  ")
            .append(alignment.charAt(i) == 'l' ? row.get(i) + padding : padding + row.get(i));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
