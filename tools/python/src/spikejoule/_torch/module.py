"""The user's module: its neurons and their names, and putting it back as it was found."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import torch
from torch import nn

from spikejoule._torch import adapters
from spikejoule._torch.adapters.base import Adapter
from spikejoule._torch.values import tensors_in


class Module:
    def __init__(self, net: nn.Module) -> None:
        self.net = net
        # Rockpool gives `modules` and `parameters` other meanings.
        self._names = {part: name for name, part in nn.Module.named_modules(net)}
        self._adapters = adapters.loaded()
        self.neurons: dict[nn.Module, Adapter] = {
            part: adapter
            for part in self._names
            for adapter in self._adapters
            if adapter.is_neuron(part)
        }
        weights = [weight for _, weight in nn.Module.named_parameters(net)]
        self.device = weights[0].device if weights else torch.device("cpu")
        floats = [weight.dtype for weight in weights if weight.is_floating_point()]
        self.dtype = floats[0] if floats else torch.float32

    @property
    def parts(self) -> list[nn.Module]:
        return list(self._names)

    def name(self, part: nn.Module | None) -> str:
        return self._names.get(part) or (type(part).__name__ if part is not None else "neurons")

    def rest(self) -> None:
        for part in self._names:
            if part in self.neurons:
                self.neurons[part].rest(part)
            else:
                for adapter in self._adapters:
                    adapter.rest_others(part)

    @contextmanager
    def restored(self) -> Iterator[None]:
        """Puts the module in evaluation mode, and afterwards undoes all that changed in it."""
        attributes = [(vars(part), dict(vars(part))) for part in self._names]
        containers: list[tuple[Any, Any]] = [
            (held, held.copy())
            for _, saved in attributes
            for held in saved.values()
            if isinstance(held, dict | list)
        ]
        tensors = {id(one): one for one in tensors_in([saved for _, saved in attributes])}
        contents = [
            (tensor, tensor.data, tensor.detach().clone())
            for tensor in tensors.values()
            if not nn.parameter.is_lazy(tensor) and not tensor.is_sparse
        ]
        try:
            nn.Module.train(self.net, False)
            yield
        finally:
            for held, saved in attributes + containers:
                held.clear()
                (held.update if isinstance(held, dict) else held.extend)(saved)
            for tensor, data, saved in contents:
                if not tensor.is_inference():
                    if not torch.equal(data, saved) and 0 not in data.stride():
                        data.copy_(saved)
                    tensor.data = data


@contextmanager
def borrowed(nets: list[Any]) -> Iterator[list[Module]]:
    """Gives modules in evaluation mode, and puts them back as they were found."""
    modules = [Module(net) for net in nets]
    with ExitStack() as stack:
        for module in modules:
            stack.enter_context(module.restored())
        yield modules
