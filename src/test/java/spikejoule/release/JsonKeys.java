package spikejoule.release;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;
import java.util.TreeSet;

/** Lists the keys of a JSON document as paths, with [] for the items of a list: ".cores[].x". */
final class JsonKeys {
  private JsonKeys() {}

  static Set<String> of(JsonNode document) {
    Set<String> keys = new TreeSet<>();
    collect(document, "", keys);
    keys.remove("");
    return keys;
  }

  private static void collect(JsonNode node, String path, Set<String> keys) {
    keys.add(path);
    if (node.isArray()) {
      node.forEach(item -> collect(item, path + "[]", keys));
    } else {
      node.properties().forEach(key -> collect(key.getValue(), path + "." + key.getKey(), keys));
    }
  }
}
