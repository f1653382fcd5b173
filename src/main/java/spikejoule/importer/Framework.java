package spikejoule.importer;

import spikejoule.neuron.FiringRule;
import spikejoule.neuron.FiringRule.Fire;
import spikejoule.neuron.FiringRule.Reset;
import spikejoule.neuron.FiringRule.Subtraction;

/** The conventions of a training framework that its NIR export leaves out. */
public enum Framework {
  SNNTORCH(1e-4),
  SINABS(1),
  NORSE(1e-3),
  ROCKPOOL(1e-3),
  SPYX(1),
  SPIKINGJELLY(1e-4);

  private final double dt;

  Framework(double dt) {
    this.dt = dt;
  }

  /** The step length that the framework uses unless its user chooses another. */
  public double dt() {
    return dt;
  }

  FiringRule rule() {
    double none = FiringRule.DEFAULT.floor();
    return switch (this) {
      case SNNTORCH -> new FiringRule(Reset.SUBTRACT, Subtraction.SNNTORCH, Fire.GT, false, none);
      case SINABS -> new FiringRule(Reset.SUBTRACT, Subtraction.PLAIN, Fire.GE, true, -1);
      case NORSE -> FiringRule.DEFAULT;
      case ROCKPOOL -> new FiringRule(Reset.SUBTRACT, Subtraction.PLAIN, Fire.GE, true, none);
      case SPIKINGJELLY -> new FiringRule(Reset.ZERO, Subtraction.PLAIN, Fire.GE, false, none);
      case SPYX -> new FiringRule(Reset.SUBTRACT, Subtraction.SPYX, Fire.GT, false, none);
    };
  }
}
