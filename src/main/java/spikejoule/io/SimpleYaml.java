package spikejoule.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import spikejoule.io.Yaml.Kind;
import spikejoule.support.Limit;

/**
 * Parses the part of YAML in which networks and chips are usually written, several times as fast as
 * SnakeYAML does in a new JVM. That part is block and flow collections, comments, scalars of one
 * line without escapes, and a paragraph after {@code >-}.
 *
 * <p>It gives up on anything else, mistakes included, and so leaves those and their messages to
 * SnakeYAML. Where it does not give up, the two give the same nodes on the same lines.
 */
final class SimpleYaml {
  private static final char END = 0;

  /** YAML allows 1,024 characters from a key's start to its colon. */
  private static final int LONGEST_KEY = 1000;

  /** The text is outside the simple part. */
  private static final class NotSimple extends Exception {
    private static final long serialVersionUID = 1;
  }

  /** Ends with {@link #END}. */
  private final char[] text;

  private int at;
  private int line = 1;
  private int lineStart;

  private SimpleYaml(String document) {
    text = Arrays.copyOf(document.toCharArray(), document.length() + 1);
  }

  static Optional<Yaml> parse(String document) {
    try {
      return Optional.of(new SimpleYaml(document.replace("\r\n", "\n")).document());
    } catch (NotSimple e) {
      return Optional.empty();
    }
  }

  private static void require(boolean simple) throws NotSimple {
    if (!simple) {
      throw new NotSimple();
    }
  }

  private Yaml document() throws NotSimple {
    for (int i = 0; i < text.length - 1; i++) {
      char c = text[i];
      // Leaves out tabs, control characters and Unicode's other line breaks.
      require((c >= ' ' && c <= '~') || c == '\n' || (c > 0xA0 && c < 0x2028));
    }
    skipSpace();
    Yaml root = block(0);
    require(text[at] == END);
    return root;
  }

  /** Moves past spaces, line breaks and comments. */
  private void skipSpace() {
    while (true) {
      if (text[at] == ' ') {
        at++;
      } else if (text[at] == '\n') {
        line++;
        lineStart = ++at;
      } else if (text[at] == '#' && (at == lineStart || text[at - 1] == ' ')) {
        at = endOfLine();
      } else {
        return;
      }
    }
  }

  private int endOfLine() {
    int end = at;
    while (text[end] != '\n' && text[end] != END) {
      end++;
    }
    return end;
  }

  /** The end of the text lies left of every column, and so ends every block. */
  private int column() {
    return text[at] == END ? -1 : at - lineStart;
  }

  private boolean isBlank(int index) {
    return text[index] == ' ' || text[index] == '\n' || text[index] == END;
  }

  private boolean atDash() {
    return text[at] == '-' && isBlank(at + 1);
  }

  /** Like each method for a block's parts, it stops at the first token of a later line. */
  private Yaml block(int depth) throws NotSimple {
    int column = column();
    if (atDash()) {
      return blockList(column, depth);
    }
    int start = at;
    Yaml first = inline(depth, false);
    return takeColon(first, start, false) ? blockMap(first, column, depth) : endingLine(first);
  }

  private Yaml blockList(int column, int depth) throws NotSimple {
    require(depth < Limit.NESTING.most());
    int firstLine = line;
    List<Yaml> items = new ArrayList<>();
    while (column() == column && atDash()) {
      int dashLine = line;
      at++;
      skipSpace();
      items.add(column() > column ? block(depth + 1) : scalar(dashLine, ""));
    }
    require(column() <= column);
    return new Yaml(Kind.LIST, firstLine, "", items);
  }

  private Yaml blockMap(Yaml firstKey, int column, int depth) throws NotSimple {
    require(depth < Limit.NESTING.most());
    List<Yaml> children = new ArrayList<>();
    children.add(firstKey);
    children.add(blockValue(column, depth + 1));
    while (column() == column) {
      children.add(key(depth + 1, false));
      children.add(blockValue(column, depth + 1));
    }
    require(column() < column);
    return new Yaml(Kind.MAP, firstKey.line(), "", children);
  }

  /** What follows the colon of a key in this column. */
  private Yaml blockValue(int column, int depth) throws NotSimple {
    int keyLine = line;
    skipSpace();
    if (line == keyLine && text[at] != END) {
      return text[at] == '>' ? paragraph(column) : endingLine(inline(depth, false));
    }
    boolean nested = column() > column || (column() == column && atDash());
    return nested ? block(depth) : scalar(keyLine, "");
  }

