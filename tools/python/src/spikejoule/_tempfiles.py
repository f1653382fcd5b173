"""Temporary files that pass Python's objects to the jar."""

import hashlib
import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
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


# A file's bytes, or the array of a .npy file.
Content = bytes | NDArray[np.generic]

# By process, the last folder and the digest of each file in it.
_last: dict[int, tuple[TempFolder, dict[str, bytes]]] = {}


def folder_with(files: Mapping[str, Content]) -> TempFolder:
    """Returns a folder that holds these files. Arrays must be contiguous.

    That is the last folder unless it has another file under one of these names. Files that it
    has already are not written again, so that the jar keeps their model loaded.
    """
    digests = {name: _digest(content) for name, content in files.items()}
    last = _last.pop(os.getpid(), None)  # No other thread or process may add to it meanwhile.
    if last is None or any(last[1].get(name, own) != own for name, own in digests.items()):
        last = TempFolder(), {}
    folder, written = last
    for name in digests.keys() - written.keys():
        if isinstance(content := files[name], bytes):
            (folder.path / name).write_bytes(content)
        else:
            np.save(folder.path / name, content)
    _last[os.getpid()] = folder, written | digests
    return folder


def _digest(content: Content) -> bytes:
    if isinstance(content, bytes):
        return hashlib.sha256(content).digest()
    return f"{content.dtype}{content.shape}".encode() + hashlib.sha256(content.data).digest()


def as_array(value: object) -> NDArray[np.generic]:
    """Converts a value to an array. It takes tensors on any device, without importing PyTorch."""
    if hasattr(value, "detach"):
        tensor = value.detach().cpu()
        value = tensor.float() if "bfloat" in str(tensor.dtype) else tensor
    return np.asarray(value)
