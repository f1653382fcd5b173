package spikejoule.importer.graph;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spikejoule.importer.ModelOptions;
import spikejoule.io.FileMirror;
import spikejoule.io.MappedArray;
import spikejoule.io.Yaml;
import spikejoule.option.Option;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.trace.InputSource;

/** Reads our own network format, which docs/network-files.md describes. */
public final class NetworkFile {
  static final int FORMAT = 1;
  private static final List<String> STRUCTURE = List.of("name", "type", "from");
  private static final Pattern ARRAY = Pattern.compile("(?i).*\\.(npy|npz(:.*)?)");

  private final Path file;
  private final GraphBuilder graph = new GraphBuilder();
  private final List<Path> files = new ArrayList<>();

  private NetworkFile(Path file) {
    this.file = file;
  }

  public static NodeGraph read(Path file, Yaml root) {
    root.checkFormat(FORMAT);
    root.only(
        Stream.concat(
                Stream.of("format", "steps", "order", "nodes"),
                ModelOptions.GROUP.options().stream().map(Option::key))
            .toArray(String[]::new));
    Options options = Options.NONE;
    for (Option<?> option : ModelOptions.GROUP.options()) {
      Yaml value = root.find(option.key()).orElse(null);
      if (value != null) {
        String place = "line " + value.line();
        options =
            options.withText(
                option, BadInputException.within(place, value::text), place + ": " + option.key());
      }
    }
    if (!options.has(ModelOptions.LIKE) && !options.has(ModelOptions.DT)) {
      options = options.with(ModelOptions.DT, 1.0);
    }
    NetworkFile reader = new NetworkFile(file);
    root.get("nodes").items().forEach(reader::node);
    root.find("order").ifPresent(reader::order);
    Long steps =
        root.find("steps")
            .map(length -> (long) length.integer(1, (int) Limit.STEPS.most()))
            .orElse(null);
    return reader.graph.build(new ModelOptions(options), steps, reader.files, List.of());
  }

  private void order(Yaml names) {
    List<String> layers = names.items().stream().map(Yaml::text).toList();
    try {
      graph.order(layers);
    } catch (BadInputException fault) {
      throw fault.in("line " + names.line() + ": 'order'");
    }
  }

  private void node(Yaml node) {
    String name = node.get("name").text();
    String type = node.get("type").text();
    List<String> from =
        node.find("from")
            .map(
                names ->
                    names.isList()
                        ? names.items().stream().map(Yaml::text).toList()
                        : List.of(names.text()))
            .orElse(null);
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Yaml.Entry entry :
        node.only(node.entries().stream().map(Yaml.Entry::key).toArray(String[]::new)).entries()) {
      String field = entry.key();
      if (!STRUCTURE.contains(field)) {
        fields.put(
            field,
            BadInputException.within(
                "node '" + name + "': '" + field + "'", () -> value(field, entry.value())));
      }
    }
    BadInputException.within(
        "line " + node.line(),
        () -> {
          graph.add(name, type, from, fields);
          return name;
        });
  }

  private Object value(String field, Yaml value) {
    if (!value.isScalar()) {
      return value.items().stream().map(item -> value(field, item)).toArray();
    }
    String text = value.text();
    if (GraphBuilder.isText(field) || (field.equals("padding") && text.matches("[a-z]+"))) {
      return text;
    } else if (ARRAY.matcher(text).matches()) {
      return BadInputException.within("line " + value.line(), () -> array(InputSource.parse(text)));
    }
    return text.matches("(?i)[-+]?\\.?inf")
        ? (text.startsWith("-") ? -1 : 1) * Double.POSITIVE_INFINITY
        : value.number();
  }

  /** Reads an array, whose path counts from the network file's folder. */
  private Tensor array(InputSource named) {
    InputSource source = new InputSource(FileMirror.beside(file, named.path()), named.part());
    files.add(source.path());
    return source.readArray(
        reader -> {
          int[] axes = reader.shape().stream().mapToInt(Long::intValue).toArray();
          long size = reader.left();
          Limit.ARRAY_VALUES.check(size);
          return new Tensor(
              axes,
              MappedArray.suits(size)
                  ? MappedArray.of((int) size, reader.fitsFloats(), reader::forEach)
                  : reader.rest(),
              reader.width() * size);
        });
  }

  /** Lists the array files that a network file names, without reading them. */
  public static List<Path> arrays(Path file, Yaml root) {
    return root.get("nodes").items().stream()
        .flatMap(node -> node.entries().stream())
        .filter(field -> !STRUCTURE.contains(field.key()) && !GraphBuilder.isText(field.key()))
        .flatMap(field -> scalars(field.value()))
        .filter(text -> ARRAY.matcher(text).matches())
        .map(text -> FileMirror.beside(file, InputSource.parse(text).path()))
        .distinct()
        .toList();
  }

  private static Stream<String> scalars(Yaml value) {
    return value.isScalar()
        ? Stream.of(value.text())
        : value.items().stream().flatMap(NetworkFile::scalars);
  }
}