  private Yaml endingLine(Yaml node) throws NotSimple {
    int lastLine = line;
    skipSpace();
    require(line > lastLine || text[at] == END);
    return node;
  }

  /** A folded scalar whose lines have one indent and no gap. */
  private Yaml paragraph(int column) throws NotSimple {
    require(text[at + 1] == '-' && text[at + 2] == '\n');
    int firstLine = line;
    at += 2;
    int indent = startNextLine();
    require(indent > column && !isBlank(at));
    List<String> lines = new ArrayList<>();
    do {
      int start = at;
      at = endOfLine();
      lines.add(new String(text, start, at - start));
    } while (text[at] == '\n' && startNextLine() == indent && !isBlank(at));
    while (text[at] == '\n' && at == lineStart) {
      startNextLine();
    }
    require(text[at] != '\n' && at - lineStart <= column);
    skipSpace();
    return scalar(firstLine, String.join(" ", lines));
  }

  /** Moves past a line break and the next line's indent, which it returns. */
  private int startNextLine() {
    line++;
    lineStart = ++at;
    while (text[at] == ' ') {
      at++;
    }
    return at - lineStart;
  }

  private Yaml key(int depth, boolean inFlow) throws NotSimple {
    int start = at;
    Yaml key = inline(depth, inFlow);
    require(takeColon(key, start, inFlow));
    return key;
  }

  /** Moves past the colon, if one makes a key of the node that began at {@code start}. */
  private boolean takeColon(Yaml node, int start, boolean inFlow) throws NotSimple {
    if (text[at] != ':') {
      return false;
    }
    require(node.isScalar() && at - start < LONGEST_KEY && (inFlow || isBlank(at + 1)));
    at++;
    return true;
  }

  /** A scalar or a flow collection. */
  private Yaml inline(int depth, boolean inFlow) throws NotSimple {
    require(depth < Limit.NESTING.most());
    return switch (text[at]) {
      case '[' -> flow(Kind.LIST, ']', depth);
      case '{' -> flow(Kind.MAP, '}', depth);
      case '\'', '"' -> quoted();
      default -> plain(inFlow);
    };
  }

  private Yaml flow(Kind kind, char close, int depth) throws NotSimple {
    int firstLine = line;
    List<Yaml> children = new ArrayList<>();
    at++;
    skipSpace();
    while (text[at] != close) {
      if (kind == Kind.MAP) {
        children.add(key(depth + 1, true));
        children.add(flowValue(depth + 1));
      } else {
        children.add(flowItem(depth + 1));
      }
      skipSpace();
      if (text[at] != close) {
        require(text[at++] == ',');
        skipSpace();
      }
    }
    at++;
    return new Yaml(kind, firstLine, "", children);
  }

  /** In {@code [a: 1]} the item is a map of one entry. */
  private Yaml flowItem(int depth) throws NotSimple {
    int start = at;
    Yaml item = inline(depth, true);
    return takeColon(item, start, true)
        ? new Yaml(Kind.MAP, item.line(), "", List.of(item, flowValue(depth + 1)))
        : item;
  }

  private Yaml flowValue(int depth) throws NotSimple {
    skipSpace();
    return inline(depth, true);
  }

  private Yaml quoted() throws NotSimple {
    char quote = text[at++];
    int start = at;
    for (; text[at] != quote; at++) {
      require(text[at] != '\\' && text[at] != '\n' && text[at] != END);
    }
    return scalar(line, new String(text, start, at++ - start));
  }

  private Yaml plain(boolean inFlow) throws NotSimple {
    int start = at;
    // Most other characters are YAML's indicators, or begin its document markers.
    int first = text[at] == '-' || text[at] == '+' || text[at] == '.' ? at + 1 : at;
    require(Character.isLetterOrDigit(text[first]) || text[first] == '_');
    int end = at;
    for (; !endsPlain(inFlow); at++) {
      end = text[at] == ' ' ? end : at + 1;
    }
    return scalar(line, new String(text, start, end - start));
  }

  private boolean endsPlain(boolean inFlow) throws NotSimple {
    return switch (text[at]) {
      case '\n', END -> true;
      case ',', '[', ']', '{', '}' -> inFlow;
      case '#' -> text[at - 1] == ' ';
      case ':' -> {
        require(!inFlow || isBlank(at + 1));
        yield isBlank(at + 1);
      }
      default -> false;
    };
  }

  private static Yaml scalar(int line, String value) {
    return new Yaml(Kind.SCALAR, line, value, List.of());
  }
}
