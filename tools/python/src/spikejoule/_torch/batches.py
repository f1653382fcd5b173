"""Reads data as loaders give it, one batch at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import torch
from torch import Tensor

from spikejoule._data import is_array, items
from spikejoule._errors import BadInputError
from spikejoule._tempfiles import as_array
from spikejoule._torch.values import Indices

# Arrays and data sets are cut into batches of this many samples, or fewer where they are large.
BATCH_SAMPLES = 64
BATCH_VALUES = 1 << 25

DATA_KEYS = ("x", "data", "input", "inputs", "image", "images", "img", "frames", "spikes", "events")
LABEL_KEYS = ("y", "label", "labels", "target", "targets", "class")

Item = tuple[Any, dict[str, Any]]  # Data, and the arrays that came with it.


@dataclass(frozen=True)
class Batch:
    x: Tensor
    labels: Indices | None = None
    classes: int | None = None  # Known where the labels are one-hot.
    no_labels: str | None = None  # Why what came with the data cannot serve as labels.
    has_lengths: bool = False


class Batches:
    """The caller's data. Its first item is read at once, and the others once, when asked for."""

    def __init__(self, data: Any, axis: int, dtype: torch.dtype) -> None:
        self.axis = axis  # That of the samples.
        self._dtype = dtype
        self._is_whole = is_array(data) or _is_pair(data)
        self._rest = iter([]) if self._is_whole else items(data)
        first = data if self._is_whole else next(self._rest, None)
        if first is None:
            raise BadInputError("the data set is empty")
        self._first, extras = _split(first)
        self._peeked = [(self._first, extras)]
        is_dataset = isinstance(data, torch.utils.data.Dataset)
        is_loader = isinstance(data, torch.utils.data.DataLoader) and data.batch_sampler is not None
        has_one_label = any(np.ndim(extra) == 0 for extra in extras.values())
        # Whether an item is one sample and not a batch, with the likelier reading first.
        self.readings = [False, True]
        if has_one_label or (is_dataset and not hasattr(data, "__iter__")):
            self.readings = [True]
        elif is_loader or (extras and all(map(self._fits_batch, extras.values()))):
            self.readings = [False]
        self.items = None if self._is_whole else _length(data)
        self.items_read = 0
        named = getattr(getattr(data, "dataset", data), "classes", None)
        self.classes = len(named) if isinstance(named, list | tuple) and named else None

    def _fits_batch(self, extra: Any) -> bool:
        return np.ndim(extra) == 1 and np.shape(self._first)[self.axis :][:1] == np.shape(extra)

    def first(self, is_sample: bool) -> Tensor:
        """Returns the first batch that `read` will give."""
        return next(self._batches(self._peek(), is_sample)).x

    def read(self, is_sample: bool) -> Iterator[Batch]:
        return self._batches(self._items(), is_sample)

    def _batches(self, source: Iterator[Item], is_sample: bool) -> Iterator[Batch]:
        waiting: list[Batch] = []
        for number, (data, extras) in enumerate(source):
            self.items_read = number
            x = self._tensor(data, number)
            if is_sample:
                x = x.unsqueeze(min(self.axis, x.ndim))
                extras = {key: np.asarray(extra)[None] for key, extra in extras.items()}
            batch = _labelled(x, extras, self.axis)
            if is_sample:
                is_full = len(waiting) >= _batch_size(x.numel())
                if waiting and (is_full or waiting[0].x.shape != x.shape):
                    yield _joined(waiting, self.axis)
                    waiting = []
                waiting.append(batch)
            elif self._is_whole:
                parts, first = self._cut(x), 0
                self.items = len(parts)
                for self.items_read, part in enumerate(parts):
                    end = first + part.shape[self.axis]
                    labels = None if batch.labels is None else batch.labels[first:end]
                    yield replace(batch, x=part, labels=labels)
                    first = end
            else:
                yield batch
        if waiting:
            yield _joined(waiting, self.axis)

    def _peek(self) -> Iterator[Item]:
        yield from list(self._peeked)
        for item in self._rest:
            self._peeked.append(_split(item))
            yield self._peeked[-1]

    def _items(self) -> Iterator[Item]:
        while self._peeked:
            yield self._peeked.pop(0)
        yield from map(_split, self._rest)

    def _cut(self, x: Tensor) -> list[Tensor]:
        if x.ndim <= self.axis:
            return [x]
        return list(x.split(_batch_size(x.numel() // x.shape[self.axis]), self.axis))

    def _tensor(self, data: Any, number: int) -> Tensor:
        if not isinstance(data, Tensor):
            array = np.asarray(data)
            if array.dtype.kind not in "biuf":
                raise BadInputError(f"item {number} of the data holds {array.dtype}, not numbers")
            data = (
                torch.tensor(np.ascontiguousarray(array))
                if not array.flags.writeable or min(array.strides, default=0) < 0
                else torch.from_numpy(array)
            )
        x: Tensor = (data.to_dense() if data.is_sparse else data).detach()
        if not x.numel():
            raise BadInputError(f"item {number} of the data is empty: its shape is {list(x.shape)}")
        x = x.to(self._dtype)
        if not torch.isfinite(x.sum()) and not torch.isfinite(x).all():
            raise BadInputError(f"item {number} of the data holds NaN or infinity")
        return x

    @property
    def holds_events(self) -> bool:
        return getattr(getattr(self._first, "dtype", None), "names", None) is not None

    def unread(self, is_sample: bool) -> Iterator[Any]:
        """Yields the items in their own types, as pairs of data and labels or as data alone."""
        for data, extras in self._items():
            extras = {key: extra[None] if is_sample else extra for key, extra in extras.items()}
            labels = _labelled(data, extras, self.axis).labels
            yield data if labels is None else (data, labels[0] if is_sample else labels)


def _length(data: Any) -> int | None:
    try:
        return len(data)
    except TypeError:  # A generator, or a loader of an iterable data set.
        return None


def _batch_size(values: int) -> int:
    return max(1, min(BATCH_SAMPLES, BATCH_VALUES // values))


def _is_pair(data: Any) -> bool:
    """Whether the data is one batch with its labels, and not a list of batches."""
    if isinstance(data, Mapping):
        return True
    if not isinstance(data, list | tuple) or not 2 <= len(data) <= 3:
        return False
    return hasattr(data[0], "ndim") and all(
        not isinstance(extra, Mapping) and getattr(extra, "ndim", 0) < data[0].ndim
        for extra in data[1:]
    )


def _split(item: Any) -> Item:
    """Returns an item's data, and the arrays that came with it, by name where they have one."""
    if isinstance(item, Mapping):
        fields = {str(key).lower(): field for key, field in item.items()}
        arrays = [key for key, field in fields.items() if getattr(field, "ndim", 0) > 1]
        named = [key for key in DATA_KEYS if key in fields] or [
            key for key in arrays if key not in LABEL_KEYS
        ]
        if len(named) != 1:
            raise BadInputError(
                f"it is unclear which of {list(item)} holds the data; name that entry 'x'"
            )
        data = fields.pop(named[0])
        kept = {k: v for k, v in fields.items() if k in LABEL_KEYS or "len" in k or "label" in k}
        return data, {key: as_array(field) for key, field in kept.items()}
    if isinstance(item, list | tuple) and item and hasattr(item[0], "ndim") and item[0].ndim:
        extras = [extra for extra in item[1:] if not isinstance(extra, Mapping)]
        return item[0], {str(place): as_array(extra) for place, extra in enumerate(extras)}
    return item, {}


def _labelled(x: Tensor, extras: dict[str, Any], axis: int) -> Batch:
    lengths = [key for key in extras if "len" in key]
    if len(extras) > 1 and not lengths:
        # A padded batch is as long as its longest sample.
        steps = {x.shape[1 - axis], x.shape[-1]} if x.ndim > 1 else set()
        lengths = [
            key
            for key, extra in extras.items()
            if _is_whole_numbers(extra)
            and extra.ndim == 1
            and extra.min() > 0
            and extra.max() in steps
        ]
    others = [extra for key, extra in extras.items() if key not in lengths]
    if len(others) != 1:
        unclear = "it is unclear which of the arrays beside the data holds the labels"
        return Batch(x, no_labels=unclear if len(extras) > 1 else None)
    return replace(read_labels(x, others[0]), has_lengths=bool(lengths))


def read_labels(x: Tensor | None, given: Any) -> Batch:
    if _is_whole_numbers(given) and given.min() >= -1:  # Some data sets use -1 for no class.
        if given.ndim == 1 or given.shape[1:] == (1,):
            return Batch(x, given.reshape(-1).astype(np.int64))
        if given.ndim == 2 and (given.sum(1) == 1).all():
            return Batch(x, given.argmax(1), classes=given.shape[1])
    return Batch(x, no_labels="the targets are neither class numbers nor one-hot")


def _is_whole_numbers(array: Any) -> bool:
    return array.size > 0 and array.dtype.kind in "biuf" and bool((array % 1 == 0).all())


def _joined(parts: list[Batch], axis: int) -> Batch:
    x = torch.cat([part.x for part in parts], min(axis, parts[0].x.ndim - 1))
    unlabelled = [part for part in parts if part.labels is None]
    if unlabelled:
        return replace(unlabelled[0], x=x)
    return replace(parts[0], x=x, labels=np.concatenate([part.labels for part in parts]))
