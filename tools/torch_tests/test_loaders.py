"""Data as loaders give it, and accuracy from what a model returns."""

import weakref

import pytest
import snntorch as snn
import torch
from framework_spikes import counted, dense, louder, ours, spikes, step_by_step
from torch import nn
from torch.utils.data import DataLoader, TensorDataset

import spikejoule

SAMPLES, STEPS, CLASSES = 10, 9, 4


@pytest.fixture
def case():
    """A network, its data, and labels of which it gets all but the first two right."""
    net = dense()
    x = torch.bernoulli(torch.rand(SAMPLES, 1, 12).pow(3).expand(-1, STEPS, -1))
    labels = step_by_step(net, x).sum(0).argmax(1)
    labels[:2] = (labels[:2] + 1) % CLASSES
    return net, x, labels


def halves(x, y):
    return zip(x.split(6), y.split(6), strict=True)


FORMS = {
    "loader": lambda x, y: DataLoader(TensorDataset(x, y), 4),
    "data set": TensorDataset,
    "one batch": lambda x, y: (x, y),
    "generator": lambda x, y: ((a.numpy().astype("uint8"), b.numpy()) for a, b in halves(x, y)),
    "dictionaries": lambda x, y: [{"Spikes": a, "label": b, "id": b + 1} for a, b in halves(x, y)],
    "one-hot": lambda x, y: [(a, torch.eye(CLASSES)[b]) for a, b in halves(x, y)],
    "lengths": lambda x, y: [(a, torch.full_like(b, STEPS), b) for a, b in halves(x, y)],
    "lengths last": lambda x, y: [(a, b, torch.full_like(b, STEPS)) for a, b in halves(x, y)],
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("forward", [step_by_step, None])
def test_every_form_gives_the_same_run(case, form, forward):
    net, x, labels = case
    result = spikejoule.run(net, FORMS[form](x, labels), forward=forward)

    assert ours(result) == counted(net, step_by_step, [x])
    assert (result.samples, result.accuracy) == (SAMPLES, 0.8)


def test_time_last(case):
    net, x, labels = case
    result = spikejoule.run(net, (x.mT, labels), forward=lambda n, x: step_by_step(n, x.mT))

    assert (ours(result), result.accuracy) == (counted(net, step_by_step, [x]), 0.8)


def test_an_array_of_many_batches():
    net, x = dense(), spikes(150, STEPS, 12)
    result = spikejoule.run(net, x.transpose(0, 1), time_first=True)

    assert (result.samples, ours(result)) == (150, counted(net, step_by_step, [x]))


@pytest.mark.parametrize("most", [None, 8])
def test_batches_of_different_lengths(most):
    net, batches = dense(), [spikes(3, steps, 12) for steps in (7, 5, 11, 9, 6)]

    def play(net, x):
        return step_by_step(net, x[:, :most])

    assert ours(spikejoule.run(net, batches, forward=play)) == counted(net, play, batches)


def test_keeps_few_batches_at_a_time():
    made, alive = [], []

    def batches():
        for _ in range(30):
            batch = spikes(3, STEPS, 12).numpy()
            made.append(weakref.ref(batch))
            alive.append(sum(reference() is not None for reference in made))
            yield batch

    assert spikejoule.run(dense(), batches(), forward=step_by_step).samples == 90
    assert max(alive) <= 4


def test_shows_progress_when_asked(capsys):
    spikejoule.run(dense(), [spikes(3, STEPS, 12)] * 2, progress=True)

    assert "1 of 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    "reduce",
    [
        lambda out: out.mean(0),
        lambda out: out[-3:].sum(0).log_softmax(1),
        lambda out: -out.sum(0),
        lambda out: out.sum(0).argmin(1),
    ],
)
def test_accuracy_is_that_of_what_the_model_returns(case, reduce):
    net, x, _ = case
    returned = reduce(step_by_step(net, x))
    labels = returned.argmax(1) if returned.ndim == 2 else returned
    result = spikejoule.run(
        net, list(halves(x, labels)), forward=lambda net, x: reduce(step_by_step(net, x))
    )

    assert result.accuracy == 1


@pytest.mark.parametrize("is_pooled", [True, False])
def test_population_code(is_pooled):
    net = dense(outputs=40)
    net[2].weight.data.normal_(0, 1)
    x = torch.bernoulli(torch.rand(60, 1, 12).pow(3).expand(-1, STEPS, -1))

    def pooled(net, x):
        return step_by_step(net, x).sum(0).unflatten(1, (CLASSES, -1)).sum(2)

    labels = pooled(net, x).argmax(1)
    labels[0] = CLASSES - 1
    expected = (pooled(net, x).argmax(1) == labels).double().mean().item()
    result = spikejoule.run(net, (x, labels), forward=pooled if is_pooled else step_by_step)

    assert result.accuracy == pytest.approx(expected)


def test_voltages_at_every_step_give_no_accuracy_until_told_how():
    out = snn.Leaky(0.9, init_hidden=True, output=True, reset_mechanism="none")
    net = louder(nn.Sequential(*dense()[:3], out), 1)
    x = spikes(SAMPLES, STEPS, 12)

    def play(net, x):
        snn.utils.reset(net)
        return torch.stack([net(frame)[1] for frame in x.unbind(1)])

    data = (x, play(net, x)[-1].argmax(1))
    unclear = spikejoule.run(net, data, forward=play)

    assert unclear.accuracy is None and "real values for every step" in repr(unclear)
    assert spikejoule.run(net, data, forward=play, readout="last").accuracy == 1
    assert spikejoule.run(net, data, forward=lambda net, x: play(net, x)[-1]).accuracy == 1


def test_a_changed_network_does_not_borrow_the_models_predictions(case):
    net, x, labels = case
    result = spikejoule.run(
        net, (x, labels), forward=lambda net, x: -step_by_step(net, x).sum(0), threshold=2
    )

    assert result.accuracy is None and "changed network" in repr(result)


def test_real_targets_give_no_accuracy(case):
    net, x, _ = case
    result = spikejoule.run(net, [(x, torch.rand(SAMPLES, STEPS, 4))])

    assert result.accuracy is None and "neither class numbers nor one-hot" in repr(result)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lambda: DataLoader([]), "the data set is empty"),
        (lambda: [spikes(3, STEPS, 12), spikes(3, STEPS, 12) / 0], "item 1 of the data holds NaN"),
        (lambda: [(spikes(3, STEPS, 12), torch.arange(2))], "2 labels, but the model ran 3"),
        (lambda: [{"left": spikes(3, 4, 12), "right": spikes(3, 4, 12)}], "which of"),
    ],
)
def test_bad_data(data, message):
    with pytest.raises(spikejoule.BadInputError, match=message):
        spikejoule.run(dense(), data(), forward=step_by_step)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("option", [{"scale": 1}, {"binary": True}])
def test_every_form_also_where_the_jar_makes_the_input(case, form, option):
    net, x, labels = case
    result = spikejoule.run(net, FORMS[form](x, labels), **option)

    assert (ours(result), result.accuracy) == (counted(net, step_by_step, [x]), 0.8)
