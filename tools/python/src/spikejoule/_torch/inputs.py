"""Finds the network's input in a recording: which numbers the layers take at each step."""

import math
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from spikejoule._torch.adapters.base import Shape
from spikejoule._torch.affine import Affine
from spikejoule._torch.events import Channel, Events, channels
from spikejoule._torch.layers import Layer, Layers, LayoutError
from spikejoule._torch.resolver import Resolver
from spikejoule._torch.values import Indices, Layout, Value


@dataclass(frozen=True)
class Axes:
    """The axes of a batch that the loop takes for samples and steps. A still image has no steps."""

    samples: int | None
    steps: int | None
    is_whole: bool  # The input is all of the batch, as it is and in its order.
    is_encoded: bool = False  # The input is computed from the batch, which hides its axes.

    def channels(self, batch: Tensor) -> list[Channel]:
        """Returns the input of each sample of a batch that is taken whole."""
        assert self.samples is not None
        if self.steps is None:
            return channels([Events.of(batch.movedim(self.samples, 0)[None])], is_still=True)
        by_sample = batch.movedim((self.samples, self.steps), (0, 1))
        return [channels([Events.of(sample[:, None])])[0] for sample in by_sample]


@dataclass
class _Block:
    """The inputs that come from one tensor."""

    value: Value  # As of the last step.
    time_axis: int | None
    offsets: Indices  # Of each input in the last step of the last sample.
    sample_stride: int
    steps: list[tuple[Value, int] | None]  # For each step, the tensor and a shift of the offsets.


class Input:
    """The network's input. Whatever is done to the data before it is the host's work."""

    def __init__(self, layers: Layers, fed: dict[Layer, Affine], data: Value) -> None:
        self._layers = layers
        self._readers = [layer for layer in layers.layers if _reads_input(fed, layer)]
        last, final = layers.steps - 1, layers.samples - 1
        by_step = [self._touched(step, final) for step in range(layers.steps)]
        count = len(by_step[last])
        if not count:
            raise LayoutError(
                "no layer can be traced back to the data in the last step; to run steps without"
                " input, pad the data with zeros, and keep it in PyTorch, not NumPy"
            )
        of_first_sample = self._touched(last, 0)
        if len(of_first_sample) != count or any(0 < len(step) < count for step in by_step):
            raise LayoutError("the layers take their input from other tensors at some steps")
        self._blocks = [
            self._block([step[k] if step else None for step in by_step], of_first_sample[k][1])
            for k in range(-count, 0)
        ]
        self.size = sum(len(block.offsets) for block in self._blocks)
        self.shape = _box(self._blocks[0]) if count == 1 else (self.size,)
        self.axes = self._axes(data)
        self.has_host_work = any(block.value is not data for block in self._blocks)

    def locate(self, value: Value, offsets: Indices) -> tuple[Indices, Indices]:
        """Returns the inputs that some places hold, or -1, and how many steps old they are."""
        first = 0
        for block in self._blocks:
            if block.value is value:
                lags, newest = _lags(value.written, block.time_axis, offsets, block.offsets)
                place = np.searchsorted(block.offsets, newest).clip(max=len(block.offsets) - 1)
                return np.where(block.offsets[place] == newest, first + place, -1), lags
            first += len(block.offsets)
        return np.full_like(offsets, -1), np.zeros_like(offsets)

    def channels(self) -> list[Channel]:
        contents = self._blocks[0].value.contents
        assert contents is not None
        if self.axes.is_whole:
            return self.axes.channels(contents.view(self._blocks[0].value.written.shape))
        is_still = all(len(set(block.steps)) == 1 for block in self._blocks)
        steps = range(1 if is_still else self._layers.steps)
        frames = (torch.cat([self._frame(b, step) for b in self._blocks], 1) for step in steps)
        return channels([Events.of(frame[None]) for frame in frames], is_still)

    def _frame(self, block: _Block, step: int) -> Tensor:
        samples, taken = self._layers.samples, block.steps[step]
        if taken is None:
            return torch.zeros(samples, len(block.offsets))
        contents, shift = taken[0].contents, taken[1]
        assert contents is not None
        starts = shift + np.arange(1 - samples, 1)[:, None] * block.sample_stride
        index = torch.from_numpy(starts + block.offsets).to(contents.device)
        return contents.take(index).float().cpu()

    def _touched(self, step: int, sample: int) -> list[tuple[Value, Indices]]:
        resolver = Resolver(self._layers)
        fed = [resolver.input_of(layer, step, sample) for layer in self._readers]
        found: dict[Value, list[Indices]] = {}
        for affine in [*fed, *resolver.added.values()]:
            for source, entries in affine.all_terms():
                if isinstance(source, Value):
                    found.setdefault(source, []).append(entries.columns)
        ordered = sorted(found, key=lambda value: value.number)
        return [(value, np.concatenate(found[value])) for value in ordered]

    def _block(self, steps: list[tuple[Value, Indices] | None], of_first: Indices) -> _Block:
        assert steps[-1] is not None
        (value, offsets), before = steps[-1], steps[-2] if len(steps) > 1 else None
        layout, axis = value.written, None
        if before is not None and before[0] is value:
            axis = _axis_with_stride(layout, int(offsets.max() - before[1].max()))

        def moment(places: Indices) -> int:
            if axis is None:
                return int(places.max())
            return int(_coordinates(layout, axis, places).max()) * layout.strides[axis]

        shifts = [step and (step[0], moment(step[1]) - moment(offsets)) for step in steps]
        stride = int(offsets.max() - of_first.max()) // max(self._layers.samples - 1, 1)
        newest = np.unique(_lags(layout, axis, offsets, offsets)[1])
        return _Block(value, axis, newest, stride, shifts)

    def _axes(self, data: Value) -> Axes:
        block, layout, layers = self._blocks[0], data.written, self._layers
        if len(self._blocks) > 1 or any(step and step[0] is not data for step in block.steps):
            return Axes(None, None, False, is_encoded=True)
        samples = _axis_with_stride(layout, block.sample_stride)
        if layers.samples == 1 and 1 in layout.shape[:2]:
            samples = layout.shape.index(1)
        axis = block.time_axis
        stride, length = (0, 1) if axis is None else (layout.strides[axis], layout.shape[axis])
        regular = [(data, step * stride) for step in range(1 - layers.steps, 1)]
        if any(step not in (None, one) for step, one in zip(block.steps, regular, strict=True)):
            return Axes(None, None, False)
        is_whole = (
            samples not in (None, axis)
            and self.size * layers.samples * length == math.prod(layout.shape)
            and (axis is None or length == layers.steps)
            and block.steps == regular
        )
        return Axes(samples, axis, is_whole)


