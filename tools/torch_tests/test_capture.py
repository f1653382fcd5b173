"""What the capture makes of things that people write, and what it says about them."""

import numpy as np
import pytest
import sinabs.layers as sl
import snntorch as snn
import torch
from framework_spikes import counted, dense, louder, ours, recorded, spikes, step_by_step, whole
from snntorch import spikegen, utils
from spikingjelly.activation_based import functional, layer, neuron
from torch import nn
from torch.nn import functional as F

import spikejoule

SAMPLES, STEPS = 3, 10


class Custom(nn.Module):
    """Holds some modules, and runs a function of itself and a batch."""

    def __init__(self, function, **parts):
        super().__init__()
        self.function = function
        for name, part in parts.items():
            self.add_module(name, part)

    def forward(self, x):
        functional.reset_net(self)
        return self.function(self, x)


def lif():
    return neuron.LIFNode(decay_input=False, step_mode="m")


def assert_simulated(net, batches, **options):
    result = spikejoule.run(net, batches, forward=whole, **options)
    expected = counted(net, whole, batches)

    assert min(expected.values()) > 0
    assert {name: ours(result)[name] for name in expected} == expected
    assert recorded(result) == []
    return result


def test_a_convolution_over_time_is_synaptic_delays():
    def run(net, x):
        first = net.first(net.fc(x).transpose(0, 1)).permute(1, 2, 0)
        return net.second(net.taps(F.pad(first, (4, 0))).permute(2, 0, 1))

    parts = {"fc": nn.Linear(12, 8), "taps": nn.Conv1d(8, 5, 3, dilation=2)}
    net = louder(Custom(run, first=lif(), second=lif(), **parts))
    assert_simulated(net, [spikes(SAMPLES, STEPS, 12) for _ in range(2)])


def test_delays_on_the_input_do_not_multiply_its_spikes():
    def run(net, x):
        return net.neurons(net.taps(F.pad(x.transpose(1, 2), (2, 0))).permute(2, 0, 1))

    batch = spikes(SAMPLES, STEPS, 12)
    result = assert_simulated(louder(Custom(run, taps=nn.Conv1d(12, 5, 3), neurons=lif())), [batch])

    assert result.counts.input_spikes == batch.sum()


def test_linear_layers_on_tokens_and_einsum():
    def run(net, x):
        first = net.first(net.fc(x.transpose(0, 1)))
        return net.second(torch.einsum("tbnc,mn->tbmc", first, net.mix.weight))

    net = louder(Custom(run, fc=nn.Linear(6, 7), mix=nn.Linear(5, 4), first=lif(), second=lif()))
    assert_simulated(net, [spikes(SAMPLES, STEPS, 5, 6)])


def test_results_written_into_a_buffer_under_inference_mode():
    @torch.inference_mode()
    def run(net, x):
        currents = torch.zeros(STEPS, len(x), 8)
        for step in range(STEPS):
            currents[step] = net.fc(x[:, step])
        return net.neurons(currents)

    net = louder(Custom(run, fc=nn.Linear(12, 8), neurons=lif()))
    assert_simulated(net, [spikes(SAMPLES, STEPS, 12)])


def test_one_neuron_module_for_two_layers():
    def run(net, x):
        first, second = torch.zeros(len(x), 12), torch.zeros(len(x), 12)
        for frame in x.unbind(1):
            hidden, first = net.neurons(net.fc1(frame), first)
            out, second = net.neurons(net.fc2(hidden), second)
        return out

    parts = {"fc1": nn.Linear(12, 12), "fc2": nn.Linear(12, 12), "neurons": snn.Leaky(0.9)}
    net, batch = louder(Custom(run, **parts)), spikes(SAMPLES, STEPS, 12)
    result = spikejoule.run(net, [batch], forward=whole)

    assert list(ours(result)) == ["neurons", "neurons#2"]
    assert sum(ours(result).values()) == counted(net, whole, [batch])["neurons"]


def test_an_encoder_in_the_loop_runs_on_every_batch():
    net, images = dense(), [torch.rand(SAMPLES, 12) for _ in range(3)]

    def play(net, x):
        return step_by_step(net, spikegen.rate(x, STEPS).transpose(0, 1))

    torch.manual_seed(1)
    result = spikejoule.run(net, images, forward=play)
    torch.manual_seed(1)

    assert ours(result) == counted(net, play, images)


class Spike(torch.autograd.Function):
    @staticmethod
    def forward(_, v):
        return v.gt(0).float()


