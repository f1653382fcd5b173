"""The network that a recording shows: its layers, what feeds each, and the work left unpriced."""

import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from spikejoule._torch import operations
from spikejoule._torch.affine import Affine, Connection
from spikejoule._torch.inputs import Input
from spikejoule._torch.layers import Layer, Layers, LayoutError, find_layers, unique
from spikejoule._torch.module import Module
from spikejoule._torch.recording import Recording
from spikejoule._torch.resolver import FILTERED, Resolver, describe
from spikejoule._torch.values import Value, View, views_in

# Weights are told apart by this many of their values, as some models compute them anew each step.
SAMPLED_WEIGHTS = 64
# A bias computed by another route differs by up to this share.
BIAS_ROUNDING = 1e-6


@dataclass(frozen=True)
class Graph:
    fed: dict[Layer, Affine]  # In the order in which the layers run.
    input: Input
    output: Layer
    steps: int
    samples: int
    unpriced: list[str]
    warnings: list[str]


def find_graph(module: Module, recording: Recording) -> Graph:
    layers = find_layers(module, recording)
    resolver, fed = _resolve(layers)
    terms = [term for one in (fed | resolver.added).values() for term in one.all_terms()]
    if not any(isinstance(source, Value) for source, _ in terms):
        layers = replace(layers, is_padded=True)
        resolver, fed = _resolve(layers)
    _require_distinct(fed)
    source = Input(layers, fed | resolver.added, recording.data)
    for layer, affine in fed.items():
        layer.problem = layer.problem or affine.problem
        if layer.problem is None and layer.synapses.feed is None:
            _find_late_bias(layer, affine, layers)

    weights = _Weights(recording)
    tail = recording.results or [
        value for value in recording.tracer.values if value.number > layers.layers[-1].rank
    ]
    returned = sorted(resolver.upstream(tail), key=lambda value: -value.number)
    warnings = [
        f"the weights before layer '{name}' are priced as if they took spikes, but {problem}"
        for name, problem in resolver.approximated.items()
    ]
    if layers.steps == 1:
        warnings.append("the model ran for one step only; `forward` must hold the loop over time")
    for value in returned:
        if value not in weights.keys or value in resolver.unpriced:
            continue
        if weights.keys[value] not in map(weights.keys.get, resolver.priced):
            layer, affine = _read_out(value, recording, layers, resolver, weights)
            fed[layer] = affine
            if affine.problem not in (None, FILTERED):
                warnings.append(f"the read-out is priced as linear, but {affine.problem}")
    fed |= resolver.added
    taken: set[str] = set()
    for layer in fed:
        layer.name = unique(layer.name, taken)
        taken.add(layer.name)

    last = [layer for layer in map(resolver.layer_of, returned) if layer]
    last += [layer for layer in fed if layer.node is _INTEGRATORS]
    output = max(last or layers.layers, key=lambda layer: layer.rank)
    ordered = {layer: fed[layer] for layer in sorted(fed, key=lambda layer: layer.rank)}
    unpriced = _unpriced(recording, layers, resolver, weights)
    return Graph(ordered, source, output, layers.steps, layers.samples, unpriced, warnings)


_INTEGRATORS = {"type": "I", "r": 1}


def _resolve(layers: Layers) -> tuple[Resolver, dict[Layer, Affine]]:
    resolver, last = Resolver(layers), (layers.steps - 1, layers.samples - 1)
    return resolver, {layer: resolver.input_of(layer, *last) for layer in layers.layers}


def _require_distinct(fed: dict[Layer, Affine]) -> None:
    """Layers that take turns on one module have other weights. If not, it runs more steps."""
    seen: dict[Hashable, Layer] = {}
    sites = Counter(layer.calls[-1].site for layer in fed)
    for layer, affine in fed.items():
        call = layer.calls[-1]
        if sites[call.site] == 1:
            continue
        nodes = [source.node for source in affine.terms if isinstance(source, Connection)]
        weights = tuple(float(node["weight"].detach().sum()) for node in nodes if "weight" in node)
        first = seen.setdefault((call.site, call.caller, layer.shape, weights), layer)
        if first is not layer:
            raise LayoutError(
                f"layer '{first.name}' runs more steps than others; all layers must run each step"
            )


def _find_late_bias(layer: Layer, fed: Affine, layers: Layers) -> None:
    """Splits off the bias of weights that the loop leaves out until their first spikes arrive."""
    resolver, last = Resolver(layers), layers.steps - 1
    terms = [(source, part) for source, part in fed.all_terms() if isinstance(source, Layer)]
    lag = max((last - resolver.step_of(*term).min(initial=last) for term in terms), default=0)
    steady, starts = fed.whole_bias(), np.zeros(len(fed.bias), np.int64)
    missing = np.zeros_like(steady)
    for step in range(lag):
        lacking = steady - resolver.input_of(layer, step, layers.samples - 1).whole_bias()
        is_late = np.abs(lacking) > BIAS_ROUNDING * (1 + np.abs(steady))
        if not is_late.any():
            break
        missing[is_late], starts[is_late] = lacking[is_late], step + 1
    if starts.any():
        fed.bias, fed.late_bias = fed.bias - missing, (missing, starts)


