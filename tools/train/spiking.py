"""Dense spiking layers that train by surrogate gradients, and step as our Discrete neurons do."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import torch
from torch import Tensor, nn

SURROGATE_SLOPE = 5


@dataclass(frozen=True)
class LayerConfig:
    """The neurons and synapses of every layer of a network.

    Time constants and delays are in steps. `neuron` is if, lif, cuba or llif.
    """

    neuron: str = "lif"
    tau_mem: float = 10
    tau_syn: float = 2
    recurrent: bool = False
    learn_tau: bool = False
    max_delay: int = 0
    learn_delays: bool = False
    linear_leak: float = 0.1
    spiking_output: bool = False


def fire(voltage: Tensor) -> Tensor:
    """Returns 1 where the voltage is above 1 and otherwise 0, with a fast sigmoid's gradient."""
    smooth = (voltage - 1) / (1 + SURROGATE_SLOPE * (voltage - 1).abs())
    return (voltage > 1).float() + (smooth - smooth.detach())


class Synapses(nn.Module):  # type: ignore[misc]
    """Weights, each with a delay. Fixed delays are spread evenly at random."""

    def __init__(self, inputs: int, outputs: int, config: LayerConfig) -> None:
        super().__init__()
        self.longest = config.max_delay
        self.weight = nn.Parameter(torch.randn(outputs, inputs) * 0.5 / math.sqrt(inputs))
        self.delay = nn.Parameter(torch.rand(outputs, inputs) * self.longest, config.learn_delays)

    def forward(self, spikes: Tensor) -> Tensor:
        if self.longest == 0:
            return spikes @ self.weight.T
        # A delay acts at its nearest step, and has the gradient of sharing itself between two.
        taps = torch.arange(self.longest, -1, -1)
        shared = (1 - (self.delay[..., None] - taps).abs()).clamp(min=0)
        nearest = (self.delay.round()[..., None] == taps).float()
        kernel = self.weight[..., None] * (nearest + (shared - shared.detach()))
        padded = nn.functional.pad(spikes.transpose(1, 2), (self.longest, 0))
        return nn.functional.conv1d(padded, kernel).transpose(1, 2)


class Layer(nn.Module):  # type: ignore[misc]
    """Synapses and neurons that follow i = current_kept i + x and v = voltage_kept v + i.

    A spiking neuron fires when v is above 1, and v is then reset to 0.
    """

    def __init__(self, inputs: int, size: int, config: LayerConfig, hidden: bool) -> None:
        super().__init__()
        self.spiking = hidden or config.spiking_output
        self.lost = config.linear_leak if config.neuron == "llif" and self.spiking else 0
        self.synapses = Synapses(inputs, size, config)
        self.loop = nn.Parameter(torch.zeros(size, size)) if config.recurrent and hidden else None

        def kept(tau: float, has: bool, otherwise: float) -> nn.Parameter:
            share = (math.exp(-1 / tau) if tau > 0 else 0.0) if has else otherwise
            return nn.Parameter(torch.full((size,), share), config.learn_tau and has)

        self.voltage_kept = kept(config.tau_mem, config.neuron in ("lif", "cuba"), 1.0)
        self.current_kept = kept(config.tau_syn, config.neuron == "cuba", 0.0)

    def forward(self, spikes: Tensor) -> Tensor:
        """Returns the layer's spikes or voltages as [sample, step, neuron]."""
        inputs = self.synapses(spikes)
        current = voltage = fired = torch.zeros_like(inputs[:, 0])
        steps = []
        for x in inputs.unbind(1):
            x = x if self.loop is None else x + fired @ self.loop.T
            current = self.current_kept * current + x
            if self.lost:
                voltage = voltage - voltage.clamp(-self.lost, self.lost)
            voltage = self.voltage_kept * voltage + current
            if self.spiking:
                fired = fire(voltage)
                voltage = voltage * (1 - fired.detach())
            steps.append(fired if self.spiking else voltage)
        return torch.stack(steps, 1)


class Network(nn.Module):  # type: ignore[misc]
    """Spiking layers, and a read-out whose highest voltages or counts of spikes are the scores."""

    def __init__(self, sizes: Sequence[int], config: LayerConfig) -> None:
        super().__init__()
        self.layers = nn.ModuleList(
            Layer(inputs, size, config, hidden=i < len(sizes) - 2)
            for i, (inputs, size) in enumerate(pairwise(sizes))
        )

    def forward(self, frames: Tensor) -> tuple[Tensor, list[Tensor]]:
        """Returns the class scores, and each hidden layer's spikes."""
        outputs = [frames.flatten(2).float()]
        for layer in self.layers:
            outputs.append(layer(outputs[-1]))
        scores = outputs[-1].sum(1) if self.layers[-1].spiking else outputs[-1].max(1).values
        return scores, outputs[1:-1]

    def energy(self, spikes: Sequence[Tensor], prices: Mapping[str, float]) -> Tensor:
        """The joules that the hidden spikes cause in a mean sample, with one core to a layer."""
        total = torch.zeros(())
        for fired, (layer, following) in zip(spikes, pairwise(self.layers), strict=True):
            targets = [len(following.voltage_kept)] + [fired.shape[2]] * (layer.loop is not None)
            each = sum(prices["message"] + size * prices["synapse_dense"] for size in targets)
            total = total + fired.sum() / len(fired) * (prices["spike"] + each)
        return total

    def constrain(self) -> None:
        """Clamps decays and delays back into their ranges after a step of the optimiser."""
        with torch.no_grad():
            for layer in self.layers:
                layer.voltage_kept.clamp_(0, 1)
                layer.current_kept.clamp_(0, 1)
                layer.synapses.delay.clamp_(0, layer.synapses.longest)
