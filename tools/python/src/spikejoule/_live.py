"""Exports a live snnTorch, Norse or sinabs module with its own NIR exporter.

The export gives the connections and weights. Each layer of neurons is then read from the module
itself, because the export loses its reset, its step length and some of its state.
"""

import importlib
import io
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from typing import Any

import torch

from spikejoule import _neurons
from spikejoule._errors import BadInputError
from spikejoule._tracing import Trace, detached_copy, trace


@dataclass(frozen=True)
class Framework:
    """A framework's exporter, the layer types that it exports, and the reader of its neurons."""

    exporter: str
    neuron_types: str
    other_types: str
    neurons: Callable[[Any], _neurons.Neurons]


FRAMEWORKS = {
    "snntorch": Framework(
        "snntorch.export_nir:export_to_nir",
        "Leaky Synaptic RLeaky RSynaptic",
        "Linear Conv2d AvgPool2d Flatten",
        _neurons.snntorch,
    ),
    "norse": Framework(
        "norse.torch:to_nir",
        "LIFCell LIFBoxCell LIBoxCell IAFCell",
        "Linear Conv2d",
        _neurons.norse,
    ),
    "sinabs": Framework(
        "sinabs:to_nir",
        "IAF IAFSqueeze LIF LIFSqueeze ExpLeak ExpLeakSqueeze",
        "Linear Conv1d Conv2d SumPool2d Flatten",
        _neurons.sinabs,
    ),
}

Nodes = dict[str, dict[str, Any]]


def _package(module: Any) -> str:
    return str(type(module).__module__.partition(".")[0])


def _layers(module: Any, framework: Framework, prefix: str = "") -> dict[str, Any]:
    """Returns by name the modules that are neurons or have no children."""
    children = list(module.named_children())
    if not children or type(module).__name__ in framework.neuron_types.split():
        return {prefix[:-1]: module}
    found = [_layers(child, framework, f"{prefix}{name}.") for name, child in children]
    return {name: layer for part in found for name, layer in part.items()}


def export(module: Any, shapes: Callable[[Any], Sequence[tuple[int, ...]]]) -> Nodes:
    """Returns the nodes of a network file. `shapes` suggests input shapes for the first layer."""
    name = next((_package(part) for part in module.modules() if _package(part) in FRAMEWORKS), None)
    if name is None:
        raise BadInputError("the module holds no snnTorch, Norse or sinabs neurons")
    framework = FRAMEWORKS[name]
    clone = detached_copy(getattr(module, "spiking_model", None) or module)
    clone = clone if list(clone.children()) else torch.nn.Sequential(clone)
    layers = _layers(clone, framework)
    for layer in layers.values():
        _set_single_sample(layer)
    traced = trace(clone, layers, shapes(next(iter(layers.values()))))
    neurons: Nodes = {}
    for own, received in traced.inputs.items():
        try:
            neurons |= _neuron_nodes(own, layers[own], framework)
        except BadInputError as error:
            raise BadInputError(f"layer '{own}': {error}") from None
        _prepare_for_exporter(layers[own], received)
    return _nodes(_call_exporter(name, traced), neurons, traced)


def _neuron_nodes(name: str, layer: Any, framework: Framework) -> Nodes:
    """Returns a layer's node if it is a layer of neurons. Refuses what the exporter would lose."""
    kind = type(layer).__name__
    if kind in framework.neuron_types.split():
        return {name: framework.neurons(layer).node()}
    if kind not in framework.other_types.split():
        known = f"{framework.other_types} {framework.neuron_types}".replace(" ", ", ")
        raise BadInputError(f"the NIR exporter has no {kind}; it has {known}")
    pads = kind.endswith("Pool2d") and getattr(layer, "padding", 0) not in (0, (0, 0))
    odd = getattr(layer, "ceil_mode", False) or getattr(layer, "divisor_override", None)
    if pads or odd or getattr(layer, "padding_mode", "zeros") != "zeros":
        raise BadInputError("the NIR exporter would lose its padding or rounding")
    return {}


def _set_single_sample(layer: Any) -> None:
    """Makes a sinabs layer take its whole first axis as the steps of one sample."""
    if hasattr(layer, "num_timesteps"):
        layer.batch_size, layer.num_timesteps = 1, -1


def _prepare_for_exporter(layer: Any, received: Any) -> None:
    """Gives a layer the parameter shapes that snnTorch exports, or the bias that Norse needs."""
    if _package(layer) == "snntorch":
        for key in ("alpha", "beta", "threshold"):
            if hasattr(layer, key):
                getattr(layer, key).data = torch.full(received.shape[1:], 0.5)
    elif isinstance(layer, torch.nn.Conv2d) and layer.bias is None:
        layer.bias = torch.nn.Parameter(torch.zeros(layer.out_channels))


def _call_exporter(name: str, traced: Trace) -> Any:
    place, function = FRAMEWORKS[name].exporter.split(":")
    options = {"ignore_dims": [0]} if name == "snntorch" else {}
    try:
        with warnings.catch_warnings(), redirect_stdout(io.StringIO()):
            warnings.simplefilter("ignore")
            exporter = getattr(importlib.import_module(place), function)
            sample = traced.sample.flatten(1) if traced.flattens else traced.sample
            return exporter(traced.module, sample, **options)
    except Exception as error:
        raise BadInputError(
            f"{name}'s NIR exporter failed with {error!r}. It needs nirtorch and a recent nir,"
            " and each step between two layers must be a module, such as nn.Flatten for a view"
        ) from error


FIELDS = {
    "Affine": "weight bias",
    "Linear": "weight",
    "Conv1d": "weight bias stride padding dilation groups",
    "Conv2d": "weight bias stride padding dilation groups",
    "SumPool2d": "kernel_size stride padding",
    "AvgPool2d": "kernel_size stride padding",
    "Flatten": "",
    "Output": "",
}


def _nodes(graph: Any, neurons: Nodes, traced: Trace) -> Nodes:
    """Merges the exported graph with the neuron nodes that were read from the module."""
    first, received = next(iter(traced.inputs.items()))
    if not torch.equal(received.flatten(), traced.sample.flatten()):
        raise BadInputError(f"the model changes its input before layer '{first}', outside a module")
    nodes: Nodes = {"input": {"type": "Input", "shape": list(traced.sample.shape[1:])}}
    if traced.flattens:
        nodes["input.flat"] = {"type": "Flatten", "from": ["input"]}
    stated = {name.replace(".", "_"): node for name, node in neurons.items()}
    for name, node in graph.nodes.items():
        kind = type(node).__name__
        sources = sorted(source for source, target in graph.edges if target == name)
        if name == "input":
            continue
        if kind == "Input" or not sources:
            raise BadInputError(
                f"layer '{name}' is not fed straight by another; each step between two layers must"
                " be a module, such as nn.Flatten for a view"
            )
        if kind in FIELDS:
            own = {"type": kind} | {key: getattr(node, key) for key in FIELDS[kind].split()}
        else:
            own = stated[name.removesuffix(".lif").replace(".", "_")]
            targets = [graph.nodes[target] for source, target in graph.edges if source == name]
            if (
                "v_threshold" not in own
                and hasattr(node, "v_threshold")
                and any(type(target).__name__ != "Output" for target in targets)
            ):
                raise BadInputError(f"layer '{name}': only the last layer may have no reset")
        sources = ["input.flat" if traced.flattens and s == "input" else s for s in sources]
        nodes[name] = own | {"from": sources}
    return nodes
