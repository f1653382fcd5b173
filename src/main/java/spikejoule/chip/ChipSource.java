package spikejoule.chip;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chip as the user names it: a preset or a file. The file is read once, when it is first needed,
 * so that a worker can hold the name before it has the file. Thread-safe.
 */
public final class ChipSource {
  private final String name;
  private @Nullable Chip chip;
  private List<Path> files = List.of();

  public ChipSource(String name) {
    this.name = name;
  }

  public boolean isPreset() {
    return Chips.isPreset(name);
  }

  public synchronized Chip chip() {
    if (chip == null) {
      List<Path> read = new ArrayList<>();
      chip = isPreset() ? Chips.load(name) : Chips.load(name, read);
      files = List.copyOf(read);
    }
    return chip;
  }

  /** The files that it is read from: its own, and those that it extends. */
  public synchronized List<Path> files() {
    if (!isPreset()) {
      chip();
    }
    return files;
  }

  /** The name as it was given. */
  @Override
  public String toString() {
    return name;
  }
}
