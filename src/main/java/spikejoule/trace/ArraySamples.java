package spikejoule.trace;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Packet;
import spikejoule.support.SpikeBuffer;

/** The samples of an array of [steps, input] or [samples, steps, input], read one at a time. */
final class ArraySamples implements Iterator<Sample> {
  private final Member member;
  private final NpyReader reader;
  private final int inputs;
  private final boolean batched;
  private final boolean still;
  private final long samples;
  private final int steps;
  private long sample;

  ArraySamples(Member member, NpyReader reader, InputFormat format) {
    this.member = member;
    this.reader = reader;
    this.inputs = format.size();
    List<Long> shape = reader.shape();
    int leading = leadingAxes(shape, format);
    still = format.still();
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
        boolean matches =
            exact
                ? rest.equals(shaped) || rest.equals(flat)
                : squeeze(rest).equals(squeeze(shaped)) || flattensTo(rest, shaped);
        if (matches) {
          return leading;
        }
      }
    }
    String input = InputFormat.text(format.axes());
    throw new BadInputException(
        "the array's shape is "
            + InputFormat.text(shape)
            + ", and the model needs "
            + (format.still()
                ? "[input] or [samples, input] with --encode"
                : "[steps, input] or [samples, steps, input]")
            + ", where input is "
            + (format.axes().size() == 1 ? "" : input + " or ")
            + format.size()
            + " values");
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
    Packet values = BadInputException.within(member.place() + index, this::read);
    return new Sample(
        member.name() + index, member.label(), warnings -> new SparseFrames(values, still));
  }

  private Packet read() throws IOException {
    SpikeBuffer values = new SpikeBuffer(Math.min(steps, 1024), 0, false);
    for (int step = 0; step < steps; step++) {
      for (int index = 0; index < inputs; index++) {
        float value = (float) reader.next();
        if (!Float.isFinite(value)) {
          throw new BadInputException("step " + step + ", input " + index + " is " + value);
        } else if (value != 0) {
          values.add(index, value);
        }
      }
      values.endStep();
      Limit.EVENTS.check(values.words());
    }
    return values.packet();
  }
}
