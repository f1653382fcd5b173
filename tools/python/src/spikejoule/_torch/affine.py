"""A tensor's elements as weighted sums of spikes, of the input, and of other nodes' outputs."""

import math
from dataclasses import dataclass, field

import numpy as np

from spikejoule._torch.adapters.base import Node, Shape
from spikejoule._torch.layers import Layer
from spikejoule._torch.values import Floats, Indices, Value


@dataclass(frozen=True)
class Entries:
    """A sparse matrix: row `rows[k]` takes `weights[k]` times element `columns[k]`."""

    rows: Indices
    columns: Indices
    weights: Floats

    @staticmethod
    def selecting(columns: Indices) -> "Entries":
        """Row k takes element `columns[k]`, or nothing where that is negative."""
        rows = np.flatnonzero(columns >= 0)
        return Entries(rows, columns.reshape(-1)[rows], np.ones(len(rows)))

    @staticmethod
    def summing(parts: "list[Entries]") -> "Entries":
        if len(parts) == 1:
            return parts[0]
        rows = np.concatenate([part.rows for part in parts])
        columns = np.concatenate([part.columns for part in parts])
        return Entries(rows, columns, np.concatenate([part.weights for part in parts])).merged()

    def merged(self) -> "Entries":
        """Adds up the entries that share a row and a column, and sorts all by row."""
        width = int(self.columns.max(initial=0)) + 1
        keys, places = np.unique(self.rows * width + self.columns, return_inverse=True)
        weights = np.bincount(places, self.weights, len(keys)).astype(np.float64)
        return Entries(keys // width, keys % width, weights)

    def where(self, chosen: "np.ndarray[tuple[int, ...], np.dtype[np.bool_]]") -> "Entries":
        if chosen.all():
            return self
        return Entries(self.rows[chosen], self.columns[chosen], self.weights[chosen])

    def at(self, columns: Indices) -> "Entries":
        return Entries(self.rows, columns, self.weights)

    def spread(self, columns: Indices) -> "Entries":
        """Replaces entry k by one for each element of `columns[k]`."""
        count, flat = columns[0].size, columns.reshape(-1)
        return Entries(self.rows.repeat(count), flat, self.weights.repeat(count))

    def times(self, gain: Floats | float) -> "Entries":
        return Entries(self.rows, self.columns, self.weights * gain)

    def is_identity(self, size: int) -> bool:
        """Whether row k takes element k and no other, with any weight, for all k below `size`."""
        counted = np.arange(size)
        return np.array_equal(self.rows, counted) and np.array_equal(self.columns, counted)


@dataclass(eq=False)
class Affine:
    """The sum of some terms and a bias.

    A term's columns number a layer's [steps, samples, neurons], an input value's storage, or a
    connection's outputs. With a `problem`, the terms only show which synapses there are.
    """

    bias: Floats
    terms: "dict[Layer | Value | Connection, Entries]" = field(default_factory=dict)
    problem: str | None = None
    after: list[Layer] = field(default_factory=list)  # They reach it by work that is unpriced.
    late_bias: tuple[Floats, Indices] | None = None  # More bias, and the step at which each starts.

    def whole_bias(self) -> Floats:
        """Returns the bias with those of the connections."""
        bias = self.bias.copy()
        for source, entries in self.terms.items():
            if isinstance(source, Connection) and "bias" in source.node:
                channels = entries.columns // (source.size // source.shape[0])
                each = entries.weights * source.node["bias"][channels]
                bias += np.bincount(entries.rows, each, len(bias))
        return bias

    def all_terms(self) -> "list[tuple[Layer | Value, Entries]]":
        """Returns the terms of layers and of the input, those behind connections too."""
        found: list[tuple[Layer | Value, Entries]] = []
        for source, entries in self.terms.items():
            found += (
                source.fed.all_terms() if isinstance(source, Connection) else [(source, entries)]
            )
        return found


@dataclass(eq=False)
class Connection:
    """A linear layer, a convolution or a sum pooling, for one step of one sample."""

    node: Node
    fed: Affine
    input_shape: Shape
    shape: Shape

    @property
    def size(self) -> int:
        return math.prod(self.shape)
