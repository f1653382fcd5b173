"""Runs a copy of a live module once, to learn which layers it calls and with what shapes."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import torch

from spikejoule._errors import BadInputError

# Enough steps for a forward pass that counts them itself.
MANY_STEPS = 4096
LAYOUTS: list[Callable[[Any], Any]] = [
    lambda x: x,
    lambda x: x[None],
    lambda x: x.expand(MANY_STEPS, *x.shape),
    lambda x: x[:, None].expand(1, MANY_STEPS, *x.shape[1:]),
]


@dataclass
class Trace:
    """One traced call of a module. `inputs` holds each layer's first input, in call order."""

    module: Any
    sample: Any
    inputs: dict[str, Any]

    @property
    def flattens(self) -> bool:
        """Whether the module flattens its input before its first layer."""
        first = next(iter(self.inputs.values()))
        return bool(first.shape[-1] == first.numel() != self.sample.shape[-1])


def detached_copy(module: Any) -> Any:
    """Copies a module to the CPU for evaluation, without a Sequential's dropout or identity layers.

    A neuron's state belongs to the last batch's autograd graph, which deepcopy alone refuses.
    """
    memo = {
        id(value): value.detach().clone()
        for part in module.modules()
        for value in [*vars(part).values(), *part.buffers(recurse=False)]
        if torch.is_tensor(value) and not value.is_leaf
    }
    clone = copy.deepcopy(module, memo).cpu().float().eval()
    for part in list(clone.modules()):
        if isinstance(part, torch.nn.Sequential):
            for name, child in list(part.named_children()):
                if type(child).__name__.startswith(("Dropout", "Identity")):
                    delattr(part, name)
    return clone


def _arrange(layout: Callable[[Any], Any], shape: Any, _: Any, given: Sequence[Any]) -> Any:
    return layout(given[0].reshape(shape))


def trace(module: Any, layers: dict[str, Any], shapes: Sequence[tuple[int, ...]]) -> Trace:
    """Tries each shape as one step, and then as a sequence. The module is left taking one step."""
    inputs: dict[str, Any] = {}

    def record_input(name: str, _: Any, arguments: Sequence[Any]) -> None:
        inputs.setdefault(name, arguments[0].detach().clone())

    hooks = [
        layer.register_forward_pre_hook(partial(record_input, name))
        for name, layer in layers.items()
    ]
    # A sinabs layer that is not of the Squeeze kind would take a lone step's neurons for steps.
    timed = any(
        hasattr(part, "v_mem") and not hasattr(part, "num_timesteps") for part in layers.values()
    )
    layouts = LAYOUTS[1:] if timed else LAYOUTS
    failure = "nothing tells its shape"
    for shape in shapes:
        sample = torch.rand(1, *shape, generator=torch.Generator().manual_seed(0))
        for layout in layouts:
            inputs.clear()
            try:
                with torch.no_grad():
                    module(layout(sample))
            except (RuntimeError, ValueError, IndexError, AssertionError) as error:
                failure = f"for {shape} it says: {error}" if layout is layouts[0] else failure
                continue
            if inputs and next(iter(inputs.values())).numel() == sample.numel():
                for hook in hooks:
                    hook.remove()
                module.register_forward_pre_hook(partial(_arrange, layout, sample.shape))
                return Trace(module, sample, inputs)
    raise BadInputError(f"give input_shape, the shape of one step of the model's input; {failure}")
