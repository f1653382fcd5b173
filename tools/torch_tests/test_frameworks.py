"""Compares each spike of live modules and of their NIR files with the frameworks' own."""

import nir
import norse.torch as norse
import numpy as np
import pytest
import sinabs
import sinabs.activation as activation
import sinabs.layers as sl
import snntorch as snn
import tonic
import torch
from neurobench.benchmarks import Benchmark
from neurobench.metrics import static, workload
from neurobench.models import SNNTorchModel
from norse.torch.functional.reset import reset_subtract
from snntorch import utils
from snntorch.export_nir import export_to_nir
from torch import nn

import spikejoule

STEPS = 40
SAMPLES = 4
IMAGE = (2, 8, 8)


def spikes(*shape):
    return (torch.rand(SAMPLES, STEPS, *shape) < 0.3).float()


def scale_weights(module, factor):
    with torch.no_grad():
        for layer in module.modules():
            if isinstance(layer, nn.Linear | nn.Conv2d):
                layer.weight.mul_(factor).add_(0.01 * factor)
    return module


def assert_same(model, data, expected, tmp_path, **options):
    """Checks that every spike of the last layer comes at the expected step."""
    last = spikejoule.run(model, data, **options).layers[-1].name
    spikejoule.run(model, data, probe={last: tmp_path / "last.npz"}, **options)

    assert 0.02 < (expected > 0).float().mean() < 0.9
    np.testing.assert_array_equal(np.load(tmp_path / "last.npz")["spikes"], expected.detach())


def run_snntorch(net, data):
    utils.reset(net)
    steps = [net(x) for x in data.unbind(1)]
    return torch.stack([step[0] if isinstance(step, tuple) else step for step in steps], 1)


SNNTORCH = {
    "Leaky": lambda size, **rule: snn.Leaky(0.9, **rule),
    "no leak": lambda size, **rule: snn.Leaky(1.0, **rule),
    "learnt": lambda size, **rule: snn.Leaky(0.6 + 0.5 * torch.rand(size), learn_beta=True, **rule),
    "Synaptic": lambda size, **rule: snn.Synaptic(0.5, 0.8, threshold=2, **rule),
    "RLeaky": lambda size, **rule: snn.RLeaky(0.9, linear_features=size, **rule),
    "RSynaptic": lambda size, **rule: snn.RSynaptic(0.5, 0.8, linear_features=size, **rule),
}


@pytest.mark.parametrize("kind", SNNTORCH)
@pytest.mark.parametrize("reset", ["subtract", "zero"])
@pytest.mark.parametrize("late", [True, False])
def test_snntorch_neurons(kind, reset, late, tmp_path):
    if kind == "RSynaptic" and not late:
        pytest.skip("snnTorch 1.0 itself fails on this")
    rule = {"reset_mechanism": reset, "reset_delay": late, "init_hidden": True}
    neurons = SNNTORCH[kind]
    net = scale_weights(
        nn.Sequential(nn.Linear(20, 30), neurons(30, **rule), nn.Linear(30, 9), neurons(9, **rule)),
        2,
    )
    data = spikes(20)

    assert_same(net, data, run_snntorch(net, data), tmp_path)


def convolutional(leaky):
    return scale_weights(
        nn.Sequential(
            nn.Conv2d(2, 4, 3, padding=1),
            leaky(4, 8, 8),
            nn.AvgPool2d(2),
            nn.Conv2d(4, 6, 3, bias=False),
            leaky(6, 2, 2),
            nn.Flatten(),
            nn.Linear(24, 9),
            leaky(9, output=True),
        ),
        3,
    )


def leaky_of_shape(*shape, **options):
    return snn.Leaky(torch.full(shape, 0.9), torch.ones(shape), init_hidden=True, **options)


def test_snntorch_convolutions_live_and_from_a_file(tmp_path):
    net = convolutional(leaky_of_shape)
    data = spikes(*IMAGE)
    expected = run_snntorch(net, data)
    assert_same(net, data, expected, tmp_path)

    nir.write(tmp_path / "net.nir", export_to_nir(net, data[:1, 0], ignore_dims=[0]))
    assert_same(tmp_path / "net.nir", data, expected, tmp_path, like="snntorch")


class Looped(nn.Module):
    """Keeps its own state and counts its own steps, which come first."""

    def __init__(self):
        super().__init__()
        self.body = nn.ModuleList([nn.Linear(128, 30), snn.Leaky(0.9)])
        self.last = nn.Linear(30, 9)
        self.out = snn.Leaky(0.8, reset_mechanism="none")

    def forward(self, x):
        hidden, out = self.body[1].init_leaky(), self.out.init_leaky()
        voltages = []
        for step in range(STEPS):
            fired, hidden = self.body[1](self.body[0](x[step].flatten(1)), hidden)
            _, out = self.out(self.last(fired), out)
            voltages.append(out)
        return torch.stack(voltages)


def test_a_module_with_its_own_loop_in_mid_training():
    net = scale_weights(Looped(), 2)
    data = spikes(*IMAGE).transpose(0, 1)
    highest = net(data).max(0).values
    state = net.out.mem
    result = spikejoule.run(net, data, time_first=True)

    np.testing.assert_allclose(
        result.to_pandas("per_sample").output.tolist(), highest.detach(), atol=1e-5
    )
    assert net.training and net.out.mem is state and net.out.beta.ndim == 0
    assert list(result.table.model) == ["LIF", "LI"]


