"""Follows single elements backwards through the operations that move, scale or add them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch
from torch import Tensor
from torch.utils._pytree import tree_map_only

from spikejoule._torch import operations
from spikejoule._torch.affine import Entries
from spikejoule._torch.values import Floats, Indices, Value, View, as_floats, views_in


@dataclass
class Parts:
    """Elements of an operation's result, as sums of elements of its arguments and of constants."""

    views: list[tuple[View, Entries]] = field(default_factory=list)
    constants: list[tuple[Indices, Floats]] = field(default_factory=list)  # Rows and their values.

    def add(self, argument: Any, entries: Entries) -> "Parts":
        """Adds elements of a view or a constant, which the columns number in C order."""
        if isinstance(argument, View):
            self.views.append((argument, entries))
        else:
            self.constants.append(
                (entries.rows, entries.weights * _take(argument, entries.columns))
            )
        return self

    def add_broadcast(self, argument: Any, entries: Entries, shape: tuple[int, ...]) -> "Parts":
        return self.add(argument, entries.at(_unbroadcast(argument, entries.columns, shape)))


def follow(value: Value, entries: Entries) -> Parts | None:
    """Returns the parts of some elements of a value, or None if its operation is not affine."""
    rule = _RULES.get(value.operation)
    return rule(value, entries) if rule else None


def follow_nonlinear(value: Value, entries: Entries) -> Parts | None:
    """Returns the elements on which those of a nonlinear function depend, if it is elementwise."""
    name = value.operation
    if name not in operations.NORMALISATIONS | operations.COPIES and (
        value.function is None or torch.Tag.pointwise not in value.function.tags
    ):
        return None
    parts = Parts()
    for argument in value.args:
        if isinstance(argument, View):
            parts.add_broadcast(argument, entries, value.written.shape)
    return parts


def _take(constant: Any, index: Indices) -> Floats:
    if isinstance(constant, Tensor) and constant.numel() > len(index):
        return as_floats(constant.detach().take(torch.from_numpy(index).to(constant.device)))
    return as_floats(constant).reshape(-1)[index]


def _unbroadcast(argument: Any, index: Indices, shape: tuple[int, ...]) -> Indices:
    own = tuple(getattr(argument, "shape", ()))
    if own == shape or math.prod(own) == 1:
        return index if own == shape else np.zeros_like(index)
    coordinates = np.unravel_index(index, shape)[len(shape) - len(own) :]
    return np.asarray(np.ravel_multi_index(coordinates, own, mode="clip"), np.int64)


def _copy(value: Value, entries: Entries) -> Parts | None:
    source = value.args[1 if value.operation == "copy" else 0]
    dtype = value.kwargs.get("dtype")
    if dtype is not None and not dtype.is_floating_point and source.is_float:
        return None
    return Parts().add_broadcast(source, entries, value.written.shape)


def _add(value: Value, entries: Entries) -> Parts:
    first, second = value.args[1::-1] if value.operation == "rsub" else value.args[:2]
    gain = value.argument(2, "alpha", 1) * (1 if value.operation == "add" else -1)
    parts = Parts().add_broadcast(first, entries, value.written.shape)
    return parts.add_broadcast(second, entries.times(gain), value.written.shape)


def _multiply(value: Value, entries: Entries) -> Parts | None:
    first, second = value.args[:2]
    if value.operation == "mul" and isinstance(second, View):
        first, second = second, first
    shape = value.written.shape
    if isinstance(second, View):
        plain = _sign_times_magnitude(value)
        return Parts().add(plain, entries) if plain else None
    if value.kwargs.get("rounding_mode"):
        return None
    factor = _take(second, _unbroadcast(second, entries.columns, shape))
    gain = factor if value.operation == "mul" else 1 / factor
    return Parts().add_broadcast(first, entries.times(gain), shape)


def _sign_times_magnitude(value: Value) -> View | None:
    """Returns x for sign(x) * relu(abs(x)), which is how `lp_pool2d` ends."""

    def inner(view: Any, *names: str) -> Any:
        for name in names:
            is_whole = isinstance(view, View) and view.layout == view.value.written
            view = view.value.args[0] if is_whole and view.value.operation == name else None
        return view

    signed, magnitude = inner(value.args[0], "sign"), inner(value.args[1], "relu", "abs")
    return signed if value.operation == "mul" and signed == magnitude else None


def _power(value: Value, entries: Entries) -> Parts | None:
    exponent = value.args[1]
    is_one = isinstance(exponent, int | float) and exponent == 1
    return Parts().add(value.args[0], entries) if is_one else None


