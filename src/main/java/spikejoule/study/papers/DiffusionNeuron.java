package spikejoule.study.papers;

import org.hipparchus.complex.Complex;

/**
 * A neuron in continuous time: dv = (mean - v / tau) dt + sigma dW, which fires at 1 and resets to
 * 0.
 *
 * <p>Its coherence is Equation 5 of Chowdhury, Lee and Roy. The parabolic cylinder functions there
 * are the transform f(v) of the time to the threshold, which obeys D f'' + (mean - v / tau) f' + i
 * w f = 0 with D = sigma^2 / 2. Integrating that equation gives them, and serves an infinite tau
 * too.
 */
record DiffusionNeuron(double tau, double mean, double sigma) {
  private static final int STEPS_A_UNIT = 20_000;

  private double spread() {
    return sigma * sigma / 2;
  }

  private double drift(double v) {
    return mean - v / tau;
  }

  /** Far enough below the reset for the starting guess to be forgotten. */
  private int stepsBelow() {
    return (int)
            (STEPS_A_UNIT
                * Math.min(50, Math.min(20 * spread() / mean, 8 * Math.sqrt(spread() * tau))))
        + 1;
  }

  /** Spikes a step. The time taken for each unit of voltage, h, obeys D h' + drift h = 1. */
  double rate() {
    double dv = 1.0 / STEPS_A_UNIT;
    double h = 1 / drift(-stepsBelow() * dv);
    double time = 0;
    for (int i = -stepsBelow(); i < STEPS_A_UNIT; i++) {
      double damping = drift((i + 0.5) * dv) * dv / (2 * spread());
      double next = (h * (1 - damping) + dv / spread()) / (1 + damping);
      time += i < 0 ? 0 : (h + next) / 2 * dv;
      h = next;
    }
    return 1 / time;
  }

  double coherence(double cyclesAStep) {
    double omega = 2 * Math.PI * cyclesAStep;
    double dv = 1.0 / STEPS_A_UNIT;
    Complex source = new Complex(0, omega);
    // g = f' / f obeys D (g' + g^2) + drift g + i w = 0, and begins where g' = 0.
    double first = drift(-stepsBelow() * dv);
    Complex g =
        source
            .multiply(-4 * spread())
            .add(first * first)
            .sqrt()
            .subtract(first)
            .divide(2 * spread());
    Complex atReset = g;
    Complex integral = Complex.ZERO;
    for (int i = -stepsBelow(); i < STEPS_A_UNIT; i++) {
      double pull = drift((i + 0.5) * dv) / spread();
      Complex slope = g.multiply(g.add(pull)).add(source.divide(spread())).negate();
      Complex change = slope.multiply(dv).divide(g.add(pull / 2).multiply(dv).add(1));
      atReset = i == 0 ? g : atReset;
      integral = i < 0 ? integral : integral.add(g.add(change.divide(2)).multiply(dv));
      g = g.add(change);
    }
    Complex ratio = integral.negate().exp();
    double response = g.subtract(atReset.multiply(ratio)).norm();
    return 2
        * spread()
        * rate()
        * response
        * response
        / ((omega * omega + 1 / (tau * tau)) * (1 - ratio.norm() * ratio.norm()));
  }
}
