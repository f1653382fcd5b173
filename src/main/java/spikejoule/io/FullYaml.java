package spikejoule.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import spikejoule.io.Yaml.Kind;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** Parses any YAML with SnakeYAML, and says what is wrong with text that is not YAML. */
final class FullYaml {
  private FullYaml() {}

  static Yaml parse(String document) {
    LoadSettings settings = LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build();
    try {
      Iterator<Event> events = new Parse(settings).parseString(document).iterator();
      while (events.hasNext()) {
        if (events.next() instanceof NodeEvent first) {
          return node(first, events, new HashMap<>(), 0);
        }
      }
      throw new BadInputException("the file holds no YAML document");
    } catch (MarkedYamlEngineException e) {
      throw new BadInputException(
          "line " + line(e.getProblemMark()) + ": not valid YAML: " + e.getProblem(), e);
    } catch (YamlEngineException e) {
      throw new BadInputException("not a YAML text file: " + e.getMessage(), e);
    }
  }

  private static Yaml node(
      NodeEvent event, Iterator<Event> events, Map<String, Yaml> anchors, int depth) {
    Limit.NESTING.check(depth);
    int line = line(event.getStartMark());
    if (event instanceof AliasEvent alias) {
      Yaml known = anchors.get(alias.getAlias().getValue());
      if (known == null) {
        throw new BadInputException("line " + line + ": unknown alias *" + alias.getAlias());
      }
      return known;
    }
    Yaml node;
    if (event instanceof ScalarEvent scalar) {
      node = new Yaml(Kind.SCALAR, line, scalar.getValue(), List.of());
    } else {
      List<Yaml> children = new ArrayList<>();
      while (events.next() instanceof NodeEvent child) {
        children.add(node(child, events, anchors, depth + 1));
      }
      Kind kind = event.getEventId() == Event.ID.MappingStart ? Kind.MAP : Kind.LIST;
      node = new Yaml(kind, line, "", children);
    }
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), node));
    return node;
  }

  private static int line(Optional<Mark> mark) {
    return mark.isPresent() ? mark.get().getLine() + 1 : 1;
  }
}
