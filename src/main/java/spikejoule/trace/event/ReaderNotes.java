package spikejoule.trace.event;

import java.util.function.Consumer;

/** Receives the warnings that a reader has about a file, and the assumptions that it made. */
public record ReaderNotes(Consumer<String> warnings, Consumer<String> assumptions) {
  public static final ReaderNotes IGNORED = new ReaderNotes(text -> {}, text -> {});

  public void warn(String text) {
    warnings.accept(text);
  }

  public void assume(String text) {
    assumptions.accept(text);
  }

  /** The same, with a file's name before each warning. */
  public ReaderNotes about(String place) {
    return new ReaderNotes(text -> warn(place + ": " + text), assumptions);
  }
}