def _reads_input(fed: dict[Layer, Affine], layer: Layer) -> bool:
    """Whether the input feeds a layer, or the accumulators before it."""
    sources = [*(source for source, _ in fed[layer].all_terms()), *fed[layer].after]
    return any(
        isinstance(source, Value) or (source.node.get("silent") and _reads_input(fed, source))
        for source in sources
    )


def _axis_with_stride(layout: Layout, stride: int) -> int | None:
    axes = (a for a, size in enumerate(layout.shape) if size > 1 and layout.strides[a] == stride)
    return next(axes, None)


def _coordinates(layout: Layout, axis: int, offsets: Indices) -> Indices:
    return layout.locate(offsets)[0] // math.prod(layout.shape[axis + 1 :]) % layout.shape[axis]


def _lags(
    layout: Layout, axis: int | None, offsets: Indices, latest: Indices
) -> tuple[Indices, Indices]:
    """Returns how many steps before `latest` some places lie, and the same places in that step."""
    if axis is None:
        return np.zeros_like(offsets), offsets
    lags = _coordinates(layout, axis, latest).max() - _coordinates(layout, axis, offsets)
    return lags, offsets + lags * layout.strides[axis]


def _box(block: _Block) -> Shape:
    """Returns the shape that the inputs have in their tensor, without axes of size 1."""
    layout, size = block.value.written, len(block.offsets)
    axes = sorted(range(len(layout.shape)), key=lambda axis: -layout.strides[axis])
    counts = [len(np.unique(_coordinates(layout, axis, block.offsets))) for axis in axes]
    shape = tuple(count for count in counts if count > 1)
    return shape if math.prod(shape) == size and 0 < len(shape) <= 3 else (size,)