def _fill(value: Value, entries: Entries) -> Parts:
    return Parts().add_broadcast(value.argument(1, "value", 0), entries, value.written.shape)


def _batch_norm(value: Value, entries: Entries) -> Parts | None:
    source, scale, shift, mean, variance, *rest = value.args
    is_training = len(rest) == 3 and rest[0]
    if is_training or any(isinstance(part, View) for part in value.args[1:]):
        return None
    gain = (1 if scale is None else as_floats(scale)) / np.sqrt(as_floats(variance) + rest[-1])
    bias = (0 if shift is None else as_floats(shift)) - gain * as_floats(mean)
    channel = entries.columns // math.prod(source.shape[2:]) % source.shape[1]
    return Parts().add(source, entries.times(gain[channel])).add(bias, entries.at(channel))


def _join(value: Value, entries: Entries) -> Parts:
    shape = value.written.shape
    axis = value.argument(1, "dim", 0) % len(shape)
    pieces = [piece for piece in value.args[0] if math.prod(piece.shape)]
    widths = [1 if value.operation == "stack" else piece.shape[axis] for piece in pieces]
    starts, inner = np.cumsum([0, *widths]), math.prod(shape[axis + 1 :])
    outer, along, within = np.unravel_index(
        entries.columns, (math.prod(shape[:axis]), shape[axis], inner)
    )
    owner = np.searchsorted(starts, along, side="right") - 1
    parts = Parts()
    for k in np.flatnonzero(np.bincount(owner)):
        index = (outer * widths[k] + along - starts[k]) * inner + within
        parts.add(pieces[k], entries.at(index).where(owner == k))
    return parts


def _reduce(value: Value, entries: Entries) -> Parts:
    shape = value.args[0].shape
    axes = [axis % len(shape) for axis in value.argument(1, "dim") or range(len(shape))]

    def offsets(chosen: list[int], index: Indices) -> Indices:
        coordinates = np.unravel_index(index, [1, *(shape[axis] for axis in chosen)])[1:]
        steps = (c * math.prod(shape[a + 1 :]) for a, c in zip(chosen, coordinates, strict=True))
        return sum(steps, np.zeros_like(index))

    count = math.prod(shape[axis] for axis in axes)
    firsts = offsets([axis for axis in range(len(shape)) if axis not in axes], entries.columns)
    spread = entries.spread(firsts[:, None] + offsets(axes, np.arange(count)))
    return Parts().add(value.args[0], spread.times(1 / count if value.operation == "mean" else 1))


def _rearrange(value: Value, entries: Entries) -> Parts | None:
    """Runs the operation again on the numbers of its arguments' elements, counted from 1."""
    name = value.operation
    written = {"index_put": 2, "_index_put_impl": 2, "index_copy": 3}.get(name, 0)
    places = sorted({0, 1 if name.endswith("_scatter") else written})
    settings = [arg for place, arg in enumerate(value.args) if place not in places]
    is_padded = name == "constant_pad_nd" and value.argument(2, "value", 0) != 0
    if is_padded or (written == 2 and value.argument(3, "accumulate")) or views_in(settings):
        return None
    firsts = np.cumsum([1, *(math.prod(value.args[place].shape) for place in places)]).tolist()
    spans = list(zip(places, firsts, firsts[1:], strict=False))
    if value.numbering is None:
        args = tree_map_only(Tensor, Tensor.cpu, list(value.args))
        for place, first, end in spans:
            args[place] = torch.arange(first, end, dtype=torch.float64).view(args[place].shape)
        value.numbering = value.function(*args, **value.kwargs)
    numbers = _take(value.numbering, entries.columns).astype(np.int64)
    parts = Parts()
    for place, first, end in spans:
        chosen = (numbers >= first) & (numbers < end)
        parts.add(value.args[place], entries.at(numbers - first).where(chosen))
    return parts


_RULES: dict[str, Callable[[Value, Entries], Parts | None]] = {
    **dict.fromkeys(operations.COPIES, _copy),
    **dict.fromkeys(operations.REARRANGEMENTS, _rearrange),
    **dict.fromkeys(operations.BATCH_NORMS, _batch_norm),
    **dict.fromkeys(("add", "sub", "rsub"), _add),
    **dict.fromkeys(("mul", "div"), _multiply),
    **dict.fromkeys(("cat", "stack"), _join),
    **dict.fromkeys(("sum", "mean"), _reduce),
    **dict.fromkeys(("fill", "zero"), _fill),
    "neg": lambda value, entries: Parts().add(value.args[0], entries.times(-1)),
    "pow": _power,
}
