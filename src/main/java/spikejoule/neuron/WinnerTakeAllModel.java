package spikejoule.neuron;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import spikejoule.neuron.NeuronModel.Output;
import spikejoule.spike.SpikeBuffer;

/**
 * The competing feature maps of Manna et al., "Simple and complex spiking neurons: perspectives and
 * analysis in a simple STDP scenario". Neuron n belongs to map {@code n % maps}. A map has one
 * threshold, and a spike anywhere in it resets the whole map, which then skips the next step.
 */
public final class WinnerTakeAllModel implements NeuronModel {
  /** The paper's step, in the unit of its time constants. */
  private static final double DT = 0.02;

  private final NonlinearIf type;
  private final NeuronParameters parameters;
  private final int maps;

  /** The three neurons that the paper compares. */
  public enum Kind {
    LIF,
    QIF,
    EIF
  }

  /**
   * {@code values} has tau_mem and r, with a and v_cut for QIF, or delta_t and v_rheobase for EIF.
   */
  public WinnerTakeAllModel(Kind kind, Map<String, Double> values, int maps) {
    this.maps = maps;
    type =
        switch (kind) {
          case LIF -> new NonlinearIf.Leaky();
          case QIF -> new NonlinearIf.Quadratic();
          case EIF -> new NonlinearIf.Exponential();
        };
    Map<String, double[]> all = new HashMap<>();
    type.parameters()
        .forEach(
            (name, standard) -> all.put(name, new double[] {values.getOrDefault(name, standard)}));
    // The kernel fires them itself.
    all.put("threshold", new double[] {Double.MAX_VALUE});
    parameters =
        new LayerSpec(1, () -> DT, all, Map.of(), () -> new double[1], FiringRule.DEFAULT, false)
            .of(0);
  }

  /** What one unit of weight adds to a voltage. */
  public double gain() {
    return parameters.get("r") / parameters.get("tau_mem");
  }

  @Override
  public String name() {
    return type.name();
  }

  @Override
  public String family() {
    return type instanceof NonlinearIf.Leaky ? LINEAR : name();
  }

  @Override
  public Output output() {
    return Output.SPIKES;
  }

  @Override
  public Leak leak(int size) {
    return type instanceof NonlinearIf.Leaky ? Leak.EXPONENTIAL : Leak.OTHER;
  }

  @Override
  public double voltageKept(int neuron) {
    return Double.NaN;
  }

  @Override
  public double currentKept(int neuron) {
    return 0;
  }

  @Override
  public Kernel kernel(int[] neurons) {
    return new Kernel(neurons);
  }

  /**
   * A neuron that has fired keeps its voltage until its map is inhibited, so that winners can be
   * ranked.
   */
  public final class Kernel extends NeuronKernel {
    private final int[] numbers;
    private final double[] voltages;
    private final Neuron dynamics = type.create(parameters);
    private double[] thresholds = new double[maps];
    private BitSet inhibited = new BitSet();

    private Kernel(int[] numbers) {
      super(numbers.length);
      this.numbers = numbers;
      voltages = new double[numbers.length];
    }

    /** Sets each map's threshold, and the maps that skip the next step. Neither is modified. */
    public void prepare(double[] ownThresholds, BitSet missing) {
      thresholds = ownThresholds;
      inhibited = missing;
    }

    @Override
    public void reset() {
      Arrays.fill(voltages, 0);
    }

    @Override
    public void step(SynapticInput input, SpikeBuffer out) {

      changed = 0;
      for (int i = 0; i < voltages.length; i++) {
        int map = numbers[i] % maps;
        setUpdated(i, voltages[i] != 0 || SynapticInput.arrived(input.sum(i)));
        dynamics.v = inhibited.get(map) ? 0 : voltages[i];
        if (!inhibited.get(map) && dynamics.step(input.sum(i), 0) > 0) {
          dynamics.v = Double.MAX_VALUE; // It overflowed.
        }
        changed += dynamics.v != voltages[i] ? 1 : 0;
        voltages[i] = dynamics.v;
        if (voltages[i] > thresholds[map]) {
          out.add(numbers[i], 1);
        }
      }
      input.clear();
    }

    @Override
    public double voltage(int i) {
      return voltages[i];
    }
  }
}
