package spikejoule.trace.event;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import spikejoule.option.Options;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;

/** A size in pixels. A cochlea's channels are one row. */
public record Sensor(int width, int height) {
  static final Sensor DVS128 = new Sensor(128, 128);
  static final Sensor DAVIS240 = new Sensor(240, 180);
  static final Sensor DAVIS346 = new Sensor(346, 260);
  static final Sensor VGA = new Sensor(640, 480);

  private static final Pattern SIZE = Pattern.compile("(\\d{1,9}) *[xX,] *(\\d{1,9})");
  private static final Pattern CAMERA = Pattern.compile("dvs128|tmpdiff128|davis(240|346|640)");

  public Sensor {
    if (width < 1 || height < 1 || width > Events.COLUMNS || height > Events.ROWS) {
      throw new BadInputException("no sensor has " + width + "x" + height + " pixels");
    }
    Limit.PIXELS.check((double) width * height);
  }

  /** Reads {@code 640x480}. */
  public static Sensor parse(String text) {
    Matcher size = SIZE.matcher(text.strip());
    if (!size.matches()) {
      throw Options.expected("a size such as 640x480", text);
    }
    return new Sensor(Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)));
  }

  /** The size of the camera that a text names, if it is a known one. */
  static @Nullable Sensor named(String text) {
    Matcher camera = CAMERA.matcher(text.toLowerCase(Locale.ROOT));
    if (!camera.find()) {
      return null;
    }
    return switch (Objects.requireNonNullElse(camera.group(1), "")) {
      case "240" -> DAVIS240;
      case "346" -> DAVIS346;
      case "640" -> VGA;
      default -> DVS128;
    };
  }

  public int pixels() {
    return width * height;
  }

  public Sensor swapped() {
    return new Sensor(height, width);
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
