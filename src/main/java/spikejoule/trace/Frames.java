package spikejoule.trace;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** One sample's input, a step at a time. Not thread-safe. */
public interface Frames {
  /** Takes one non-zero input, by its index in C order. */
  interface Sink {
    void accept(int index, float value);
  }

  /** Whether the values are real numbers, each one graded spike, and not counts of spikes. */
  boolean graded();

  boolean hasNext();

  /** Gives the next step's inputs in ascending order of index. */
  void next(Sink sink);

  /** These frames with a function applied to each of their {@code size} inputs. */
  default Frames map(int size, DoubleUnaryOperator function) {
    Frames inner = this;
    float[] frame = new float[size];
    return new Frames() {
      @Override
      public boolean graded() {
        return true;
      }

      @Override
      public boolean hasNext() {
        return inner.hasNext();
      }

      @Override
      public void next(Sink sink) {
        Arrays.fill(frame, 0);
        inner.next((index, value) -> frame[index] = value);
        for (int index = 0; index < size; index++) {
          float value = (float) function.applyAsDouble(frame[index]);
          if (value != 0) {
            sink.accept(index, value);
          }
        }
      }
    };
  }

  /** Exactly {@code steps} steps: these frames cut short, or followed by silence. */
  default Frames fit(long steps) {
    Frames inner = this;
    return new Frames() {
      private long left = steps;

      @Override
      public boolean graded() {
        return inner.graded();
      }

      @Override
      public boolean hasNext() {
        return left > 0;
      }

      @Override
      public void next(Sink sink) {
        left--;
        if (inner.hasNext()) {
          inner.next(sink);
        }
      }
    };
  }
}
