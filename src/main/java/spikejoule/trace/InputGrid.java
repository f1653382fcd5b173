package spikejoule.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;
import spikejoule.trace.event.SensorSize;

/** A network's input as an image: one or two polarity channels, by height, by width. */
public record InputGrid(int channels, SensorSize sensor) {
  /**
   * @param channels how many the recording has
   * @param known its size after fitting, if that is known; it decides how a flat input is seen
   */
  static InputGrid of(List<Integer> axes, int channels, boolean audio, @Nullable SensorSize known) {
    int size = axes.stream().reduce(1, (a, b) -> a * b);
    if (axes.size() == 3 && axes.get(0) <= 2) {
      return new InputGrid(axes.get(0), new SensorSize(axes.get(2), axes.get(1)));
    } else if (audio && size % channels == 0) {
      return new InputGrid(channels, new SensorSize(size / channels, 1));
    } else if (axes.contains(size)) {
      for (int tried : new int[] {channels, 3 - channels}) {
        int side = (int) Math.round(Math.sqrt((double) size / tried));
        if (known != null && tried * known.pixels() == size) {
          return new InputGrid(tried, known);
        } else if (tried * side * side == size) {
          return new InputGrid(tried, new SensorSize(side, side));
        }
      }
    } else if (axes.size() == 2) {
      return new InputGrid(1, new SensorSize(axes.get(1), axes.get(0)));
    }
    String sides = known == null ? "with equal sides" : "of " + known + " pixels";
    throw new BadInputException(
        "the model's input %s is no picture of %s %s;"
                .formatted(InputFormat.text(axes), Words.count(channels, "channel"), sides)
            + " give the recording's size with --sensor, or change it with --crop, --downsample or"
            + " --polarity merge");
  }

  public int size() {
    return channels * sensor.pixels();
  }

  /** OFF is channel 0 and ON is channel 1, as in tonic. */
  public int index(int x, int y, int polarity) {
    return (polarity * sensor.height() + y) * sensor.width() + x;
  }
}
