package spikejoule.chip;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;
import spikejoule.support.Yaml;

/** Finds a chip by a preset's name or a file's path. */
public final class Chips {
  public static final String DEFAULT = "loihi";
  private static final List<String> PRESETS = List.of(DEFAULT);

  private Chips() {}

  public static Chip load(String nameOrFile) {
    String preset = nameOrFile.toLowerCase(Locale.ROOT);
    if (!PRESETS.contains(preset) && !Files.exists(Path.of(nameOrFile))) {
      throw new BadInputException(
          "--chip: no such file, and " + Words.unknown("preset", nameOrFile, PRESETS));
    }
    return BadInputException.within(
        nameOrFile,
        () -> {
          try (InputStream in =
              PRESETS.contains(preset)
                  ? Chips.class.getResourceAsStream("/spikejoule/chip-configs/" + preset + ".yaml")
                  : Files.newInputStream(Path.of(nameOrFile))) {
            Yaml root = Yaml.read(in);
            return root.find("architecture")
                .map(SanaFeArchitecture::parse)
                .orElseGet(() -> ChipFile.parse(root));
          }
        });
  }
}
