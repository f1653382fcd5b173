"""What a trace holds: the contents of tensors' storage, and the operations that wrote them."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from torch import Tensor

from spikejoule._tempfiles import as_array

Indices = NDArray[np.int64]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Layout:
    """Where a tensor's elements lie in its storage."""

    shape: tuple[int, ...]
    strides: tuple[int, ...]
    start: int

    @staticmethod
    def of(tensor: Tensor) -> "Layout":
        return Layout(tuple(tensor.shape), tensor.stride(), int(tensor.storage_offset()))

    def offsets(self, index: Indices) -> Indices:
        """Returns the places in the storage of elements that are numbered in C order."""
        if self._is_contiguous():
            return index + self.start
        found = np.full_like(index, self.start)
        for size, stride in zip(self.shape[::-1], self.strides[::-1], strict=True):
            if size > 1:
                index, coordinate = np.divmod(index, size)
                found += coordinate * stride
        return found

    def locate(self, offsets: Indices) -> tuple[Indices, NDArray[np.bool_]]:
        """The inverse of `offsets`. It also tells which of the places belong to the tensor."""
        rest = offsets - self.start
        if self._is_contiguous():
            return rest, (rest >= 0) & (rest < np.prod(self.shape))
        index, inside = np.zeros_like(rest), rest >= 0
        for axis in np.argsort(self.strides)[::-1]:
            if self.shape[axis] > 1 and self.strides[axis] > 0:
                coordinate, rest = np.divmod(rest, self.strides[axis])
                inside &= coordinate < self.shape[axis]
                index += coordinate * int(np.prod(self.shape[axis + 1 :]))
        return index, inside & (rest == 0)

    def _is_contiguous(self) -> bool:
        expected = 1
        for size, stride in zip(self.shape[::-1], self.strides[::-1], strict=True):
            if size > 1 and stride != expected:
                return False
            expected *= size
        return True


@dataclass(eq=False)
class Value:
    """The contents of one storage that depend on the data, as one operation left them.

    An operation in place makes a new value, and `before` holds what it did not overwrite.
    """

    number: int  # Values are numbered in the order of their making.
    operation: str
    written: Layout
    function: Any = None
    args: tuple[Any, ...] = ()  # Tensors that depend on the data are Views. Others are constants.
    kwargs: dict[str, Any] = field(default_factory=dict)
    before: "Value | Tensor | None" = None
    is_input: bool = False  # No weight or neuron has touched it yet.
    contents: Tensor | None = None  # The whole storage, kept only where `is_input`.
    origins: frozenset[Hashable] = frozenset()  # The spikes of which it is a linear function.
    owner: object = None  # The neuron module whose state it is.
    call: Any = None  # The NeuronCall whose output it is.
    numbering: Tensor | None = None  # For a rearrangement, where each element came from.

    def parents(self) -> Iterator["Value"]:
        yield from (view.value for view in views_in((self.args, self.kwargs)))
        if isinstance(self.before, Value):
            yield self.before

    def argument(self, position: int, name: str, default: Any = None) -> Any:
        return self.args[position] if position < len(self.args) else self.kwargs.get(name, default)


@dataclass(frozen=True)
class View:
    """A tensor that depends on the data, without its numbers."""

    value: Value
    layout: Layout
    is_float: bool

    @property
    def shape(self) -> tuple[int, ...]:
        return self.layout.shape


def leaves(nested: Any) -> Iterator[Any]:
    """Yields all that lists, tuples and dictionaries hold, at any depth."""
    if isinstance(nested, list | tuple | dict):
        for part in nested.values() if isinstance(nested, dict) else nested:
            yield from leaves(part)
    else:
        yield nested


def views_in(nested: Any) -> list[View]:
    return [leaf for leaf in leaves(nested) if isinstance(leaf, View)]


def tensors_in(nested: Any) -> list[Tensor]:
    return [leaf for leaf in leaves(nested) if isinstance(leaf, Tensor)]


def as_floats(constant: Any) -> Floats:
    return as_array(constant).astype(np.float64)
