package spikejoule.run;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.UpdateMode;
import spikejoule.cost.LatencyMethod;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Projection;
import spikejoule.neuron.EventDrivenKernel;
import spikejoule.neuron.UpdateSchedule;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;
import spikejoule.trace.Binning;

/** Decides how a chip runs a network: by the clock, by its input or event by event. */
final class ModeSelection {
  private ModeSelection() {}

  /** The mode that was asked for, or else the chip's own if the network can run in it. */
  static UpdateMode choose(
      Network network, Chip chip, Settings settings, Consumer<String> warnings) {
    UpdateMode asked = settings.run().mode();
    UpdateMode mode = asked == null ? chip.capabilities().ownMode() : asked;
    String obstacle = mode == UpdateMode.EVENT ? obstacle(network, settings) : null;
    if (obstacle == null) {
      return mode;
    } else if (asked != null) {
      throw new BadInputException("--mode event: " + obstacle);
    }
    warnings.accept(
        "ran in input mode, because " + chip.name() + " is event-driven and " + obstacle);
    return UpdateMode.INPUT;
  }

  private static @Nullable String obstacle(Network network, Settings settings) {
    Population recorded = CaptureRules.firstRecorded(network);
    if (recorded != null) {
      return "layer '" + recorded.name() + "' needs steps: it is recorded in steps";
    }
    for (Population layer : network.populations()) {
      String own = EventDrivenKernel.obstacle(layer.model(), layer.size());
      if (own != null) {
        return "layer '" + layer.name() + "' needs steps: " + own;
      }
    }
    for (Projection projection : network.projections()) {
      String layer = "layer '" + network.name(projection.target()) + "' needs steps: ";
      if (projection.feedback() || projection.synapses().runs().longestDelay() > 0) {
        return layer + (projection.feedback() ? "it is in a cycle" : "its synapses have delays");
      } else if (!projection.hasSynapses()) {
        return layer + "its input is a bias";
      }
    }
    if (settings.hasWindows() || settings.run().latency() == LatencyMethod.MESH) {
      return (settings.hasWindows() ? "a replay by windows" : "--latency mesh") + " needs steps";
    }
    Binning.Mode binning = settings.input().binning().mode();
    return binning == Binning.Mode.BIN ? null : "--" + Words.of(binning) + " needs steps";
  }

  /** When the simulator must update neurons for one simulation to serve all of these modes. */
  static UpdateSchedule updateSchedule(Set<UpdateMode> modes) {
    if (modes.size() > 1) {
      return UpdateSchedule.BOTH;
    }
    return switch (modes.iterator().next()) {
      case CLOCK -> UpdateSchedule.EVERY_STEP;
      case INPUT -> UpdateSchedule.ON_INPUT;
      case EVENT -> UpdateSchedule.PER_EVENT;
    };
  }
}
