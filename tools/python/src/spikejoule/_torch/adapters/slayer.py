"""The neurons of Lava-DL's SLAYER, which computes in Loihi's integers. Time is the last axis."""

from typing import Any

import numpy as np
from torch import Tensor, nn

from spikejoule._torch.adapters.base import Adapter, Node, Shape, Synapses
from spikejoule._torch.adapters.reading import classes, per_neuron, refuse_if
from spikejoule._torch.values import as_floats

_PACKAGE = "lava.lib.dl.slayer"
_DECAY_ONE = 4096
_MAX_THRESHOLD = 2**17 - 1


def _is(module: object, model: str) -> bool:
    return "Neuron" in classes(module, f"{_PACKAGE}.neuron.{model}")


class Slayer(Adapter):
    # An Affine block reads the voltages from `dynamics`, and never calls `forward`.
    methods = ("forward", "dynamics")

    def is_neuron(self, module: nn.Module) -> bool:
        return _is(module, "base")

    def node(self, module: Any, shape: Shape) -> Node:
        model = type(module).__module__.rpartition(".")[2]
        refuse_if(not _is(module, "cuba"), f"{model} neurons of SLAYER")
        refuse_if(module.graded_spike, "CUBA neurons with graded spikes")
        refuse_if(module.drop is not None and module.drop.training, "dropout")
        node = {
            "i_decay": _per_channel(module.current_decay, shape).clip(0, _DECAY_ONE).round(),
            "v_decay": _per_channel(module.voltage_decay, shape).clip(0, _DECAY_ONE).round(),
            "fine_input": 1,
        }
        if module.norm is not None:
            norm = type(module.norm).__name__
            refuse_if(norm != "MeanOnlyBatchNorm" or module.norm.training, f"{norm} in a neuron")
            mean = module.norm.pre_hook_fx(module.norm.running_mean)
            node["bias"] = (-module.w_scale * _per_channel(mean, shape)).round()
        if not self.fires(module):
            return per_neuron(node | {"type": "LoihiCubaLI", "unit": 1 / module.s_scale}, shape)
        refuse_if(module.v_th_mant > _MAX_THRESHOLD, "threshold beyond Loihi's range")
        return per_neuron(node | {"type": "LoihiCUBA", "threshold": module.v_th_mant}, shape)

    def rest(self, module: Any) -> None:
        for part in module.modules():
            self.rest_others(part)

    def time_axis(self, module: Any) -> int | None:
        return -1

    def output(self, module: Any, returned: Any) -> Tensor:
        tensor: Tensor = returned[1] if isinstance(returned, tuple) else returned
        return tensor

    def fires(self, module: Any) -> bool:
        graded = _is(module, "sigma_delta") or getattr(module, "graded_spike", False)
        return not graded and module._threshold is not None and module._threshold >= 0

    def synapses(self, module: Any, shape: Shape) -> Synapses:
        if not _is(module, "cuba"):
            return Synapses()
        # The engine's Loihi neurons take weights in the chip's units.
        scale = np.full(shape, module.w_scale, np.float32)
        return Synapses(feed={"type": "Scale", "scale": scale})

    def rest_others(self, module: Any) -> None:
        if not classes(module, _PACKAGE):
            return
        for name, state in list(module.named_buffers(recurse=False)):
            if name.endswith("_state"):
                level = module.threshold if name == "threshold_state" else 0
                setattr(module, name, state.new_full((1,), level))
        if getattr(module, "delay_buffer", None) is not None:
            module.delay_buffer = None


def _per_channel(tensor: Tensor, shape: Shape) -> Any:
    return as_floats(tensor).reshape(-1, *[1] * (len(shape) - 1))
