package spikejoule.study;

import java.util.List;

/**
 * A chip's unit costs, fitted to measured runs. Errors are relative.
 *
 * @param heldOutError the mean size of each run's error under a fit to the others
 * @param factor the common factor on the old prices of the costs that the runs cannot identify
 */
public record Calibration(
    String base,
    List<Fitted> costs,
    double factor,
    List<Run> runs,
    double heldOutError,
    double baseError,
    List<String> warnings) {

  /** One cost, in joules, or for {@code time_s} in watts. {@code count} is what it multiplies. */
  public record Fitted(
      String count, double before, double after, double standardError, boolean identified) {}

  /** One measured run, and what the fit and a fit without it give. */
  public record Run(String name, double measuredJ, double fittedJ, double heldOutJ) {}
}
