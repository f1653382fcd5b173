package spikejoule.neuron;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/** The neuron models beyond NIR's own, by name. */
public final class Registry {
  public static final String LOIHI = "LoihiCUBA";

  private static final List<Registered> BUILT_IN =
      List.of(
          LinearTypes.discrete("DiscreteIF"),
          LinearTypes.discrete("DiscreteLIF", "tau_mem"),
          LinearTypes.discrete("DiscreteCubaLIF", "tau_mem", "tau_syn"),
          LinearTypes.scaled(),
          LinearTypes.loihi(),
          Registered.of(new SpikeResponse()),
          Registered.of(new LeakyRelu()),
          Registered.of(new TimeDifferenceEncoder()),
          Registered.of(new NonlinearIf.Quadratic()),
          Registered.of(new NonlinearIf.Exponential()),
          Registered.of(new LinearLeak()),
          Registered.of(new DivisorLeak()),
          Registered.of(SigmaDelta.SIGMA_DELTA, true, "SigmaDelta"),
          Registered.of(SigmaDelta.DELTA, true, "SigmaDelta"),
          Registered.of(SigmaDelta.SIGMA, true, NeuronModel.LINEAR));

  private Registry() {}

  /** Ours, and then any {@link NeuronType} providers on the class path. */
  public static Map<String, Registered> all() {
    Map<String, Registered> all = new LinkedHashMap<>();
    BUILT_IN.forEach(model -> all.put(model.name(), model));
    ServiceLoader.load(NeuronType.class)
        .forEach(type -> all.putIfAbsent(type.name(), Registered.of(type)));
    return all;
  }
}
