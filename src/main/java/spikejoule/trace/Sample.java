package spikejoule.trace;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One inference's input. It is read only when it is opened, which any thread may do.
 *
 * @param label the name of its folder, if it came from one
 */
public record Sample(String name, @Nullable String label, Opener opener) {
  /** Reads the sample, and tells {@code warnings} of anything odd in it. */
  public interface Opener {
    Frames open(Consumer<String> warnings);
  }
}
