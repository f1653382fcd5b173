package spikejoule.trace;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a network expects of its input.
 *
 * @param axes the shape of one step, channels first
 * @param steps the length to cut or pad every sample to
 * @param transform is applied to every input at every step, zeros included
 */
public record InputFormat(
    List<Integer> axes,
    @Nullable Long steps,
    InputOptions options,
    @Nullable DoubleUnaryOperator transform) {
  public int size() {
    return axes.stream().reduce(1, (a, b) -> a * b);
  }

  /** The same for a second pass, which nobody watches. */
  public InputFormat unpaced() {
    return new InputFormat(
        axes,
        steps,
        new InputOptions(
            options.read(),
            options.filters(),
            options.fit(),
            options.binning(),
            options.encoding(),
            options.scale(),
            options.noise(),
            options.labels(),
            options.whole(),
            false,
            options.seed()),
        transform);
  }

  /** Whether an array holds one frame a sample, and no steps. */
  boolean still() {
    return options.encoding() != null;
  }

  static String text(List<? extends Number> axes) {
    return axes.stream().map(String::valueOf).collect(Collectors.joining(", ", "(", ")"));
  }
}