class Doubling(nn.Module):
    def __init__(self, early):
        super().__init__()
        self.early = early
        self.weights = nn.Linear(20, 5)
        self.neurons = snn.Leaky(0.9, init_hidden=True)

    def forward(self, x):
        return self.neurons(self.weights(2 * x) if self.early else 2 * self.weights(x))


@pytest.mark.parametrize("early", [True, False])
def test_arithmetic_between_modules(early, tmp_path):
    net, data = Doubling(early), spikes(20)

    assert_same(net, data, run_snntorch(net, data), tmp_path)


def run_norse(net, data):
    state, steps = None, []
    for x in data.unbind(1):
        fired, state = net(x, state)
        steps.append(fired)
    return torch.stack(steps, 1)


NORSE = {
    "LIFCell": (norse.LIFCell, 3),
    "LIFBoxCell": (norse.LIFBoxCell, 20),
    "IAFCell": (norse.IAFCell, 1),
    "another dt": (lambda: norse.LIFCell(dt=0.002), 3),
    "subtracting": (
        lambda: norse.LIFBoxCell(norse.LIFBoxParameters(reset_method=reset_subtract)),
        20,
    ),
    "resting": (
        lambda: norse.LIFBoxCell(
            norse.LIFBoxParameters(v_leak=torch.tensor(0.2), v_reset=torch.tensor(-0.3))
        ),
        20,
    ),
}


@pytest.mark.parametrize("kind", NORSE)
def test_norse(kind, tmp_path):
    cell, factor = NORSE[kind]
    net = scale_weights(
        norse.SequentialState(nn.Linear(20, 30), cell(), nn.Linear(30, 9), cell()), factor
    )
    data = spikes(20)
    expected = run_norse(net, data)

    assert_same(net, data, expected, tmp_path)
    if kind.endswith("Cell"):
        assert_same(norse.to_nir(net, data[:1, 0]), data, expected, tmp_path, like="norse", dt=1e-6)


SINABS = {
    "IAF": (sl.IAF, 2),
    "floored": (lambda: sl.IAF(min_v_mem=-1.0), 2),
    "single": (
        lambda: sl.IAF(spike_fn=activation.SingleSpike, reset_fn=activation.MembraneReset()),
        2,
    ),
    "LIF": (lambda: sl.LIF(5.0), 10),
    "unscaled": (lambda: sl.LIF(5.0, norm_input=False), 2),
    "with a current": (lambda: sl.LIF(5.0, tau_syn=3.0), 6),
}


@pytest.mark.parametrize("kind", SINABS)
def test_sinabs(kind, tmp_path):
    neurons, factor = SINABS[kind]
    net = scale_weights(
        nn.Sequential(nn.Linear(20, 30), neurons(), nn.Linear(30, 9), neurons()), factor
    )
    data = spikes(20)
    expected = net(data)

    assert_same(net, data, expected, tmp_path)
    if kind in ("floored", "LIF"):
        floor = None if kind == "floored" else "none"
        assert_same(
            sinabs.to_nir(net, data[:1, :1]), data, expected, tmp_path, like="sinabs", floor=floor
        )


def test_sinabs_converted_from_an_ann(tmp_path):
    ann = nn.Sequential(
        nn.Conv2d(2, 4, 3, bias=False),
        nn.ReLU(),
        sl.SumPool2d(2),
        nn.Flatten(),
        nn.Linear(36, 9, bias=False),
    )
    net = sinabs.from_model(scale_weights(ann, 1.5), add_spiking_output=True, batch_size=SAMPLES)
    data = spikes(*IMAGE)

    assert_same(net, data, net(data.flatten(0, 1)).unflatten(0, (SAMPLES, STEPS)), tmp_path)


def test_tonics_events_and_frames():
    rng = np.random.default_rng(0)
    events = np.zeros(3000, tonic.io.events_struct)
    events["x"], events["y"], events["p"] = rng.integers(0, (8, 8, 2), (3000, 3)).T
    events["t"] = np.sort(rng.integers(500, 50_000, 3000))
    frames = tonic.transforms.ToFrame((8, 8, 2), time_window=1000)(events)
    net = convolutional(leaky_of_shape)
    binned = spikejoule.run(net, frames)

    assert binned.counts.spikes > 0
    assert spikejoule.run(net, events, input_shape=IMAGE).counts == binned.counts


@pytest.mark.parametrize("late", [True, False])
def test_neurobench(late):
    net = convolutional(
        lambda *shape, **options: leaky_of_shape(*shape, reset_delay=late, **options)
    )
    loader = torch.utils.data.DataLoader(
        torch.utils.data.TensorDataset(spikes(*IMAGE), torch.zeros(SAMPLES))
    )
    ours = spikejoule.run(net, loader).neurobench
    metrics = [
        [static.ConnectionSparsity],
        [workload.SynapticOperations, workload.ActivationSparsity, workload.MembraneUpdates],
    ]
    theirs = Benchmark(SNNTorchModel(net), loader, [], [], metrics).run(quiet=True)

    operations = theirs["SynapticOperations"]
    assert ours.effective_acs == operations["Effective_ACs"]
    assert ours.effective_macs == operations["Effective_MACs"]
    assert ours.dense == operations["Dense"]
    assert ours.activation_sparsity == pytest.approx(theirs["ActivationSparsity"], abs=1e-12)
    assert ours.connection_sparsity == theirs["ConnectionSparsity"]
    assert ours.membrane_updates == theirs["MembraneUpdates"]
