package spikejoule.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * A node of a YAML document that knows its line. Scalars stay text until they are asked for as a
 * number, so {@code 5.10} is not {@code 5.1}, and a map keeps its order and its repeated keys.
 */
public final class Yaml {
  enum Kind {
    SCALAR,
    LIST,
    MAP
  }

  /** One key of a map, with its value. */
  public record Entry(Yaml name, Yaml value) {
    public String key() {
      return name.text();
    }
  }

  /** The memory that reading takes, for each byte of the file. */
  private static final int LEAST_GROWTH = 8;

  private static final int LIKELY_GROWTH = 32;

  private final Kind kind;
  private final int line;
  private final String text;

  /** A list's items, or a map's keys and values in turn. */
  private final List<Yaml> children;

  /** The nodes in it with every alias expanded, which bounds the work of whoever walks it. */
  private final long expandedNodes;

  Yaml(Kind kind, int line, String text, List<Yaml> children) {
    this.kind = kind;
    this.line = line;
    this.text = text;
    this.children = children;
    long nodes = 1;
    for (Yaml child : children) {
      nodes += child.expandedNodes;
    }
    Limit.ARRAY_VALUES.check(nodes);
    this.expandedNodes = nodes;
  }

  /** Reads the first document of a stream. */
  public static Yaml read(InputStream in) throws IOException {
    String document = decode(bytes(in));
    return SimpleYaml.parse(document).orElseGet(() -> FullYaml.parse(document));
  }

  /** Reads the file. One that is too large for the heap is only measured, and then refused. */
  private static byte[] bytes(InputStream in) throws IOException {
    int most = (int) Math.min(Limit.YAML_BYTES.most(), Heap.size() / LEAST_GROWTH);
    byte[] bytes = in.readNBytes(most + 1);
    if (bytes.length <= most) {
      return bytes;
    }
    long size = bytes.length;
    for (int read = 0; read >= 0; read = in.read(bytes)) {
      size += read;
      Limit.YAML_BYTES.check(size);
    }
    throw Heap.needs(LIKELY_GROWTH * size);
  }

  /** UTF-16 by its mark or its zero bytes, else UTF-8. */
  private static String decode(byte[] bytes) {
    Charset charset = UTF_8;
    if (bytes.length >= 2 && (bytes[0] == (byte) 0xFF || (bytes[0] != 0 && bytes[1] == 0))) {
      charset = StandardCharsets.UTF_16LE;
    } else if (bytes.length >= 2 && (bytes[0] == (byte) 0xFE || bytes[0] == 0)) {
      charset = StandardCharsets.UTF_16BE;
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(buffer).toString();
    } catch (CharacterCodingException e) {
      String before = new String(bytes, 0, buffer.position(), charset);
      long line = before.chars().filter(c -> c == '\n').count() + 1;
      throw new BadInputException(
          "line " + line + ": not " + charset + " text; save the file as UTF-8", e);
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** A fault at this node's line, for the caller to throw. */
  public BadInputException fault(String cause) {
    return new BadInputException("line " + line + ": " + cause);
  }

  public int line() {
    return line;
  }

  public boolean isScalar() {
    return kind == Kind.SCALAR;
  }

  public boolean isList() {
    return kind == Kind.LIST;
  }

  public boolean isMap() {
    return kind == Kind.MAP;
  }

  public String text() {
    expect(Kind.SCALAR, "a single value");
    return text;
  }

  public double number() {
    try {
      double value = Double.parseDouble(text());
      if (Double.isFinite(value) && !Character.isLetter(text.charAt(text.length() - 1))) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Reported below, like any other text that is not a finite number.
    }
    throw fault("expected a number, and found '" + text + "'");
  }

  public int integer(int least, int most) {
    double value = number();
    if (value != Math.rint(value) || value < least || value > most) {
      throw fault("expected a whole number from " + least + " to " + most + ", and found " + text);
    }
    return (int) value;
  }

  public boolean flag() {
    return switch (text().toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> number() != 0;
    };
  }

  public List<Yaml> items() {
    expect(Kind.LIST, "a list");
    return children;
  }

  public List<Entry> entries() {
    expect(Kind.MAP, "keys with values");
    List<Entry> entries = new ArrayList<>(children.size() / 2);
    for (int i = 0; i < children.size(); i += 2) {
      entries.add(new Entry(children.get(i), children.get(i + 1)));
    }
    return entries;
  }

  public Optional<Yaml> find(String key) {
    return entries().stream().filter(e -> e.key().equals(key)).map(Entry::value).findFirst();
  }

  public Yaml get(String key) {
    return find(key).orElseThrow(() -> fault("'" + key + "' is missing"));
  }

  /** Refuses a file whose {@code format} is newer than {@code known}. */
  public void checkFormat(int known) {
    Yaml format = get("format");
    if (format.integer(1, Integer.MAX_VALUE) > known) {
      throw format.fault(
          "format " + format.text() + " needs a newer spikejoule; this one reads " + known);
    }
  }

  /** Refuses a map with a repeated key, or any key but these. */
  public Yaml only(String... keys) {
    expect(Kind.MAP, "keys with values");
    List<String> known = List.of(keys);
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < children.size(); i += 2) {
      Yaml key = children.get(i);
      if (!known.contains(key.text())) {
        throw key.fault(Words.unknown("key", key.text, known));
      }
      if (!seen.add(key.text)) {
        throw key.fault("'" + key.text + "' is given twice");
      }
    }
    return this;
  }

  /** A key with nothing after it passes as an empty list or map. */
  private void expect(Kind wanted, String description) {
    if (kind != wanted && !(kind == Kind.SCALAR && text.isEmpty())) {
      throw fault("expected " + description + (isScalar() ? ", and found '" + text + "'" : ""));
    }
  }
}
