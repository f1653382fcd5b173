"""Works backwards from a layer's input to the spikes, weights and data that it is made of."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable

import numpy as np

from spikejoule._torch import connections, elementwise, operations
from spikejoule._torch.adapters.base import Node
from spikejoule._torch.affine import Affine, Connection, Entries
from spikejoule._torch.connections import Cut
from spikejoule._torch.elementwise import Parts
from spikejoule._torch.layers import Layer, Layers
from spikejoule._torch.values import Indices, Value, View, as_floats, views_in

FILTERED = "its input is summed or filtered over time by code outside its module"
UNTRACED = "its input cannot be traced back to the data, so its synapses are unpriced"
SILENT: Node = {"type": "Recorded", "silent": True}


class Resolver:
    """Resolves the inputs of one recording's layers, and makes the layers that lie between them."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._pools: dict[Hashable, Layer] = {}
        self._consumer = layers.layers[0]
        self._history: set[Value] = set()
        self.added: dict[Layer, Affine] = {}  # Max poolings and accumulators, with their inputs.
        self.priced: list[Value] = []  # The products and convolutions that became synapses.
        # Why the weights before a layer take other values than the spikes they are priced on.
        self.approximated: dict[str, str] = {}
        self.unpriced: dict[Value, str] = {}  # Other work, with the layer that it leads to.

    def input_of(self, layer: Layer, step: int, sample: int) -> Affine:
        """Returns what a layer is given in one step of one sample."""
        place = bisect_right(layer.calls, step, key=lambda call: self._layers.of_call[call][1]) - 1
        fed = layer.calls[place].fed
        within = step - self._layers.of_call[layer.calls[place]][1]
        if fed is None:
            bias = as_floats(layer.calls[place].constant)[within].flatten()
            return Affine(bias, problem=UNTRACED)
        size = int(np.prod(fed.shape[2:]))
        first = (within * fed.shape[1] + sample) * size
        self._consumer, self._history = layer, self._state_before(layer, place)
        found = self._resolve(fed, first + np.arange(size))
        if layer.adapter is None:  # Its own spikes reset it, and need no synapse for that.
            found.terms.pop(layer, None)
        return found

    def read_out(self, layer: Layer, view: View, index: Indices) -> Affine:
        self._consumer, self._history = layer, set()
        return self._resolve(view, index)

    def _state_before(self, layer: Layer, place: int) -> set[Value]:
        """Returns what was computed for the layer's previous call. To use it again is to filter."""
        fed = layer.calls[place - 1].fed if place else None
        if fed is None or fed.value.is_input:
            return set()
        if place == 1:
            return {fed.value} if layer.adapter is None else set()
        found = self.upstream([fed.value], after=layer.calls[place - 2].number)
        return {value for value in found if not value.is_input and self.layer_of(value) is None}

    def layer_of(self, value: Value) -> Layer | None:
        return self._layers.of_call.get(value.call, (None, 0))[0]

    def upstream(self, values: Iterable[Value], after: int = -1) -> set[Value]:
        """Returns these values and all that they depend on, up to the nearest spikes."""
        found: set[Value] = set()
        waiting = list(values)
        while waiting:
            value = waiting.pop()
            if value not in found and value.number > after:
                found.add(value)
                waiting += [] if self.layer_of(value) or value.is_input else value.parents()
        return found

    def _resolve(self, view: View, index: Indices) -> Affine:
        found = Affine(np.zeros(index.size))
        start = Entries.selecting(index.reshape(-1))
        waiting = {view.value: [start.at(view.layout.offsets(start.columns))]}
        # The latest value goes first, so that each is met once however many paths lead to it.
        while waiting:
            value = max(waiting, key=lambda one: one.number)
            entries = Entries.summing(waiting.pop(value))
            if value in self._history or not len(entries.rows):
                found.problem = found.problem or (FILTERED if len(entries.rows) else None)
                continue
            located, inside = value.written.locate(entries.columns)
            parts = Parts()
            if inside.any():
                parts = self._follow(value, entries.at(located).where(inside), found)
            if not inside.all() and isinstance(value.before, Value):
                waiting.setdefault(value.before, []).append(entries.where(~inside))
            elif not inside.all() and value.before is not None:
                parts.add(value.before, entries.where(~inside))
            elif not inside.all():
                found.problem = "its input takes in the state of other neurons"
            for source, taken in parts.views:
                offsets = source.layout.offsets(taken.columns)
                waiting.setdefault(source.value, []).append(taken.at(offsets))
            for rows, constants in parts.constants:
                found.bias += np.bincount(rows, constants, index.size)
        self._drop_history(found)
        return found

    def _follow(self, value: Value, entries: Entries, found: Affine) -> Parts:
        """Takes one step back. What ends there goes into `found`, and the rest is returned."""
        layer = self.layer_of(value)
        if layer is not None:
            first = self._layers.of_call[value.call][1] * self._layers.samples * layer.size
            _add(found, layer, entries.at(entries.columns + first).times(layer.spike_height))
            return Parts()
        name = value.operation
        is_host_work = value.is_input and (_combines_data(value) or self._layers.is_padded)
        parts = None if is_host_work else elementwise.follow(value, entries)
        if parts is not None:
            return parts
        cut = None if is_host_work else connections.cut(value, entries.columns)
        if cut is not None:
            self._connect(value, cut, entries, found)
            if name != "addmm":
                return Parts()
            bias = entries.times(value.kwargs.get("beta", 1))
            return Parts().add_broadcast(value.args[0], bias, value.written.shape)
        if value.is_input:
            _add(found, value, entries.at(value.written.offsets(entries.columns)))
            return Parts()
        found.problem = found.problem or f"its input passes through {describe(value)}"
        parts = elementwise.follow_nonlinear(value, entries)
        if parts is None:
            self.unpriced[value] = self._consumer.name
            before = sorted(self.upstream([value]), key=lambda one: one.number)
            found.after += [layer for layer in map(self.layer_of, before) if layer]
        return parts or Parts()

    def _connect(self, value: Value, cut: Cut, entries: Entries, found: Affine) -> None:
        priced, unpriced = len(self.priced), len(self.unpriced)
        earlier = dict(self.added), dict(self._pools), dict(self.unpriced)
        fed = self._resolve(cut.source, cut.inputs)
        latest = self._rows_of_last_step(cut, fed)
        if latest is not None:
            self.added, self._pools, self.unpriced = earlier
            entries = entries.where(np.isin(cut.rows, latest))
            narrower = connections.cut(value, entries.columns)
            assert narrower is not None
            self._connect(value, narrower, entries, found)
            found.problem = found.problem or FILTERED
            return
        entries = entries.at(cut.outputs).times(cut.gain)
        if cut.node["type"] == "MaxPool2d":
            self._max_pool(value, cut, fed, entries, found)
            return
        has_weights = "weight" in cut.node
        is_real = len(self.priced) > priced or len(self.unpriced) > unpriced
        if has_weights and fed.problem not in (None, FILTERED) and is_real:
            # The values that these weights multiply are no spikes, and are not replayed.
            self.unpriced[value] = self._consumer.name
            layer = self._accumulators(fed, cut)
            selected = Entries.selecting(self._last(layer) + np.arange(layer.size))
            fed = Affine(np.zeros(layer.size), {layer: selected}, fed.problem)
        elif has_weights and fed.problem:
            self.approximated[self._consumer.name] = fed.problem
        self.priced += [value] if has_weights else []
        found.problem = found.problem or fed.problem
        found.after += fed.after
        _add(found, Connection(cut.node, fed, cut.inputs.shape, cut.shape), entries)

    def _rows_of_last_step(self, cut: Cut, fed: Affine) -> Indices | None:
        """Returns the operation's latest rows, if those that were used are of several steps."""
        if np.ptp(cut.rows) == 0:
            return None
        row_of = cut.input_rows.reshape(-1)
        latest, is_repeated = np.full(row_of.max() + 1, -1), False
        for source, entries in fed.terms.items():
            if isinstance(source, Layer):
                np.maximum.at(latest, row_of[entries.rows], self.step_of(source, entries))
                taken = np.unique(entries.columns)
                is_repeated |= len(np.unique(taken % source.size)) < len(taken)
        is_mixed = is_repeated and len(np.unique(latest[latest >= 0])) > 1
        return np.flatnonzero(latest == latest.max()) if is_mixed else None

    def step_of(self, layer: Layer, entries: Entries) -> Indices:
        return entries.columns // (self._layers.samples * layer.size)

    def _drop_history(self, found: Affine) -> None:
        """Keeps the latest step of a sum that goes back to the first, which no delay stands for."""
        for source, entries in found.terms.items():
            if isinstance(source, Layer):
                steps = self.step_of(source, entries)
                pairs = entries.rows * source.size + entries.columns % source.size
                if steps.min() == 0 < steps.max() and len(np.unique(pairs)) < len(pairs):
                    found.terms[source] = entries.where(steps == steps.max())
                    found.problem = found.problem or FILTERED

    def _max_pool(
        self, value: Value, cut: Cut, fed: Affine, entries: Entries, found: Affine
    ) -> None:
        (source, taken), *others = fed.terms.items() or [(None, entries)]
        if (
            isinstance(source, Layer)
            and _is_binary(source)
            and not (others or fed.problem or fed.bias.any())
            and np.array_equal(taken.rows, np.arange(cut.inputs.size))
            and np.ptp(taken.weights) == 0 < taken.weights[0]
            and np.ptp(taken.columns // source.size) == 0
        ):
            neurons, moment = taken.columns % source.size, taken.columns[0] // source.size
            key = source, neurons.tobytes(), cut.inputs.shape, repr(cut.node)
            if key not in self._pools:
                rank = (source.rank + int(source.rank) + 1) / 2
                pool = self._pools[key] = Layer(f"{source.name}.pool", cut.shape, rank, cut.node)
                selected = Entries.selecting(self._last(source) + neurons)
                self.added[pool] = Affine(fed.bias, {source: selected})
                pool.input_shape = cut.inputs.shape
            pool = self._pools[key]
            _add(
                found,
                pool,
                entries.at(moment * pool.size + entries.columns).times(taken.weights[0]),
            )
            return
        self.unpriced[value] = self._consumer.name
        found.problem = found.problem or "its input is a max over values that are not single spikes"
        found.after += fed.after
        if any(isinstance(source, Connection) for source in fed.terms):
            found.after.append(self._accumulators(fed, cut))
        else:
            node = {name: cut.node[name] for name in ("kernel_size", "stride", "padding")}
            sums = Connection(node | {"type": "SumPool2d"}, fed, cut.inputs.shape, cut.shape)
            _add(found, sums, entries)

    def _accumulators(self, fed: Affine, cut: Cut) -> Layer:
        """Gives currents neurons of their own that never fire, so that their synapses count."""
        rank = self._consumer.rank - 0.1 / (1 + len(self.added))
        layer = Layer(
            f"{self._consumer.name}.currents", cut.inputs.shape, rank, SILENT, fires=False
        )
        self.added[layer] = fed
        return layer

    def _last(self, layer: Layer) -> int:
        """Returns the column of a layer's first neuron in the last step of the last sample."""
        return (self._layers.steps * self._layers.samples - 1) * layer.size


def describe(value: Value) -> str:
    if value.operation in operations.PRODUCTS and not operations.has_weights(
        value.operation, value.args
    ):
        return "a product of two activations, as in attention"
    if value.operation in operations.MAX_POOLS:
        return "max pooling"
    if value.operation == "state":
        return "the state of other neurons"
    return f"`{value.operation.strip('_')}`"


def _combines_data(value: Value) -> bool:
    """Whether an operation on the data alone is the host's to do, although it may be linear."""
    if value.operation in ("add", "sub"):
        return len(views_in(value.args)) > 1
    return value.operation in operations.MAX_POOLS | {"sum", "mean"}


def _add(found: Affine, source: Layer | Value | Connection, entries: Entries) -> None:
    earlier = [found.terms[source]] if source in found.terms else []
    found.terms[source] = Entries.summing([*earlier, entries])


def _is_binary(layer: Layer) -> bool:
    """Whether a layer sends at most one spike from each neuron in a step."""
    is_multi_spike = str(layer.node.get("multi_spike", False)).lower() not in ("false", "no")
    return not is_multi_spike and all(call.output.values is None for call in layer.calls)
