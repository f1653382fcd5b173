"""The trainer's networks learn, and run in spikejoule as they were trained."""

import sys
from pathlib import Path

import numpy as np
import pytest
import torch

import spikejoule

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "train"))

from fitting import fit
from saving import save
from spiking import LayerConfig, Network


def late_or_early():
    """The class is whether the first input fires before or after the second."""
    labels = torch.arange(64) % 2
    frames = torch.zeros(64, 20, 2)
    for sample, label in enumerate(labels):
        start = sample // 2 % 8
        frames[sample, start, label] = frames[sample, start + 4, 1 - label] = 3
    return frames, labels


@pytest.mark.parametrize(
    ("config", "suffix"),
    [
        (LayerConfig(neuron="if", recurrent=True), ".nir"),
        (LayerConfig(neuron="lif", tau_mem=4), ".nir"),
        (LayerConfig(neuron="cuba", tau_mem=4, tau_syn=2, learn_tau=True, recurrent=True), ".nir"),
        (LayerConfig(neuron="cuba", tau_mem=float("inf"), tau_syn=0, recurrent=True), ".yaml"),
        (LayerConfig(tau_mem=2, max_delay=6), ".yaml"),
        (LayerConfig(tau_mem=2, max_delay=6, learn_delays=True), ".yaml"),
    ],
)
def test_learns_and_exports(config, suffix, tmp_path):
    torch.manual_seed(0)
    frames, labels = late_or_early()
    network = Network([2, 24, 2], config)
    before = {name: value.clone() for name, value in network.state_dict().items()}
    fit(network, frames, labels, epochs=60, rate=0.03)
    save(network, (2,), tmp_path / f"net{suffix}")
    result = spikejoule.run(tmp_path / f"net{suffix}", frames, labels=labels, dt=1)
    scores, spikes = network(frames)

    assert result.accuracy > 0.9
    assert result.layers[0].spikes == spikes[0].sum()
    np.testing.assert_allclose([s.output for s in result.per_sample], scores.detach(), atol=1e-3)
    changed = {
        name.split(".")[-1]
        for name, value in network.state_dict().items()
        if not torch.equal(value, before[name])
    }
    assert ("delay" in changed) == config.learn_delays
    assert ("voltage_kept" in changed) == config.learn_tau


def test_prices_spikes_as_spikejoule_does(tmp_path):
    torch.manual_seed(0)
    frames, _ = late_or_early()
    network = Network([2, 24, 12, 2], LayerConfig(neuron="if"))
    network.layers[1].synapses.weight.data *= 8  # Otherwise the second layer never fires.
    save(network, (2,), tmp_path / "net.yaml")
    prices = spikejoule.chip_data("45nm").energy_j
    energy = spikejoule.run(tmp_path / "net.yaml", frames, chip="45nm").energy_j.dynamic
    fixed = (
        frames.sum().item() * (24 * prices.synapse_dense + prices.message)
        + 64 * 20 * 38 * prices.neuron_visit
    )
    hidden = 64 * network.energy(network(frames)[1], prices).item()

    assert all(layer.any() for layer in network(frames)[1])
    # The default absolute tolerance, 1e-12, is as large as the price of an event.
    assert hidden == pytest.approx(energy - fixed, rel=1e-4, abs=0)
