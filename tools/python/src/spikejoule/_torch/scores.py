"""Reads a score for each class from what the user's loop returns."""

from collections.abc import Iterator

import numpy as np
import torch
from torch import Tensor

from spikejoule._torch.values import Floats, Indices, as_floats, tensors_in

# The share of scores on which the engine's read-out must agree with the model's to stand for it.
AGREEMENT = 0.99
# With this many outputs for each class that the labels name, and this many in all, they may be a
# population code, and are not read as one output for each class without evidence.
LEAST_POPULATION = 5
MANY_OUTPUTS = 50


# The fields of the Output node with which the engine gives the model's scores, but for defaults.
ReadOut = dict[str, str | int]


class UnclearError(Exception):
    """What the model returns gives no prediction. The message says why."""


def scores_of(returned: object, steps: int, samples: int, voltages: str | None) -> list[Floats]:
    """Returns each way to read [samples, scores]. `voltages` says how to reduce those over time."""
    tensor = _first_tensor(returned, steps)
    if tensor is None:
        raise UnclearError("the model returns no tensor")
    shape = [size for axis, size in enumerate(tensor.shape) if axis < 2 or size > 1]
    values: Floats = as_floats(tensor).reshape(shape)
    if values.shape == (samples,) and not tensor.is_floating_point() and values.min() >= 0:
        return [np.eye(int(values.max()) + 2)[values.astype(int)]]
    if tensor.ndim != 3 and values.ndim == 2 and len(values) == samples and values.shape[1] > 1:
        return [values]
    series = list(_series(values, steps, samples))
    if not series:
        raise UnclearError(
            f"the model returns shape {list(values.shape)}, which is not a score for each class"
            f" of {samples} samples, with or without their {steps} steps"
        )
    if np.isclose(values, values.round()).all() and values.min() >= 0:
        return [one.sum(1) for one in series]
    if voltages is None:
        raise UnclearError(
            "the model returns real values for every step; reduce them over time in `forward`,"
            " or give readout='max' or 'last'"
        )
    return [_over_steps(one, voltages) for one in series]


def _first_tensor(returned: object, steps: int) -> Tensor | None:
    if isinstance(returned, list) and len(returned) == steps:
        parts = [tensors_in(part)[:1] for part in returned]
        if all(part and part[0].shape == parts[0][0].shape for part in parts):
            return torch.stack([part[0] for part in parts])
    if isinstance(returned, tuple) and returned:
        return _first_tensor(returned[0], steps)
    return next(iter(tensors_in(returned)), None)


def _series(values: Floats, steps: int, samples: int) -> Iterator[Floats]:
    """Yields each way to read values as [samples, steps, scores]."""
    if values.ndim == 2 and len(values) == samples * steps:
        if values.shape[1] > 1:
            yield values.reshape(samples, steps, -1)
            yield values.reshape(steps, samples, -1).swapaxes(0, 1)
    elif values.ndim == 3:
        for order in ((1, 0, 2), (0, 1, 2), (0, 2, 1)):
            turned = values.transpose(order)
            yield from (
                [turned] if turned.shape[:2] == (samples, steps) and turned.shape[2] > 1 else []
            )


def _over_steps(series: Floats, how: str) -> Floats:
    reduced: Floats = series[:, -1] if how == "last" else getattr(series, how)(1)
    return reduced


def match(readings: list[Floats], ours: Floats, fires: bool) -> tuple[int, ReadOut] | None:
    """Finds a reading of the model's scores that is a multiple of a read-out of our output."""
    for number, scores in enumerate(readings):
        if ours.shape[2] % scores.shape[1] == 0 and np.ptp(scores, axis=1).any():
            for how in ("sum",) if fires else ("max", "last", "sum"):
                read = pooled(_over_steps(ours.astype(np.float64), how), scores.shape[1])
                gain = np.abs(scores).sum() / max(np.abs(read).sum(), 1e-30)
                close = np.isclose(read * gain, scores, rtol=5e-3, atol=1e-4 * np.abs(scores).max())
                if close.mean() >= AGREEMENT:
                    fields: ReadOut = {} if fires or how == "max" else {"readout": how}
                    if scores.shape[1] < ours.shape[2]:
                        fields["classes"] = scores.shape[1]
                    return number, fields
    return None


def pooled(scores: Floats, classes: int) -> Floats:
    summed: Floats = scores.reshape(len(scores), classes, -1).sum(2)
    return summed


def count_classes(scores: Floats, labels: Indices, known: int | None) -> int:
    """Returns the number of classes: that of the scores, or fewer for a population code.

    `scores` are those of the first samples. Where the number is not known, a population code is
    taken only if it predicts their labels well above chance, and better than single outputs do.
    """
    outputs, seen, first = int(scores.shape[1]), int(labels.max()) + 1, labels[: len(scores)]
    if known is not None and outputs % known == 0 and known >= seen:
        return known
    classes = next((count for count in range(seen, outputs) if outputs % count == 0), outputs)
    if seen <= 1 or classes == outputs or scores.argmax(1).max() < seen:
        return outputs
    right, chance = (pooled(scores, classes).argmax(1) == first).sum(), len(first) / classes
    if right > max(chance + 3 * chance**0.5, (scores.argmax(1) == first).sum()):
        return classes
    if outputs < LEAST_POPULATION * seen or outputs < MANY_OUTPUTS:
        return outputs
    raise UnclearError(
        f"the model has {outputs} outputs and the labels name {seen} classes; give classes=N to"
        " say how many there are"
    )
