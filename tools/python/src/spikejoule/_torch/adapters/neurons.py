"""States leaky neurons by what one step does, and turns them into nodes of a network file."""

from dataclasses import dataclass, field, replace

import numpy as np

from spikejoule._torch.adapters.base import Node, Shape
from spikejoule._torch.adapters.reading import Values, per_neuron, refuse_if

# Stands for an infinite time constant, in a layer where only some neurons have no leak.
MAX_TAU = 1e30


def euler_tau(kept: Values) -> Values:
    """Returns the time constant, in steps, with which NIR's forward Euler keeps this share."""
    refuse_if(np.any(kept > 1), "state that grows by itself")
    return 1 / np.maximum(1 - kept, 1 / MAX_TAU)


def exponential_tau(kept: Values) -> Values:
    """Returns the time constant, in steps, with which exp(-1 / tau) is this share."""
    refuse_if(np.any(kept < 0) or np.any(kept > 1), "such neurons with a decay outside 0 to 1")
    with np.errstate(divide="ignore"):
        return np.minimum(1 / np.abs(np.log(kept)), MAX_TAU)


@dataclass(frozen=True)
class Adaptation:
    """A trace a = kept a + spikes, which acts on the threshold and voltage of the next step."""

    kept: Values
    threshold: Values = 0.0
    voltage: Values = 0.0
    # Whether the voltage takes the synaptic current of the step before.
    lagged: bool = False


@dataclass
class Neurons:
    """A layer that follows i = current_kept i + x and v = kept v + (1 - kept) rest + gain i.

    A layer without a threshold is a non-spiking read-out.
    """

    kept: Values
    gain: Values = 1.0
    current_kept: Values | None = None
    threshold: Values | None = None
    reset: Values = 0.0
    rest: Values = 0.0
    start: Values = 0.0
    max_spikes: float | None = None
    adaptation: Adaptation | None = None
    rules: dict[str, str] = field(default_factory=dict)

    def node(self, shape: Shape) -> Node:
        """Returns the layer as a node of a network file whose dt is 1."""
        if self.threshold is None:
            return per_neuron(self._leaky(), shape)
        if self._counts_thresholds():
            refuse_if(
                np.any(self.threshold <= 0) or not np.all(np.isfinite(self.threshold)),
                "such firing at a threshold that is infinite or not above 0",
            )
            return per_neuron(self._firing(), shape)
        # A chip holds the resting voltage as 0, at which a neuron is idle.
        zero = np.where(self.kept == 1, self.start, self.rest)
        shifted = replace(
            self,
            threshold=self.threshold - zero,
            reset=self.reset - zero,
            rest=0.0,
            start=self.start - zero,
        )
        return per_neuron(shifted._firing(), shape)

    def _counts_thresholds(self) -> bool:
        """Whether a rule measures the voltage in thresholds, so that its zero cannot be moved."""
        return (
            self.rules.get("reset") == "subtract"
            or self.rules.get("multi_spike") == "true"
            or "subtraction" in self.rules
            or "floor" in self.rules
        )

    def _firing(self) -> Node:
        if self.adaptation is None:
            node = self._leaky()
            node |= {"type": node["type"] + "F", "v_threshold": self.threshold}
        else:
            node = self._adaptive(self.adaptation)
        cap = {} if self.max_spikes is None else {"max_spikes": self.max_spikes}
        return node | {"v_reset": self.reset} | cap | self.rules

    def _leaky(self) -> Node:
        tau = euler_tau(self.kept)
        node: Node = {"r": self.gain * tau} | _unless_zero(v_leak=self.rest)
        if self.current_kept is not None:
            tau_syn = euler_tau(self.current_kept)
            node |= {"type": "CubaLI", "tau_mem": tau, "tau_syn": tau_syn, "w_in": tau_syn}
        elif np.all(self.kept == 1):
            node = {"type": "I", "r": self.gain}
        else:
            node |= {"type": "LI", "tau": tau}
        return node | _unless_zero(v_start=self.start)

    def _adaptive(self, adaptation: Adaptation) -> Node:
        return {
            "type": "AdaptiveLIF",
            "tau_mem": exponential_tau(self.kept),
            "tau_adapt": exponential_tau(adaptation.kept),
            "r": self.gain,
            "threshold": self.threshold,
        } | _unless_zero(
            tau_syn=0.0 if self.current_kept is None else exponential_tau(self.current_kept),
            adapt_threshold=adaptation.threshold,
            adapt_current=adaptation.voltage,
            lag=float(adaptation.lagged),
            v_leak=self.rest,
            v_start=self.start,
        )


def _unless_zero(**fields: Values) -> Node:
    return {key: value for key, value in fields.items() if np.any(value)}