@pytest.mark.parametrize(
    "fire",
    [
        Spike.apply,
        lambda v: ((v >= 0).float() - v.sigmoid()).detach() + v.sigmoid(),
        lambda v: torch.heaviside(v, torch.zeros(1)),
    ],
)
def test_hand_written_neurons_are_priced_like_a_frameworks(fire):
    known, batches = dense(), [spikes(SAMPLES, STEPS, 12) for _ in range(2)]

    def run(net, x):
        voltages, fired, total = [0, 0], [0, 0], 0
        for frame in x.unbind(1):
            for k, weights in enumerate((net.fc1, net.fc2)):
                voltages[k] = 0.9 * voltages[k] + weights(frame) - fired[k]
                frame = fired[k] = fire(voltages[k] - 1)
            total = total + frame
        return total

    result = spikejoule.run(Custom(run, fc1=known[0], fc2=known[2]), batches, forward=whole)
    expected = spikejoule.run(known, batches, forward=step_by_step)

    assert len(recorded(result)) == 2
    assert list(ours(result).values()) == list(ours(expected).values())
    assert result.energy_j.dynamic == pytest.approx(expected.energy_j.dynamic)
    assert any("written by hand" in warning for warning in result.warnings)


def test_a_max_over_currents_is_counted_and_its_synapses_are_priced():
    net = louder(
        nn.Sequential(nn.Conv2d(1, 2, 1), nn.MaxPool2d(2), snn.Leaky(0.9, init_hidden=True))
    )
    batch = spikes(SAMPLES, STEPS, 1, 4, 4)
    result = spikejoule.run(net, [batch], forward=step_by_step)

    assert ours(result)["2"] == counted(net, step_by_step, [batch])["2"]
    # Each input spike reaches two channels. Each of 8 windows needs 3 comparisons a step.
    assert result.counts.synaptic_ops == 2 * batch.sum()
    assert "max pooling before layer '2' (240 comparisons an inference)" in result.unpriced


def test_weights_on_real_values_are_named_as_unpriced():
    net = nn.Sequential(nn.Linear(12, 6), nn.ReLU(), *dense(inputs=6))
    batch = spikes(SAMPLES, STEPS, 12)
    result = spikejoule.run(net, [batch], forward=step_by_step)

    assert counted(net, step_by_step, [batch]).items() <= ours(result).items()
    assert any("960 multiply-accumulates" in work for work in result.unpriced)


def test_a_filter_over_time_does_not_multiply_the_synapses():
    def build(*between):
        torch.manual_seed(0)
        net = nn.Sequential(layer.Linear(12, 8), lif(), layer.Linear(8, 5), *between, lif())
        functional.set_step_mode(net, "m")
        return louder(net)

    def play(net, x):
        functional.reset_net(net)
        return net(x)

    batch = spikes(STEPS, SAMPLES, 12)
    net = build(layer.SynapseFilter(4.0))
    filtered = spikejoule.run(net, [batch], forward=play, time_first=True)
    plain = spikejoule.run(build(), [batch], forward=play, time_first=True)

    assert ours(filtered) == counted(net, play, [batch])
    assert filtered.counts.synaptic_ops == plain.counts.synaptic_ops


class Surprising(snn.Leaky):
    """Differs from its base class only on large currents."""

    def forward(self, current):
        return super().forward(current.clamp(max=50))


def test_a_layer_that_fails_the_check_is_recorded():
    net = louder(nn.Sequential(nn.Linear(12, 8), Surprising(0.9, init_hidden=True)))
    batches = [spikes(SAMPLES, STEPS, 12), 100 * spikes(SAMPLES, STEPS, 12, density=0.05)]

    def play(net, x):
        net[1].reset_mem()
        return step_by_step(net, x)

    first = spikejoule.run(net, batches, forward=play)
    every = spikejoule.run(net, batches, forward=play, check="all")

    assert (first.check.batches, first.check.layers[0].differing, recorded(first)) == (1, 0, [])
    assert (every.check.batches, recorded(every)) == (2, ["1"])
    assert ours(every) == counted(net, play, batches)
    assert any("failed the check" in warning for warning in every.warnings)


@pytest.mark.parametrize("option", [{"leak": "none"}, {"precision": "chip"}, {"mode": "event"}])
def test_refuses_to_change_a_recorded_layer(option):
    net = nn.Sequential(*dense()[:1], nn.Tanh(), *dense()[1:])
    with pytest.raises(spikejoule.BadInputError, match=f"--{next(iter(option))}"):
        spikejoule.run(net, spikes(SAMPLES, STEPS, 12), **option)


