"""Writes a graph as the nodes of a network file."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from spikejoule._errors import BadInputError
from spikejoule._tempfiles import as_array
from spikejoule._torch.adapters.base import Node, Shape
from spikejoule._torch.affine import Affine, Connection, Entries
from spikejoule._torch.graph import Graph
from spikejoule._torch.layers import Layer, LayoutError, unique
from spikejoule._torch.values import Floats, Indices, Value, as_floats


class Nodes:
    """`recorded` gives the layers to replay, with the reasons. `shape` overrides the input's."""

    def __init__(
        self, graph: Graph, recorded: Mapping[str, str], shape: Shape | None = None
    ) -> None:
        self._graph = graph
        self._taken = {layer.name for layer in graph.fed}
        self._layer = graph.output
        self._shapes = {layer: _shape(layer, fed) for layer, fed in graph.fed.items()}
        self._input_shape = shape or _input_shape(graph)
        self.nodes: dict[str, Node] = {}
        self._owners: dict[str, Layer] = {}
        self.input = self._add("input", {"type": "Input", "shape": list(self._input_shape)})
        for layer, fed in graph.fed.items():
            self._add_layer(layer, fed, recorded.get(layer.name))
        self.output = self._add("output", {"type": "Output", "from": [graph.output.name]})

    def first_difference(self, other: "Nodes", recorded: Mapping[str, str]) -> str | None:
        """Names a node that differs. Its numbers matter only where spikes are simulated."""
        for name in self.nodes | other.nodes:
            own, others = self.nodes.get(name, {}), other.nodes.get(name, {})
            if own.get("from") != others.get("from") or own.get("type") != others.get("type"):
                return name
            layer = self._owners[name]
            keys = own | others if layer.calls and layer.name not in recorded else {}
            if not all(np.array_equal(as_array(own.get(k)), as_array(others.get(k))) for k in keys):
                return name
        return None

    def _add(self, name: str, node: Node) -> str:
        name = unique(name, self._taken)
        self._taken.add(name)
        self.nodes[name], self._owners[name] = node, self._layer
        for key, field in node.items():
            if not isinstance(field, str | list) and np.isnan(as_array(field)).any():
                raise BadInputError(f"the {key} of layer '{self._layer.name}' holds NaN")
        return name

    def _add_part(self, node: Node, sources: list[str]) -> str:
        return self._add(f"{self._layer.name}.{node['type'].lower()}", node | {"from": sources})

    def _add_layer(self, layer: Layer, fed: Affine, reason: str | None) -> None:
        self._layer, shape, held = layer, self._shapes[layer], layer.synapses
        if held.feed is None:
            sources = self._sum(fed, layer.input_shape or shape)
        else:
            sources = [self._add_part(held.feed, self._sum(fed, _feed_shape(layer)))]
        if fed.late_bias is not None:
            bias, delays = fed.late_bias
            late = {"type": "Edges", "shape": list(shape), "bias": bias}
            delay = {"type": "Delay", "delay": delays.reshape(shape)}
            sources.append(self._add_part(delay, [self._add_part(late, [self.input])]))
        if held.feedback is not None:
            sources.append(self._add_part(held.feedback, [layer.name]))
        before = [other.name for other in dict.fromkeys(fed.after) if other.rank < layer.rank]
        if not before and not any(self._is_earlier(source) for source, _ in fed.all_terms()):
            before = [self.input]
        sources += [self._add_part({"type": "Edges", "shape": list(shape)}, [b]) for b in before]
        node = {key: _spread(field, layer.shape, shape) for key, field in layer.node.items()}
        if reason is not None:
            states = 2 if "Cuba" in node.get("type", "") else 1
            node = {"type": "Recorded", "reason": reason, "states": states}
        self._taken.remove(layer.name)
        self._add(layer.name, node | {"from": sources})

    def _is_earlier(self, source: Layer | Value) -> bool:
        return isinstance(source, Value) or source.rank < self._layer.rank

    def _sum(self, affine: Affine, shape: Shape) -> list[str]:
        """Adds nodes of this shape whose sum is `affine`, and returns their names."""
        bias = affine.bias
        paths: list[tuple[str, Shape, Entries, Indices | int]] = []
        for source, entries in affine.terms.items():
            if isinstance(source, Connection):
                node, entries, bias = _fold(source, entries, bias)
                paths.append((self._connection(source, node), source.shape, entries, 0))
            else:
                paths.append(self._axons(source, entries))
        names: list[str] = []
        for name, own_shape, entries, delays in paths:
            is_plain = entries.is_identity(math.prod(shape)) and (entries.weights == 1).all()
            is_plain &= math.prod(own_shape) == math.prod(shape) and not np.any(delays)
            if is_plain and own_shape == shape and not bias.any() and name not in names:
                names.append(name)
            elif is_plain and len(shape) == 1 and not bias.any():
                names.append(self._add_part({"type": "Flatten"}, [name]))
            else:
                edges = {"source": entries.columns, "target": entries.rows}
                node = {"type": "Edges", "shape": list(shape), **edges, "weight": entries.weights}
                node |= {"delay": delays} if np.any(delays) else {}
                node |= {"bias": bias} if bias.any() else {}
                names.append(self._add_part(node, [name]))
                bias = np.zeros_like(bias)
        if not names:
            node = {"type": "Edges", "shape": list(shape), "bias": bias}
            names.append(self._add_part(node, [self.input]))
        return names

    def _connection(self, connection: Connection, node: Node) -> str:
        fed = connection.fed
        gains = np.concatenate([[], *(entries.weights for entries in fed.terms.values())])
        if "weight" in node and len(gains) and np.ptp(gains) == 0 and gains[0] not in (0, 1):
            node = node | {"weight": as_floats(node["weight"]) * gains[0]}
            ones = {
                source: Entries(entries.rows, entries.columns, np.ones(len(entries.rows)))
                for source, entries in fed.terms.items()
            }
            fed = Affine(fed.bias / gains[0], ones)
        if node["type"] == "Linear" and "bias" in node:
            node = node | {"type": "Affine"}
        return self._add_part(node, self._sum(fed, connection.input_shape))

    def _axons(
        self, source: Layer | Value, entries: Entries
    ) -> tuple[str, Shape, Entries, Indices | int]:
        """Numbers a term's columns within one step, and returns the delays of its entries."""
        graph = self._graph
        if isinstance(source, Value):
            inputs, lags = graph.input.locate(source, entries.columns)
            known = inputs >= 0
            return self.input, self._input_shape, entries.at(inputs).where(known), lags[known]
        moments, neurons = np.divmod(entries.columns, source.size)
        steps, samples = np.divmod(moments, graph.samples)
        delays = graph.steps - 1 - steps - (source.rank >= self._layer.rank)
        if (samples != graph.samples - 1).any() or (delays < 0).any():
            raise LayoutError(
                f"layer '{self._layer.name}' takes spikes of layer '{source.name}' from other"
                " samples or from later steps, which no chip can"
            )
        return source.name, self._shapes[source], entries.at(neurons), delays


