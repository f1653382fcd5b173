"""Passes batch after batch through the modules and into one capture file."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spikejoule._data import is_path, save_labels
from spikejoule._errors import BadInputError
from spikejoule._job import Job
from spikejoule._tempfiles import TempFolder, as_array
from spikejoule._torch.accuracy import Outcome, Predictions
from spikejoule._torch.batches import Batch, read_labels
from spikejoule._torch.capture_file import CaptureFile
from spikejoule._torch.first_batch import Request
from spikejoule._torch.imported import Imported, Played


@dataclass
class _Labels:
    parts: list[Any]
    classes: int | None = None
    problem: str | None = None


class Stream:
    def __init__(
        self,
        imports: list[Imported],
        request: Request,
        folder: TempFolder,
        is_changed: bool,
        has_read_out: bool,
    ) -> None:
        self._imports, self._folder, self._checks_all = imports, folder, request.checks_all
        lead, is_own_loop = imports[0], request.forward is not None
        is_changed |= len(imports) > 1
        self._predictions = [
            Predictions(one, is_own_loop, is_changed) for one in imports if not has_read_out
        ]
        layers = lead.first.layers if request.checks_all else lead.recorded
        self._file = CaptureFile(folder.path / "data", [lead.input_name, *layers])
        self._labels = _Labels([])
        self._has_lengths = False
        self.warnings = [warning for one in imports for warning in one.graph.warnings]

    def add(self, batch: Batch, needs_predictions: bool) -> None:
        needs_predictions |= batch.labels is not None
        must_run = needs_predictions and any(one.needs_model for one in self._predictions)
        is_first = not self._file.samples
        played = [
            one.first
            if is_first and one.has_first_batch
            else one.take(batch.x, must_run, self._checks_all)
            for one in self._imports
        ]
        self._require_one_input(played)
        lead = played[0]
        if must_run:
            self._predictions[0].add(lead)
        self._file.add(lead.steps, [lead.input, *(lead.layers[n] for n in self._file.names[1:])])
        labels = self._labels
        labels.problem = labels.problem or batch.no_labels
        labels.classes = labels.classes or batch.classes
        self._has_lengths |= batch.has_lengths
        if batch.labels is not None:
            if len(batch.labels) != len(lead.input):
                raise BadInputError(
                    f"a batch of shape {list(batch.x.shape)} has {len(batch.labels)} labels, but"
                    f" the model ran {len(lead.input)} samples; check the order of its axes"
                )
            labels.parts.append(batch.labels)

    def _require_one_input(self, played: list[Played]) -> None:
        for imported, other in zip(self._imports, played, strict=True) if played[1:] else []:
            imported.require_simulated("is not possible with several models in one call")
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
        unpriced += ["the model's encoding of its data"] * lead.graph.input.has_host_work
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
