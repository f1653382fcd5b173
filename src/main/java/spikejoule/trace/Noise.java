package spikejoule.trace;

import java.util.Objects;
import java.util.SplittableRandom;
import spikejoule.option.Options;
import spikejoule.option.Parsers;
import spikejoule.support.BadInputException;
import spikejoule.support.Limit;
import spikejoule.support.Words;

/**
 * Noise on the input. Gaussian and impulse noise follow Algorithm 2 of Chowdhury, Lee and Roy,
 * "Towards Understanding the Effect of Leak in Spiking Neural Networks": drawn afresh for every
 * input in every step, and added before the encoding (their scenario 1) or to its spikes (scenario
 * 2). The paper does not give its impulses' size; here they are +1 or -1.
 *
 * @param amount the standard deviation, or the chance of an impulse
 * @param backgroundHertz the rate of extra Poisson spikes on each input
 */
record Noise(Kind kind, double amount, Stage stage, double backgroundHertz) {
  enum Kind {
    GAUSSIAN,
    IMPULSE
  }

  enum Stage {
    BEFORE,
    AFTER
  }

  static Noise parse(Options options, boolean encoded) {
    String word = options.text("noise", "gaussian:0");
    String[] parts = word.split(":", -1);
    Kind kind = Words.choose(Kind.class, "--noise", parts[0]);
    double amount =
        BadInputException.within(
            "--noise", () -> parts.length == 2 ? Parsers.number(parts[1]) : -1);
    if (amount < 0 || (kind == Kind.IMPULSE && amount > 1)) {
      throw Parsers.expected("gaussian:SIGMA, or impulse:CHANCE from 0 to 1", word).in("--noise");
    }
    Stage stage = options.choice("noise_at", encoded ? Stage.BEFORE : Stage.AFTER);
    if (stage == Stage.BEFORE && !encoded) {
      throw new BadInputException("--noise-at before needs --encode");
    }
    double background =
        Objects.requireNonNullElse(options.parsed("background", Parsers::number), 0.0);
    if (background < 0) {
      throw new BadInputException("--background: a rate cannot be below 0");
    }
    return new Noise(kind, amount, stage, background);
  }

  boolean isNone() {
    return amount == 0 && backgroundHertz == 0;
  }

  /** The frames with the noise, if it belongs at this stage. */
  Frames add(Stage now, Frames frames, int size, SplittableRandom random) {
    if (now != stage || amount == 0) {
      return frames;
    } else if (kind == Kind.GAUSSIAN) {
      return frames.mapEach(size, true, x -> x + amount * random.nextGaussian());
    }
    return frames.mapEach(
        size,
        true,
        x -> {
          double draw = random.nextDouble();
          return draw >= amount ? x : draw < amount / 2 ? x - 1 : x + 1;
        });
  }

  /** One Poisson process runs along the inputs, so the work goes with the spikes that it makes. */
  Frames addBackground(Frames frames, int size, Binning binning, SplittableRandom random) {
    if (backgroundHertz == 0) {
      return frames;
    }
    double mean = backgroundHertz * binning.micros("--background") / 1e6;
    Limit.EVENTS.check(mean * size, "--background");
    return frames.map(
        size,
        frames.graded(),
        frame -> {
          for (double at = random.nextExponential() / mean;
              at < size;
              at += random.nextExponential() / mean) {
            frame[(int) at] = binning.binary() ? 1 : frame[(int) at] + 1;
          }
        });
  }
}
