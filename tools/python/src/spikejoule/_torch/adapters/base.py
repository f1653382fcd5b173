"""What the capture needs to know about the neuron modules of one framework."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from torch import Tensor, nn

# A node of a network file, without `name` and `from`. Its arrays may be tensors or NumPy arrays.
Node = dict[str, Any]
Shape = tuple[int, ...]


class NotSimulatedError(Exception):
    """The engine has no model for these neurons. The message says why, as a clause."""


@dataclass(frozen=True)
class Synapses:
    """Weights that a neuron module holds itself, as nodes such as Linear, Conv2d or Scale."""

    feed: Node | None = None  # From the module's input to its neurons.
    feedback: Node | None = None  # From its spikes of the step before to its neurons.


class Adapter(ABC):
    """Describes the neuron modules of one framework. It holds no state."""

    # The methods of a neuron module that take its input as their first argument.
    methods: tuple[str, ...] = ("forward",)

    @abstractmethod
    def is_neuron(self, module: nn.Module) -> bool:
        """Whether the module is a layer of neurons, simulated by the engine or not."""

    @abstractmethod
    def node(self, module: Any, shape: Shape) -> Node:
        """Returns the neurons as a node with a step of 1, or raises NotSimulatedError.

        `shape` is that of one step of one sample of the output.
        """

    @abstractmethod
    def rest(self, module: Any) -> None:
        """Puts a neuron module at rest, ready for a batch of any size."""

    def time_axis(self, module: Any) -> int | None:
        """Returns the time axis of the module's input: 0, 1 or -1, or None for a single step."""
        return None

    def by_step(self, module: Any, tensor: Tensor) -> Tensor:
        """Returns a view of an input or output of the module as [steps, samples, ...]."""
        axis = self.time_axis(module)
        return tensor.unsqueeze(0) if axis is None else tensor.movedim(axis, 0)

    def folds_time(self, module: Any) -> bool:
        """Whether the first axis of the module's input is samples times steps."""
        return False

    def output(self, module: Any, returned: Any) -> Tensor:
        """Returns the spikes in what a call returned, or the voltages if the module never fires."""
        tensor: Tensor = returned[0] if isinstance(returned, tuple) else returned
        return tensor

    def fires(self, module: Any) -> bool:
        return True

    def spike_height(self, module: Any) -> float:
        """Returns the value that one spike has in the module's output."""
        return 1.0

    def voltage(self, module: Any, returned: Any) -> Tensor | None:
        """Returns the voltages after a call, if the module fires but never resets.

        Such a module is a voltage read-out where nothing uses its spikes.
        """
        return None

    def read_out_node(self, module: Any, shape: Shape) -> Node:
        """Returns a module that has a `voltage` as a node that never fires."""
        raise NotSimulatedError("the engine has no read-out of this kind")

    def synapses(self, module: Any, shape: Shape) -> Synapses:
        return Synapses()

    def rest_others(self, module: Any) -> None:  # noqa: B027 - Most frameworks have none.
        """Clears any state of a module of the framework that is no neuron, such as a delay."""
