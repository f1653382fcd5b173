package spikejoule.core;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import spikejoule.cost.LatencyMethod;
import spikejoule.cost.PriceKeys;
import spikejoule.mapping.Mapping;
import spikejoule.mapping.Slice;
import spikejoule.network.Network;
import spikejoule.neuron.NeuronModel;
import spikejoule.neuron.UpdateSchedule;
import spikejoule.spike.Packet;

/**
 * Runs a network on one thread with teacher forcing: a layer that has a packet in the window's
 * {@link Window#recorded} computes its own spikes, but every layer that it feeds, itself included,
 * gets that packet. A difference therefore stays in the layer where it arose. Not thread-safe.
 */
public final class ForcedNetwork {
  private final List<SectionPlan> plans;
  private final List<SectionRunner> runners = new ArrayList<>();

  /**
   * Compiles a network with each layer whole, as this class needs it. The synapses into recorded
   * layers are left out, and the layers that send nothing report their voltages.
   */
  public static CompiledNetwork compile(Network whole) {
    Network network =
        whole.with(
            whole.populations(),
            whole.projections().stream()
                .filter(p -> !whole.population(p.target()).isRecorded())
                .toList());
    List<Slice> slices = new ArrayList<>();
    Set<Integer> probed = new HashSet<>();
    for (int p = 0; p < network.populations().size(); p++) {
      slices.add(new Slice(p, 0, IntStream.range(0, network.size(p)).toArray(), PriceKeys.DEFAULT));
      if (network.population(p).model().output() == NeuronModel.Output.NOTHING) {
        probed.add(p);
      }
    }
    return new CompiledNetwork(
            network,
            new Mapping(slices, List.of()),
            Readout.LAST,
            LatencyMethod.BOUND,
            Sectioning.COARSEST)
        .watching(new Instrumentation(probed, 0, 0, UpdateSchedule.EVERY_STEP));
  }

  /**
   * {@code compiled} comes from {@link #compile}, and every window holds the {@code forced} layers.
   */
  public ForcedNetwork(CompiledNetwork compiled, Set<Integer> forced) {
    plans = IntStream.range(0, compiled.sections().size()).mapToObj(compiled::plan).toList();
    for (SectionPlan plan : plans) {
      SectionRunner runner = new SectionRunner(compiled, plan.number());
      if (forced.contains(plan.number())) {
        runner.openSelfLoop();
      }
      runners.add(runner);
    }
  }

  /** Runs the next window, and returns what each layer itself did in it. */
  public SectionActivity[] run(Window window) {
    send(Network.INPUT, window, window.input());
    window.recorded().forEach((layer, packet) -> send(layer, window, packet));
    SectionActivity[] activity = new SectionActivity[runners.size()];
    // A cycle of layers that are not forced gains one step in each pass.
    for (int left = activity.length; left > 0; ) {
      for (int layer = 0; layer < activity.length; layer++) {
        if (activity[layer] != null) {
          continue;
        }
        Packet own = runners.get(layer).advance(window);
        if (own != null && !window.recorded().containsKey(layer)) {
          send(layer, window, own);
        }
        SectionActivity done = runners.get(layer).finish(window);
        if (done != null) {
          activity[layer] = done;
          left--;
        }
      }
    }
    return activity;
  }

  private void send(int source, Window window, Packet packet) {
    for (SectionPlan plan : plans) {
      int feeder = plan.feeders().indexOf(source);
      if (feeder >= 0) {
        runners.get(plan.number()).receive(window.id(), feeder, packet);
      }
    }
  }
}
