"""The values of a tensor that are not zero, kept sample by sample."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from torch import Tensor


@dataclass(frozen=True)
class Channel:
    """One sample of the input or of a layer. A position is step * size + neuron."""

    positions: NDArray[np.uint32]
    values: NDArray[np.float32] | None  # None where all are 1.
    is_still: bool = False  # Only the first step is given, and every step repeats it.


@dataclass(frozen=True)
class Events:
    """Some steps of a batch."""

    positions: NDArray[np.uint32]
    values: NDArray[np.float32] | None
    starts: list[int]  # Where each sample's events begin, and the last one's end.
    length: int  # Steps times neurons.

    @staticmethod
    def of(steps: Tensor, unit: float = 1.0) -> "Events":
        """Takes [steps, samples, ...], and counts its values in `unit`."""
        by_sample = steps.detach().transpose(0, 1).float().contiguous().cpu().numpy()
        flat, length = by_sample.reshape(-1), by_sample[0].size
        found = np.flatnonzero(flat != 0)
        values = flat[found] if unit == 1 else flat[found] / np.float32(unit)
        firsts = np.arange(len(by_sample) + 1) * length
        starts = np.searchsorted(found, firsts)
        found -= np.repeat(firsts[:-1], np.diff(starts))
        graded = None if (values == 1).all() else values
        return Events(found.astype(np.uint32), graded, starts.tolist(), length)

    @property
    def are_counts(self) -> bool:
        values = self.values
        return values is None or bool(((values > 0) & (values == np.round(values))).all())


def channels(parts: Sequence[Events], is_still: bool = False) -> list[Channel]:
    """Joins stretches of steps that follow each other, and returns a channel for each sample."""
    shifts = np.cumsum([0, *(part.length for part in parts[:-1])]).astype(np.uint32)
    positions = [part.positions + shift for part, shift in zip(parts, shifts, strict=True)]
    values = []
    if any(part.values is not None for part in parts):
        values = [
            np.ones(len(part.positions), np.float32) if part.values is None else part.values
            for part in parts
        ]
    found = []
    for sample in range(len(parts[0].starts) - 1):
        spans = [slice(part.starts[sample], part.starts[sample + 1]) for part in parts]
        places = np.concatenate([array[span] for array, span in zip(positions, spans, strict=True)])
        graded = [array[span] for array, span in zip(values, spans, strict=False)]
        found.append(Channel(places, np.concatenate(graded) if graded else None, is_still))
    return found
