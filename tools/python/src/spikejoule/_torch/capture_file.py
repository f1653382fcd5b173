"""Writes the input and the recorded spikes to disk, batch by batch, for the jar to read."""

import json
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from spikejoule._torch.events import Channel

HAS_VALUES, IS_STILL = 1, 2


class CaptureFile:
    """docs/architecture.md describes the format."""

    def __init__(self, path: Path, names: Sequence[str]) -> None:
        self.path = path.with_suffix(".capture")
        self.names = list(names)
        self.samples = 0
        self._events = path.with_suffix(".bin")
        self._events.write_bytes(b"")

    def add(self, steps: int, channels: Sequence[Sequence[Channel]]) -> None:
        """Appends a batch: for each name, a channel for each sample."""
        with self._events.open("ab") as file:
            for sample in zip(*channels, strict=True):
                file.write(struct.pack("<i", steps))
                for channel in sample:
                    flags = HAS_VALUES * (channel.values is not None) + IS_STILL * channel.is_still
                    file.write(struct.pack("<ii", flags, len(channel.positions)))
                    file.write(channel.positions.astype("<u4", copy=False).data)
                    if channel.values is not None:
                        file.write(channel.values.astype("<f4", copy=False).data)
                self.samples += 1

    def keep(self, names: Sequence[str]) -> None:
        """Drops the other channels from all that has been written."""
        if set(self.names) <= set(names):
            return
        kept = self._events.with_suffix(".kept")
        with self._events.open("rb") as source, kept.open("wb") as target:
            for _ in range(self.samples):
                target.write(source.read(4))
                for name in self.names:
                    head = source.read(8)
                    flags, count = struct.unpack("<ii", head)
                    body = source.read(count * (8 if flags & HAS_VALUES else 4))
                    target.write(head + body if name in names else b"")
        kept.replace(self._events)
        self.names = [name for name in self.names if name in names]

    def finish(self, **notes: Any) -> str:
        """Writes the description of the events, and returns its path."""
        header = {"format": 1, "events": self._events.name, "samples": self.samples}
        self.path.write_text(json.dumps(header | {"channels": self.names} | notes))
        return str(self.path)