def test_refuses_a_network_that_changes_with_the_data():
    def play(net, x):
        return step_by_step(net, x * (2 if x.sum() > 200 else 1))

    batches = [spikes(SAMPLES, STEPS, 12), torch.ones(SAMPLES, STEPS, 12)]
    with pytest.raises(spikejoule.BadInputError, match="another network"):
        spikejoule.run(dense(), batches, forward=play)


def test_leaves_the_module_as_it_was_found():
    net = nn.Sequential(nn.BatchNorm1d(12), *dense()).train()
    net[1].eval()
    net(torch.rand(5, 12))
    hook = net[2].register_forward_hook(lambda *_: None)
    before = {name: tensor.clone() for name, tensor in net.state_dict().items()}
    voltage, attributes = net[2].mem, [set(vars(part)) for part in net]

    def play(net, x):
        net[1].weight.mul_(2)
        return step_by_step(net, x)

    spikejoule.run(net, spikes(SAMPLES, STEPS, 12), forward=play)

    assert all(torch.equal(tensor, before[name]) for name, tensor in net.state_dict().items())
    assert [part.training for part in net] == [True, False, True, True, True]
    assert net[2].mem is voltage and list(net[2]._forward_hooks) == [hook.id]
    assert [set(vars(part)) for part in net] == attributes


def test_an_exported_file_gives_the_same_run(tmp_path):
    net = nn.Sequential(nn.Conv2d(1, 3, 3), nn.BatchNorm2d(3), snn.Leaky(0.9, init_hidden=True))
    net = louder(net.extend([nn.MaxPool2d(2), nn.Flatten(), *dense()]), 2)
    batch = spikes(SAMPLES, STEPS, 1, 6, 6)
    spikejoule.export(net, batch, tmp_path / "net.yaml")
    np.save(tmp_path / "data.npy", batch)
    from_files = spikejoule.run(tmp_path / "net.yaml", tmp_path / "data.npy")
    live = spikejoule.run(net, batch)

    assert counted(net, step_by_step, [batch]).items() <= ours(from_files).items()
    assert (from_files.counts, from_files.energy_j) == (live.counts, live.energy_j)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data.npy", "net.npz", "net.yaml"]


def test_a_module_stays_loaded_only_while_its_weights_stay():
    def summed(net, x):
        return net.fc(net.first(net.feed(x.transpose(0, 1)))).sum(0)

    net = louder(Custom(summed, feed=nn.Linear(12, 8), first=lif(), fc=nn.Linear(8, 4)), 4)
    batch = spikes(SAMPLES, STEPS, 12)
    first, second = (assert_simulated(net, [batch]) for _ in range(2))
    net.feed.weight.data *= 2

    assert second.host.load_s == first.host.load_s
    assert assert_simulated(net, [batch]).counts.spikes != first.counts.spikes


def test_export_refuses_a_recorded_layer(tmp_path):
    net = nn.Sequential(*dense()[:1], nn.Tanh(), *dense()[1:])
    with pytest.raises(spikejoule.BadInputError, match=r"layer '2'.*tanh"):
        spikejoule.export(net, spikes(SAMPLES, STEPS, 12), tmp_path / "net.yaml")

    assert not any(tmp_path.iterdir())


def test_sweep_compare_and_study_take_modules():
    net, batch = dense(), spikes(SAMPLES, STEPS, 12)
    total = sum(counted(net, step_by_step, [batch]).values())
    swept = spikejoule.sweep(net, batch, forward=step_by_step, threshold=[1, 2]).points
    models = spikejoule.sweep([dense(outputs=3), net], batch, forward=step_by_step).points
    chips = spikejoule.compare(net, batch, ["loihi", "45nm"], forward=step_by_step).points

    assert swept[0].spikes == models[1].spikes == chips[1].spikes == pytest.approx(total / SAMPLES)
    assert swept[1].spikes < swept[0].spikes
    assert spikejoule.study("leak", net, (batch, torch.arange(3)), forward=step_by_step).tables


def test_options_that_make_the_input_still_work():
    net, images = dense(), torch.rand(SAMPLES, 12)
    encoded = spikejoule.run(net, images, encode="rate", steps=20)
    batch = spikes(SAMPLES, STEPS, 12)

    assert encoded.steps == 20 * SAMPLES and encoded.check.layers[0].passed
    assert ours(spikejoule.run(net, batch, steps=4)) == counted(net, step_by_step, [batch[:, :4]])


