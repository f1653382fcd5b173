package spikejoule.mapping;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.network.Network;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/**
 * Which mapping a run takes.
 *
 * @param file a saved one
 * @param remap whether to set aside the one in the model's file
 */
public record MappingOptions(
    @Nullable Objective objective,
    @Nullable Integer mostCores,
    @Nullable Path file,
    boolean remap) {
  public static final List<String> KEYS = List.of("objective", "max_cores", "mapping", "remap");

  public static MappingOptions parse(Options options) {
    Long most = options.whole("max_cores", 1, Limit.CORES.most());
    // A sweep needs a word for no objective.
    Objective objective =
        "none".equals(options.text("objective"))
            ? null
            : options.choice("objective", Objective.class);
    MappingOptions parsed =
        new MappingOptions(
            objective,
            most == null ? null : most.intValue(),
            options.parsed("mapping", Path::of),
            options.isOn("remap"));
    if (parsed.file != null && (objective != null || most != null || parsed.remap)) {
      throw new BadInputException(
          "--mapping gives every neuron its place, so --objective, --max-cores and --remap cannot"
              + " apply");
    }
    return parsed;
  }

  /** The mapping before any search. {@code own} is the one in the model's file. */
  public Mapping first(Network network, @Nullable Mapping own, Chip chip) {
    if (file != null) {
      return new HardwareUnitTable(network, own)
          .apply(MappingFile.read(file, network))
          .checked(network, chip);
    } else if (own == null || remap) {
      return new HardwareUnitTable(network, own).apply(PlainMapper.map(network, chip));
    }
    return own;
  }

  /** What to search for, given that first mapping; null to keep it. */
  public @Nullable Objective search(Mapping first) {
    return objective == null && mostCores != null && first.cores() > mostCores
        ? Objective.ENERGY
        : objective;
  }
}
