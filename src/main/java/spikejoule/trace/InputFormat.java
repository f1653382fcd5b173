package spikejoule.trace;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;

/**
 * What a network expects of its input.
 *
 * @param axes the shape of one step, channels first
 * @param binMicros how much of a recording makes one step
 * @param steps the length to cut or pad every sample to
 * @param still whether an array holds one frame a sample, which is repeated at every step
 * @param transform is applied to every input at every step, zeros included
 */
public record InputFormat(
    List<Integer> axes,
    long binMicros,
    @Nullable Long steps,
    boolean still,
    @Nullable DoubleUnaryOperator transform) {
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,12}(?:\\.\\d*)?|\\.\\d+) *(us|µs|ms|s)");

  public int size() {
    return axes.stream().reduce(1, (a, b) -> a * b);
  }

  static String text(List<? extends Number> axes) {
    return axes.stream().map(String::valueOf).collect(Collectors.joining(", ", "(", ")"));
  }

  /** Reads a bin width such as {@code 1ms}, {@code 500us} or {@code 0.01s}. */
  public static long micros(String duration) {
    Matcher parts = DURATION.matcher(duration.strip().toLowerCase(Locale.ROOT));
    if (parts.matches()) {
      int power =
          switch (parts.group(2)) {
            case "s" -> 6;
            case "ms" -> 3;
            default -> 0;
          };
      BigDecimal micros = new BigDecimal(parts.group(1)).scaleByPowerOfTen(power);
      if (micros.signum() > 0 && micros.stripTrailingZeros().scale() <= 0) {
        return micros.longValue();
      }
    }
    throw new BadInputException(
        "--bin: expected a whole number of microseconds with a unit, such as 1ms or 500us, and"
            + " found '"
            + duration
            + "'");
  }
}
