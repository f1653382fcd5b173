package spikejoule.record;

import java.util.Map;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.SliceActivity;
import spikejoule.core.Window;
import spikejoule.mapping.Slice;
import spikejoule.network.Probe;
import spikejoule.network.Shape;
import spikejoule.spike.Packet;

/**
 * Gives the spikes and voltages of the probed layers to their probes, a step at a time.
 *
 * @param probes by population; the network's instrumentation must list the same populations
 */
public record ProbeRecorder(CompiledNetwork compiled, Map<Integer, Probe> probes) {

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
        drive += done.drives()[step];
        Packet packet = done.spikes();
        for (int word = packet.start(step); word < packet.start(step + 1); word++) {
          spikes[shape.index(packet.addresses()[word])] = packet.payloads()[word];
        }
        for (int i = 0; i < slice.size(); i++) {
          voltages[shape.index(slice.neurons()[i])] = done.voltages()[step][i];
        }
      }
    }
    probe.step(now, spikes, voltages);
    probe.drive(drive);
  }
}
