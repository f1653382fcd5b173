package spikejoule.trace;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import spikejoule.io.NpyReader;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.BadInputException;
import spikejoule.support.Heap;
import spikejoule.support.Limit;

/** The samples of an array of [steps, input] or [samples, steps, input], read one at a time. */
final class ArraySamples implements Iterator<Sample> {
  private final InputEntry entry;
  private final NpyReader reader;
  private final int inputs;
  private final boolean batched;
  private final boolean still;
  private final long samples;
  private final int steps;
  private final double scale;
  private final boolean probabilities;
  private long sample;
  private boolean clipped;

  ArraySamples(
      InputEntry entry, NpyReader reader, InputFormat format, Consumer<String> assumptions) {
    this.entry = entry;
    this.reader = reader;
    this.inputs = format.size();
    List<Long> shape = reader.shape();
    int leading = leadingAxes(shape, format);
    still = format.still();
    Encoding encoding = format.options().encoding();
    Double given = format.options().scale();
    probabilities = encoding != null && encoding.spikes();
    boolean bytes = reader.header().fields().get(0).kind() == 'u' && reader.width() == 1;
    boolean pixels = probabilities && given == null && bytes;
    scale = pixels ? 1.0 / 255 : Objects.requireNonNullElse(given, 1.0);
    if (pixels) {
      assumptions.accept("bytes divided by 255 (--scale)");
    }
    batched = leading == (still ? 1 : 2);
    samples = batched ? shape.get(0) : 1;
    Limit.SAMPLES.check(samples);
    long length = still ? 1 : shape.get(leading - 1);
    Limit.ARRAY_VALUES.check(length);
    steps = (int) length;
    if (samples == 0 || steps == 0) {
      throw new BadInputException("the array is empty: its shape is " + InputFormat.text(shape));
    }
  }

  /** How many axes come before the input's own. */
  private static int leadingAxes(List<Long> shape, InputFormat format) {
    List<Long> shaped = format.axes().stream().map(Long::valueOf).toList();
    List<Long> flat = List.of((long) format.size());
    int fewest = format.still() ? 0 : 1;
    for (boolean exact : new boolean[] {true, false}) {
      for (int leading = fewest; leading <= Math.min(fewest + 1, shape.size()); leading++) {
        List<Long> rest = shape.subList(leading, shape.size());
        boolean same = rest.equals(shaped) || rest.equals(flat);
        if (exact ? same : squeeze(rest).equals(squeeze(shaped)) || flattensTo(rest, shaped)) {
          return leading;
        }
      }
    }
    String axes = format.axes().size() == 1 ? "" : InputFormat.text(format.axes()) + " or ";
    String needed =
        format.still()
            ? "[input] or [samples, input] with --encode"
            : "[steps, input] or [samples, steps, input]";
    throw new BadInputException(
        "the array's shape is %s, and the model needs %s, where input is %s%s values"
            .formatted(InputFormat.text(shape), needed, axes, format.size()));
  }

  /** Frames such as (2, 34, 34) suit a model that takes their 2312 values flat. */
  private static boolean flattensTo(List<Long> rest, List<Long> shaped) {
    List<Long> flat = squeeze(shaped);
    return flat.size() == 1
        && rest.size() <= 3
        && flat.get(0).equals(rest.stream().reduce(1L, (a, b) -> a * b));
  }

  private static List<Long> squeeze(List<Long> axes) {
    return axes.stream().filter(axis -> axis != 1).toList();
  }

  long count() {
    return samples;
  }

  @Override
  public boolean hasNext() {
    return sample < samples;
  }

  @Override
  public Sample next() {
    String index = batched ? "[" + sample + "]" : "";
    sample++;
    clipped = false;
    Packet values = BadInputException.within(entry.place() + index, this::read);
    boolean warn = clipped;
    return new Sample(
        entry.name() + index,
        entry.label(),
        warnings -> {
          if (warn) {
            warnings.accept(
                entry.place()
                    + ": values outside 0 to 1 were clipped by --encode; --scale brings them in");
          }
          return new SparseFrames(values, still);
        });
  }

  private Packet read() throws IOException {
    SpikeBuffer values = new SpikeBuffer(Math.min(steps, 1024), 0, false);
    for (int step = 0; step < steps; step++) {
      for (int index = 0; index < inputs; index++) {
        float value = (float) (scale * reader.next());
        clipped |= probabilities && (value < 0 || value > 1);
        if (!Float.isFinite(value)) {
          throw new BadInputException("step " + step + ", input " + index + " is " + value);
        } else if (value != 0) {
          values.add(index, value);
        }
      }
      values.endStep();
      Limit.EVENTS.check(values.words());
      Heap.checkHalf(3L * (Long.BYTES * (long) values.words() + Integer.BYTES * (long) step));
    }
    return values.packet();
  }
}
