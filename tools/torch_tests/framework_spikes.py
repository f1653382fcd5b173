"""The frameworks' own spike counts, and small things that the tests share."""

import snntorch as snn
import torch
from snntorch import utils
from spikingjelly.activation_based import neuron
from torch import nn


def spikes(*shape, density=0.3):
    return (torch.rand(*shape) < density).float()


def louder(net, gain=3):
    with torch.no_grad():
        for part in net.modules():
            if isinstance(part, nn.Linear | nn.modules.conv._ConvNd):
                part.weight.mul_(gain).add_(0.01 * gain)
    return net.eval()


def dense(inputs=12, outputs=4):
    return louder(
        nn.Sequential(
            nn.Linear(inputs, 16),
            snn.Leaky(0.9, init_hidden=True),
            nn.Linear(16, outputs),
            snn.Leaky(0.9, init_hidden=True),
        )
    )


def step_by_step(net, x):
    utils.reset(net)
    return torch.stack([net(frame) for frame in x.unbind(1)])


def whole(net, x):
    return net(x)


def counted(net, play, batches):
    """Returns the spikes of each snnTorch and SpikingJelly layer, by its name."""
    totals = {}

    def counter(name):
        def count(_, __, out):
            totals[name] = totals.get(name, 0) + int(
                (out[0] if isinstance(out, tuple) else out).sum()
            )

        return count

    hooks = [
        part.register_forward_hook(counter(name))
        for name, part in net.named_modules()
        if isinstance(part, snn.SpikingNeuron | neuron.BaseNode)
    ]
    with torch.no_grad():
        for batch in batches:
            play(net, batch)
    for hook in hooks:
        hook.remove()
    return totals


def ours(result):
    return {layer.name: layer.spikes for layer in result.layers}


def recorded(result):
    return [layer.name for layer in result.layers if layer.source == "recorded"]
