"""Reads the classes, parameters and weights of a framework's module without importing it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from torch import nn

from spikejoule._tempfiles import as_array
from spikejoule._torch.adapters.base import Node, NotSimulatedError, Shape
from spikejoule._torch.values import as_floats

Values = NDArray[np.float64] | float


def classes(module: object, package: str) -> list[str]:
    """Returns the names of the module's classes that a package defines, the most derived first."""
    return [
        cls.__name__
        for cls in type(module).__mro__
        if f"{cls.__module__}.".startswith(f"{package}.")
    ]


def refuse_if(applies: object, feature: str) -> None:
    if applies:
        raise NotSimulatedError(f"the engine has no {feature}")


def per_neuron(node: Node, shape: Shape) -> Node:
    """Returns a neuron node with each parameter as one number, or as an array of this shape."""
    return {
        key: value if isinstance(value, str) else _broadcast(key, as_floats(value), shape)
        for key, value in node.items()
    }


def _broadcast(key: str, array: NDArray[np.float64], shape: Shape) -> Values:
    if np.isnan(array).any():
        raise NotSimulatedError(f"its parameter {key} holds NaN")
    if np.all(array == array.flat[0]):
        return float(array.flat[0])
    try:
        return np.broadcast_to(array, (1, *shape)).reshape(shape).copy()
    except ValueError:
        raise NotSimulatedError(
            f"its parameter {key} has the shape {array.shape}, and its neurons have {shape}"
        ) from None


def linear(weight: Any, bias: Any = None) -> Node:
    node = {"type": "Linear", "weight": as_array(weight)}
    return node if bias is None else node | {"type": "Affine", "bias": as_array(bias)}


def weights_of(module: nn.Module, shape: Shape) -> Node | None:
    """Returns a linear or convolutional module on neurons of this shape as a node, or else None."""
    if isinstance(module, nn.Linear):
        return linear(module.weight, module.bias)
    if isinstance(module, nn.Conv1d | nn.Conv2d) and module.padding_mode == "zeros":
        return linear(module.weight, module.bias) | {
            "type": "Conv1d" if isinstance(module, nn.Conv1d) else "Conv2d",
            "stride": list(module.stride),
            "padding": module.padding if isinstance(module.padding, str) else list(module.padding),
            "dilation": list(module.dilation),
            "groups": module.groups,
            "input_shape": list(shape[1:]),
        }
    return None
