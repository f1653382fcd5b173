"""Groups the calls of a recording into layers of neurons."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field

from spikejoule._errors import BadInputError
from spikejoule._torch.adapters.base import Adapter, Node, NotSimulatedError, Shape, Synapses
from spikejoule._torch.events import Channel, channels
from spikejoule._torch.module import Module
from spikejoule._torch.recording import Recording
from spikejoule._torch.tracer import NONLINEAR, WEIGHTED, NeuronCall


class LayoutError(BadInputError):
    """The recording does not show a batch of samples that all layers run step by step."""


@dataclass(eq=False)
class Layer:
    """Neurons of the network. Pooling and read-out layers have no calls."""

    name: str
    shape: Shape
    rank: float  # Within a step, layers run in the order of their ranks.
    node: Node = field(default_factory=dict)
    problem: str | None = None  # Why it must be recorded.
    calls: list[NeuronCall] = field(default_factory=list)
    adapter: Adapter | None = None
    synapses: Synapses = field(default_factory=Synapses)
    spike_height: float = 1.0
    fires: bool = True
    input_shape: Shape | None = None  # Where it is not `shape`.

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_graded(self) -> bool:
        return not self.fires or not all(call.output.are_counts for call in self.calls)

    def channels(self) -> list[Channel]:
        """Returns what the framework computed: spikes, or voltages where it does not fire."""
        return channels([(not self.fires and call.voltages) or call.output for call in self.calls])


@dataclass(frozen=True)
class Layers:
    layers: list[Layer]
    steps: int
    samples: int
    of_call: dict[NeuronCall, tuple[Layer, int]]  # With the first step of the call.
    is_padded: bool = False  # The last steps are padding, so the input is the padded data.


def find_layers(module: Module, recording: Recording) -> Layers:
    tracer = recording.tracer
    returned: set[Hashable] = set()
    for result in recording.results:
        returned |= set() if result.origins & {WEIGHTED, NONLINEAR} else result.origins
    groups: dict[Hashable, list[NeuronCall]] = {}
    for call in tracer.calls:
        if call.site in module.neurons or call.site in tracer.sent or call.site in returned:
            groups.setdefault((call.site, call.shape[2:]), []).append(call)
    for key, calls in list(groups.items()):  # A threshold on the result is no layer.
        site = calls[0].site
        if len(groups) > 1 == len(calls) and site not in module.neurons and site not in tracer.sent:
            del groups[key]
    if not groups:
        raise BadInputError(
            f"{type(module.net).__name__} made no spikes: it ran no neurons of snnTorch,"
            " SpikingJelly, Norse, sinabs, Rockpool or SLAYER, and no result of a comparison with a"
            " threshold went on to weights or was returned"
        )
    steps = min(map(_steps, groups.values()))
    if len(groups) == 1:
        steps //= _turns(*groups.values())
    samples = next(iter(groups.values()))[0].shape[1]
    layers: list[Layer] = []
    of_call = {}
    for calls in groups.values():
        # One module may serve several layers, which then take turns within each step.
        uses = _steps(calls) // steps
        for share in (calls[use::uses] for use in range(uses)):
            name = unique(module.name(calls[0].module), {layer.name for layer in layers})
            if not share or _steps(share) != steps or {c.shape[1] for c in share} != {samples}:
                raise LayoutError(
                    f"layer '{name}' ran {_steps(calls)} steps of {calls[0].shape[1]} samples, and"
                    f" another layer {steps} steps of {samples}; all layers must run each step"
                )
            layer = Layer(name, share[0].shape[2:] or (1,), share[-1].number, calls=share)
            _describe(layer, module, tracer.sent, returned)
            layers.append(layer)
            first = 0
            for call in share:
                of_call[call] = layer, first
                first += call.shape[0]
    return Layers(sorted(layers, key=lambda layer: layer.rank), steps, samples, of_call)


def unique(name: str, taken: set[str]) -> str:
    numbered = (f"{name}#{number}" for number in range(2, len(taken) + 3))
    return name if name not in taken else next(one for one in numbered if one not in taken)


def _steps(calls: list[NeuronCall]) -> int:
    return sum(call.shape[0] for call in calls)


def _turns(calls: list[NeuronCall]) -> int:
    """Returns how many places in the code call one module in turn, again and again."""
    callers = [call.caller for call in calls]
    count = len(set(callers))
    return count if len(calls) > count and callers == callers[:count] * (len(calls) // count) else 1


def _describe(layer: Layer, module: Module, sent: set[Hashable], returned: set[Hashable]) -> None:
    """Asks the layer's framework for its neuron model."""
    neurons = layer.calls[0].site
    adapter = layer.adapter = module.neurons.get(neurons)
    if adapter is None:
        layer.problem = "its neurons are written by hand"
        return
    spikes_matter = neurons in sent or (
        neurons in returned and (neurons, "voltage") not in returned
    )
    is_read_out = layer.calls[0].voltages is not None and not spikes_matter
    layer.fires = adapter.fires(neurons) and not is_read_out
    layer.spike_height = adapter.spike_height(neurons)
    layer.problem = next((call.problem for call in layer.calls if call.problem), None)
    try:
        layer.synapses = adapter.synapses(neurons, layer.shape)
        layer.node = (adapter.read_out_node if is_read_out else adapter.node)(neurons, layer.shape)
    except NotSimulatedError as reason:
        layer.problem = str(reason)
    if not layer.fires and neurons in sent:
        layer.problem = "it sends real values on in place of spikes"
