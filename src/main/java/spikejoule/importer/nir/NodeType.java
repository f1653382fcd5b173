package spikejoule.importer.nir;

import java.util.List;
import java.util.stream.Stream;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/** The kinds of NIR node, once subgraphs have been spliced in. */
enum NodeType {
  INPUT("Input", Role.PORT),
  OUTPUT("Output", Role.PORT),
  /** A subgraph's own Input or Output. */
  JOINT("", Role.RESHAPE),
  FLATTEN("Flatten", Role.RESHAPE),
  LINEAR("Linear", Role.WEIGHTS),
  AFFINE("Affine", Role.WEIGHTS),
  CONV1D("Conv1d", Role.WEIGHTS),
  CONV2D("Conv2d", Role.WEIGHTS),
  SUM_POOL("SumPool2d", Role.MAP),
  AVG_POOL("AvgPool2d", Role.MAP),
  SCALE("Scale", Role.MAP),
  DELAY("Delay", Role.MAP),
  THRESHOLD("Threshold", Role.SPIKING),
  I("I", Role.SILENT),
  IF("IF", Role.SPIKING),
  LI("LI", Role.SILENT),
  LIF("LIF", Role.SPIKING),
  CUBA_LI("CubaLI", Role.SILENT),
  CUBA_LIF("CubaLIF", Role.SPIKING);

  /** What becomes of a node in a network. */
  enum Role {
    PORT,
    /** Keeps C order, so there is nothing to do: whoever takes its output reshapes it. */
    RESHAPE,
    /** A linear map with trained weights. */
    WEIGHTS,
    /** Any other linear map. */
    MAP,
    SPIKING,
    SILENT
  }

  final String word;
  final Role role;

  NodeType(String word, Role role) {
    this.word = word;
    this.role = role;
  }

  static NodeType of(String word) {
    if (word.equals("Identity")) {
      return JOINT;
    }
    List<NodeType> types = Stream.of(values()).filter(type -> type != JOINT).toList();
    return types.stream()
        .filter(type -> type.word.equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    Words.unknown(
                        "node type", word, types.stream().map(type -> type.word).toList())));
  }

  boolean isNeuron() {
    return role == Role.SPIKING || role == Role.SILENT;
  }

  boolean isCuba() {
    return this == CUBA_LI || this == CUBA_LIF;
  }

  boolean isLeaky() {
    return this == LI || this == LIF || isCuba();
  }
}
