"""Writes nodes as a network file: JSON, which is valid YAML, with its arrays in NumPy files."""

import io
import json
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spikejoule._errors import BadInputError
from spikejoule._tempfiles import Content, TempFolder, as_array, folder_with

# Arrays of up to this size are written into the network file itself.
MAX_INLINE_VALUES = 4


@dataclass(frozen=True)
class NetworkFile:
    name: str
    nodes: Mapping[str, Mapping[str, Any]]
    keys: Mapping[str, Any] = field(default_factory=dict)  # Beside `format`, `dt` and `nodes`.

    def save_temporary(self, suffix: str = ".yaml") -> tuple[str, TempFolder]:
        """Returns the file's path, and the folder that must be kept alive for it."""
        files: dict[str, Content] = {}

        def store(array: NDArray[np.generic]) -> str:
            files[name := f"{len(files)}.npy"] = array
            return name

        files[self.name + suffix] = self._text(store)
        folder = folder_with(files)
        return str(folder.path / (self.name + suffix)), folder

    def save(self, path: Path) -> None:
        """Writes the file, and its arrays beside it with the extension .npz."""
        arrays: dict[str, Any] = {}

        def store(array: NDArray[np.generic]) -> str:
            arrays[name := f"array{len(arrays)}"] = array
            return f"{path.stem}.npz:{name}"

        text, content = self._text(store), io.BytesIO()
        np.savez(content, **arrays)
        files = {path.with_suffix(".npz"): content.getvalue(), path: text}
        drafts = {file: file.with_name(f".{file.name}.{os.getpid()}") for file in files}
        try:
            for file, draft in drafts.items():
                draft.write_bytes(files[file])
            for file, draft in drafts.items():
                draft.replace(file)
        except OSError as error:
            raise BadInputError(f"{path}: cannot be written: {error.strerror}") from None
        finally:
            for draft in filter(os.path.exists, drafts.values()):
                draft.unlink()

    def _text(self, store: Callable[[NDArray[np.generic]], str]) -> bytes:
        def entry(value: Any) -> Any:
            if isinstance(value, str | list):
                return value
            array = as_array(value)
            is_inline = array.size <= MAX_INLINE_VALUES and np.isfinite(array).all()
            return array.tolist() if is_inline else store(np.ascontiguousarray(array))

        lines = [f"{key}: {json.dumps(value)}" for key, value in self.keys.items()]
        lines.append("nodes:")
        for name, node in self.nodes.items():
            fields = {"name": name} | {key: entry(value) for key, value in node.items()}
            lines.append(f"  - {json.dumps(fields)}")
        return "\n".join(["format: 1", "dt: 1", *lines, ""]).encode()
