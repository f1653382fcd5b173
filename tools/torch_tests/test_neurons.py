"""Compares each kind of neuron that an adapter reads with its framework, spike by spike."""

from functools import partial

import norse.torch as norse
import numpy as np
import pytest
import sinabs.activation as activation
import sinabs.layers as sl
import snntorch as snn
import torch
from lava.lib.dl import slayer
from norse.torch.functional.reset import reset_subtract
from norse.torch.module.iaf import IAF
from rockpool.nn.modules import ExpSynTorch, LIFBitshiftTorch, LIFTorch, aLIFTorch
from spikingjelly.activation_based import functional, neuron
from spikingjelly.activation_based.nir_exchange import export_to_nir
from torch import nn

import spikejoule

SAMPLES, STEPS, INPUTS, SIZE = 3, 40, 20, 12


class Layer(nn.Module):
    """Synapses and neurons. Its input and output are [samples, steps, ...]."""

    def __init__(self, drive, neurons, gain):
        super().__init__()
        self.drive = drive
        self.weights = nn.Linear(INPUTS, SIZE, bias=False)
        self.weights.weight.data.add_(0.04).mul_(gain)
        self.neurons = neurons

    def forward(self, x):
        return self.drive(self.weights, self.neurons, x)


def snntorch_steps(weights, neurons, x):
    neurons.reset_mem()
    return torch.stack([neurons(weights(frame))[0] for frame in x.unbind(1)], 1)


def snntorch_voltages(weights, neurons, x):
    neurons.reset_mem()
    return torch.stack([neurons(weights(frame))[-1] for frame in x.unbind(1)], 1)


def snntorch_images(weights, neurons, x):
    neurons.reset_mem()
    steps = [neurons(weights(frame).unflatten(1, (3, 2, 2)))[0] for frame in x.unbind(1)]
    return torch.stack(steps, 1).flatten(2)


def spikingjelly_steps(weights, neurons, x):
    functional.reset_net(neurons)
    return torch.stack([neurons(weights(frame)) for frame in x.unbind(1)], 1)


def spikingjelly_voltages(weights, neurons, x):
    functional.reset_net(neurons)
    voltages = []
    for frame in x.unbind(1):
        neurons(weights(frame))
        voltages.append(neurons.v)
    return torch.stack(voltages, 1)


def spikingjelly_sequence(weights, neurons, x):
    functional.reset_net(neurons)
    return neurons(weights(x.transpose(0, 1))).transpose(0, 1)


def spikingjelly_list(weights, neurons, x):
    return torch.stack(neurons(weights(x.transpose(0, 1))), 1)


def norse_steps(weights, neurons, x):
    state, steps = None, []
    for frame in x.unbind(1):
        sent, state = neurons(weights(frame), state)
        steps.append(sent)
    return torch.stack(steps, 1)


def norse_sequence(weights, neurons, x):
    return neurons(weights(x.transpose(0, 1)))[0].transpose(0, 1)


def sinabs_sequence(weights, neurons, x):
    neurons.reset_states()
    return neurons(weights(x))


def sinabs_folded(weights, neurons, x):
    neurons.reset_states()
    return neurons(weights(x.flatten(0, 1))).unflatten(0, x.shape[:2])


def rockpool_sequence(weights, neurons, x):
    neurons.reset_state()
    return neurons(weights(x))[0]


def slayer_sequence(weights, neurons, x):
    return neurons(weights(x).transpose(1, 2)).transpose(1, 2)


def slayer_voltages(weights, neurons, x):
    return neurons.dynamics(weights(x).transpose(1, 2))[1].transpose(1, 2)


def spread(low, high):
    return torch.linspace(low, high, SIZE)


def kinds(drive, gain, prefix, makers):
    return {f"{prefix} {name}": (drive, make, gain) for name, make in makers.items()}


