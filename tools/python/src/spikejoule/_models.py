"""Turns a caller's path, NIR graph or live module into a model file."""

import importlib
import inspect
import io
import json
import math
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from spikejoule._data import Data, is_path
from spikejoule._errors import BadInputError
from spikejoule._tempfiles import TempFolder, as_array, folder_with

# Arrays of up to this size are written into the network file itself.
MAX_INLINE_VALUES = 4


def is_live(model: object) -> bool:
    return hasattr(model, "named_modules")


def save(
    model: Any, data: Data, input_shape: Sequence[int] | None
) -> tuple[str, TempFolder | None]:
    """Returns the model file's path, and any temporary folder that must be kept alive for it."""
    if is_path(model):
        return os.path.abspath(model), None
    if is_live(model):
        from spikejoule import _live  # It needs PyTorch.

        nodes = _live.export(model, lambda first: _shapes(first, data, input_shape))
        name, files = f"{type(model).__name__}.yaml", _network_files(nodes)
        files[name] = files.pop("")
    elif hasattr(model, "nodes") and hasattr(model, "edges"):
        content = io.BytesIO()
        write = importlib.import_module("nir").write
        # Compression fails on parameters that are single numbers.
        write(content, model, *[None] * ("compression" in inspect.signature(write).parameters))
        name, files = "graph.nir", {"graph.nir": content.getvalue()}
    else:
        raise BadInputError(
            "a model must be a path, a NIR graph, or an snnTorch, Norse or sinabs module,"
            f" and is a {type(model).__name__}"
        )
    folder = folder_with(files)
    return str(folder.path / name), folder


def _shapes(first: Any, data: Data, given: Sequence[int] | None) -> list[tuple[int, ...]]:
    """Returns the shapes that one step of input may have, the likeliest first."""
    if given is not None:
        return [tuple(given)]
    shape = data.shape or ()
    shapes = [shape[-axes:] for axes in (1, 2, 3) if axes <= len(shape)]
    shapes += [data.frame] if data.frame else []
    if hasattr(first, "in_features"):
        return [one for one in shapes if math.prod(one) == first.in_features] or [
            (first.in_features,)
        ]
    if hasattr(first, "kernel_size"):
        axes = 2 if type(first).__name__.endswith("1d") else 3
        return [one for one in shapes if len(one) == axes]
    return shapes


def _network_files(nodes: dict[str, dict[str, Any]]) -> dict[str, bytes]:
    """Returns the network file (JSON, which is valid YAML) under an empty name, and its arrays."""
    files: dict[str, bytes] = {}

    def entry(value: Any) -> Any:
        if isinstance(value, str | list):
            return value
        array = as_array(value)
        if array.size <= MAX_INLINE_VALUES:
            return array.tolist()
        content = io.BytesIO()
        np.save(content, array)
        files[name := f"{len(files)}.npy"] = content.getvalue()
        return name

    listed = [
        {"name": name} | {key: entry(value) for key, value in node.items()}
        for name, node in nodes.items()
    ]
    files[""] = json.dumps({"format": 1, "dt": 1, "nodes": listed}, indent=1).encode()
    return files
