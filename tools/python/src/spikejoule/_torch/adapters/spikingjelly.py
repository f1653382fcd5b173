"""SpikingJelly's neurons, in both step modes."""

from typing import Any

import numpy as np
from torch import Tensor, nn

from spikejoule._torch.adapters.base import Adapter, Node, NotSimulatedError, Shape
from spikejoule._torch.adapters.neurons import Neurons
from spikejoule._torch.adapters.reading import classes, refuse_if
from spikejoule._torch.values import as_floats

_LEAKY = {"LIFNode", "SimpleLIFNode", "ParametricLIFNode"}
_SIMULATED = _LEAKY | {"IFNode", "SimpleIFNode", "CUBALIFNode"}


def _classes(module: object) -> list[str]:
    return classes(module, "spikingjelly.activation_based.neuron")


def _kind(module: object) -> str:
    return classes(module, "spikingjelly")[0]


class SpikingJelly(Adapter):
    def is_neuron(self, module: nn.Module) -> bool:
        found = _classes(module)
        return bool(found) and "NonSpikingBaseNode" not in found

    def node(self, module: Any, shape: Shape) -> Node:
        kind = _kind(module)
        if "ILC" in kind:
            raise NotSimulatedError(
                f"the engine has no {kind} neurons, and the weights inside them are not priced"
            )
        refuse_if(kind not in _SIMULATED, f"{kind} neurons")
        refuse_if(not self.fires(module), "neurons that send their surrogate function")
        neurons = _integration(module)
        neurons.threshold = as_floats(module.v_threshold)
        neurons.rules["fire"] = "ge"
        if module.v_reset is None:
            neurons.rules["reset"] = "subtract"
        else:
            neurons.reset = as_floats(module.v_reset)
        return neurons.node(shape)

    def rest(self, module: Any) -> None:
        if hasattr(module, "reset"):
            module.reset()

    def time_axis(self, module: Any) -> int | None:
        # A node with no step mode, such as PSN, takes all steps at once.
        return None if getattr(module, "step_mode", "m") == "s" else 0

    def fires(self, module: Any) -> bool:
        if not {"LIAFNode", "NoisyNonSpikingBaseNode"}.isdisjoint(_classes(module)):
            return False
        return bool(getattr(getattr(module, "surrogate_function", None), "spiking", True))

    def voltage(self, module: Any, returned: Any) -> Tensor | None:
        if _kind(module) not in _SIMULATED or not np.all(
            np.isposinf(as_floats(module.v_threshold))
        ):
            return None
        found = module.v if module.step_mode == "s" else getattr(module, "v_seq", None)
        return found if isinstance(found, Tensor) else None

    def read_out_node(self, module: Any, shape: Shape) -> Node:
        return _integration(module).node(shape)

    def rest_others(self, module: Any) -> None:
        if "MemoryModule" in classes(module, "spikingjelly"):
            module.reset()


class SpikingJellyReadOut(Adapter):
    """The non-spiking nodes. Their `forward` drops the time axis, so each step is watched."""

    methods = ("neuronal_charge",)

    def is_neuron(self, module: nn.Module) -> bool:
        return "NonSpikingBaseNode" in _classes(module)

    def node(self, module: Any, shape: Shape) -> Node:
        kind = _kind(module)
        if kind == "NonSpikingIFNode":
            return Neurons(kept=1.0).node(shape)
        refuse_if(kind != "NonSpikingLIFNode", f"{type(module).__name__} neurons")
        rate = 1 / as_floats(module.tau)
        return Neurons(kept=1 - rate, gain=rate).node(shape)

    def rest(self, module: Any) -> None:
        """Does nothing, because each call of `forward` starts from rest."""

    def output(self, module: Any, returned: Any) -> Tensor:
        voltage: Tensor = module.v
        return voltage

    def fires(self, module: Any) -> bool:
        return False


def _integration(module: Any) -> Neurons:
    kind = _kind(module)
    neurons = Neurons(kept=1.0, start=as_floats(module._memories_rv["v"]))
    if kind == "CUBALIFNode":
        neurons.kept, neurons.current_kept = as_floats(module.v_decay), as_floats(module.c_decay)
    elif kind in _LEAKY:
        learnt = kind == "ParametricLIFNode"
        rate = as_floats(module.w.detach().sigmoid()) if learnt else 1 / as_floats(module.tau)
        neurons.kept, neurons.gain = 1 - rate, rate if module.decay_input else 1.0
        neurons.rest = 0.0 if module.v_reset is None else as_floats(module.v_reset)
    return neurons
