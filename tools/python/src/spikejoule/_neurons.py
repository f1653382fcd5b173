"""Reads the dynamics of each framework's neurons, which their NIR export does not give in full."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spikejoule._errors import BadInputError
from spikejoule._tempfiles import as_array

Values = NDArray[np.float64] | float

# Stands for an infinite time constant, in a layer where only some neurons have no leak.
MAX_TAU = 1e30


def decay_to_tau(kept: Values) -> Values:
    """Returns the time constant, in steps, with which NIR's forward Euler keeps this share."""
    return 1 / np.maximum(1 - kept, 1 / MAX_TAU)


@dataclass
class Neurons:
    """A layer that follows i = current_kept i + x and v = kept v + gain i.

    A layer without a threshold is a non-spiking read-out.
    """

    kept: Values
    gain: Values = 1.0
    current_kept: Values | None = None
    threshold: Values | None = None
    reset: Values = 0.0
    rules: dict[str, str] = field(default_factory=dict)

    def node(self) -> dict[str, Any]:
        """Returns the layer as a node of a network file whose dt is 1."""
        tau = decay_to_tau(self.kept)
        node: dict[str, Any] = {"r": self.gain * tau}
        if self.current_kept is not None:
            tau_syn = decay_to_tau(self.current_kept)
            node |= {"type": "CubaLI", "tau_mem": tau, "tau_syn": tau_syn, "w_in": tau_syn}
        elif np.all(self.kept == 1):
            node = {"type": "I", "r": self.gain}
        else:
            node |= {"type": "LI", "tau": tau}
        if self.threshold is None:
            return node
        firing = {"type": node["type"] + "F", "v_threshold": self.threshold, "v_reset": self.reset}
        return node | firing | self.rules


def _values(tensor: Any) -> NDArray[np.float64]:
    return as_array(tensor).astype(np.float64)


def _refuse_if(cause: str, applies: object) -> None:
    if applies:
        raise BadInputError(f"{cause} is not supported")


def snntorch(module: Any) -> Neurons:
    _refuse_if("inhibition", module.inhibition)
    _refuse_if("state_quant", module.state_quant)
    _refuse_if("graded_spikes_factor", np.any(_values(module.graded_spikes_factor) != 1))
    neurons = Neurons(kept=_values(module.beta).clip(0, 1))
    if hasattr(module, "alpha"):
        neurons.current_kept = _values(module.alpha).clip(0, 1)
    if module.reset_mechanism != "none":
        neurons.threshold = _values(module.threshold)
    if module.reset_mechanism == "subtract":
        neurons.rules["subtraction"] = "snntorch" if module.reset_delay else "snntorch-same-step"
    elif module.reset_delay and (hasattr(module, "alpha") or hasattr(module, "recurrent")):
        # These zero the voltage after the next step's input, and Leaky before it.
        neurons.rules["reset"] = "discard"
    return neurons


def norse(module: Any) -> Neurons:
    p = module.p
    neurons = Neurons(kept=1.0)
    if hasattr(p, "tau_mem_inv"):
        rate = module.dt * _values(p.tau_mem_inv)
        neurons = Neurons(kept=1 - rate, gain=rate)
    if hasattr(p, "tau_syn_inv"):
        neurons.current_kept = 1 - module.dt * _values(p.tau_syn_inv)
    # Norse's voltage starts at this value and ours at 0, so threshold and reset are shifted.
    rest = _values(p.v_leak if hasattr(p, "v_leak") else p.v_reset)
    if hasattr(p, "v_th"):
        neurons.threshold, neurons.reset = _values(p.v_th) - rest, _values(p.v_reset) - rest
    method = p.reset_method.__name__ if hasattr(p, "reset_method") else "reset_value"
    _refuse_if(f"the reset {method}", method not in ("reset_value", "reset_subtract"))
    if method == "reset_subtract":
        neurons.rules["reset"] = "subtract"
    shiftable = method == "reset_value" and hasattr(p, "v_th")
    _refuse_if(
        "a v_leak other than 0, on a read-out or with subtraction,", rest.any() and not shiftable
    )
    return neurons


def sinabs(module: Any) -> Neurons:
    kept = _values(module.alpha_mem_calculated)
    neurons = Neurons(kept=kept, gain=1 - kept if module.norm_input else 1.0)
    if module.alpha_syn_calculated is not None:
        # Its current decays after it has taken the input.
        neurons.current_kept = _values(module.alpha_syn_calculated)
        neurons.gain = neurons.gain * neurons.current_kept
    if module.spike_fn is None:
        _refuse_if("min_v_mem on a read-out", module.min_v_mem is not None)
        return neurons
    neurons.threshold = _values(module.spike_threshold)
    firing = getattr(module.spike_fn, "__name__", type(module.spike_fn).__name__)
    _refuse_if(firing, firing not in ("SingleSpike", "MultiSpike"))
    reset = module.reset_fn
    subtracts = vars(reset) == {"subtract_value": None}
    _refuse_if(repr(reset), not subtracts and vars(reset) != {"reset_value": 0})
    neurons.rules = {
        "fire": "ge",
        "multi_spike": str(firing == "MultiSpike").lower(),
        "reset": "subtract" if subtracts else "zero",
    }
    if module.min_v_mem is not None:
        floors = np.unique(_values(module.min_v_mem) / neurons.threshold)
        _refuse_if("a min_v_mem that is not one multiple of the threshold", floors.size > 1)
        neurons.rules["floor"] = repr(float(floors[0]))
    return neurons
