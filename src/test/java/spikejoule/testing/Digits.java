package spikejoule.testing;

import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Stream;

/** The demo's network and recordings, as arguments. */
public final class Digits {
  public static final Path MODEL = Path.of("models/digits.nir");
  public static final Path RECORDINGS = Path.of("traces/digits");
  public static final String OPTIONS = "--like snntorch --bin 10ms --steps 30";

  private Digits() {}

  /** The ten recordings so many times over, each with noise of its own, for any working folder. */
  public static Object[] repeated(int times, Object... more) {
    return Stream.of(
            Stream.of("run", MODEL.toAbsolutePath()),
            Collections.nCopies(times, RECORDINGS.toAbsolutePath()).stream(),
            Stream.of(OPTIONS, "--background 1"),
            Stream.of(more))
        .flatMap(part -> part)
        .toArray();
  }
}