class _Weights:
    """Tells which products and convolutions of a recording use the same weights."""

    def __init__(self, recording: Recording) -> None:
        self.keys: dict[Value, Hashable] = {}
        known: dict[Hashable, Hashable] = {}
        for value in recording.tracer.values:
            if operations.has_weights(value.operation, value.args):
                factors = operations.factors(value.operation, value.args)
                weight = next(part for part in factors if not isinstance(part, View)).to_dense()
                place = weight.data_ptr(), weight.shape, weight.stride()
                if place not in known:
                    flat = weight.detach().reshape(-1)
                    sampled = flat[:: len(flat) // SAMPLED_WEIGHTS + 1].tolist()
                    known[place] = weight.shape, tuple(sampled), float(flat.sum())
                self.keys[value] = known[place]

    def uses(self, value: Value) -> list[Value]:
        return [other for other, key in self.keys.items() if key == self.keys[value]]


def _read_out(
    value: Value, recording: Recording, layers: Layers, resolver: Resolver, weights: _Weights
) -> tuple[Layer, Affine]:
    """Gives neurons that integrate to weights that lead to the result and to no neurons."""
    shape = value.written.shape
    index = np.arange(math.prod(shape)).reshape(shape)
    if value.operation in operations.CONVOLUTIONS:
        last = layers.layers[-1]
        is_time_last = last.adapter and last.adapter.time_axis(last.calls[0].site) == -1
        index = index[-1, ..., -1] if is_time_last else index[-1]
    else:
        is_left = isinstance(operations.factors(value.operation, value.args)[0], View)
        rows = (index if is_left else index.swapaxes(-1, -2)).reshape(
            -1, shape[-1 if is_left else -2]
        )
        tokens = len(rows) * len(weights.uses(value)) // (layers.steps * layers.samples)
        is_per_step = len(rows) % layers.samples == 0 and tokens > 1
        index = rows[-tokens:] if is_per_step else rows[-1]
    following = recording.tracer.values[value.number + 1 :][:1]
    for after in following:  # A linear layer on several axes adds its bias apart.
        is_bias = [view.value for view in views_in(after.args)] == [value]
        if (
            after.operation == "add"
            and is_bias
            and math.prod(after.written.shape) == math.prod(shape)
        ):
            value = after
    layer = Layer("read-out", index.shape, value.number + len(recording.tracer.values), fires=False)
    layer.node = _INTEGRATORS
    affine = resolver.read_out(layer, View(value, value.written, True), index)
    if affine.problem == FILTERED:  # The model adds the bias once, and the neurons at every step.
        affine.bias /= layers.steps
        for source in affine.terms:
            if isinstance(source, Connection) and "bias" in source.node:
                source.node["bias"] = source.node["bias"] / layers.steps
    return layer, affine


def _unpriced(
    recording: Recording, layers: Layers, resolver: Resolver, weights: _Weights
) -> list[str]:
    """Counts and names the work that no layer stands for."""
    priced = {weights.keys.get(value) for value in resolver.priced}
    work = dict(resolver.unpriced)
    for last, layer in resolver.unpriced.items():
        for value in sorted(resolver.upstream([last]), key=lambda one: one.number):
            is_product = value.operation in operations.PRODUCTS | operations.CONVOLUTIONS
            if is_product and (value not in weights.keys or weights.keys[value] not in priced):
                work.setdefault(value, layer)
    counted = priced | {weights.keys.get(value) for value in work}
    for value, key in weights.keys.items():
        if key not in counted:
            counted.add(key)
            work[value] = ""
    totals: dict[tuple[str, str, str], int] = {}
    for value, layer in work.items():
        # An operation of a loop over steps is seen here once, for the last step.
        consumer = next((one for one in layers.layers if one.name == layer), None)
        repeats = (
            len(consumer.calls)
            if consumer
            else len(weights.uses(value))
            if value in weights.keys
            else 1
        )
        count, unit = _operations(value)
        what = "weights on values that are not spikes" if value in weights.keys else describe(value)
        key = what, f" before layer '{layer}'" if layer else " outside the layers", unit
        totals[key] = totals.get(key, 0) + count * repeats // layers.samples
    return [
        f"{what}{where} ({count:,} {unit} an inference)"
        for (what, where, unit), count in totals.items()
    ]


def _operations(value: Value) -> tuple[int, str]:
    size = math.prod(value.written.shape)
    if value.operation in operations.PRODUCTS:
        left = operations.factors(value.operation, value.args)[0]
        return size * left.shape[-1], "multiply-accumulates"
    if value.operation in operations.CONVOLUTIONS:
        positions = math.prod(value.args[0].shape) if value.args[6] else size
        return positions * math.prod(value.args[1].shape[1:]), "multiply-accumulates"
    if value.operation in operations.MAX_POOLS:
        window = np.broadcast_to(value.args[1], 3 if "3d" in value.operation else 2)
        return size * (int(np.prod(window)) - 1), "comparisons"
    return size, "values"
