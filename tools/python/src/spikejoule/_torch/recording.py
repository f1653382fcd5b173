"""Runs the user's loop on one batch under the tracer, with each neuron module seen as a whole."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import torch
from torch import Tensor, nn
from torch.utils._python_dispatch import _disable_current_modes

from spikejoule._errors import BadInputError
from spikejoule._torch.adapters.base import Adapter
from spikejoule._torch.events import Events
from spikejoule._torch.module import Module
from spikejoule._torch.tracer import NONLINEAR, NeuronCall, Tracer, place_in_code, storage_key
from spikejoule._torch.values import Value, View, tensors_in, views_in

Loop = Callable[[Any, Tensor], Any]


class LoopError(BadInputError):
    """The user's own code raised the exception that is this one's cause."""


@dataclass(frozen=True)
class Recording:
    tracer: Tracer
    data: Value
    returned: Any
    results: list[Value]  # Those of the returned tensors that depend on the data.


def record(module: Module, loop: Loop, batch: Tensor) -> Recording:
    tracer = Tracer()
    batch = batch.to(module.device, memory_format=torch.contiguous_format, copy=True)
    data = tracer.watch(batch)
    with torch.no_grad():
        module.rest()
        try:
            with _neurons_watched(module, tracer), tracer:
                returned = loop(module.net, batch)
        except BadInputError:
            raise
        except Exception as error:
            raise LoopError(
                f"the model's own code failed on a batch of shape {list(batch.shape)}:"
                f" {type(error).__name__}: {error}"
            ) from error
    results = [view.value for view in views_in(tracer.view(tensors_in(returned)))]
    return Recording(tracer, data, returned, results)


@contextmanager
def _neurons_watched(module: Module, tracer: Tracer) -> Iterator[None]:
    """Wraps the neurons' methods. Hooks would miss frameworks that call `forward` themselves."""
    watcher = _NeuronWatcher(module, tracer)
    wrapped = [
        (vars(neurons), name, vars(neurons).get(name), partial(watcher.call, neurons, method))
        for neurons, adapter in module.neurons.items()
        for name in adapter.methods
        if (method := getattr(neurons, name, None))
    ]
    for attributes, name, _, wrapper in wrapped:
        attributes[name] = wrapper
    try:
        yield
    finally:
        for attributes, name, own, _ in wrapped:
            del attributes[name]
            attributes.update({name: own} if own else {})


class _NeuronWatcher:
    def __init__(self, module: Module, tracer: Tracer) -> None:
        self._module = module
        self._tracer = tracer
        self._inside = False

    def call(self, neurons: nn.Module, method: Any, *args: Any, **kwargs: Any) -> Any:
        if self._inside:
            return method(*args, **kwargs)
        adapter = self._module.neurons[neurons]
        current, *states = tensors_in((args, kwargs))
        states += _held_by(neurons)
        fed = self._tracer.view(adapter.by_step(neurons, current))
        self._inside = True
        try:
            with _disable_current_modes():
                if not torch.isfinite(current.sum()):
                    raise BadInputError(
                        f"the input of layer '{self._module.name(neurons)}' holds NaN or infinity"
                    )
                owners = {view.value.owner for view in views_in(self._tracer.view(states))}
                returned = method(*args, **kwargs)
                known = {storage_key(tensor) for tensor in [current, *states]}
                for tensor in tensors_in(returned) + _held_by(neurons):
                    if storage_key(tensor) not in known:
                        origins = frozenset([NONLINEAR])
                        self._tracer.note(tensor, "state", owner=neurons, origins=origins)
                call = self._note_output(neurons, adapter, fed, returned)
        finally:
            self._inside = False
        call.caller = place_in_code()[0]
        if owners - {neurons}:
            call.problem = "its state is changed by code outside its module"
        return returned

    def _note_output(
        self, neurons: nn.Module, adapter: Adapter, fed: View | Tensor, returned: Any
    ) -> NeuronCall:
        tracer = self._tracer
        output = adapter.by_step(neurons, adapter.output(neurons, returned))
        events = Events.of(output, adapter.spike_height(neurons))
        source = fed if isinstance(fed, View) else None
        call = NeuronCall(neurons, neurons, len(tracer.values), source, tuple(output.shape), events)
        call.constant = None if isinstance(fed, View) else fed[:, -1].clone()
        tracer.calls.append(call)
        tracer.sent |= source.value.origins if source else set()
        voltage = adapter.voltage(neurons, returned)
        if voltage is not None:
            call.voltages = Events.of(adapter.by_step(neurons, voltage))
            tracer.note(voltage, "state", owner=neurons, origins=frozenset([(neurons, "voltage")]))
        tracer.note(output, "neurons", owner=neurons, call=call, origins=frozenset([neurons]))
        return call


def _held_by(neurons: nn.Module) -> list[Tensor]:
    """Returns the tensors that a module keeps between calls, wherever its framework puts them."""
    found = []
    for part in vars(neurons).values():
        if isinstance(part, Tensor):
            found.append(part)
        elif isinstance(part, dict) and part:
            found += [entry for entry in part.values() if isinstance(entry, Tensor)]
    return found
