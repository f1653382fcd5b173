"""Spiking networks that follow a target step by step, each with a different kind of memory."""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

import common  # noqa: F401 - It puts the trainer on the path.
from saving import Nodes
from spiking import fire

LONGEST_DELAY = 3


def _array(tensor: Tensor) -> Any:
    return tensor.detach().numpy()


def _tau(kept: Tensor) -> Any:
    """Returns the tau with exp(-1 / tau) = kept, as the Discrete and TDE neurons define it."""
    return -1 / np.log(_array(kept.double()))


def _delayed(spikes: Tensor, steps: int) -> Tensor:
    return torch.cat([torch.zeros_like(spikes[:, :steps]), spikes[:, : spikes.shape[1] - steps]], 1)


class Stage(nn.Module):  # type: ignore[misc]
    """Weights and LIF neurons, whose leak is learnt for each channel, from almost no memory.

    `memory` is plain, recurrent, shift (a learnt delay on each input channel) or selection (a
    weight for each delay). `geometry` is a convolution's kernel, stride and padding, if it is one.
    """

    def __init__(
        self, inputs: int, size: int, memory: str, geometry: tuple[int, int, int] | None = None
    ) -> None:
        super().__init__()
        self.memory, self.geometry = memory, geometry

        def weights(sources: int, scale: float) -> nn.Module:
            own = (
                nn.Linear(sources, size, bias=False)
                if geometry is None
                else nn.Conv2d(sources, size, *geometry, bias=False)
            )
            nn.init.normal_(own.weight, std=scale / own.weight[0].numel() ** 0.5)
            return own

        taps = LONGEST_DELAY + 1 if memory == "selection" else 1
        self.taps = nn.ModuleList(weights(inputs, 3 / taps**0.5) for _ in range(taps))
        self.feedback = weights(size, 0.1) if memory == "recurrent" else None
        self.spatial_axes = (1, 1) if geometry else ()
        self.leak = nn.Parameter(torch.randn(size, *self.spatial_axes) * 0.3 - 3)
        self.shift = nn.Parameter(torch.randn(inputs, *self.spatial_axes))

    def delays(self) -> Tensor:
        return LONGEST_DELAY * self.shift.sigmoid()

    def forward(self, spikes: Tensor) -> Tensor:
        if self.memory == "shift":
            delays, steps = self.delays(), range(LONGEST_DELAY + 1)
            shares = [(1 - (delays - d).abs()).clamp(min=0) for d in steps]
            spikes = sum(
                _delayed(spikes, d) * ((delays.round() == d) + (shares[d] - shares[d].detach()))
                for d in steps
            )
        inputs: Tensor = sum(
            tap(_delayed(spikes, d).flatten(0, 1)) for d, tap in enumerate(self.taps)
        )
        inputs = inputs.unflatten(0, spikes.shape[:2])
        voltage = fired = torch.zeros_like(inputs[:, 0])
        kept, outputs = self.leak.sigmoid(), []
        for x in inputs.unbind(1):
            voltage = kept * voltage + (x if self.feedback is None else x + self.feedback(fired))
            fired = fire(voltage)
            voltage = voltage * (1 - fired.detach())
            outputs.append(fired)
        return torch.stack(outputs, 1)

    def add_to_graph(
        self, name: str, source: str, nodes: Nodes, edges: list[tuple[str, str]]
    ) -> None:
        def connect(own: str, module: nn.Module, origin: str, delay: int = 0) -> None:
            fields = {"weight": _array(module.weight)}
            if self.geometry:
                fields |= {"stride": self.geometry[1], "padding": self.geometry[2]}
            if delay:
                nodes[f"{own}_late"] = "Delay", {"delay": delay}
                edges.append((origin, f"{own}_late"))
                origin = f"{own}_late"
            nodes[own] = "Conv2d" if self.geometry else "Linear", fields
            edges.extend([(origin, own), (own, name)])

        if self.memory == "shift":
            nodes[f"{name}_shift"] = "Delay", {"delay": _array(self.delays().round())}
            edges.append((source, f"{name}_shift"))
            source = f"{name}_shift"
        for delay, tap in enumerate(self.taps):
            connect(f"{name}_in{delay}", tap, source, delay)
        nodes[name] = "DiscreteLIF", {"tau_mem": _tau(self.leak.sigmoid())}
        if self.feedback is not None:
            connect(f"{name}_loop", self.feedback, name)


class Detectors(nn.Module):  # type: ignore[misc]
    """The sEMD: a time-difference encoder for each pair of neighbours and each direction."""

    def __init__(self, channels: int, pixels: int) -> None:
        super().__init__()
        self.inputs = channels * pixels
        left = torch.arange(self.inputs).view(channels, pixels)[:, :-1].flatten()
        self.facilitators, self.triggers = torch.cat([left, left + 1]), torch.cat([left + 1, left])
        self.size = len(self.triggers)
        self.leaks = nn.Parameter(torch.zeros(3))
        self.weight = nn.Parameter(torch.tensor(3.0))

    def forward(self, spikes: Tensor) -> Tensor:
        gain_kept, current_kept, kept = self.leaks.sigmoid().double()
        gain = current = voltage = torch.zeros(len(spikes), self.size).double()
        outputs = []
        for x in spikes.unbind(1):
            gain = gain_kept * gain
            current = current_kept * current + gain * self.weight * x[:, self.triggers]
            gain = gain + x[:, self.facilitators]
            voltage = kept * voltage + current
            outputs.append(fire(voltage).float())
            voltage = voltage * (1 - outputs[-1].detach())
        return torch.stack(outputs, 1)

    def add_to_graph(
        self, name: str, source: str, nodes: Nodes, edges: list[tuple[str, str]]
    ) -> None:
        for own, origins, weight in (
            ("trigger", self.triggers, self.weight.item()),
            ("gate", self.facilitators, 1),
        ):
            fields = {"source": _array(origins), "target": np.arange(self.size)}
            nodes[own] = (
                "Edges",
                fields | {"weight": np.full(self.size, weight), "shape": [self.size]},
            )
            edges.append((source, own))
        taus = dict(
            zip(
                ("tau_gain", "tau_syn", "tau_mem"), _tau(self.leaks.sigmoid()).tolist(), strict=True
            )
        )
        nodes[name] = "TDE", {"gate": "gate"} | taus
        edges.append(("trigger", name))


class Regressor(nn.Module):  # type: ignore[misc]
    """Some stages, and a weighted sum of the last one's spikes in each step."""

    def __init__(self, stages: list[Any], features: int, outputs: int) -> None:
        super().__init__()
        self.stages = nn.Sequential(*stages)
        self.dense = getattr(stages[0], "geometry", None) is None
        self.readout = nn.Linear(features, outputs, bias=False)
        nn.init.normal_(self.readout.weight, std=0.01)

    def forward(self, frames: Tensor) -> Tensor:
        return self.readout(self.stages(frames.flatten(2) if self.dense else frames).flatten(2))

    def graph(self) -> tuple[Nodes, list[tuple[str, str]]]:
        nodes: Nodes = {"line": ("Flatten", {})} if self.dense else {}
        edges = [("input", "line")] if self.dense else []
        last = "line" if self.dense else "input"
        for number, stage in enumerate(self.stages, 1):
            stage.add_to_graph(f"layer{number}", last, nodes, edges)
            last = f"layer{number}"
        nodes["flat"] = "Flatten", {}
        nodes["readout"] = "Linear", {"weight": _array(self.readout.weight)}
        return nodes, [*edges, (last, "flat"), ("flat", "readout"), ("readout", "output")]
