package spikejoule.record;

import java.util.Map;
import spikejoule.core.CompiledNetwork;
import spikejoule.core.Section;
import spikejoule.core.SectionActivity;
import spikejoule.core.Window;
import spikejoule.network.Probe;
import spikejoule.network.Shape;
import spikejoule.spike.Packet;

/**
 * Gives the spikes and voltages of the probed layers to their probes, a step at a time.
 *
 * @param probes by population; the network's instrumentation must list the same populations
 */
public record ProbeRecorder(CompiledNetwork compiled, Map<Integer, Probe> probes) {

  public void record(Window window, SectionActivity[] activity) {
    probes.forEach(
        (population, probe) -> {
          for (int step = 0; step < window.steps(); step++) {
            record(population, probe, activity, step, window.firstStep() + step);
          }
        });
  }

  private void record(int population, Probe probe, SectionActivity[] activity, int step, int now) {
    Shape shape = compiled.network().population(population).shape();
    double[] spikes = new double[shape.size()];
    double[] voltages = new double[shape.size()];
    double drive = 0;
    for (SectionActivity done : activity) {
      Section section = compiled.sections().get(done.section());
      if (section.population() == population) {
        for (int slices = section.slices().length, at = step * slices;
            at < (step + 1) * slices;
            at++) {
          drive += done.drives()[at];
        }
        Packet packet = done.spikes();
        for (int word = packet.start(step); word < packet.start(step + 1); word++) {
          spikes[shape.index(packet.addresses()[word])] = packet.payloads()[word];
        }
        for (int i = 0; i < section.size(); i++) {
          voltages[shape.index(section.neurons()[i])] = done.voltages()[step][i];
        }
      }
    }
    probe.step(now, spikes, voltages);
    probe.drive(drive);
  }
}
