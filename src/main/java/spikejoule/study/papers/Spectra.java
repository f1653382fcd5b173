package spikejoule.study.papers;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** Computes the spectra of sampled signals. Frequencies are in cycles a step, up to one half. */
final class Spectra {
  /** The share of the power that lies up to the critical frequency. */
  private static final double SIGNIFICANT = 0.7;

  private Spectra() {}

  /** The transform of a signal less its mean, as real and imaginary parts in turn. */
  static double[] transform(double[] signal) {
    double mean = DoubleStream.of(signal).average().orElse(0);
    double[] both = new double[2 * signal.length];
    IntStream.range(0, signal.length).forEach(t -> both[2 * t] = signal[t] - mean);
    new DoubleFFT_1D(signal.length).complexForward(both);
    return both;
  }

  /** The power at k / length, for k from 1 to half the length. */
  static double[] power(double[] signal) {
    double[] both = transform(signal);
    return IntStream.rangeClosed(1, signal.length / 2)
        .mapToDouble(
            k -> (both[2 * k] * both[2 * k] + both[2 * k + 1] * both[2 * k + 1]) / signal.length)
        .toArray();
  }

  /** NaN for a signal that never changes. */
  static double criticalFrequency(double[] signal) {
    double[] power = power(signal);
    double wanted = SIGNIFICANT * DoubleStream.of(power).sum();
    double sum = 0;
    for (int k = 0; k < power.length && wanted > 0; k++) {
      sum += power[k];
      if (sum >= wanted) {
        return (k + 1.0) / signal.length;
      }
    }
    return Double.NaN;
  }
}
