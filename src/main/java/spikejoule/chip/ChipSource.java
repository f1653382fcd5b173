package spikejoule.chip;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chip as the user names it: a preset or a file. The file is read once, when it is first needed,
 * so that a worker can hold the name before it has the file. Thread-safe.
 */
public final class ChipSource {
  private final String name;
  private @Nullable Chip chip;
  private @Nullable List<Path> files;

  public ChipSource(String name) {
    this.name = name;
  }

  public boolean isPreset() {
    return Chips.isPreset(name);
  }

  public synchronized Chip chip() {
    if (chip == null) {
      chip = Chips.load(name);
    }
    return chip;
  }

  /** The files that it is read from: its own, and those that it extends. */
  public synchronized List<Path> files() {
    if (files == null) {
      files = Chips.files(name);
    }
    return files;
  }

  /** The name as it was given. */
  @Override
  public String toString() {
    return name;
  }
}
