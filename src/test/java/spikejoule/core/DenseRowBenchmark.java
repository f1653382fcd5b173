package spikejoule.core;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import spikejoule.network.LinearMaps;
import spikejoule.neuron.SynapticInput;

/**
 * Synaptic operations a second of the dense-row kernel, on one thread. The matrix has as many
 * weights as fill a Loihi core, and tools/bench/dense_rows.c does the same work in C.
 */
@State(Scope.Thread)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class DenseRowBenchmark {
  private static final int SOURCES = 256;
  private static final int NEURONS = 512;
  private static final int SPIKES_A_STEP = 30;
  private static final int STEPS = 64;

  private final Random random = new Random(0);
  private final SectionSynapses synapses =
      new SectionSynapses(
          LinearMaps.dense(NEURONS, SOURCES, (target, source) -> random.nextFloat() - 0.5f),
          IntStream.range(0, NEURONS).toArray(),
          new HashMap<>());
  private final SynapseTable table;
  private final int[] addresses = random.ints(STEPS * SPIKES_A_STEP, 0, SOURCES).toArray();
  private final float[] payloads = new float[addresses.length];
  private final SynapticInput[] ring = {new SynapticInput(NEURONS, false)};

  public DenseRowBenchmark() {
    Arrays.fill(payloads, 1);
    synapses.build();
    table = synapses.table();
  }

  @Benchmark
  @OperationsPerInvocation(STEPS * SPIKES_A_STEP * NEURONS)
  public SynapticInput[] synapticOperations() {
    for (int step = 0; step < STEPS; step++) {
      table.deliver(
          addresses, payloads, step * SPIKES_A_STEP, (step + 1) * SPIKES_A_STEP, ring, step);
    }
    return ring;
  }
}
