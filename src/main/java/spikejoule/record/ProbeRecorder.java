package spikejoule.record;

import java.util.Map;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SliceActivity;
import spikejoule.core.Window;
import spikejoule.mapping.Slice;
import spikejoule.network.Probe;
import spikejoule.network.Shape;
import spikejoule.spike.Packet;

/** Passes on the spikes and voltages of the probed layers, a step at a time. */
public final class ProbeRecorder {
  private final CompiledNetwork compiled;
  private final Map<Integer, Probe> probes;

  /** {@code probes} is by population. The circuit must have been told of them. */
  public ProbeRecorder(CompiledNetwork compiled, Map<Integer, Probe> probes) {
    this.compiled = compiled;
    this.probes = probes;
  }

  public void record(Window window, SliceActivity[] activity) {
    probes.forEach(
        (population, probe) -> {
          for (int step = 0; step < window.steps(); step++) {
            record(population, probe, activity, step, window.firstStep() + step);
          }
        });
  }

  private void record(int population, Probe probe, SliceActivity[] activity, int step, int now) {
    Shape shape = compiled.network().population(population).shape();
    double[] spikes = new double[shape.size()];
    double[] voltages = new double[shape.size()];
    double drive = 0;
    for (SliceActivity done : activity) {
      Slice slice = compiled.slices().get(done.slice());
      if (slice.population() == population) {
        drive += done.drive(step);
        Packet packet = done.spikes();
        for (int word = packet.start(step); word < packet.start(step + 1); word++) {
          spikes[shape.index(packet.addresses()[word])] = packet.payloads()[word];
        }
        for (int i = 0; i < slice.size(); i++) {
          voltages[shape.index(slice.neurons()[i])] = done.voltage(step, i);
        }
      }
    }
    probe.step(now, spikes, voltages);
    probe.drive(drive);
  }
}
