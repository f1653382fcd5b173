"""Works out how to run a module that came without `forward`, by trying the usual loops."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import torch
from torch import Tensor

from spikejoule._errors import BadInputError
from spikejoule._torch.adapters.base import Shape
from spikejoule._torch.affine import Connection
from spikejoule._torch.graph import Graph, find_graph
from spikejoule._torch.layers import LayoutError
from spikejoule._torch.module import Module
from spikejoule._torch.nodes import Nodes
from spikejoule._torch.recording import Loop, LoopError, record
from spikejoule._torch.values import Value

HOW_TO_WRITE = """Give your own loop for one batch, such as:

    def play(net, x):
        return torch.stack([net(x[:, step]) for step in range(x.shape[1])])
    spikejoule.run(net, data, forward=play)"""


@dataclass(frozen=True)
class Reading:
    """How the caller says that the data is laid out."""

    axis: int  # That of the samples. Steps are on the other of the first two axes.
    repeats: int | None = None  # For how many steps a still image is shown, if that was given.
    is_still: bool = False
    shape: Shape | None = None  # Of one step.


@dataclass(frozen=True)
class _Candidate:
    """One way to hand a batch to a module."""

    run: Callable[[Any, Tensor], Any]  # It takes [steps, samples, ...].
    reading: Reading
    is_flattened: bool
    as_given: bool = False  # It takes the batch, and the module finds the steps by itself.

    def __call__(self, net: Any, x: Tensor) -> Any:
        reading = self.reading
        lead = 1 if reading.is_still else 2
        if self.is_flattened or reading.shape:
            shape = (-1,) if self.is_flattened else reading.shape or ()
            x = x.reshape(*x.shape[:lead], *shape)
        if self.as_given:
            return self.run(net, x)
        steps = (
            x.expand(reading.repeats, *x.shape) if reading.is_still else x.movedim(reading.axis, 1)
        )
        return self.run(net, steps)


def infer_loop(module: Module, batch: Tensor, reading: Reading) -> Loop:
    """Returns a loop that runs the batch as it is laid out, or says how to write one."""
    failures: list[BadInputError] = []
    runs_one_step = False
    samples = batch.shape[reading.axis] if batch.ndim > reading.axis else 0
    few = 2 if _steps(batch, reading) == 3 else 3
    # A few samples are quick to try, but some modules insist on their batch size.
    trials = [batch.narrow(reading.axis, 0, few), batch] if samples > few else [batch]
    for trial in trials if samples else []:
        for candidate in _candidates(module, reading, batch.ndim):
            try:
                with torch.random.fork_rng([]):
                    graph = find_graph(module, record(module, candidate, trial))
                Nodes(graph, {})
            except (LoopError, LayoutError) as failure:
                failures.append(failure)
                continue
            if _agrees(graph, trial, candidate):
                return candidate
            runs_one_step |= candidate.run is _step_by_step and graph.steps == 1
    layout = "[steps, samples, ...]" if reading.axis else "[samples, steps, ...]"
    message = (
        f"it is not certain how {type(module.net).__name__} runs a batch of shape"
        f" {list(batch.shape)}, read as {'[samples, ...]' if reading.is_still else layout}."
    )
    if not reading.is_still:
        message += (
            " Still images need encode='direct' and steps=N, and steps first time_first=True."
        )
    if failures:
        message += f" At the first try, {failures[0]}."
    # Data that may be one step of many samples must not be tried as many steps of one.
    kind = BadInputError if runs_one_step else LayoutError
    raise kind(f"{message} {HOW_TO_WRITE}") from (failures[0].__cause__ if failures else None)


def _steps(batch: Tensor, reading: Reading) -> int | None:
    if reading.is_still:
        return reading.repeats
    return int(batch.shape[1 - reading.axis]) if batch.ndim > 1 else None


def _candidates(module: Module, reading: Reading, axes: int) -> Iterator[_Candidate]:
    """Yields the loops that may suit a module's neurons, the likeliest first."""
    kinds = {adapter.time_axis(part) for part, adapter in module.neurons.items()} or {None}
    folds = any(adapter.folds_time(part) for part, adapter in module.neurons.items())
    runs: list[Callable[[Any, Tensor], Any]] = [_step_by_step] if None in kinds else []
    runs += [lambda net, steps: net(steps.transpose(0, 1).flatten(0, 1))] if folds else []
    runs += [lambda net, steps: net(steps), lambda net, steps: net(steps.transpose(0, 1))]
    runs += [lambda net, steps: net(steps.movedim(0, -1))] if -1 in kinds else []
    runs = [partial(_told_sizes, module, run) for run in runs] if folds else runs
    has_steps = reading.repeats is not None if reading.is_still else axes > 2
    for is_flattened in (False, True)[: 1 + (axes > (2 if reading.is_still else 3))]:
        if not folds:
            yield _Candidate(lambda net, x: net(x), reading, is_flattened, as_given=True)
        for run in runs if has_steps else []:
            yield _Candidate(run, reading, is_flattened)
    if not reading.is_still and not reading.axis and axes > 2:
        yield _Candidate(
            lambda net, x: net(x), replace(reading, is_still=True), True, as_given=True
        )


