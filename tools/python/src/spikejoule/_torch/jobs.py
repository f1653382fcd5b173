"""Turns live modules and their data into the files and options of a command."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from spikejoule import _models
from spikejoule._data import Data, is_path, names_files, save_labels
from spikejoule._errors import BadInputError
from spikejoule._job import Job
from spikejoule._progress import Progress
from spikejoule._tempfiles import TempFolder, as_array
from spikejoule._torch import first_batch
from spikejoule._torch.accuracy import Outcome, Predictions
from spikejoule._torch.batches import Batch, Batches, read_labels
from spikejoule._torch.capture_file import CaptureFile
from spikejoule._torch.first_batch import Request
from spikejoule._torch.imported import Imported, Played
from spikejoule._torch.module import Module

# With these the jar makes the input from the data, and the module cannot run on that input.
INPUT_OPTIONS = ("scale", "speed", "noise", "noise_at", "background", "window", "target", "live")
# With these the network is no longer the module, whose own predictions then do not hold.
NETWORK_OPTIONS = (
    *("leak", "tau_mem", "tau_syn", "threshold", "weight_bits", "precision", "mode", "timing"),
    *("reset", "subtraction", "fire", "multi_spike", "floor"),
)


def prepare(
    command: str, models: list[Any], data: Any, options: dict[str, Any], folder: TempFolder
) -> Job:
    """Takes the options of live modules out of `options`."""
    request = Request.take(options)
    labels, classes = options.pop("labels", None), options.pop("classes", None)
    checks_all = _checks_all(options.pop("check", "first"))
    progress = Progress(options.get("progress"))
    with _borrowed([model for model in models if _models.is_live(model)]) as modules:
        batches = _batches(data, request, modules[0])
        reason = _why_jar_reads(batches, request, options, len(modules) < len(models))
        is_sample, imports = first_batch.start(modules, data, batches, request, reason is not None)
        steps = imports[0].graph.steps
        if request.forward is None and request.steps not in (None, steps):
            reason = reason or f"steps={request.steps} where the model's loop runs {steps}"
        if batches is None or reason is not None:
            if batches is not None and isinstance(data, Iterator):
                data = batches.unread()
            saved = Data(data, labels, request.time_first, folder)
            return _with_jars_input(models, imports, saved, options, reason or "")
        for name in ("encode", "steps"):
            options.pop(name, None)
        is_changed = command.startswith("study") or any(map(options.get, NETWORK_OPTIONS))
        stream = _Stream(imports, request, folder, checks_all, is_changed, "readout" in options)
        if request.steps not in (None, steps):
            stream.warnings.append(f"steps={request.steps} is ignored: `forward` ran {steps}")
        try:
            for batch in batches.read(is_sample):
                stream.add(batch, needs_predictions=labels is not None)
                progress.update("reading", batches.items_read + 1, batches.items)
        finally:
            progress.clear()
        return stream.finish(labels, classes or batches.classes, options)


def export(net: Any, data: Any, path: Path, options: dict[str, Any]) -> list[str]:
    """Writes a module as a network file, and returns the warnings."""
    request, classes = Request.take(options), options.pop("classes", None)
    unknown = options.keys() - {"encode", "steps"}
    if unknown:
        raise BadInputError(f"export has no option {', '.join(sorted(unknown))}")
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise BadInputError(f"{path}: the name of a network file must end in .yaml")
    if is_path(data) and os.path.abspath(data) == str(path.with_suffix(".npz")):
        raise BadInputError(f"{path}: its arrays would overwrite the data, {data}")
    with _borrowed([net]) as modules:
        batches = _batches(data, request, modules[0])
        imported = first_batch.start(modules, data, batches, request, False)[1][0]
    _require_simulated(imported, "a network file cannot hold")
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


@contextmanager
def _borrowed(nets: list[Any]) -> Iterator[list[Module]]:
    modules = [Module(net) for net in nets]
    with ExitStack() as stack:
        for module in modules:
            stack.enter_context(module.borrowed())
        yield modules


def _checks_all(check: Any) -> bool:
    if check not in ("first", "all"):
        raise BadInputError(f"check must be 'first' or 'all', and is {check!r}")
    return bool(check == "all")


def _batches(data: Any, request: Request, module: Module) -> Batches | None:
    """Returns the data as batches, or None if it is files or events, which only the jar reads."""
    if data is None or names_files(data):
        return None
    return Batches(data, int(request.time_first and not request.is_still), module.dtype)


def _why_jar_reads(
    batches: Batches | None, request: Request, options: dict[str, Any], has_files: bool
) -> str | None:
    """Says why the jar, and not the module's loop, must make the input from the data."""
    if batches is None or batches.holds_events:
        return "data in files or as events"
    given = [name for name in INPUT_OPTIONS if options.get(name) is not None]
    given += ["encode"] * (options.get("encode") not in (None, "direct"))
    given += ["steps"] * (options.get("steps") is not None and request.steps is None)
    given += ["steps"] * bool(request.steps and not request.is_still and request.forward is None)
    if given:
        return f"the option {given[0]}"
    return "a model file beside it" if has_files else None


def _require_simulated(imported: Imported, obstacle: str) -> None:
    for name, reason in imported.recorded.items():
        raise BadInputError(
            f"layer '{name}' must take its spikes from the framework, which {obstacle}: {reason}"
        )


