package spikejoule.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import spikejoule.Result;
import spikejoule.support.Words;

/** Says in words how a run's layers compared with the framework's. */
final class CheckSummary {
  private CheckSummary() {}

  /** The agreement of the layers that passed, and then any that failed or showed nothing. */
  static List<String> lines(Result.Check check) {
    List<Result.CheckedLayer> passed =
        check.layers().stream().filter(Result.CheckedLayer::passed).toList();
    List<String> agreement = new ArrayList<>();
    List<Result.CheckedLayer> spiking = passed.stream().filter(CheckSummary::spikes).toList();
    if (!spiking.isEmpty()) {
      agreement.add(difference(spiking));
    }
    List<Result.CheckedLayer> graded = passed.stream().filter(layer -> !spikes(layer)).toList();
    if (!graded.isEmpty()) {
      agreement.add(difference(graded));
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        Words.count(check.layers().size(), "layer")
            + " against the framework on "
            + Words.count(check.samples(), "sample")
            + " ("
            + check.batches()
            + (check.batches() == 1 ? " batch)" : " batches)")
            + (agreement.isEmpty()
                ? ""
                : passed.size() == check.layers().size()
                    ? ": "
                    : "; in the " + passed.size() + " that passed, ")
            + String.join(", and ", agreement));
    List<String> remarks = new ArrayList<>();
    for (Result.CheckedLayer layer : check.layers()) {
      if (!layer.passed()) {
        remarks.add(
            "'" + layer.name() + "' failed (" + difference(List.of(layer)) + ") and is recorded");
      } else if (layer.expected() == 0) {
        remarks.add("'" + layer.name() + "' was silent, so nothing was shown of it");
      }
    }
    if (!remarks.isEmpty()) {
      lines.add(String.join("; ", remarks));
    }
    return lines;
  }

  private static boolean spikes(Result.CheckedLayer layer) {
    return layer.kind().equals("spikes");
  }

  /** The layers must be of one kind. */
  private static String difference(List<Result.CheckedLayer> layers) {
    double expected = layers.stream().mapToDouble(Result.CheckedLayer::expected).sum();
    double differing = layers.stream().mapToDouble(Result.CheckedLayer::differing).sum();
    if (spikes(layers.get(0))) {
      return String.format(
          Locale.ROOT, "%,.0f of %,.0f spikes differ", Math.ceil(differing), expected);
    } else if (differing == 0) {
      return "the voltages are equal";
    }
    return expected == 0
        ? "the voltages differ"
        : String.format(Locale.ROOT, "the voltages differ by %.2g %%", 100 * differing / expected);
  }
}
