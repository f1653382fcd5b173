"""One live module, imported from its first batch, and then given the others."""

from dataclasses import dataclass
from typing import Any

from torch import Tensor

from spikejoule._errors import BadInputError
from spikejoule._network_file import NetworkFile
from spikejoule._torch.adapters.base import Shape
from spikejoule._torch.check import Check
from spikejoule._torch.events import Channel
from spikejoule._torch.graph import Graph, find_graph
from spikejoule._torch.module import Module
from spikejoule._torch.nodes import Nodes
from spikejoule._torch.recording import Loop, record


@dataclass(frozen=True)
class Played:
    """A batch as the network takes it."""

    steps: int
    input: list[Channel]
    layers: dict[str, list[Channel]]  # Empty, like `returned`, if the module was not run.
    returned: Any = None


class Imported:
    def __init__(
        self, module: Module, loop: Loop, batch: Tensor, shape: Shape | None = None
    ) -> None:
        self.module, self._loop, self._shape = module, loop, shape
        recording = record(module, loop, batch)
        self.graph = find_graph(module, recording)
        self._branches_on_data = recording.tracer.branches_on_data
        self._traced_shape = list(batch.shape)
        self._problems = {one.name: one.problem for one in self.graph.fed if one.problem}
        self._graded: set[str] = set()  # The layers that have sent real values in any batch.
        self.check = Check()
        self._nodes = Nodes(self.graph, self._problems, shape)
        self.input_name = self._nodes.input
        self.first = self._played(self.graph, recording.returned, is_checked=True)
        self.has_first_batch = True  # Or `first` is only the start of it.
        self.first_output = self._check(self.graph, self.first)

    @property
    def recorded(self) -> dict[str, str]:
        """The layers that take their spikes from the framework, with the reasons."""
        return self._problems | self.check.failed

    def require_simulated(self, obstacle: str) -> None:
        for name, reason in self.recorded.items():
            raise BadInputError(
                f"layer '{name}' must take its spikes from the framework, which {obstacle}:"
                f" {reason}"
            )

    def file(self, read_out: dict[str, Any] | None = None, **keys: Any) -> NetworkFile:
        """Returns the network, with `read_out` as the fields of its Output node."""
        made = Nodes(self.graph, self.recorded, self._shape) if self.check.failed else self._nodes
        nodes = made.nodes | {made.output: made.nodes[made.output] | (read_out or {})}
        for name in self._graded & self.recorded.keys():
            nodes[name] = nodes[name] | {"graded": True}
        keys["order"] = [layer.name for layer in self.graph.fed]
        return NetworkFile(type(self.module.net).__name__, nodes, keys)

    def take(self, batch: Tensor, must_run: bool, is_checked: bool) -> Played:
        """Returns a later batch. The module runs on it only where that is needed."""
        axes = self.graph.input.axes
        if not (must_run or is_checked or self.recorded) and self._is_like_traced(batch):
            steps = self.graph.steps if axes.steps is None else batch.shape[axes.steps]
            return Played(steps, axes.channels(batch), {})
        recording = record(self.module, self._loop, batch)
        graph = find_graph(self.module, recording)
        changed = self._nodes.first_difference(
            Nodes(graph, self._problems, self._shape), self.recorded
        )
        if changed is not None:
            raise BadInputError(
                f"the model is another network on a batch of shape {list(batch.shape)} than on its"
                f" first batch: they differ at '{changed}'"
            )
        self._branches_on_data |= graph.input.axes != axes
        if (
            self._branches_on_data
            or axes.steps is None
            or graph.steps > self._traced_shape[axes.steps]
        ):
            self._traced_shape = list(batch.shape)
        played = self._played(graph, recording.returned, is_checked)
        if is_checked:
            self._check(graph, played)
        return played

    def _is_like_traced(self, batch: Tensor) -> bool:
        """Whether the loop is known to take all of a batch: it is no longer than one it took."""
        axes = self.graph.input.axes
        return (
            axes.is_whole
            and not self._branches_on_data
            and batch.ndim == len(self._traced_shape)
            and all(
                size == traced or axis == axes.samples or (axis == axes.steps and size < traced)
                for axis, (size, traced) in enumerate(
                    zip(batch.shape, self._traced_shape, strict=True)
                )
            )
        )

    def _played(self, graph: Graph, returned: Any, is_checked: bool) -> Played:
        layers = [
            one for one in graph.fed if one.calls and (is_checked or one.name in self.recorded)
        ]
        self._graded |= {layer.name for layer in layers if layer.is_graded}
        channels = {layer.name: layer.channels() for layer in layers}
        return Played(graph.steps, graph.input.channels(), channels, returned)

    def _check(self, graph: Graph, played: Played) -> Any:
        # Under a name of its own it shares a folder, and so its arrays, with the file that is run.
        path, _folder = self.file().save_temporary(".yml")
        return self.check.add(path, graph, {self.input_name: played.input} | played.layers)
