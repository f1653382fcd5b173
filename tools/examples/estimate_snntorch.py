"""Estimate my snnTorch model: its energy on Loihi after each epoch of training."""

from pathlib import Path

import snntorch as snn
import torch
from snntorch import utils
from torch import nn

import spikejoule

torch.manual_seed(0)
# Four classes, each with its own firing rates on 50 inputs: [sample, step, input].
labels = torch.arange(256) % 4
spikes = torch.bernoulli((0.3 * torch.rand(4, 50))[labels, None].expand(-1, 25, -1))
net = nn.Sequential(
    nn.Linear(50, 100),
    snn.Leaky(0.9, init_hidden=True),
    nn.Linear(100, 4),
    snn.Leaky(0.9, init_hidden=True),
)
optimiser = torch.optim.Adam(net.parameters(), 0.005)

for epoch in range(1, 4):
    for batch in torch.randperm(192).split(16):
        utils.reset(net)
        counts = sum(net(step) for step in spikes[batch].unbind(1))
        optimiser.zero_grad()
        nn.functional.cross_entropy(counts, labels[batch]).backward()
        optimiser.step()
    result = spikejoule.run(net, spikes[192:], labels=labels[192:], chip="loihi")
    microjoules = 1e6 * result.energy_j.total / result.samples
    print(f"epoch {epoch}: accuracy {result.accuracy:.2f}, {microjoules:.2f} uJ an inference")

print(result)
Path("estimate.html").write_text(result.html(), encoding="utf-8")
print("wrote estimate.html")
