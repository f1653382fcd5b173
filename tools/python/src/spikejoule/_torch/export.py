"""Writes a live module as a network file."""

import os
from pathlib import Path
from typing import Any

from spikejoule._data import is_path
from spikejoule._errors import BadInputError
from spikejoule._torch import first_batch
from spikejoule._torch.accuracy import Predictions
from spikejoule._torch.first_batch import Request
from spikejoule._torch.module import borrowed


def export_module(net: Any, data: Any, path: Path, options: dict[str, Any]) -> list[str]:
    """Returns the warnings."""
    request, classes = Request.take(options), options.pop("classes", None)
    unknown = options.keys() - {"encode", "steps"}
    if unknown:
        raise BadInputError(f"export has no option {', '.join(sorted(unknown))}")
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise BadInputError(f"{path}: the name of a network file must end in .yaml")
    if is_path(data) and os.path.abspath(data) == str(path.with_suffix(".npz")):
        raise BadInputError(f"{path}: its arrays would overwrite the data, {data}")
    with borrowed([net]) as modules:
        batches = request.batches(data, modules[0])
        imported = first_batch.start(modules, data, batches, request, False)[1][0]
    imported.require_simulated("a network file cannot hold")
    graph = imported.graph
    predictions = Predictions(imported, request.forward is not None, is_changed=False)
    read_out = predictions.outcome(None, None).read_out | ({"classes": classes} if classes else {})
    is_still = all(channel.is_still for channel in imported.first.input)
    imported.file(read_out, **({"steps": graph.steps} if is_still else {})).save(path)
    warnings = graph.warnings + [f"the file leaves out {work}" for work in graph.unpriced]
    if not graph.input.axes.is_whole:
        warnings.append(
            "the model encodes or cuts its data before its first weights; the file takes the input"
            f" as those weights do, {graph.steps} steps of {graph.input.size} values"
        )
    if predictions.needs_model:
        warnings.append("the file's output is not what the model returns, but its last layer")
    return warnings
