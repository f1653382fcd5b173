"""The public functions. Each runs one command, whose options are its keyword arguments."""

import json
import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spikejoule import _models
from spikejoule._data import Data
from spikejoule._errors import Error, RunWarning
from spikejoule._result import Record, Result
from spikejoule._server import SERVER
from spikejoule._tempfiles import TempFolder

# The JVM keeps running when Python changes directory, so file options get absolute paths.
OUTPUT_OPTIONS = ("json", "html", "csv", "timeline", "trace_steps", "trace_windows", "save_weights")
PATH_OPTIONS = (*OUTPUT_OPTIONS, "labels", "target", "mapping", "training", "training_labels")
SIZE_OPTIONS = ("sensor", "crop", "downsample", "size")


def run(model: Any, data: Any = None, chip: Any = "loihi", **options: Any) -> Result:
    """Runs a model on data, and gives its energy and latency on a chip.

    `model` is a path, a NIR graph, or an snnTorch, Norse or sinabs module. `data` is a path, an
    array or tensor of [samples, steps, ...], an array of events, or a data set of those.
    Beside the options of `spikejoule run`, there are `labels` (an array), `time_first` (the data is
    [steps, samples, ...]) and `input_shape` (of one step, where a module's data hides it).
    """
    return _call("run", [model], data, options | {"chip": chip})


def sweep(model: Any, data: Any = None, chip: Any = "loihi", **options: Any) -> Result:
    """Runs every combination of the options that are lists. `model` may be a list too."""
    return _call("sweep", _as_list(model), data, options | {"chip": chip})


def compare(model: Any, data: Any = None, chip: Any = None, **options: Any) -> Result:
    """Compares one model on a list of chips (by default all), or in both modes on one chip."""
    return _call("compare", _as_list(model), data, options | {"chip": chip})


def study(name: str, model: Any = None, data: Any = None, **options: Any) -> Result:
    """Runs one of the analyses of `spikejoule study`. `model` may be a list; "stdp" takes none."""
    return _call(f"study {name}", [] if model is None else _as_list(model), data, options)


def chip_data(chip: Any) -> Record:
    """Returns the figures of a preset or a chip file, with their sources."""
    return Record(json.loads(SERVER.call(["chips", "--json=-", "--", _chip(chip)])))


def read_events(path: str | os.PathLike[str], **options: Any) -> NDArray[np.void]:
    """Reads a recording in any format as an array with the fields t (microseconds), x, y and p."""
    folder = TempFolder()
    events, info = folder.path / "events.npy", folder.path / "info.json"
    flags = [*_flags(options), f"--json={info}"]
    SERVER.call(["trace", "convert", *flags, "--", os.path.abspath(path), str(events)])
    for warning in json.loads(info.read_bytes())["warnings"]:
        warnings.warn(warning, RunWarning, stacklevel=2)
    array: NDArray[np.void] = np.load(events)
    return array


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | range | np.ndarray) else [value]


def _chip(chip: Any) -> str:
    return os.path.abspath(chip) if os.path.isfile(chip) else str(chip)


def _flags(options: dict[str, Any]) -> Iterator[str]:
    """Turns keyword arguments into command-line flags. None leaves an option out."""
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, bool | np.bool_):
            yield from [flag] if value else ["--no-multi-spike"] * (name == "multi_spike")
        elif value is None:
            continue
        elif name == "probe":
            for layer, file in _probes(value).items():
                yield f"{flag}={layer}={os.path.abspath(file)}"
        else:
            to_text = os.path.abspath if name in PATH_OPTIONS else _chip if name == "chip" else str
            separator = "x" if name in SIZE_OPTIONS else ","
            yield f"{flag}={separator.join(map(to_text, _as_list(value)))}"


def _probes(value: Any) -> dict[str, Any]:
    """Returns the file of each probed layer, from a dictionary or from LAYER and LAYER=FILE."""
    if isinstance(value, dict):
        return value
    parts = [str(request).partition("=") for request in _as_list(value)]
    return {layer: file or f"probe-{layer}.npz" for layer, _, file in parts}


@dataclass
class _Call:
    """A command that can be run again. It keeps the temporary folders of its files alive."""

    command: str
    files: list[str]
    flags: list[str]
    folder: TempFolder
    kept: Sequence[TempFolder | None]

    def run(self, outputs: dict[str, Any]) -> tuple[dict[str, Any], str]:
        """Runs the command with these output files, and returns its JSON and its summary."""
        outputs = {"json": self.folder.path / "result.json"} | outputs
        summary = SERVER.call(
            [*self.command.split(), *self.flags, *_flags(outputs), "--", *self.files]
        )
        return json.loads(Path(outputs["json"]).read_bytes()), summary

    def render_html(self, expected: dict[str, Any]) -> str:
        """Runs the command again for its HTML report, and checks that the result is the same."""
        page = self.folder.path / "page.html"
        values, _ = self.run({"html": page})
        if any(values.get(key) != expected.get(key) for key in ("per_sample", "points", "tables")):
            raise Error("the files of this result have changed since it was made")
        return page.read_text(encoding="utf-8")


def _call(command: str, models: list[Any], given: Any, options: dict[str, Any]) -> Result:
    folder = TempFolder()
    data = Data(given, options.pop("labels", None), options.pop("time_first", False), folder)
    shape = options.pop("input_shape", None)
    saved = [_models.save(model, data, shape) for model in models]
    if any(map(_models.is_live, models)):
        for name in options.keys() & {"like", "dt"}:
            del options[name]
            warnings.warn(f"{name} is ignored: a module has its own", RunWarning, stacklevel=3)
    outputs = {name: options.pop(name, None) for name in (*OUTPUT_OPTIONS, "probe")}
    call = _Call(
        command,
        [",".join(path for path, _ in saved)] * bool(saved) + data.paths,
        list(_flags(data.options | options)),
        folder,
        [kept for _, kept in saved],
    )
    values, summary = call.run({name: path for name, path in outputs.items() if path is not None})
    for warning in values["warnings"]:
        warnings.warn(warning, RunWarning, stacklevel=3)
    if outputs["html"] is None:
        return Result(values, summary, lambda: call.render_html(values))
    page = Path(outputs["html"]).read_text(encoding="utf-8")
    return Result(values, summary, lambda: page)
