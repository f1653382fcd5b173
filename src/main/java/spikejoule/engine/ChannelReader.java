package spikejoule.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import spikejoule.network.Network;
import spikejoule.network.Population;
import spikejoule.network.Shape;
import spikejoule.neuron.NeuronModel;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.BadInputException;
import spikejoule.trace.Channel;
import spikejoule.trace.Frames;
import spikejoule.trace.SparseFrames;

/** Cuts the layers' channels of one captured sample into windows. Not thread-safe. */
public final class ChannelReader {
  private final List<Cursor> cursors = new ArrayList<>();
  private int step;

  /** Reads the channels that {@code frames} has for the layers that are {@code wanted}. */
  public ChannelReader(Network network, Frames frames, Predicate<Population> wanted) {
    for (int p = 0; p < network.populations().size(); p++) {
      Population layer = network.population(p);
      Channel channel = wanted.test(layer) ? frames.channel(layer.name()) : null;
      if (channel != null) {
        cursors.add(new Cursor(p, layer, channel));
      }
    }
  }

  /** The next steps of each channel, by population. A step's neurons are in ascending order. */
  public Map<Integer, Packet> next(int steps) {
    if (cursors.isEmpty()) {
      return Map.of();
    }
    Map<Integer, Packet> packets = new HashMap<>();
    cursors.forEach(cursor -> packets.put(cursor.population, cursor.read(step, steps)));
    step += steps;
    return packets;
  }

  /** Turns one channel's indices into neurons. */
  private static final class Cursor {
    private final int population;
    private final Shape shape;
    private final boolean graded;
    private final boolean still;
    private final Packet indexed;

    // One step's values by neuron, and a bit for each that is set. They sort a step in one pass.
    private final float[] values;
    private final long[] present;

    Cursor(int population, Population layer, Channel channel) {
      this.population = population;
      shape = layer.shape();
      graded = layer.model().output() != NeuronModel.Output.SPIKES;
      still = channel.still();
      indexed = channel.packet(shape.size(), 1);
      values = new float[shape.channels() == 1 ? 0 : shape.size()];
      present = new long[(values.length + 63) / 64];
      if (layer.isRecorded() && !graded && new SparseFrames(indexed, still).graded()) {
        throw new BadInputException(
            channel.place()
                + ": its values are not counts of spikes, and the layer is not 'graded'");
      }
    }

    Packet read(int first, int steps) {
      int words =
          still ? steps * indexed.start(1) : indexed.start(first + steps) - indexed.start(first);
      SpikeBuffer out = new SpikeBuffer(steps, words, graded);
      for (int step = first; step < first + steps; step++) {
        int held = still ? 0 : step;
        if (values.length > 0) {
          addSorted(indexed.start(held), indexed.start(held + 1), out);
        } else {
          for (int word = indexed.start(held); word < indexed.start(held + 1); word++) {
            out.add(indexed.addresses()[word], indexed.payloads()[word]);
          }
        }
        out.endStep();
      }
      return out.packet();
    }

    private void addSorted(int from, int to, SpikeBuffer out) {
      int channels = shape.channels();
      int positions = shape.size() / channels;
      // Indices rise, so the channel is counted up and not found by division.
      for (int word = from, channel = 0; word < to; word++) {
        int index = indexed.addresses()[word];
        while (index >= (channel + 1) * positions) {
          channel++;
        }
        int neuron = (index - channel * positions) * channels + channel;
        values[neuron] = indexed.payloads()[word];
        present[neuron >> 6] |= 1L << neuron;
      }
      for (int word = 0; word < present.length; word++) {
        for (; present[word] != 0; present[word] &= present[word] - 1) {
          int neuron = word << 6 | Long.numberOfTrailingZeros(present[word]);
          out.add(neuron, values[neuron]);
        }
      }
    }
  }
}