def _step_by_step(net: Any, steps: Tensor) -> Any:
    """Calls a module once for each step, and hands back any states that it returns."""
    extra = list(inspect.signature(net.forward).parameters.values())[1:]
    named = [one for one in extra if one.kind is one.POSITIONAL_OR_KEYWORD]
    states: list[Any] = [
        torch.zeros(0) if one.default is one.empty else None
        for one in named
        if one.default is one.empty or one.default is None
    ]
    outputs = []
    for frame in steps:
        returned = net(frame, *states)
        if states and isinstance(returned, tuple) and len(returned) > len(states):
            states = list(returned[-len(states) :])
        outputs.append(returned[0] if isinstance(returned, tuple) else returned)
    return outputs


def _told_sizes(module: Module, run: Loop, net: Any, steps: Tensor) -> Any:
    """Runs a module with parts that take samples times steps on one axis, as sinabs's may."""
    for part in module.parts:
        if hasattr(part, "batch_size"):
            part.batch_size = steps.shape[1]
        if hasattr(part, "num_timesteps"):
            part.num_timesteps = steps.shape[0]
    return run(net, steps)


def _agrees(graph: Graph, batch: Tensor, candidate: _Candidate) -> bool:
    """Whether a loop ran the batch's samples as samples, and its steps as steps."""
    reading, axes = candidate.reading, graph.input.axes
    steps, samples = _steps(batch, reading), batch.shape[reading.axis]
    if graph.samples != samples:
        return False
    if axes.is_encoded:
        # Only sizes are left to go by, which show nothing if samples and steps share an axis.
        if isinstance(candidate.run, partial):
            return False
    elif axes.samples is None or (samples > 1 and axes.samples != reading.axis):
        return False
    if candidate.run is _step_by_step and any(
        call.problem for layer in graph.fed for call in layer.calls
    ):
        return False  # The states may have been handed back in the wrong order.
    if reading.is_still:
        has_own_loop = candidate.as_given and graph.steps > 1
        return axes.steps is None and (graph.steps == steps or has_own_loop)
    if graph.steps == 1:
        return False
    if axes.is_encoded:
        return samples != steps and (candidate.as_given or graph.steps == steps)
    if candidate.as_given and axes.steps is None:
        return not _takes_tokens(graph)
    is_time_last = candidate.as_given and not reading.axis and axes.steps == batch.ndim - 1
    return axes.steps == 1 - reading.axis or is_time_last


def _takes_tokens(graph: Graph) -> bool:
    """Whether a linear layer is applied to several rows of the input, which may be its steps."""
    return any(
        isinstance(source, Connection)
        and source.node["type"] == "Conv1d"
        and "groups" not in source.node
        and any(isinstance(one, Value) for one in source.fed.terms)
        for fed in graph.fed.values()
        for source in fed.terms
    )
