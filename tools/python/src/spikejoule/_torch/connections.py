"""Cuts one step of one sample out of a matrix product, a convolution or a pooling.

The rows of such an operation may be samples, steps or tokens, and an axis of a convolution may be
time. The elements of the result that a layer uses show which.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spikejoule._torch import operations
from spikejoule._torch.adapters.base import Node, Shape
from spikejoule._torch.values import Indices, Value, View, as_floats


@dataclass(frozen=True)
class Cut:
    node: Node
    source: View
    inputs: Indices  # The source's elements, in the shape that the node takes; -1 for padding.
    shape: Shape
    outputs: Indices  # The node's output for each element of the result that was asked for.
    rows: Indices  # The row of the operation that each of those lies in.
    input_rows: Indices  # The row of each of `inputs`.
    gain: float = 1.0


def cut(value: Value, index: Indices) -> Cut | None:
    """Returns the node that computes some elements of a value, if the engine has one."""
    name = value.operation
    if name in operations.AVERAGE_POOLS or name in operations.MAX_POOLS:
        return _pooling(value, index)
    if not operations.has_weights(name, value.args):
        return None
    return _product(value, index) if name in operations.PRODUCTS else _convolution(value, index)


def _product(value: Value, index: Indices) -> Cut | None:
    left, right = operations.factors(value.operation, value.args)
    source, weight = (left, right.mT) if isinstance(left, View) else (right, left)
    if weight.ndim == 3 and len(weight) > 1 and weight.stride(0) != 0:
        return None
    weight = (weight[0] if weight.ndim == 3 else weight).to_dense()
    (width, fed), (height, columns) = weight.shape, value.written.shape[-2:]
    if source is left:
        row, output = np.divmod(index, width)
        rows, place = np.unique(row, return_inverse=True)
        inputs = rows * fed + np.arange(fed)[:, None]
    else:
        output, row = index // columns % height, index // (columns * height) * columns
        row = row + index % columns
        rows, place = np.unique(row, return_inverse=True)
        inputs = (rows // columns * fed + np.arange(fed)[:, None]) * columns + rows % columns
    gain, input_rows = value.kwargs.get("alpha", 1.0), np.broadcast_to(rows, inputs.shape)
    if len(rows) == 1:
        node = {"type": "Linear", "weight": weight}
        return Cut(node, source, inputs[:, 0], (width,), output, row, input_rows, gain)
    node = {"type": "Conv1d", "weight": weight[:, :, None]}
    outputs = output * len(rows) + place
    return Cut(node, source, inputs, (width, len(rows)), outputs, row, input_rows, gain)


@dataclass(frozen=True)
class _Window:
    """How a kernel slides, with one number for each axis."""

    kernel: list[int]
    stride: list[int]
    padding: list[int]
    dilation: list[int]


def _convolution(value: Value, index: Indices) -> Cut | None:
    source, weight, bias, stride, padding, dilation, transposed, extra, groups = value.args[:9]
    if not isinstance(source, View) or isinstance(bias, View):
        return None
    axes = weight.ndim - 2
    window = _Window(list(weight.shape[2:]), *(_each(p, axes) for p in (stride, padding, dilation)))
    sizes, (row, channel, *place) = (
        value.written.shape,
        np.unravel_index(index, value.written.shape),
    )
    kept = [axis for axis in range(axes) if np.ptp(place[axis]) > 0]
    if axes == 2 and all(axis in kept or sizes[2 + axis] == 1 for axis in range(2)):
        kept = [0, 1]
    if transposed:
        kept = [a for a in range(axes) if a in kept or (window.kernel[a], stride[a]) != (1, 1)]
    if len(kept) > 2:
        return None
    # Along another axis only one position is used, so the kernel's taps there become channels.
    unrolled = [axis for axis in range(axes) if axis not in kept]
    rows, which = np.unique(row, return_inverse=True)
    coordinates = [rows, np.arange(source.shape[1])] + [
        np.arange(source.shape[2 + a])
        if a in kept
        else place[a][0] * window.stride[a]
        - window.padding[a]
        + np.arange(window.kernel[a]) * window.dilation[a]
        for a in range(axes)
    ]
    order = [0, 1, *(2 + axis for axis in unrolled + kept)]
    inputs = _grid(coordinates, source.shape).transpose(order)
    inputs = inputs.reshape(-1, *(source.shape[2 + axis] for axis in kept))
    kernel = weight.permute(order).reshape(len(weight), -1, *(window.kernel[a] for a in kept))
    shape = (len(rows) * sizes[1], *(sizes[2 + axis] for axis in kept))
    outputs = np.ravel_multi_index([which * sizes[1] + channel, *(place[a] for a in kept)], shape)
    node: Node = {
        "weight": kernel.repeat(len(rows), *[1] * (kernel.ndim - 1)) if len(rows) > 1 else kernel
    }
    if bias is not None:
        node["bias"] = np.tile(as_floats(bias), len(rows))
    if not kept and groups * len(rows) == 1 and not transposed:
        node["type"] = "Linear"
    else:
        if not kept:
            node["weight"], inputs, shape = node["weight"][..., None], inputs[:, None], (*shape, 1)
        node["type"] = f"Conv{'Transpose' * transposed}{len(shape) - 1}d"
        node["groups"] = groups * len(rows)
        fields = {"stride": window.stride, "padding": window.padding, "dilation": window.dilation}
        fields |= {"output_padding": _each(extra, axes)} if transposed else {}
        node |= {name: [each[a] for a in kept] for name, each in fields.items() if kept}
    input_rows = rows.repeat(inputs.size // len(rows))
    return Cut(node, source, inputs, shape, np.asarray(outputs), row, input_rows)


def _pooling(value: Value, index: Indices) -> Cut | None:
    """Cuts a pooling of two axes. One of three must have a kernel of 1 along its first or last."""
    source, sizes = value.args[0], value.written.shape
    axes = 3 if "3d" in value.operation else 2
    window = _pooling_window(value, axes)
    if window is None:
        return None
    flat = [a for a in (0, 2) if axes == 3 and window.kernel[a] == window.stride[a] == 1]
    if axes == 3 and not flat:
        return None
    kept = [axis for axis in range(axes) if axis not in flat[-1:]]
    window = _Window(*([each[axis] for axis in kept] for each in vars(window).values()))
    plane = [len(sizes) - axes + axis for axis in kept]
    others = [axis for axis in range(len(sizes)) if axis not in plane]
    for axis, (kernel, stride, padding, dilation) in zip(
        plane, zip(*vars(window).values(), strict=True), strict=True
    ):
        reach = source.shape[axis] + 2 * padding - dilation * (kernel - 1) - 1
        if sizes[axis] != reach // stride + 1:  # It rounds up.
            return None
    place = np.unravel_index(index, sizes)
    firsts = sum(place[axis] * math.prod(source.shape[axis + 1 :]) for axis in others)
    planes, which = np.unique(firsts, return_inverse=True)
    within = [np.arange(size if axis in plane else 1) for axis, size in enumerate(source.shape)]
    inputs = planes[:, None, None] + _grid(within, source.shape).reshape(
        [source.shape[axis] for axis in plane]
    )
    shape = (len(planes), *(sizes[axis] for axis in plane))
    outputs = np.asarray(np.ravel_multi_index([which, *(place[axis] for axis in plane)], shape))
    node = {"kernel_size": window.kernel, "stride": window.stride, "padding": window.padding}
    input_rows = np.arange(len(planes)).repeat(inputs[0].size)
    found = Cut({"type": "SumPool2d"} | node, source, inputs, shape, outputs, which, input_rows)
    if value.operation in operations.MAX_POOLS:
        return replace(found, node={"type": "MaxPool2d", "dilation": window.dilation} | node)
    divisor = value.argument(6, "divisor_override") or math.prod(window.kernel)
    return replace(found, gain=1 / divisor)


def _pooling_window(value: Value, axes: int) -> _Window | None:
    if "adaptive" in value.operation:
        pairs = list(zip(value.args[0].shape[-2:], value.written.shape[-2:], strict=True))
        kernel = [size // count for size, count in pairs]
        is_even = all(size % count == 0 for size, count in pairs)
        return _Window(kernel, kernel, [0, 0], [1, 1]) if is_even else None
    kernel = _each(value.args[1], axes)
    stride = _each(value.argument(2, "stride") or kernel, axes)
    padding = _each(value.argument(3, "padding", 0), axes)
    if value.operation in operations.MAX_POOLS:
        return _Window(kernel, stride, padding, _each(value.argument(4, "dilation", 1), axes))
    counts_padding = value.argument(5, "count_include_pad", True) or not any(padding)
    return _Window(kernel, stride, padding, [1] * axes) if counts_padding else None


def _each(setting: Any, axes: int) -> list[int]:
    return [int(number) for number in np.broadcast_to(setting, axes)]


def _grid(coordinates: list[Indices], shape: Shape) -> Indices:
    """Numbers every combination of coordinates in C order, with -1 for those outside the shape."""
    index, inside = np.zeros((), np.int64), np.ones((), np.bool_)
    for along, size in zip(coordinates, shape, strict=True):
        index = index[..., None] * size + along
        inside = inside[..., None] & (along >= 0) & (along < size)
    return np.where(inside, index, -1)
