package spikejoule.trace;

import org.jspecify.annotations.Nullable;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;

/**
 * The values that the input or one layer had in one sample of a {@link Capture}, apart from zeros.
 *
 * @param place how errors name it
 * @param still whether only the first step is held, which repeats in every step
 * @param positions each is step * size + index, unsigned and rising, with the index in C order
 * @param values null if every value is 1
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Channel(
    String place, int steps, boolean still, int[] positions, float @Nullable [] values) {

  /**
   * The steps that are held, for a layer of {@code size} neurons, with indices as addresses and
   * each value multiplied by {@code scale}.
   */
  public Packet packet(int size, double scale) {
    int held = still ? 1 : steps;
    SpikeBuffer buffer = new SpikeBuffer(Math.min(held, 1024), positions.length, false);
    int word = 0;
    long previous = -1;
    for (long first = 0; buffer.steps() < held; first += size) {
      for (; word < positions.length && position(word) < first + size; word++) {
        float value = (float) (scale * (values == null ? 1 : values[word]));
        if (position(word) <= previous) {
          throw new BadInputException(place + ": position " + position(word) + " is out of order");
        }
        previous = position(word);
        if (!Float.isFinite(value)) {
          throw new BadInputException(
              place
                  + ": step "
                  + buffer.steps()
                  + ", index "
                  + (previous - first)
                  + " is "
                  + value);
        } else if (value != 0) {
          buffer.add((int) (previous - first), value);
        }
      }
      buffer.endStep();
    }
    if (word < positions.length) {
      throw new BadInputException(
          place
              + ": position "
              + position(word)
              + " lies beyond "
              + Words.count(held, "step")
              + " of "
              + Words.count(size, "value"));
    }
    return buffer.packet();
  }

  private long position(int word) {
    return Integer.toUnsignedLong(positions[word]);
  }
}