def snntorch_kinds(reset):
    late = {
        "Leaky": partial(snn.Leaky, 0.9),
        "Leaky, each its own": partial(snn.Leaky, spread(0.6, 1.1), spread(0.8, 1.5)),
        "Synaptic": partial(snn.Synaptic, 0.5, 0.8),
        "RLeaky": partial(snn.RLeaky, 0.9, linear_features=SIZE),
        "RLeaky, one to one": partial(snn.RLeaky, 0.9, V=spread(-0.5, 0.5), all_to_all=False),
    }
    makers = late | {
        f"{name}, same step": partial(make, reset_delay=False) for name, make in late.items()
    }
    makers |= {
        "RSynaptic": partial(snn.RSynaptic, 0.5, 0.8, linear_features=SIZE),
        "Lapicque": partial(snn.Lapicque, R=5.0, C=1.5),
        "Lapicque from beta": partial(snn.Lapicque, beta=0.8, threshold=0.2),
        "Alpha": partial(snn.Alpha, 0.9, 0.8),
        "Alpha, each its own": partial(snn.Alpha, spread(0.7, 0.95), spread(0.3, 0.6)),
    }
    makers = {name: partial(make, reset_mechanism=reset) for name, make in makers.items()}
    return kinds(snntorch_steps, 1.5, f"snnTorch {reset}", makers)


def spikingjelly_kinds(v_reset):
    makers = {
        "IF": neuron.IFNode,
        "SimpleIF": neuron.SimpleIFNode,
        "LIF": partial(neuron.LIFNode, 3.0, v_threshold=0.5),
        "LIF, whole input": partial(neuron.LIFNode, 3.0, False),
        "PLIF": partial(neuron.ParametricLIFNode, 2.5, v_threshold=0.5),
        "CUBALIF": neuron.CUBALIFNode,
    }
    if v_reset is not None:
        makers["SimpleLIF"] = partial(neuron.SimpleLIFNode, 3.0, False)
    makers = {name: partial(make, v_reset=v_reset) for name, make in makers.items()}
    whole = {name: partial(all_steps, make) for name, make in makers.items()}
    return kinds(spikingjelly_steps, 2, f"SpikingJelly s {v_reset}", makers) | kinds(
        spikingjelly_sequence, 2, f"SpikingJelly m {v_reset}", whole
    )


def all_steps(make):
    neurons = make()
    functional.set_step_mode(neurons, "m")
    return neurons


def norse_parameters(kind, **values):
    return kind(**{name: torch.tensor(value) for name, value in values.items()})


ON_IMAGES = {
    "RLeaky, convolutional": partial(snn.RLeaky, 0.9, conv2d_channels=3, kernel_size=3),
    "Leaky, by channel": partial(snn.Leaky, torch.tensor([0.5, 0.7, 0.9]).view(3, 1, 1)),
}

RESTING = {"v_leak": 0.2, "v_reset": -0.3}
ADAPTING = norse_parameters(norse.LSNNParameters, tau_adapt_inv=50.0, beta=0.4, **RESTING)
SUBTRACTING = norse.LIFBoxParameters(v_leak=torch.tensor(0.2), reset_method=reset_subtract)
NORSE_CELLS = {
    "LIFCell": norse.LIFCell,
    "LIFCell, another dt": partial(norse.LIFCell, dt=0.002),
    "LIFCell, resting": partial(norse.LIFCell, norse_parameters(norse.LIFParameters, **RESTING)),
    "LIFBoxCell": norse.LIFBoxCell,
    "LIFBoxCell, subtracting": partial(norse.LIFBoxCell, SUBTRACTING),
    "IAFCell": partial(norse.IAFCell, norse_parameters(norse.IAFParameters, v_reset=-0.5)),
    "LIFRecurrentCell": partial(norse.LIFRecurrentCell, SIZE, SIZE),
    "LSNNCell": partial(norse.LSNNCell, ADAPTING),
    "LSNNRecurrentCell": partial(norse.LSNNRecurrentCell, SIZE, SIZE, ADAPTING),
}
NORSE_SEQUENCES = {
    "LIF": norse.LIF,
    "IAF": IAF,
    "LIFRecurrent": partial(norse.LIFRecurrent, SIZE, SIZE),
    "LSNN": norse.LSNN,
    "LSNNRecurrent": partial(norse.LSNNRecurrent, SIZE, SIZE, ADAPTING),
}

