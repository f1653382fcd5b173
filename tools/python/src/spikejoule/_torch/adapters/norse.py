"""Norse's neurons. They hold no state: each call takes it and returns it."""

from typing import Any

from torch import nn

from spikejoule._torch.adapters.base import Adapter, Node, Shape, Synapses
from spikejoule._torch.adapters.neurons import Adaptation, Neurons
from spikejoule._torch.adapters.reading import classes, linear, refuse_if
from spikejoule._torch.values import as_floats

_ALL_STEPS = {"SNN", "SNNRecurrent"}
_ONE_STEP = {"SNNCell", "SNNRecurrentCell", "LILinearCell", "CobaLIFCell"}
_READ_OUTS = {"LI", "LIBox", "LILinear"}
_SIMULATED = _READ_OUTS | {"IAF", "LIF", "LIFBox", "LSNN"}


def _model(module: object) -> str:
    """Returns the name that the cell, sequence and recurrent forms of a neuron share."""
    return classes(module, "norse")[0].removesuffix("Cell").removesuffix("Recurrent")


class Norse(Adapter):
    def is_neuron(self, module: nn.Module) -> bool:
        return not (_ALL_STEPS | _ONE_STEP).isdisjoint(classes(module, "norse"))

    def node(self, module: Any, shape: Shape) -> Node:
        model, p = _model(module), module.p
        refuse_if(model not in _SIMULATED, f"{type(module).__name__} neurons")
        if model == "IAF":
            neurons = Neurons(kept=1.0, start=as_floats(p.v_reset))
        else:
            rate, rest = module.dt * as_floats(p.tau_mem_inv), as_floats(p.v_leak)
            neurons = Neurons(kept=1 - rate, gain=rate, rest=rest, start=rest)
        if hasattr(p, "tau_syn_inv"):
            neurons.current_kept = 1 - module.dt * as_floats(p.tau_syn_inv)
        if model not in _READ_OUTS:
            neurons.threshold, neurons.reset = as_floats(p.v_th), as_floats(p.v_reset)
        if model == "LIFBox":
            method = getattr(p.reset_method, "__name__", "of this kind")
            refuse_if(method not in ("reset_value", "reset_subtract"), f"reset {method}")
            neurons.rules["reset"] = "subtract" if method == "reset_subtract" else "zero"
        if model == "LSNN":
            neurons.adaptation = _adaptation(module)
        return neurons.node(shape)

    def rest(self, module: Any) -> None:
        """Does nothing, because a call without a state starts from rest."""

    def time_axis(self, module: Any) -> int | None:
        return None if _ALL_STEPS.isdisjoint(classes(module, "norse")) else 0

    def fires(self, module: Any) -> bool:
        return _model(module) not in _READ_OUTS

    def synapses(self, module: Any, shape: Shape) -> Synapses:
        feed, feedback = (
            linear(getattr(module, name)) if hasattr(module, name) else None
            for name in ("input_weights", "recurrent_weights")
        )
        return Synapses(feed, feedback)


def _adaptation(module: Any) -> Adaptation:
    """Norse lets the threshold decay before it tests it, and feeds v the previous current."""
    p = module.p
    kept, jump = 1 - module.dt * as_floats(p.tau_adapt_inv), as_floats(p.beta)
    return Adaptation(kept, threshold=kept * jump, lagged=True)
