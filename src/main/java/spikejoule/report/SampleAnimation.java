package spikejoule.report;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.collections.LongArrayList;
import spikejoule.cost.StepCost;
import spikejoule.cost.TimeBreakdown;
import spikejoule.network.Network;
import spikejoule.network.Shape;

/**
 * Records a run's first sample step by step, and thins it as it grows so that a page can hold it.
 */
public final class SampleAnimation implements Consumer<StepCost> {
  private static final int MOST_FRAMES = 600;
  private static final int MOST_DOTS = 40_000;
  private static final int MOST_LAYERS = 24;

  /** Some consecutive steps. {@code seconds} is how long the chip was powered. */
  public record Frame(
      long steps, double seconds, double dynamicJ, double staticJ, TimeBreakdown time) {
    Frame plus(Frame other) {
      return new Frame(
          steps + other.steps,
          seconds + other.seconds,
          dynamicJ + other.dynamicJ,
          staticJ + other.staticJ,
          time.plus(other.time));
    }
  }

  /** A layer's spikes as pairs of step and neuron. Each dot stands for {@code thinning} spikes. */
  public record Raster(String name, int neurons, long thinning, List<Long> dots) {}

  private final List<Frame> frames = new ArrayList<>();
  private final List<LayerSpikes> layers = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private final int dotsEach;
  private long stepsPerFrame = 1;

  public SampleAnimation(Network network) {
    int shown = Math.min(MOST_LAYERS, network.populations().size());
    for (int p = Network.INPUT; p < shown; p++) {
      Shape shape = p == Network.INPUT ? network.input() : network.population(p).shape();
      layers.add(new LayerSpikes(network.name(p), shape));
    }
    dotsEach = MOST_DOTS / layers.size();
  }

  @Override
  public void accept(StepCost step) {
    if (step.sample() > 0) {
      return;
    }
    Frame frame =
        new Frame(
            1, step.poweredSeconds(), step.breakdown().joules(), step.staticJoules(), step.time());
    if (step.step() == MOST_FRAMES * stepsPerFrame) {
      List<Frame> joined =
          IntStream.range(0, MOST_FRAMES / 2)
              .mapToObj(i -> frames.get(2 * i).plus(frames.get(2 * i + 1)))
              .toList();
      frames.clear();
      frames.addAll(joined);
      stepsPerFrame *= 2;
    }
    frames.add(
        step.step() % stepsPerFrame == 0 ? frame : frames.remove(frames.size() - 1).plus(frame));
    step.detail()
        .forEach(
            (layer, neuron) -> {
              if (layer + 1 < layers.size()) {
                layers.get(layer + 1).add(step.step(), neuron);
              }
            });
  }

  List<Frame> frames() {
    return frames;
  }

  List<Raster> rasters() {
    return layers.stream()
        .map(dots -> new Raster(dots.name, dots.shape.size(), dots.thinning, dots.kept))
        .toList();
  }

  private final class LayerSpikes {
    final String name;
    final Shape shape;
    LongArrayList kept = new LongArrayList();
    long thinning = 1;

    LayerSpikes(String name, Shape shape) {
      this.name = name;
      this.shape = shape;
    }

    void add(long step, int neuron) {
      if (random.nextLong(thinning) == 0) {
        kept.addLong(step);
        kept.addLong(shape.index(neuron));
      }
      if (kept.size() > 2 * dotsEach) {
        LongArrayList half = new LongArrayList();
        for (int i = 0; i < kept.size(); i += 2) {
          if (random.nextBoolean()) {
            half.addLong(kept.getLong(i));
            half.addLong(kept.getLong(i + 1));
          }
        }
        kept = half;
        thinning *= 2;
      }
    }
  }
}