SINGLE = {"spike_fn": activation.SingleSpike, "reset_fn": activation.MembraneReset()}
SINABS = {
    "IAF": sl.IAF,
    "IAF, floored": partial(sl.IAF, min_v_mem=-0.5),
    "IAF, single": partial(sl.IAF, **SINGLE),
    "IAF, capped": partial(sl.IAF, spike_fn=activation.MaxSpike(2)),
    "LIF": partial(sl.LIF, spread(2, 6)),
    "LIF, whole input": partial(sl.LIF, 5.0, norm_input=False, train_alphas=True),
    "LIF, with a current": partial(sl.LIF, 5.0, tau_syn=3.0),
    "LIFRecurrent": lambda: sl.LIFRecurrent(3.0, nn.Linear(SIZE, SIZE)),
    "IAFRecurrent": lambda: sl.IAFRecurrent(nn.Linear(SIZE, SIZE, bias=False)),
    "ALIF": partial(sl.ALIF, 3.0, 8.0),
    "ALIF, with a current": partial(sl.ALIF, 2.0, 8.0, 4.0, spike_threshold=0.3),
    "ALIF, several": partial(
        sl.ALIF, 3.0, 8.0, spike_fn=activation.MultiSpike, norm_input=False, min_v_mem=-0.5
    ),
    "ALIF, single": partial(sl.ALIF, 3.0, 8.0, **SINGLE),
    "ALIFRecurrent": lambda: sl.ALIFRecurrent(3.0, 8.0, nn.Linear(SIZE, SIZE)),
}
SINABS_FOLDED = {
    "IAFSqueeze": partial(sl.IAFSqueeze, batch_size=SAMPLES, min_v_mem=-1.0),
    "LIFSqueeze": partial(sl.LIFSqueeze, num_timesteps=STEPS, tau_mem=3.0),
}

