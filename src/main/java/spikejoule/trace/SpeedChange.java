package spikejoule.trace;

import java.util.SplittableRandom;
import org.agrona.collections.IntArrayList;
import spikejoule.option.Parsers;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * The same spikes, played faster or slower. Each gets a random time within its own step, and falls
 * into the step that this time, divided by the speed, lies in.
 */
final class SpeedChange extends Frames.Filter {
  private static final double FASTEST = 1024;

  private final double speed;
  private final SplittableRandom random;
  private final int[] counts;

  /** The spikes of the last step read that are still to come, by index. */
  private final IntArrayList waiting = new IntArrayList();

  /** How far the input has been played, in its own steps, and how many have been read. */
  private double played;

  private long read;
  private long step;

  SpeedChange(Frames frames, int size, double speed, SplittableRandom random) {
    super(frames);
    if (frames.graded()) {
      throw new BadInputException("--speed takes spikes, and the input holds real values");
    }
    this.speed = speed;
    this.random = random;
    counts = new int[size];
  }

  static double parse(String text) {
    double speed = Parsers.positive(text);
    if (speed > FASTEST || speed < 1 / FASTEST) {
      throw new BadInputException("must be from 1/1024 to 1024, and is " + Words.number(speed));
    }
    return speed;
  }

  @Override
  public boolean hasNext() {
    return played < read || inner.hasNext();
  }

  @Override
  public void next(Sink sink) {
    double end = ++step * speed;
    while (played < end && hasNext()) {
      if (played == read) {
        read++;
        inner.next(this::hold);
      }
      double until = Math.min(end, (double) read);
      release((until - played) / (read - played));
      played = until;
    }
    for (int index = 0; index < counts.length; index++) {
      if (counts[index] > 0) {
        sink.accept(index, counts[index]);
        counts[index] = 0;
      }
    }
  }

  private void hold(int index, float count) {
    Limit.EVENTS.check(waiting.size() + (double) count, "--speed");
    for (int spike = 0; spike < count; spike++) {
      waiting.addInt(index);
    }
  }

  private void release(double chance) {
    for (int i = waiting.size() - 1; i >= 0; i--) {
      if (random.nextDouble() < chance) {
        counts[waiting.fastUnorderedRemove(i)]++;
      }
    }
  }
}
