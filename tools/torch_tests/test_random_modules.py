"""Seeded modules that mix layers and idioms, each against its framework's own spikes."""

import random

import pytest
import snntorch as snn
import torch
from framework_spikes import counted, ours, recorded, spikes
from snntorch import utils
from spikingjelly.activation_based import functional, neuron
from torch import nn
from torch.nn import functional as F
from torch.nn.utils.parametrizations import weight_norm

import spikejoule

SAMPLES, STEPS, FRAME = 3, 12, (4, 8, 8)


def settled(norm):
    norm.running_mean.normal_(0, 0.2)
    norm.running_var.uniform_(0.5, 1.5)
    norm.weight.data.uniform_(0.7, 1.5)
    norm.bias.data.normal_(0.1, 0.1)
    return norm


class Stage(nn.Module):
    """Weights, what may follow them, neurons, and what may follow those."""

    def __init__(self, pick, shape, make_neurons, may_replay):
        super().__init__()
        is_image = len(shape) == 3 and pick.random() < 0.8
        self.weights = self._convolution(pick, shape) if is_image else self._dense(shape)
        for part in self.weights.modules():
            if hasattr(part, "weight"):
                part.weight.data = part.weight.data * 3 + 0.02
                weight_norm(part) if pick.random() < 0.2 else None
                break
        out = self.weights(torch.zeros(1, *shape)).shape[1:]
        norm = nn.BatchNorm2d if is_image else nn.BatchNorm1d
        self.norm = settled(norm(out[0])) if pick.random() < 0.4 else nn.Dropout()
        self.gain = pick.choice([1, 1.5, torch.rand(out) + 0.5])
        self.shortcut = out == shape and pick.random() < 0.7
        self.bend = may_replay and pick.random() < 0.4 and pick.choice([torch.tanh, F.relu])
        self.back = None
        if not is_image and pick.random() < 0.4:
            self.back = nn.Linear(out[0], out[0], bias=pick.random() < 0.5)
        self.delay = pick.choice([0, 0, 0, 2])
        self.neurons = make_neurons()
        after = [lambda s: s, lambda s: torch.cat([s, s[:, :2] * 0.5], 1), lambda s: s.flip(1)]
        if is_image and out[1] >= 4:
            after += [
                nn.MaxPool2d(2),
                lambda s: F.max_pool2d(s, 3, 2, 1),
                lambda s: F.avg_pool2d(s, 2),
                lambda s: F.lp_pool2d(s, 1, 2),
                lambda s: F.adaptive_avg_pool2d(s, 1).flatten(1),
                lambda s: s.mean((2, 3)),
                lambda s: F.pad(s.transpose(2, 3), (1, 0, 1, 0)),
            ]
        self.after = pick.choice(after)
        self.shape = tuple(self.after(torch.zeros(1, *out)).shape[1:])

    def _convolution(self, pick, shape):
        groups = pick.choice([1, 2]) if shape[0] % 2 == 0 else 1
        kinds = [
            lambda: nn.Conv2d(shape[0], shape[0], 3, padding="same", groups=groups),
            lambda: nn.Conv2d(shape[0], 4, 3, padding=2, dilation=2, bias=False),
            lambda: nn.Conv2d(shape[0], 6, (3, 1), stride=2, padding=(1, 0), groups=groups),
            lambda: nn.ConvTranspose2d(shape[0], 4, 3, 2, 1, output_padding=1, groups=groups),
        ]
        return pick.choice(kinds[: 4 if shape[1] <= 8 else 3])()

    def _dense(self, shape):
        return nn.Sequential(nn.Flatten(), nn.Linear(torch.Size(shape).numel(), 24))

    def start(self):
        self.history = []

    def forward(self, x):
        current = self.norm(self.weights(x)) * self.gain
        if self.shortcut:
            current += x
        if self.back is not None and self.history:
            current = current + self.back(self.history[-1])
        self.history.append(self.neurons(self.bend(current) if self.bend else current))
        late = self.history[-1 - self.delay] if len(self.history) > self.delay else None
        return self.after(torch.zeros_like(current) if late is None else late)


def random_module(seed, may_replay):
    pick = random.Random(seed)
    torch.manual_seed(seed)
    kinds = [
        lambda: snn.Leaky(0.9, 0.7, init_hidden=True),
        lambda: snn.Synaptic(0.5, 0.8, init_hidden=True, reset_mechanism="zero"),
        lambda: neuron.LIFNode(tau=3.0, decay_input=False, v_threshold=0.7),
        lambda: neuron.IFNode(v_reset=None),
    ]
    stages, shape = [], FRAME
    for _ in range(pick.randint(2, 4)):
        stages.append(Stage(pick, shape, pick.choice(kinds), may_replay))
        shape = stages[-1].shape
    return nn.Sequential(*stages).eval()


def play(net, x):
    for stage in net:
        stage.start()
        utils.reset(stage)
    functional.reset_net(net)
    return sum(net(frame) for frame in x.unbind(1))


@pytest.mark.parametrize("seed", range(60))
def test_gives_the_frameworks_spikes(seed):
    net = random_module(seed, may_replay=seed % 3 == 0)
    batches = [spikes(SAMPLES, STEPS, *FRAME) for _ in range(2)]
    result = spikejoule.run(net, batches, forward=play)
    expected = counted(net, play, batches)

    assert sum(expected.values()) > 100
    assert {name: ours(result)[name] for name in expected} == pytest.approx(expected, rel=0.002)
    assert recorded(result) == [f"{k}.neurons" for k, stage in enumerate(net) if stage.bend]
