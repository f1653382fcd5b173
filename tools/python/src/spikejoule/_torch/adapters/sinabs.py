"""sinabs's neurons, which a DynapcnnNetwork holds too."""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from spikejoule._torch.adapters.base import Adapter, Node, Shape, Synapses
from spikejoule._torch.adapters.neurons import Adaptation, Neurons
from spikejoule._torch.adapters.reading import classes, refuse_if, weights_of
from spikejoule._torch.values import as_floats

_STATES = ("v_mem", "i_syn", "b", "spike_threshold")


class Sinabs(Adapter):
    def is_neuron(self, module: nn.Module) -> bool:
        return "StatefulLayer" in classes(module, "sinabs")

    def node(self, module: Any, shape: Shape) -> Node:
        found = classes(module, "sinabs")
        adaptive = "ALIF" in found
        refuse_if(not adaptive and "LIF" not in found, f"{type(module).__name__} neurons")
        neurons = _integration(module, adaptive)
        if hasattr(module, "rec_connect"):
            _cancel_first_bias(module.rec_connect, neurons, shape)
        if module.spike_fn is None:
            refuse_if(module.min_v_mem is not None, "min_v_mem on a read-out")
            return neurons.node(shape)
        if adaptive:
            kept = as_floats(module.alpha_adapt_calculated)
            neurons.adaptation = Adaptation(
                kept, threshold=as_floats(module.adapt_scale) * (1 - kept)
            )
        _set_firing(module, neurons, as_floats(module.b0 if adaptive else module.spike_threshold))
        return neurons.node(shape)

    def rest(self, module: Any) -> None:
        # An empty state makes the layer start anew. sinabs's own reset fails on views.
        for name, state in list(module.named_buffers(recurse=False)):
            if name in _STATES:
                setattr(module, name, torch.zeros(0, device=state.device))

    def time_axis(self, module: Any) -> int | None:
        return 1

    def folds_time(self, module: Any) -> bool:
        return "SqueezeMixin" in classes(module, "sinabs")

    def by_step(self, module: Any, tensor: Tensor) -> Tensor:
        if self.folds_time(module):
            tensor = torch.unflatten(tensor, 0, (module.batch_size, module.num_timesteps))
        return tensor.movedim(1, 0)

    def fires(self, module: Any) -> bool:
        return getattr(module, "spike_fn", True) is not None

    def synapses(self, module: Any, shape: Shape) -> Synapses:
        recurrent = hasattr(module, "rec_connect")
        return Synapses(feedback=weights_of(module.rec_connect, shape) if recurrent else None)


def _integration(module: Any, adaptive: bool) -> Neurons:
    kept = as_floats(module.alpha_mem_calculated)
    neurons = Neurons(kept=kept, gain=1 - kept if module.norm_input else 1.0)
    if module.alpha_syn_calculated is not None:
        # The current decays after it has taken the input. ALIF stores it with the gain applied.
        decay = as_floats(module.alpha_syn_calculated)
        neurons.gain = neurons.gain * decay
        neurons.current_kept = neurons.gain if adaptive else decay
    return neurons


def _cancel_first_bias(connection: nn.Module, neurons: Neurons, shape: Shape) -> None:
    """sinabs adds a recurrent bias from step 1 and the engine from step 0, so v starts lower."""
    feedback = weights_of(connection, shape)
    refuse_if(
        feedback is None,
        f"recurrence through a {type(connection).__name__}, so those weights are not priced",
    )
    if feedback is not None and np.any(feedback.get("bias", 0)):
        refuse_if(
            neurons.current_kept is not None or np.any(neurons.kept == 0),
            "recurrent bias that skips the first step of such neurons",
        )
        bias = as_floats(feedback["bias"])
        if feedback["type"] != "Affine":
            bias = bias.reshape(-1, *[1] * (len(shape) - 1))
        neurons.start = -neurons.gain * bias / neurons.kept


def _set_firing(module: Any, neurons: Neurons, threshold: Any) -> None:
    firing = getattr(module.spike_fn, "__name__", type(module.spike_fn).__name__)
    refuse_if(firing not in ("SingleSpike", "MultiSpike", "MaxSpike"), f"spike function {firing}")
    reset = getattr(module.reset_fn, "__dict__", {})
    subtracts = reset == {"subtract_value": None} or (
        neurons.adaptation is None and np.all(reset.get("subtract_value") == threshold)
    )
    refuse_if(not subtracts and reset != {"reset_value": 0}, f"reset {module.reset_fn!r}")
    neurons.threshold = threshold
    neurons.max_spikes = getattr(module.spike_fn, "max_num_spikes_per_bin", None)
    neurons.rules = {
        "fire": "ge",
        "multi_spike": str(firing != "SingleSpike").lower(),
        "reset": "subtract" if subtracts else "zero",
    }
    if module.min_v_mem is not None:
        floors = np.unique(as_floats(module.min_v_mem) / threshold)
        refuse_if(floors.size > 1, "min_v_mem that is not one multiple of the threshold")
        refuse_if(floors[0] >= 1, "min_v_mem at or above the threshold")
        neurons.rules["floor"] = repr(float(floors[0]))
