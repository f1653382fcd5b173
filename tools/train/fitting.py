"""The training loop."""

from collections.abc import Callable, Mapping

import torch
from torch import Tensor

from spiking import Network

BATCH = 32
# The factor on a delay's learning rate. A delay is in steps, so it must move further than a weight.
DELAY_RATE = 20


def fit(
    network: Network,
    frames: Tensor | Callable[[Tensor], Tensor],
    labels: Tensor,
    epochs: int,
    rate: float = 0.002,
    prices: Mapping[str, float] | None = None,
    per_microjoule: float = 0,
    report: Callable[[int, float], None] = lambda epoch, loss: None,
) -> None:
    """Minimises cross-entropy, plus `per_microjoule` times the energy of the spikes at `prices`.

    `frames` holds the samples, or makes those with the numbers that it is given.
    """
    learnt = [
        (name, parameter)
        for name, parameter in network.named_parameters()
        if parameter.requires_grad
    ]
    optimiser = torch.optim.Adam(
        {"params": [parameter], "lr": rate * (DELAY_RATE if name.endswith("delay") else 1)}
        for name, parameter in learnt
    )
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, epochs)
    for epoch in range(epochs):
        total = 0.0
        for batch in torch.randperm(len(labels)).split(BATCH):
            scores, spikes = network(frames(batch) if callable(frames) else frames[batch])
            loss = torch.nn.functional.cross_entropy(scores, labels[batch])
            if prices is not None:
                loss = loss + per_microjoule * 1e6 * network.energy(spikes, prices)
            optimiser.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 5)
            optimiser.step()
            network.constrain()
            total += loss.item() * len(batch)
        schedule.step()
        report(epoch + 1, total / len(labels))