def _with_jars_input(
    models: list[Any], imports: list[Imported], data: Data, options: dict[str, Any], reason: str
) -> Job:
    job = Job([], data.paths, data.options | options, check=imports[0].check.report())
    waiting = iter(imports)
    for model in models:
        if not _models.is_live(model):
            job.models.append(_models.save(model))
            continue
        imported = next(waiting)
        _require_simulated(imported, f"is not possible with {reason}")
        if not imported.graph.input.axes.is_whole:
            raise BadInputError(
                f"{type(model).__name__} encodes or cuts its data before its first weights, so it"
                f" must run on tensors itself, which is not possible with {reason}"
            )
        read_out = Predictions(imported, False, True).outcome(None, None).read_out
        job.models.append(imported.file(read_out).save_temporary())
        job.warnings += imported.graph.warnings
        job.warnings += [f"unpriced: {work}" for work in imported.graph.unpriced]
    return job


@dataclass
class _Labels:
    parts: list[Any]
    classes: int | None = None
    problem: str | None = None


class _Stream:
    """Passes batch after batch through the modules and into one capture file."""

    def __init__(
        self,
        imports: list[Imported],
        request: Request,
        folder: TempFolder,
        checks_all: bool,
        is_changed: bool,
        has_read_out: bool,
    ) -> None:
        self._imports, self._folder, self._checks_all = imports, folder, checks_all
        lead, is_own_loop = imports[0], request.forward is not None
        is_changed |= len(imports) > 1
        self._predictions = [
            Predictions(one, is_own_loop, is_changed) for one in imports if not has_read_out
        ]
        layers = lead.first.layers if checks_all else lead.recorded
        self._file = CaptureFile(folder.path / "data", [lead.input_name, *layers])
        self._labels = _Labels([])
        self._has_lengths = False
        self.warnings = [warning for one in imports for warning in one.graph.warnings]

    def add(self, batch: Batch, needs_predictions: bool) -> None:
        needs_predictions |= batch.labels is not None
        must_run = needs_predictions and any(one.needs_model for one in self._predictions)
        is_first = not self._file.samples
        played = [
            one.first if is_first else one.take(batch.x, must_run, self._checks_all)
            for one in self._imports
        ]
        self._require_one_input(played)
        lead = played[0]
        if must_run and not is_first:
            self._predictions[0].add(lead)
        self._file.add(lead.steps, [lead.input, *(lead.layers[n] for n in self._file.names[1:])])
        labels = self._labels
        labels.problem = labels.problem or batch.no_labels
        labels.classes = labels.classes or batch.classes
        self._has_lengths |= batch.has_lengths
        if batch.labels is not None:
            if len(batch.labels) != len(lead.input):
                raise BadInputError(
                    f"a batch of shape {list(batch.x.shape)} has {len(batch.labels)} labels, but the"
                    f" model ran {len(lead.input)} samples; check the order of its axes"
                )
            labels.parts.append(batch.labels)

    def _require_one_input(self, played: list[Played]) -> None:
        for imported, other in zip(self._imports, played, strict=True) if played[1:] else []:
            _require_simulated(imported, "is not possible with several models in one call")
            if other.steps != played[0].steps or not all(map(_same, played[0].input, other.input)):
                raise BadInputError(
                    "the models make different inputs from the same data; run each by itself"
                )

    def finish(self, given: Any, classes: int | None, options: dict[str, Any]) -> Job:
        lead, found = self._imports[0], self._labels
        labels = np.concatenate(found.parts) if found.parts and not found.problem else None
        if is_path(given):
            labels, found.problem, options["labels"] = None, None, given
        elif given is not None:
            batch = read_labels(None, as_array(given))
            labels, found.classes = batch.labels, batch.classes
            if labels is None:
                raise BadInputError("labels must be the numbers of the outputs, or one-hot")
        if labels is not None:
            options["labels"] = save_labels(labels, self._folder)
        outcomes = [one.outcome(labels, classes or found.classes) for one in self._predictions]
        outcomes = outcomes or [Outcome({"classes": classes} if classes else {})] * len(
            self._imports
        )
        predictions = None
        if outcomes[0].predictions is not None:
            np.save(self._folder.path / (predictions := "predictions.npy"), outcomes[0].predictions)
        unclear = next((one.no_accuracy for one in outcomes if one.no_accuracy), None)
        assumptions = [*outcomes[0].assumptions]
        assumptions += ["padded steps are run, as the model runs them"] * self._has_lengths
        if any(layer.name == "read-out" and not layer.calls for layer in lead.graph.fed):
            assumptions.append("the weights after the last spikes feed neurons that integrate")
        unpriced = [work for one in self._imports for work in one.graph.unpriced]
        self.warnings += [f"no chip here can do this, so it is unpriced: {one}" for one in unpriced]
        unpriced += ["the model's encoding of its data"] * bool(lead.graph.input.host_work)
        self._file.keep([lead.input_name, *lead.recorded])
        path = self._file.finish(
            predictions=predictions,
            no_accuracy=unclear if "labels" in options else found.problem,
            warnings=self.warnings,
            unpriced=unpriced,
            assumptions=assumptions,
            check=lead.check.report(),
        )
        pairs = zip(self._imports, outcomes, strict=True)
        models = [imported.file(outcome.read_out).save_temporary() for imported, outcome in pairs]
        return Job([*models], [path], options, self._file.samples)


def _same(first: Any, second: Any) -> bool:
    return all(np.array_equal(part, vars(second)[name]) for name, part in vars(first).items())
