"""Watches the tensor operations of the user's code, and notes those that depend on the data."""

import sys
from collections.abc import Hashable
from dataclasses import dataclass
from types import FrameType
from typing import Any

import torch
from torch import Tensor, nn
from torch.multiprocessing.reductions import StorageWeakRef
from torch.utils._python_dispatch import TorchDispatchMode

from spikejoule._torch import operations
from spikejoule._torch.events import Events
from spikejoule._torch.values import Layout, Value, View, views_in

# Among a value's origins, these stand for all that is not spikes.
WEIGHTED = "weighted"
NONLINEAR = "nonlinear"


@dataclass(eq=False)
class NeuronCall:
    """One call of a neuron module, or one comparison in a hand-written neuron."""

    site: Hashable  # The module, or the place in the code.
    module: nn.Module | None
    number: int
    fed: View | None  # As [steps, samples, ...].
    shape: tuple[int, ...]  # Of the output, as [steps, samples, ...].
    output: Events
    voltages: Events | None = None
    problem: str | None = None
    constant: Tensor | None = None  # The last sample's input, where `fed` is None.
    caller: Hashable = None  # The place in the code that called the module.


class Tracer(TorchDispatchMode):  # type: ignore[misc]
    """A trace of one batch. It keeps only constants and tensors before the first weights."""

    def __init__(self) -> None:
        super().__init__()
        self.values: list[Value] = []
        self.calls: list[NeuronCall] = []
        self.sent: set[Hashable] = set()  # The sites whose spikes reach weights or neurons.
        self.branches_on_data = False
        # A weak reference stops a freed storage's address from being used again.
        self._storages: dict[int, tuple[StorageWeakRef, Value]] = {}
        self._last_spikes: dict[Hashable, tuple[Tensor, NeuronCall]] = {}

    @classmethod
    def _should_skip_dynamo(cls) -> bool:
        """PyTorch would otherwise import its compiler, which takes seconds, only to disable it."""
        return "torch._dynamo" in sys.modules

    def watch(self, data: Tensor) -> Value:
        return self.note(data, "data", is_input=True)

    def note(self, tensor: Tensor, operation: str, **fields: Any) -> Value:
        """Makes a new value the contents of a tensor's storage."""
        value = Value(len(self.values), operation, Layout.of(tensor), **fields)
        if value.is_input:
            value.contents = _whole_storage(tensor)
        self.values.append(value)
        reference = StorageWeakRef(tensor.untyped_storage())
        self._storages[reference.cdata] = reference, value
        return value

    def view(self, thing: Any) -> Any:
        """Replaces the tensors that depend on the data by views, in lists too."""
        if isinstance(thing, Tensor):
            known = None if thing.is_sparse else self._storages.get(storage_key(thing))
            return View(known[1], Layout.of(thing), thing.is_floating_point()) if known else thing
        return [self.view(part) for part in thing] if isinstance(thing, list | tuple) else thing

    def __torch_dispatch__(
        self, function: Any, types: Any, args: Any = (), kwargs: dict[str, Any] | None = None
    ) -> Any:
        kwargs = kwargs or {}
        if torch.is_inference_mode_enabled():  # It leaves operations such as `linear` whole.
            with self:
                result = function.decompose(*args, **kwargs)
            if result is not NotImplemented:
                return result
        if function.is_view or torch.Tag.inplace_view in function.tags:
            return function(*args, **kwargs)
        name = function.overloadpacket.__name__
        seen, named = self.view(args), {key: self.view(part) for key, part in kwargs.items()}
        parents = [view.value for view in views_in((seen, named))]
        if not parents or name in operations.FACTORIES:
            return function(*args, **kwargs)
        self.branches_on_data |= name in operations.ESCAPES

        target = args[0] if name.endswith("_") else kwargs.get("out")
        before = self._preserve(target) if isinstance(target, Tensor) else None
        if isinstance(before, Tensor) and target is args[0]:
            seen[0] = target.clone()
        result = function(*args, **kwargs)
        for place, out in enumerate(result if isinstance(result, list | tuple) else [result]):
            is_new = isinstance(out, Tensor) and storage_key(out) not in self._storages
            if is_new or (before is not None and out is target):
                operation = name.rstrip("_") + (f"[{place}]" if place else "")
                fields = {"function": function, "args": tuple(seen), "kwargs": named}
                self._add(out, operation, parents, before=before, **fields)
        return result

    def _preserve(self, target: Tensor) -> Value | Tensor:
        """Returns what a storage holds, safe from an operation that is about to write to it."""
        view = self.view(target)
        if not isinstance(view, View):
            return _whole_storage(target).clone()
        if view.value.contents is not None:
            view.value.contents = view.value.contents.clone()
        return view.value

    def _add(self, out: Tensor, name: str, parents: list[Value], **fields: Any) -> None:
        origins: frozenset[Hashable] = frozenset().union(*(part.origins for part in parents))
        is_input = all(parent.is_input for parent in parents)
        if name in operations.PRODUCTS or name in operations.CONVOLUTIONS:
            self.sent |= origins
            origins, is_input = frozenset([WEIGHTED]), False
        elif not is_input and not operations.keeps_spikes(name, fields["args"]):
            origins = frozenset([NONLINEAR])
        elif name in operations.COPIES:
            fields["owner"] = parents[-1].owner
        value = self.note(out, name, is_input=is_input, origins=origins, **fields)
        if name in operations.COMPARISONS and not is_input and out.ndim > 1:
            self._add_spikes(value, out)
        elif name in ("add", "sub") and NONLINEAR in origins:
            self._match_spikes(value, out)

    def _add_spikes(self, value: Value, spikes: Tensor) -> None:
        """Notes a comparison, which is a hand-written neuron if its result is sent anywhere."""
        site, module = place_in_code()
        compared = max(views_in(value.args), key=lambda view: view.shape == tuple(spikes.shape))
        shape, layout = (1, *spikes.shape), compared.layout
        if compared.shape != tuple(spikes.shape):
            return
        fed = View(compared.value, Layout(shape, (0, *layout.strides), layout.start), True)
        value.call = NeuronCall(site, module, value.number, fed, shape, Events.of(spikes[None]))
        value.origins = frozenset([site])
        self.calls.append(value.call)
        self._last_spikes[site] = spikes, value.call

    def _match_spikes(self, value: Value, out: Tensor) -> None:
        """Recognises spikes to which a surrogate was added and from which it was taken again."""
        for site in value.origins & self._last_spikes.keys():
            spikes, call = self._last_spikes[site]
            if spikes.shape == out.shape and torch.allclose(spikes.to(out), out, atol=1e-4):
                value.call, value.origins = call, frozenset([site])


def storage_key(tensor: Tensor) -> int:
    key: int = tensor.untyped_storage()._cdata
    return key


def _whole_storage(tensor: Tensor) -> Tensor:
    size = tensor.untyped_storage().nbytes() // tensor.element_size()
    return tensor.detach().as_strided((size,), (1,), 0)


def place_in_code() -> tuple[Hashable, nn.Module | None]:
    """Returns the calls that lead to the running operation, and the innermost module of them."""
    places, modules = [], []
    frame: FrameType | None = sys._getframe(1)
    while frame is not None:
        code = frame.f_code
        if not frame.f_globals.get("__name__", "").startswith(("torch.", "spikejoule.")):
            owner = frame.f_locals.get("self") if code.co_varnames[:1] == ("self",) else None
            modules += [owner] if isinstance(owner, nn.Module) else []
            places.append((code, frame.f_lasti, id(owner)))
        frame = frame.f_back
    return tuple(places), modules[0] if modules else None
