"""Decides where a live module's predictions come from, and gathers them with the labels."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spikejoule._torch import scores
from spikejoule._torch.imported import Imported, Played
from spikejoule._torch.scores import ReadOut, UnclearError
from spikejoule._torch.values import Floats, Indices


@dataclass
class Outcome:
    read_out: dict[str, Any] = field(default_factory=dict)  # The fields of the Output node.
    predictions: Indices | None = None  # The model's own, where the engine cannot make them.
    no_accuracy: str | None = None
    assumptions: list[str] = field(default_factory=list)


class Predictions:
    """The engine predicts where its output layer gave the model's scores on the first batch.

    Otherwise the model runs on every batch, and its own scores are kept.
    """

    def __init__(self, imported: Imported, is_own_loop: bool, is_changed: bool) -> None:
        """`is_changed` says that options change the network, so that the model cannot predict."""
        self._voltages = None if is_own_loop else "max"
        self._read_out: ReadOut = {}
        self._unclear: str | None = None
        self._first: Floats | None = None
        self._scores: list[Floats] = []
        self._is_engines = False
        try:
            readings = self._readings(imported.first)
            found = scores.match(readings, imported.first_output, imported.graph.output.fires)
            self._first = readings[found[0]] if found else _only(readings)
        except UnclearError as reason:
            # Without the user's loop, the output layer is read as a model file's is.
            output = imported.graph.output
            self._is_engines = not is_own_loop and output.size == max(output.shape)
            self._unclear = None if self._is_engines else str(reason)
            return
        self._read_out = found[1] if found else {}
        self._is_engines = bool(found) or (is_changed and not is_own_loop)
        if is_changed and not self._is_engines:
            self._unclear = (
                "the model's scores are not a count or a voltage of its last layer, so they are"
                " unknown for a changed network; give readout= to read that layer instead"
            )

    @property
    def needs_model(self) -> bool:
        return not self._is_engines and self._unclear is None

    def add(self, played: Played) -> None:
        if self.needs_model:
            try:
                self._scores.append(_only(self._readings(played)))
            except UnclearError as reason:
                self._unclear = str(reason)

    def outcome(self, labels: Indices | None, classes: int | None) -> Outcome:
        found = Outcome(dict(self._read_out), no_accuracy=self._unclear)
        if labels is None or self._unclear is not None or self._first is None:
            return found
        outputs = self._first.shape[1]
        try:
            count = scores.count_classes(self._first, labels, classes)
        except UnclearError as reason:
            found.no_accuracy = str(reason)
            return found
        if count < outputs:
            found.read_out["classes"] = count
            found.assumptions.append(
                f"a population code of {outputs // count} outputs for each of {count} classes"
            )
        if self.needs_model:
            pooled = [
                part if count == outputs else scores.pooled(part, count) for part in self._scores
            ]
            found.predictions = np.concatenate([part.argmax(1) for part in pooled])
            found.assumptions.append("predictions from what the model returns")
        return found

    def _readings(self, played: Played) -> list[Floats]:
        return scores.scores_of(played.returned, played.steps, len(played.input), self._voltages)


def _only(readings: list[Floats]) -> Floats:
    if not all(np.array_equal(readings[0], other) for other in readings[1:]):
        raise UnclearError(
            "the axes of what the model returns have equal sizes, so its steps cannot be told from"
            " its samples; sum over the steps in `forward`"
        )
    return readings[0]
