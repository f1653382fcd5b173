"""snnTorch's neurons."""

from typing import Any

import numpy as np
from torch import Tensor, nn

from spikejoule._torch.adapters.base import Adapter, Node, NotSimulatedError, Shape, Synapses
from spikejoule._torch.adapters.neurons import Neurons, exponential_tau
from spikejoule._torch.adapters.reading import (
    classes,
    linear,
    per_neuron,
    refuse_if,
    weights_of,
)
from spikejoule._torch.values import as_floats

_FEED_FORWARD = {"Leaky", "Synaptic", "Lapicque"}
_RECURRENT = {"RLeaky", "RSynaptic"}
_ON_RNN = {"LeakyParallel", "LeakyKernel"}
_ALL_STEPS = _ON_RNN | {"StateLeaky", "AssociativeLeaky"}


def _classes(module: object) -> list[str]:
    return classes(module, "snntorch")


class SnnTorch(Adapter):
    def is_neuron(self, module: nn.Module) -> bool:
        return not {"SpikingNeuron", *_ON_RNN}.isdisjoint(_classes(module))

    def node(self, module: Any, shape: Shape) -> Node:
        kind = _classes(module)[0]
        if kind in ("SLSTM", "SConv2dLSTM"):
            raise NotSimulatedError(
                f"the engine has no {kind} neurons, and of their weights only those from the input"
                " to the cell gate are priced"
            )
        refuse_if(kind not in _FEED_FORWARD | _RECURRENT | {"Alpha"}, f"{kind} neurons")
        refuse_if(module.inhibition, "inhibition of all neurons but one")
        refuse_if(module.reset_mechanism == "none", "neurons that fire and never reset")
        refuse_if(np.ptp(as_floats(module.graded_spikes_factor)), "spike height for each neuron")
        if kind == "Alpha":
            return _alpha(module, shape)
        neurons = _integration(module)
        neurons.threshold = as_floats(module.threshold)
        # RSynaptic drops the result of its reset in the same step.
        late = kind in ("Lapicque", "RSynaptic") or module.reset_delay
        if module.reset_mechanism == "subtract":
            neurons.rules["subtraction"] = "snntorch" if late else "snntorch-same-step"
        elif late and kind != "Leaky":
            # These zero the voltage after the next step's input, and Leaky before it.
            neurons.rules["reset"] = "discard"
        return neurons.node(shape)

    def rest(self, module: Any) -> None:
        if hasattr(module, "reset_mem"):
            module.reset_mem()

    def time_axis(self, module: Any) -> int | None:
        return None if _ALL_STEPS.isdisjoint(_classes(module)) else 0

    def fires(self, module: Any) -> bool:
        return "StateLeaky" not in _classes(module) or bool(module.output)

    def spike_height(self, module: Any) -> float:
        heights = np.unique(as_floats(module.graded_spikes_factor))
        return float(heights[0]) if heights.size == 1 and heights[0] != 0 else 1.0

    def voltage(self, module: Any, returned: Any) -> Tensor | None:
        known = _classes(module)[0] in _FEED_FORWARD | {"Alpha"}
        return module.mem if known and module.reset_mechanism == "none" else None

    def read_out_node(self, module: Any, shape: Shape) -> Node:
        refuse_if(_classes(module)[0] == "Alpha", "read-out of Alpha neurons")
        return _integration(module).node(shape)

    def synapses(self, module: Any, shape: Shape) -> Synapses:
        kind = _classes(module)[0]
        if kind in _RECURRENT and module.all_to_all:
            return Synapses(feedback=weights_of(module.recurrent, shape))
        if kind in _RECURRENT:
            scale = np.broadcast_to(as_floats(module.recurrent.V), (1, *shape))[0].copy()
            return Synapses(feedback={"type": "Scale", "scale": scale})
        if kind in _ON_RNN:
            rnn = module.rnn
            bias = as_floats(rnn.bias_ih_l0) + as_floats(rnn.bias_hh_l0) if rnn.bias else None
            return Synapses(feed=linear(rnn.weight_ih_l0, bias))
        if kind == "LinearLeaky":
            return Synapses(feed=weights_of(module.linear, shape))
        if kind == "SLSTM":
            return Synapses(feed=linear(np.split(as_floats(module.lstm_cell.weight_ih), 4)[2]))
        if kind == "SConv2dLSTM" and (gates := weights_of(module.conv, shape)):
            weight = np.split(gates["weight"], 4)[3][:, : module.in_channels]
            return Synapses(feed={"type": "Conv2d", "weight": weight, "padding": gates["padding"]})
        return Synapses()


def _integration(module: Any) -> Neurons:
    refuse_if(module.state_quant, "state_quant")
    if _classes(module)[0] == "Lapicque":
        gain = as_floats(module.time_step) / as_floats(module.C)
        return Neurons(kept=1 - gain / as_floats(module.R), gain=gain)
    neurons = Neurons(kept=as_floats(module.beta).clip(0, 1))
    if _classes(module)[0].endswith("Synaptic"):
        neurons.current_kept = as_floats(module.alpha).clip(0, 1)
    return neurons


def _alpha(module: Any, shape: Shape) -> Node:
    refuse_if(module.state_quant, "state_quant")
    slow, fast = as_floats(module.alpha).clip(0, 1), as_floats(module.beta).clip(0, 1)
    refuse_if(np.any(slow == fast) or np.any(slow * fast == 0), "Alpha neurons with these decays")
    refuse_if(np.any(as_floats(module.threshold) <= 0), "Alpha threshold of 0 or less")
    node = {
        "type": "Alpha",
        "tau_decay": exponential_tau(slow),
        "tau_rise": exponential_tau(fast),
        "r": np.log(fast) / (np.log(fast) - np.log(slow)),
        "threshold": module.threshold,
    }
    subtracts = module.reset_mechanism == "subtract"
    rule = {"subtraction": "snntorch"} if subtracts else {"reset": "discard"}
    return per_neuron(node | rule, shape)
