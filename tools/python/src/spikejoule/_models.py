"""Turns a caller's path or NIR graph into a model file."""

import importlib
import inspect
import io
import os
from typing import Any

from spikejoule._data import is_path
from spikejoule._errors import BadInputError
from spikejoule._tempfiles import TempFolder, folder_with


def is_live(model: object) -> bool:
    return hasattr(model, "named_modules")


def save(model: Any) -> tuple[str, TempFolder | None]:
    """Returns the model file's path, and any temporary folder that must be kept alive for it."""
    if is_path(model):
        return os.path.abspath(model), None
    if not (hasattr(model, "nodes") and hasattr(model, "edges")):
        raise BadInputError(
            "a model must be a path, a NIR graph or a PyTorch module,"
            f" and is a {type(model).__name__}"
        )
    content = io.BytesIO()
    write = importlib.import_module("nir").write
    # Compression fails on parameters that are single numbers.
    write(content, model, *[None] * ("compression" in inspect.signature(write).parameters))
    folder = folder_with({"graph.nir": content.getvalue()})
    return str(folder.path / "graph.nir"), folder
