"""Rockpool's torch modules. Every way of calling one ends in its `forward`."""

from typing import Any

import numpy as np
from torch import Tensor, nn

from spikejoule._torch.adapters.base import Adapter, Node, Shape, Synapses
from spikejoule._torch.adapters.neurons import Adaptation, Neurons, euler_tau
from spikejoule._torch.adapters.reading import classes, linear, refuse_if
from spikejoule._torch.values import as_floats

_SPIKING = {"LIFBaseTorch", "LIFNeuronTorch", "UpDownTorch"}
_GRADED = {"ExpSynTorch", "ExpSynExodus", "LIFMembraneExodus", "RateTorch", "LowPass"}
_SIMULATED = {"LIFTorch", "LIFBitshiftTorch", "aLIFTorch", "ExpSynTorch"}

# Rockpool's default cap on the spikes of one step, which stands for none.
_UNCAPPED = 2**16


def _classes(module: object) -> list[str]:
    return classes(module, "rockpool")


class Rockpool(Adapter):
    def is_neuron(self, module: nn.Module) -> bool:
        return not (_SPIKING | _GRADED).isdisjoint(_classes(module))

    def node(self, module: Any, shape: Shape) -> Node:
        kind = _classes(module)[0]
        refuse_if(kind not in _SIMULATED, f"{kind} neurons")
        refuse_if(as_floats(module.noise_std).any(), "noise on a neuron's state")
        if kind == "ExpSynTorch":
            kept = as_floats((-module.dt / module.tau.detach()).exp())
            return Neurons(kept=kept, gain=kept).node(shape)
        neurons = _lif(module)
        if kind == "aLIFTorch":
            kept = as_floats(module.gamma)
            neurons.adaptation = Adaptation(kept, voltage=kept * as_floats(module.w_ahp))
        return neurons.node(shape)

    def rest(self, module: Any) -> None:
        module.reset_state()

    def time_axis(self, module: Any) -> int | None:
        return 1

    def by_step(self, module: Any, tensor: Tensor) -> Tensor:
        # Rockpool reads an input of two axes as one sample.
        return tensor.unsqueeze(1) if tensor.ndim == 2 else tensor.movedim(1, 0)

    def fires(self, module: Any) -> bool:
        return _GRADED.isdisjoint(_classes(module))

    def synapses(self, module: Any, shape: Shape) -> Synapses:
        size, each = int(module.size_out), int(getattr(module, "n_synapses", 1))
        feed = feedback = None
        if each > 1:
            feed = linear(np.eye(size, dtype=np.float32).repeat(each, axis=1))
        if hasattr(module, "w_rec") and as_floats(module.w_rec).any():
            feedback = linear(as_floats(module.w_rec).reshape(size, size, each).sum(2).T)
        return Synapses(feed, feedback)


def _lif(module: Any) -> Neurons:
    decays = np.broadcast_to(as_floats(module.beta), (module.size_out, module.n_synapses))
    refuse_if(np.ptp(decays, axis=1).any(), "neurons with several synaptic time constants")
    kept, bias = as_floats(module.alpha), as_floats(module.bias)
    refuse_if(np.any((kept == 1) & (bias != 0)), "bias on such neurons without a leak")
    cap = float(as_floats(module.max_spikes_per_dt).max())
    refuse_if(cap < 1 or (cap < _UNCAPPED and cap % 1), f"cap of {cap} spikes a step")
    # The current decays after it has taken the input.
    return Neurons(
        kept=kept,
        gain=decays[:, 0],
        current_kept=decays[:, 0],
        threshold=as_floats(module.threshold),
        rest=bias * euler_tau(kept),
        max_spikes=cap if 1 < cap < _UNCAPPED else None,
        rules={"fire": "ge", "reset": "subtract", "multi_spike": str(cap > 1).lower()},
    )