def _fold(connection: Connection, entries: Entries, bias: Floats) -> tuple[Node, Entries, Floats]:
    """Moves gains and a bias that are the same over each channel into a connection's weights."""
    node, size, count = connection.node, connection.size, connection.shape[0]
    if "weight" not in node or not _is_permutation(entries, size) or len(bias) != size:
        return node, entries, bias
    gains, biases = np.empty((2, count, size // count))
    gains.flat[entries.columns], biases.flat[entries.columns] = entries.weights, bias[entries.rows]
    if not np.ptp(gains, axis=1).any():
        if (gains != 1).any():
            node = node | {"weight": _scaled(node, gains[:, 0])}
            node |= {"bias": node["bias"] * gains[:, 0]} if "bias" in node else {}
        entries = Entries(entries.rows, entries.columns, np.ones(size))
        if bias.any() and not np.ptp(biases, axis=1).any():
            return node | {"bias": node.get("bias", 0) + biases[:, 0]}, entries, np.zeros(size)
    return node, entries, bias


def _scaled(node: Node, gains: Floats) -> Floats:
    weight = as_floats(node["weight"])
    if "Transpose" not in node["type"]:
        return weight * gains.reshape(-1, *[1] * (weight.ndim - 1))
    groups = node["groups"]
    by_group = weight.reshape(groups, -1, weight.shape[1], math.prod(weight.shape[2:]))
    return (by_group * gains.reshape(groups, 1, -1, 1)).reshape(weight.shape)


def _is_permutation(entries: Entries, size: int) -> bool:
    return len(entries.rows) == size and all(
        (np.bincount(index, minlength=size) == 1).all() for index in (entries.rows, entries.columns)
    )


def _shape(layer: Layer, fed: Affine) -> Shape:
    """Returns a layer's shape in the file: that of its weights' output, if in the same order."""
    for source, entries in fed.terms.items():
        is_direct = layer.synapses.feed is None and entries.is_identity(layer.size)
        if isinstance(source, Connection) and source.size == layer.size and is_direct:
            return source.shape
    return _at_most_three_axes(layer.shape)


def _at_most_three_axes(shape: Shape) -> Shape:
    return shape if len(shape) <= 3 else (math.prod(shape[:-2]), *shape[-2:])


def _feed_shape(layer: Layer) -> Shape:
    fed = layer.calls[-1].fed
    return _at_most_three_axes(fed.shape[2:] if fed else layer.shape)


def _input_shape(graph: Graph) -> Shape:
    """Returns the shape in which a convolution or pooling takes all of the input, or its own."""
    waiting = list(graph.fed.values())
    while waiting:
        for source in waiting.pop().terms:
            if isinstance(source, Connection):
                takes_input = any(isinstance(one, Value) for one in source.fed.terms)
                is_all = math.prod(source.input_shape) == graph.input.size
                if takes_input and is_all and len(source.input_shape) > 1:
                    return source.input_shape
                waiting.append(source.fed)
    return graph.input.shape


def _spread(field: Any, own: Shape, shape: Shape) -> Any:
    """Gives a parameter with a value for each neuron the layer's shape in the file."""
    if isinstance(field, str | list) or own == shape or as_array(field).size == 1:
        return field
    return np.broadcast_to(as_array(field), own).reshape(shape)
