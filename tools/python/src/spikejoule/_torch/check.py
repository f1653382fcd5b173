"""Gives each of our layers the framework's own input to it, and compares what comes out."""

import json
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from spikejoule._server import SERVER
from spikejoule._tempfiles import TempFolder
from spikejoule._torch.capture_file import CaptureFile
from spikejoule._torch.events import Channel
from spikejoule._torch.graph import Graph
from spikejoule._torch.values import Floats

# The share of a layer's spikes that may differ. Sums in another order round differently, and can
# move a spike whose voltage is within a rounding error of the threshold.
TOLERANCE = 0.002


@dataclass
class _Tally:
    name: str
    kind: str
    expected: float = 0
    differing: float = 0
    passed: bool = True


class Check:
    def __init__(self) -> None:
        self._tallies: dict[str, _Tally] = {}
        self._batches = 0
        self._samples = 0
        self.failed: dict[str, str] = {}  # The layers that failed, with the reasons.

    def add(self, model: str, graph: Graph, channels: dict[str, list[Channel]]) -> Floats:
        """Checks a batch, and returns our output layer's values as [samples, steps, neurons]."""
        folder = TempFolder()
        capture = CaptureFile(folder.path / "check", list(channels))
        capture.add(graph.steps, list(channels.values()))
        answer = folder.path / "check.json"
        SERVER.call(["check", f"--json={answer}", "--", model, capture.finish()])
        found = json.loads(answer.read_bytes())
        self._batches += 1
        self._samples += graph.samples
        kinds = {layer.name: "spikes" if layer.fires else "voltages" for layer in graph.fed}
        for row in found["layers"]:
            name = row["name"]
            tally = self._tallies.setdefault(name, _Tally(name, kinds[name]))
            tally.expected += row["expected"]
            tally.differing += row["differing"]
            if tally.passed and not tally.differing <= TOLERANCE * tally.expected:
                tally.passed = False
                self.failed[name] = _reason(tally)
        output: Floats = np.load(folder.path / found["output"])
        return output

    def report(self) -> dict[str, Any]:
        layers = [asdict(tally) for tally in self._tallies.values()]
        return {"batches": self._batches, "samples": self._samples, "layers": layers}


def _reason(tally: _Tally) -> str:
    if tally.kind == "voltages":
        return "it failed the check: its voltages differ from the framework's"
    return (
        f"it failed the check, with {tally.differing:,.0f} spikes missing or extra where the"
        f" framework has {tally.expected:,.0f}"
    )
