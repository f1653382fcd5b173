package spikejoule.io;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spikejoule.chip.Chips;

class SimpleYamlTest {
  private static final List<String> DOCUMENTS =
      List.of(
          """
          network: # a comment
            groups:
            - name: in[0..3]
              attributes: [bias: -1.5e-3, soma: {reset: .5,
                log: true}]
              neurons:
                - {0..9: {}}
                -
                - - 'a b'
            edges:
          """,
          "a: >-\n  one # two\n  three\n\nb:\n  c: >-\n    x\n  # y\n  d: a -> b\n",
          "{\"a\":[1, 2,\n3,], 'b': {\"c\": \"\u00b5\"}\n}",
          "- a: 1\r\n  b:\r\n  - x:y\r\n-\r\n  [z]",
          "a: b");
  private static final List<String> PIECES =
      List.of(
          " |  |\n|\n  |\n\n|- |-|:|: |,|[|]|{|}|#| #|'|\"|a|1|.|>-\n|>|?|? |&a |*a|!|%|\\|\t|\r|---|...|\u0085|\u00e9"
              .split("\\|"));

  private static String shown(Yaml node) {
    if (node.isScalar()) {
      return node.line() + "<" + node.text() + ">";
    }
    Stream<String> parts =
        node.isList()
            ? node.items().stream().map(SimpleYamlTest::shown)
            : node.entries().stream().map(entry -> shown(entry.name()) + shown(entry.value()));
    return node.line() + (node.isList() ? "list" : "map") + parts.collect(joining(",", "(", ")"));
  }

  private static Optional<String> simply(String document) {
    return SimpleYaml.parse(document).map(SimpleYamlTest::shown);
  }

  @Test
  void shouldGiveEachNodeItsLine() {
    assertThat(simply("a:\n- 1\n- {b: 'c'}\nd:\n"))
        .contains("1map(1<a>2list(2<1>,3map(3<b>3<c>)),4<d>4<>)");
  }

  static Stream<String> usualDocuments() throws IOException {
    Stream.Builder<String> documents = Stream.builder();
    DOCUMENTS.forEach(documents);
    for (String preset : Chips.PRESETS) {
      documents.add(Files.readString(Path.of("chip-configs", preset + ".yaml")));
    }
    return documents.build();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("usualDocuments")
  void shouldReadUsualDocumentsAsSnakeYamlDoes(String document) {
    assertThat(simply(document)).contains(shown(FullYaml.parse(document)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a: &x 1", "a: b\n  c", "a: 'it''s'", "a: [1", "a: b: c", "a:\t1"})
  void shouldLeaveTheRestToSnakeYaml(String document) {
    assertThat(simply(document)).isEmpty();
  }

  @Test
  void shouldLeaveDeepNestingAndLongKeysToSnakeYaml() {
    assertThat(simply("[".repeat(33) + "1" + "]".repeat(33))).isEmpty();
    assertThat(simply("- ".repeat(100_000))).isEmpty();
    assertThat(simply("k".repeat(1025) + ": 1")).isEmpty();
  }

  @Test
  void shouldAgreeWithSnakeYamlOnEveryChangedDocumentThatItReads() {
    Random random = new Random(1);
    int read = 0;
    for (int i = 0; i < 40_000; i++) {
      StringBuilder changed = new StringBuilder(DOCUMENTS.get(i % DOCUMENTS.size()));
      for (int edits = 1 + random.nextInt(5); edits > 0; edits--) {
        int at = random.nextInt(changed.length() + 1);
        String piece = random.nextInt(4) == 0 ? "" : PIECES.get(random.nextInt(PIECES.size()));
        changed.replace(at, at + random.nextInt(2) * random.nextInt(12), piece);
      }
      String document = changed.toString();
      Optional<String> nodes = simply(document);
      if (nodes.isPresent()) {
        read++;
        assertThat(document)
            .satisfies(same -> assertThat(nodes).contains(shown(FullYaml.parse(same))));
      }
    }
    assertThat(read).isGreaterThan(4000);
  }
}
