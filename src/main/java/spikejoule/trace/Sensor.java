package spikejoule.trace;

import java.util.List;
import spikejoule.support.BadInputException;

/** The camera that a network's input shape stands for: two polarities by height by width. */
record Sensor(int width, int height) {
  /** A flat input is taken as a square sensor. */
  static Sensor of(InputFormat format) {
    List<Integer> axes = format.axes();
    if (axes.size() == 3 && axes.get(0) == 2) {
      return new Sensor(axes.get(2), axes.get(1));
    }
    int side = (int) Math.round(Math.sqrt(format.size() / 2.0));
    if (axes.contains(format.size()) && 2 * side * side == format.size()) {
      return new Sensor(side, side);
    }
    throw new BadInputException(
        "a camera recording needs a model whose input has the shape (2, height, width), or that"
            + " flattened for a square sensor, but this model's is "
            + InputFormat.text(axes));
  }

  /** OFF is channel 0 and ON is channel 1, as in tonic. */
  int index(int x, int y, int polarity) {
    return (polarity * height + y) * width + x;
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
