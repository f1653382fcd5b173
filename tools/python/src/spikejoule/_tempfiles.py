"""Temporary files that pass Python's objects to the jar."""

import hashlib
import os
import shutil
import tempfile
import weakref
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


class TempFolder:
    """A temporary folder that lasts as long as something refers to it."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="spikejoule-"))
        weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(path, ignore_errors=True)


_last: tuple[str, TempFolder] | None = None


def folder_with(files: dict[str, bytes]) -> TempFolder:
    """Returns a folder that holds these files.

    The same files as last time get the same folder, so that the jar keeps their model loaded.
    """
    global _last
    digest = hashlib.sha256(b"".join(name.encode() + data for name, data in files.items()))
    last = _last
    if last is None or last[0] != digest.hexdigest():
        last = digest.hexdigest(), TempFolder()
        for name, data in files.items():
            (last[1].path / name).write_bytes(data)
        _last = last
    return last[1]


def as_array(value: object) -> NDArray[np.generic]:
    """Converts a value to an array. It takes tensors on any device, without importing PyTorch."""
    if hasattr(value, "detach"):
        tensor = value.detach().cpu()
        value = tensor.float() if "bfloat" in str(tensor.dtype) else tensor
    return np.asarray(value)
