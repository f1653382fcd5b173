package spikejoule.core;

import java.util.List;
import spikejoule.cost.GroupActivity;
import spikejoule.spike.Packet;

/** What one slice did in one window. The arrays must not be written. */
public final class SliceActivity implements GroupActivity {
  private final int slice;
  private final long window;
  private final Packet spikes;
  private final int[] updated;
  private final int[] visited;

  /** Per step, a bit for each neuron that was updated. */
  public final long[][] marks;

  public final double[][] voltages;
  public final double[] drives;
  private final long overflows;
  private final long changed;
  private final VisitEstimate visitEstimate;
  private final List<double[]> readOuts;

  public SliceActivity(
      int slice,
      long window,
      Packet spikes,
      int[] updated,
      int[] visited,
      long[][] marks,
      double[][] voltages,
      double[] drives,
      long changed,
      long overflows,
      VisitEstimate visitEstimate,
      List<double[]> readOuts) {
    this.slice = slice;
    this.window = window;
    this.spikes = spikes;
    this.updated = updated;
    this.visited = visited;
    this.marks = marks;
    this.voltages = voltages;
    this.drives = drives;
    this.overflows = overflows;
    this.changed = changed;
    this.visitEstimate = visitEstimate;
    this.readOuts = readOuts;
  }

  public int slice() {
    return slice;
  }

  public long window() {
    return window;
  }

  @Override
  public Packet spikes() {
    return spikes;
  }

  @Override
  public int updated(int step) {
    return updated[step];
  }

  @Override
  public int visited(int step) {
    return visited[step];
  }

  @Override
  public int updated(int step, int from, int to) {
    int count = 0;
    for (int word = from >> 6; word << 6 < to; word++) {
      long bits = marks[step][word];
      bits &= word == from >> 6 ? -1L << from : -1L;
      bits &= word == to >> 6 ? ~(-1L << to) : -1L;
      count += Long.bitCount(bits);
    }
    return count;
  }

  public VisitEstimate visitEstimate() {
    return visitEstimate;
  }

  /** How often a neuron's state wrapped or was clamped. */
  public long overflows() {
    return overflows;
  }

  /** Known only for a probed slice. */
  public double voltage(int step, int place) {
    return voltages[step][place];
  }

  /** The sum of the squared inputs, known only for a probed slice. */
  public double drive(int step) {
    return drives[step];
  }

  /** NeuroBench's membrane updates. */
  public long changed() {
    return changed;
  }

  /** From an output slice, what {@link SliceReadout#take} gave; otherwise empty. */
  public List<double[]> readOuts() {
    return readOuts;
  }
}
