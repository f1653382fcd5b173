package spikejoule.study.papers;

import java.util.ArrayList;
import java.util.List;
import spikejoule.spike.Packet;
import spikejoule.spike.SpikeBuffer;
import spikejoule.support.Heap;
import spikejoule.trace.Frames;
import spikejoule.trace.InputFormat;
import spikejoule.trace.InputSource;
import spikejoule.trace.Sample;
import spikejoule.trace.Samples;
import spikejoule.trace.SparseFrames;

/** A labelled sample, held in memory so that it can be learnt many times. */
record LabelledSample(String label, Packet frames) {

  /** Reads the samples that have one of these labels. */
  static List<LabelledSample> read(
      List<InputSource> inputs, InputFormat format, List<String> labels, Findings.Builder found) {
    List<LabelledSample> labelled = new ArrayList<>();
    long bytes = 0;
    try (Samples samples = Samples.open(inputs, format, found.warnings::add)) {
      while (samples.hasNext()) {
        Sample sample = samples.next();
        String label = sample.label();
        if (label != null && labels.contains(label)) {
          Frames frames = sample.opener().open(found.warnings::add);
          SpikeBuffer values = new SpikeBuffer(16, 0, false);
          while (frames.hasNext()) {
            frames.next(values::add);
            values.endStep();
            Heap.checkHalf(bytes + 16L * (values.words() + values.steps()));
          }
          frames.close();
          bytes += 16L * (values.words() + values.steps());
          labelled.add(new LabelledSample(label, values.packet()));
        }
      }
      found.assumptions.addAll(samples.assumptions());
    }
    return labelled;
  }

  Sample sample() {
    return new Sample(label, label, warnings -> new SparseFrames(frames, false));
  }
}