def test_a_module_with_no_spikes():
    with pytest.raises(spikejoule.BadInputError, match="Linear made no spikes"):
        spikejoule.run(nn.Linear(12, 3), spikes(SAMPLES, STEPS, 12))


def test_still_images_with_no_steps_are_not_run_for_one_step():
    net = nn.Sequential(nn.Flatten(), *dense(inputs=16))
    with pytest.raises(spikejoule.BadInputError, match=r"(?s)encode='direct'.*forward=play"):
        spikejoule.run(net, [(torch.rand(5, 1, 4, 4), torch.arange(5))])


def test_a_wrong_shape():
    with pytest.raises(
        spikejoule.BadInputError, match=r"shape \[3, 10, 11\].*cannot be multiplied"
    ):
        spikejoule.run(dense(), spikes(SAMPLES, STEPS, 11))


def test_an_error_in_the_users_loop_keeps_its_traceback():
    def play(net, x):
        utils.reset(net)
        return {}["missing"]

    with pytest.raises(spikejoule.BadInputError, match="KeyError: 'missing'") as caught:
        spikejoule.run(dense(), spikes(SAMPLES, STEPS, 12), forward=play)

    assert caught.value.__cause__.__traceback__.tb_next.tb_frame.f_code is play.__code__


def test_nan_in_the_weights():
    net = dense()
    net[2].weight.data[0, 0] = torch.nan
    with pytest.raises(spikejoule.BadInputError, match=r"layer '3' holds NaN"):
        spikejoule.run(net, spikes(SAMPLES, STEPS, 12))


def test_says_when_weights_are_priced_on_spikes_that_they_do_not_take():
    net = nn.Sequential(*dense()[:2], nn.Tanh(), *dense()[2:])
    result = spikejoule.run(net, spikes(SAMPLES, STEPS, 12))

    assert any("before layer '4' are priced as if they took spikes" in w for w in result.warnings)


def test_sinabs_with_a_fixed_batch_size_takes_a_short_last_batch():
    layers = sl.FlattenTime(), nn.Linear(12, 5), sl.IAFSqueeze(batch_size=6), sl.UnflattenTime(6)
    net, x = louder(nn.Sequential(*layers)), spikes(6, STEPS, 12)
    result = spikejoule.run(net, [x, x[:2]])
    fired = net(x)

    assert result.counts.spikes == fired.sum() + fired[:2].sum() > 0
    assert net[2].batch_size == 6


@pytest.mark.parametrize(
    "prepare",
    [
        lambda x: (x - 0.1) / 0.3,
        lambda x: 1 - x,
        lambda x: x / x.max(),
        lambda x: x.flip(1)[:, ::2],
        lambda x: F.pad(x, (0, 0, 0, 5)),
        lambda x: torch.cat([x, torch.zeros_like(x)], 1),
    ],
)
def test_what_a_loop_does_to_its_data(prepare):
    def run(net, x):
        return step_by_step(net.body, prepare(x)).sum(0) > 2

    assert_simulated(Custom(run, body=dense()), [spikes(SAMPLES, STEPS, 12) for _ in range(2)])


@pytest.mark.parametrize(
    ("play", "message"),
    [
        (lambda net, x: [step_by_step(net, one[None]) for one in x], "one sample at a time"),
        (lambda net, x: [net[2:](s) for s in 2 * [*step_by_step(net[:2], x)]], "more steps"),
        (lambda net, x: net[2:](step_by_step(net[:2], x).mean(0)), "more steps"),
        (
            lambda net, x: [net[2:](s - s.mean(0)) for s in step_by_step(net[:2], x)],
            "other samples",
        ),
    ],
)
def test_refuses_loops_that_no_chip_runs(play, message):
    with pytest.raises(spikejoule.BadInputError, match=message):
        spikejoule.run(dense(), [spikes(SAMPLES, STEPS, 12)], forward=play)


def test_one_step_of_many_samples_is_not_taken_for_many_steps_of_one():
    with pytest.raises(spikejoule.BadInputError, match="forward=play"):
        spikejoule.run(dense(), spikes(SAMPLES, 1, 12))


def test_warns_of_a_forward_that_lacks_the_loop():
    result = spikejoule.run(dense(), spikes(SAMPLES, STEPS, 12), forward=whole)

    assert any("one step only" in warning for warning in result.warnings)