ROCKPOOL = {
    "LIFTorch": partial(LIFTorch, SIZE),
    "LIFTorch, single": partial(LIFTorch, SIZE, max_spikes_per_dt=1),
    "LIFTorch, capped": partial(LIFTorch, SIZE, max_spikes_per_dt=2),
    "LIFTorch, each its own": partial(
        LIFTorch, SIZE, tau_syn=spread(0.002, 0.02)[:, None], bias=spread(-0.1, 0.2)
    ),
    "LIFTorch, decays": partial(LIFTorch, SIZE, leak_mode="decays", threshold=0.2),
    "LIFTorch, recurrent": lambda: LIFTorch(
        SIZE, has_rec=True, w_rec=0.03 * torch.randn(SIZE, SIZE)
    ),
    "LIFTorch, two synapses": partial(LIFTorch, (SIZE, SIZE // 2)),
    "LIFBitshiftTorch": partial(
        LIFBitshiftTorch, SIZE, tau_mem=spread(0.005, 0.02), tau_syn=spread(0.005, 0.02)[:, None]
    ),
    "aLIFTorch": partial(aLIFTorch, SIZE),
}

cuba = partial(slayer.neuron.cuba.Neuron, current_decay=0.25, voltage_decay=0.1)


def normalised():
    neurons = cuba(1.25, norm=slayer.neuron.norm.MeanOnlyBatchNorm)
    neurons.norm.running_mean = spread(-0.3, 0.6)
    return neurons


SLAYER = {
    "CUBA": partial(cuba, 1.25),
    "CUBA, another scale": partial(cuba, 1.25, scale=256),
    "CUBA, each its own": partial(cuba, 1.25, shared_param=False),
    "CUBA, normalised": normalised,
}

SPIKING = (
    snntorch_kinds("subtract")
    | snntorch_kinds("zero")
    | kinds(snntorch_images, 1.5, "snnTorch", ON_IMAGES)
    | spikingjelly_kinds(0.0)
    | spikingjelly_kinds(-0.25)
    | spikingjelly_kinds(None)
    | kinds(norse_steps, 5, "Norse", NORSE_CELLS)
    | kinds(norse_sequence, 3, "Norse", NORSE_SEQUENCES)
    | kinds(sinabs_sequence, 4, "sinabs", SINABS)
    | kinds(sinabs_folded, 4, "sinabs", SINABS_FOLDED)
    | kinds(rockpool_sequence, 0.5, "Rockpool", ROCKPOOL)
    | kinds(slayer_sequence, 1, "SLAYER", SLAYER)
)

NEVER_RESET = {"reset_mechanism": "none"}
READ_OUTS = {
    "snnTorch Leaky": (snntorch_voltages, partial(snn.Leaky, 0.9, **NEVER_RESET)),
    "snnTorch Synaptic": (snntorch_voltages, partial(snn.Synaptic, 0.5, 0.9, **NEVER_RESET)),
    "snnTorch Lapicque": (snntorch_voltages, partial(snn.Lapicque, 0.8, **NEVER_RESET)),
    "SpikingJelly LIF": (spikingjelly_voltages, partial(neuron.LIFNode, v_threshold=np.inf)),
    "SpikingJelly NonSpikingIF": (spikingjelly_list, neuron.NonSpikingIFNode),
    "SpikingJelly NonSpikingLIF": (spikingjelly_list, neuron.NonSpikingLIFNode),
    "Norse LICell": (
        norse_steps,
        partial(norse.LICell, norse_parameters(norse.LIParameters, v_leak=0.5)),
    ),
    "Norse LIBoxCell": (norse_steps, norse.LIBoxCell),
    "Norse LILinearCell": (norse_steps, partial(norse.LILinearCell, SIZE, SIZE)),
    "Norse LI": (norse_sequence, norse.LI),
    "sinabs ExpLeak": (sinabs_sequence, partial(sl.ExpLeak, 4.0)),
    "Rockpool ExpSynTorch": (rockpool_sequence, partial(ExpSynTorch, SIZE)),
    "SLAYER CUBA": (slayer_voltages, partial(cuba, -1)),
}

REPLAYED = {
    "snnTorch state_quant": (snntorch_steps, partial(snn.Leaky, 0.9, state_quant=torch.round), 2),
    "SpikingJelly QIF": (spikingjelly_steps, neuron.QIFNode, 5),
    "SpikingJelly PSN": (spikingjelly_sequence, partial(neuron.PSN, STEPS), 4),
    "Norse LIFRefracCell": (norse_steps, norse.LIFRefracCell, 5),
    "sinabs subtract_value": (
        sinabs_sequence,
        partial(sl.IAF, reset_fn=activation.MembraneSubtract(0.7)),
        2,
    ),
}


def build(drive, make, gain=1):
    """Returns a network, a batch and the framework's own output for it."""
    torch.manual_seed(0)
    net = Layer(drive, make(), gain).eval()
    x = (torch.rand(SAMPLES, STEPS, INPUTS) < 0.3).float()
    with torch.no_grad():
        return net, x, net(x).numpy().copy()


def probe(net, x, tmp_path):
    """Returns the last layer's source and what a probe on it recorded."""
    run = partial(spikejoule.run, net, [x], forward=lambda net, x: net(x))
    last = run().layers[-1]
    run(probe={last.name: tmp_path / "last.npz"})
    return last.source, np.load(tmp_path / "last.npz")


@pytest.mark.parametrize("kind", SPIKING)
def test_simulates_every_spike(kind, tmp_path):
    net, x, expected = build(*SPIKING[kind])
    source, recorded = probe(net, x, tmp_path)

    assert 0.02 < (expected > 0).mean() < 0.9
    assert source == "simulated"
    np.testing.assert_array_equal(recorded["spikes"].reshape(expected.shape), expected)


@pytest.mark.parametrize("kind", READ_OUTS)
def test_simulates_the_voltages_of_a_read_out(kind, tmp_path):
    net, x, expected = build(*READ_OUTS[kind])
    source, recorded = probe(net, x, tmp_path)

    assert source == "simulated"
    np.testing.assert_allclose(recorded["voltage"], expected, rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("kind", REPLAYED)
def test_replays_neurons_that_the_engine_lacks(kind):
    net, x, expected = build(*REPLAYED[kind])
    result = spikejoule.run(net, [x], forward=lambda net, x: net(x))

    assert result.layers[-1].source == "recorded"
    assert any("the engine has no" in warning for warning in result.warnings)
    assert result.layers[-1].spikes == expected.sum() > 0


EXPORTED = {
    "IF": neuron.IFNode,
    "LIF": partial(neuron.LIFNode, 3.0, v_threshold=0.5),
    "LIF, whole input": partial(neuron.LIFNode, 3.0, False),
    "PLIF": partial(neuron.ParametricLIFNode, 2.5, v_threshold=0.5),
    "CUBALIF": neuron.CUBALIFNode,
}


@pytest.mark.parametrize("kind", EXPORTED)
@pytest.mark.parametrize("v_reset", [0.0, -0.25])
def test_runs_spikingjellys_nir_file(kind, v_reset, tmp_path):
    net, x, expected = build(spikingjelly_steps, partial(EXPORTED[kind], v_reset=v_reset), 2)
    export_to_nir(nn.Sequential(net.weights, net.neurons), x[:1, 0], tmp_path / "net.nir")
    run = partial(spikejoule.run, tmp_path / "net.nir", x, like="spikingjelly")
    run(probe={run().layers[-1].name: tmp_path / "last.npz"})

    assert expected.any()
    np.testing.assert_array_equal(np.load(tmp_path / "last.npz")["spikes"], expected)
