package spikejoule.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.BitUtil;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;
import spikejoule.network.Projection;
import spikejoule.network.Runs;
import spikejoule.network.Synapses;
import spikejoule.network.WeightLayer;
import spikejoule.neuron.NeuronKernel;
import spikejoule.support.Packet;

/**
 * Counts NeuroBench's synaptic operations for one weight layer. One call of the layer is one step
 * of one sample, as with a batch size of 1. Not thread-safe.
 */
final class OperationCounter {
  private final WeightLayer layer;
  private final Projection[] feeds;
  private final int[] nonZeroWeights;
  private final Int2ObjectHashMap<float[]> biases = new Int2ObjectHashMap<>();

  /** By step, the layer's input and the places in it that may not be zero. */
  private final float[][] values;

  private final int[][] touched;
  private final int[] touchedCount;
  private float @Nullable [] bias;
  long accumulates;
  long multiplies;

  /** {@code nonZeroWeights} is from {@link #nonZeroWeights(Synapses)}, and is shared. */
  OperationCounter(WeightLayer layer, int[] nonZeroWeights) {
    this.layer = layer;
    this.feeds = layer.feeds().toArray(Projection[]::new);
    this.nonZeroWeights = nonZeroWeights;
    layer.bias().totals().forEach(biases::put);
    int reach =
        Stream.of(feeds)
            .mapToInt(feed -> lag(feed) + feed.synapses().runs().longestDelay())
            .max()
            .orElse(0);
    int slots = BitUtil.findNextPositivePowerOfTwo(reach + 1);
    values = new float[slots][nonZeroWeights.length];
    touched = new int[slots][nonZeroWeights.length + 1];
    touchedCount = new int[slots];
    Stream.of(values).forEach(slot -> Arrays.fill(slot, NeuronKernel.NO_INPUT));
  }

  /** How many weights that are not zero each input meets. */
  static int[] nonZeroWeights(Synapses weights) {
    int[] counts = new int[weights.sources()];
    for (int source = 0; source < counts.length; source++) {
      int input = source;
      weights.forEach(source, (target, weight, delay) -> counts[input] += weight == 0 ? 0 : 1);
    }
    return counts;
  }

  private static int lag(Projection feed) {
    return feed.feedback() ? 1 : 0;
  }

  boolean hears(int source) {
    return layer.feeds().stream().anyMatch(feed -> feed.source() == source);
  }

  /** Takes the spikes of one of a packet's steps, which is step {@code now} of the sample. */
  void add(int source, Packet packet, int step, int now) {
    for (Projection feed : feeds) {
      if (feed.source() == source) {
        Synapses map = feed.synapses();
        Runs runs = map.runs();
        int arrival = now + lag(feed);
        for (int word = packet.start(step), end = packet.start(step + 1); word < end; word++) {
          int address = packet.addresses()[word];
          int group = map.groupOf()[address];
          if (group == Synapses.NO_GROUP) {
            continue;
          }
          float[] row = map.rows()[map.rowOf()[address]];
          for (int run = runs.first(group); run < runs.first(group + 1); run++) {
            int slot = (arrival + runs.delay(run)) & (values.length - 1);
            for (int i = 0; i < runs.length(run); i++) {
              add(slot, runs.target(run) + i, row[runs.column(run) + i] * packet.payloads()[word]);
            }
          }
        }
      }
    }
  }

  private void add(int slot, int input, float value) {
    touched[slot][touchedCount[slot]] = input;
    touchedCount[slot] += NeuronKernel.arrived(values[slot][input]) ? 0 : 1;
    values[slot][input] += value + 0f;
  }

  void endStep(int now) {
    int slot = now & (values.length - 1);
    bias = biases.containsKey(now) ? biases.get(now) : bias;
    for (int input = 0; bias != null && input < bias.length; input++) {
      add(slot, input, bias[input]);
    }
    long operations = 0;
    boolean binary = true;
    for (int i = 0; i < touchedCount[slot]; i++) {
      int input = touched[slot][i];
      float size = Math.abs(values[slot][input]);
      operations += size == 0 ? 0 : nonZeroWeights[input];
      binary &= size == 0 || size == 1;
    }
    accumulates += binary ? operations : 0;
    multiplies += binary ? 0 : operations;
    clear(slot);
  }

  void reset() {
    IntStream.range(0, values.length).forEach(this::clear);
    bias = null;
    accumulates = 0;
    multiplies = 0;
  }

  private void clear(int slot) {
    for (int i = 0; i < touchedCount[slot]; i++) {
      values[slot][touched[slot][i]] = NeuronKernel.NO_INPUT;
    }
    touchedCount[slot] = 0;
  }
}
