"""The networks of deep_networks.py, as PyTorch runs them. Their weights are random and seeded."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import nir
import numpy as np
import torch
from spikingjelly.activation_based import functional, neuron
from spikingjelly.activation_based.model.sew_resnet import sew_resnet18
from torch import Tensor, nn

IMAGE = (3, 32, 32)
COUNTING_BATCH = 32


class Vgg:
    """A VGG-9: blocks of two, two and three convolutions that end in a pool, and two matrices.

    A neuron keeps half its voltage, fires above 1 and resets to 0.
    """

    DEPTHS = (2, 2, 3)
    # Currents with this standard deviation make 4 to 9 neurons in a hundred fire in a step.
    SPREAD = 0.55

    def __init__(self, widths: Sequence[int], steps: int) -> None:
        self._steps = steps
        self._random = torch.Generator().manual_seed(0)
        self._first_images = torch.rand(128, *IMAGE, generator=self._random)
        # What leads up to each layer of neurons. The weights come last.
        self._stages: list[Any] = []
        channels, before = IMAGE[0], list[Any]()
        for width, depth in zip(widths, self.DEPTHS, strict=True):
            for _ in range(depth):
                self._add(*before, nn.Conv2d(channels, width, 3, padding=1, bias=False))
                channels, before = width, []
            before = [nn.AvgPool2d(2)]
        self._add(*before, nn.Flatten(), nn.Linear(channels * 4 * 4, 1024, bias=False))
        self._add(nn.Linear(1024, 10, bias=False))
        spikes = self._first_images[:8].repeat(steps, 1, 1, 1)
        for stage in self._stages:
            weight = stage[-1].weight
            weight -= weight.mean(list(range(1, weight.ndim)), keepdim=True)
            weight *= self.SPREAD / stage(spikes).std()
            spikes = self._fire(stage(spikes))

    def _add(self, *parts: Any) -> None:
        parts[-1].weight.normal_(generator=self._random)
        self._stages.append(nn.Sequential(*parts))

    def images(self, count: int) -> Tensor:
        more = torch.rand(max(0, count - len(self._first_images)), *IMAGE, generator=self._random)
        return torch.cat([self._first_images[:count], more])

    def use(self, layout: Any) -> None:
        for stage in self._stages:
            stage.to(memory_format=layout)

    def _fire(self, currents: Tensor) -> Tensor:
        """Turns the currents of all steps into spikes, in place."""
        voltage = None
        for step in currents.chunk(self._steps):
            voltage = step.clone() if voltage is None else torch.add(step, voltage, alpha=0.5)
            torch.gt(voltage, 1, out=step)
            voltage.addcmul_(voltage, step, value=-1)
        return currents

    def _layers(self, images: Tensor) -> Iterator[Tensor]:
        """Yields each layer's spikes. A layer takes all its steps in one call."""
        spikes = torch.cat([images] * self._steps)
        for stage in self._stages:
            yield (spikes := self._fire(stage(spikes)))

    def run(self, images: Tensor) -> None:
        for _ in self._layers(images):
            pass

    def spikes(self, images: Tensor) -> Counter[str]:
        totals: Counter[str] = Counter()
        for batch in images.split(COUNTING_BATCH):
            for k, spikes in enumerate(self._layers(batch)):
                totals[f"lif{k}"] += int(spikes.count_nonzero())
        return totals

    def save(self, folder: Path) -> Path:
        """Writes it as NIR, for a step of 1."""
        nodes, x = {"input": nir.Input(np.array(IMAGE))}, torch.zeros(1, *IMAGE)
        for k, stage in enumerate(self._stages):
            for part in stage:
                nodes[f"{type(part).__name__.lower()}{k}"] = _nir_node(part, x.shape[1:])
                x = part(x)
            ones = np.ones(x.shape[1:], np.float32)
            nodes[f"lif{k}"] = nir.LIF(tau=2 * ones, r=2 * ones, v_leak=0 * ones, v_threshold=ones)
        nodes["output"] = nir.Output(np.array(x.shape[1:]))
        nir.write(folder / "vgg.nir", nir.NIRGraph(nodes, list(pairwise(nodes))))
        return folder / "vgg.nir"


def _nir_node(part: Any, shape: Sequence[int]) -> Any:
    if isinstance(part, nn.AvgPool2d):
        return nir.AvgPool2d(np.full(2, 2), np.full(2, 2), np.full(2, 0))
    if isinstance(part, nn.Flatten):
        return nir.Flatten({"input": np.array(shape)}, 0)
    weight = part.weight.numpy()
    if isinstance(part, nn.Linear):
        return nir.Linear(weight)
    return nir.Conv2d(tuple(shape[1:]), weight, 1, 1, 1, 1, np.zeros(len(weight), np.float32))


class SewResNet:
    """SpikingJelly's SEW-ResNet-18 with IF neurons, whose shortcuts add their spikes."""

    STEPS = 4

    def __init__(self) -> None:
        torch.manual_seed(0)
        self.net = sew_resnet18(cnf="ADD", spiking_neuron=neuron.IFNode, num_classes=10)
        functional.set_step_mode(self.net, "m")
        # One batch in training mode gives the batch norms statistics, so that every layer fires.
        for norm in (part for part in self.net.modules() if isinstance(part, nn.BatchNorm2d)):
            norm.momentum = None
            norm.weight.uniform_(0.5, 0.9)
            norm.bias.normal_(0.1, 0.1)
        self.play(self.net.train(), torch.rand(4, *IMAGE))
        self.net.eval()

    @classmethod
    def play(cls, net: Any, images: Tensor) -> Any:
        functional.reset_net(net)
        return net(torch.stack([images] * cls.STEPS)).mean(0)

    def use(self, layout: Any) -> None:
        functional.reset_net(self.net)
        self.net.to(memory_format=layout)

    def run(self, images: Tensor) -> None:
        self.play(self.net, images)

    def spikes(self, images: Tensor) -> Counter[str]:
        totals: Counter[str] = Counter()
        names = {
            part: name
            for name, part in self.net.named_modules()
            if isinstance(part, neuron.BaseNode)
        }

        def count(part: Any, _: Any, spikes: Tensor) -> None:
            totals[names[part]] += int(spikes.count_nonzero())

        hooks = [part.register_forward_hook(count) for part in names]
        for batch in images.split(COUNTING_BATCH):
            self.run(batch)
        for hook in hooks:
            hook.remove()
        return totals
