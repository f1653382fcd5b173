package spikejoule.run;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spikejoule.chip.Chip;
import spikejoule.chip.Mode;
import spikejoule.cost.Latency;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Projection;
import spikejoule.neuron.EventKernel;
import spikejoule.neuron.Visiting;
import spikejoule.support.BadInputException;
import spikejoule.support.Words;
import spikejoule.trace.Binning;

/** Decides how a chip runs a network: by the clock, by its input or event by event. */
final class Modes {
  private Modes() {}

  /** The mode that was asked for, or else the chip's own if the network can run in it. */
  static Mode choose(Network network, Chip chip, Settings settings, Consumer<String> warnings) {
    Mode asked = settings.mode();
    Mode mode = asked == null ? chip.abilities().ownMode() : asked;
    String obstacle = mode == Mode.EVENT ? obstacle(network, settings) : null;
    if (obstacle == null) {
      return mode;
    } else if (asked != null) {
      throw new BadInputException("--mode event: " + obstacle);
    }
    warnings.accept(
        "ran in input mode, because " + chip.name() + " is event-driven and " + obstacle);
    return Mode.INPUT;
  }

  private static @Nullable String obstacle(Network network, Settings settings) {
    for (Population layer : network.populations()) {
      String own = EventKernel.obstacle(layer.model(), layer.size());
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
    if (settings.hasWindows() || settings.latency() == Latency.MESH) {
      return (settings.hasWindows() ? "a replay by windows" : "--latency mesh") + " needs steps";
    }
    Binning.Mode binning = settings.input().binning().mode();
    return binning == Binning.Mode.BIN ? null : "--" + Words.of(binning) + " needs steps";
  }

  /** How the host runs one simulation for all of these modes. */
  static Visiting visiting(Set<Mode> modes) {
    if (modes.size() > 1) {
      return Visiting.BOTH;
    }
    return switch (modes.iterator().next()) {
      case CLOCK -> Visiting.EVERY_STEP;
      case INPUT -> Visiting.ON_INPUT;
      case EVENT -> Visiting.PER_EVENT;
    };
  }
}
