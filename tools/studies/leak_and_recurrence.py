"""Bouanane et al.: IF, LIF and CUBA-LIF, feed-forward and recurrent, retrained on two tasks."""

import argparse
import dataclasses
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import torch
from torch import Tensor

import common
import speech
import spikejoule
from fitting import fit
from loading import load
from saving import save
from spiking import LayerConfig, Network

NEURONS = {
    "IF": LayerConfig("if"),
    "LIF 2": LayerConfig("lif", 2),
    "LIF 10": LayerConfig("lif", 10),
    "CUBA 2/2": LayerConfig("cuba", 2, 2),
    "CUBA 10/2": LayerConfig("cuba", 10, 2),
    "CUBA learnt": LayerConfig("cuba", 10, 2, learn_tau=True),
}
HIDDEN = 64
EPOCHS = 12
RATES = [0.1, 0.3, 1, 3]


def run_fold(
    config: LayerConfig, frames: Tensor, labels: Tensor, test: Tensor, step: str
) -> dict[str, Any]:
    """Trains one network on one fold, and returns its figures from the leak study."""
    torch.manual_seed(int(test.int().argmax()))
    network = Network([frames.shape[2], HIDDEN, int(labels.max()) + 1], config)
    fit(network, frames[~test], labels[~test], EPOCHS, rate=0.005)
    common.make_exact(network)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "net.yaml"
        save(network, frames.shape[2:], file)
        common.check_predictions(network, file, frames[test], threads=1)
        options = {"chip": "45nm", "bin": step, "rates": RATES, "windows": 50, "threads": 1}
        tables = spikejoule.study("leak", file, frames[test], labels=labels[test], **options).tables
    return {**tables.models[0], "alarms": [row.false_positives for row in tables.false_positives]}


def run_task(
    name: str, frames: Tensor, labels: Tensor, folds: Tensor, step: str, axes: Any
) -> None:
    """Runs every kind of neuron on every fold of one task, and prints and plots the results."""
    keys = [(neuron, recurrent) for recurrent in (False, True) for neuron in NEURONS]
    jobs = [
        (dataclasses.replace(NEURONS[neuron], recurrent=loop), frames, labels, folds == fold, step)
        for neuron, loop in keys
        for fold in range(common.FOLDS)
    ]
    results = iter(common.in_parallel(run_fold, jobs))
    rows = {key: [next(results) for _ in range(common.FOLDS)] for key in keys}

    def column(key: tuple[str, bool], figure: str) -> Any:
        return np.array([row[figure] for row in rows[key]])

    print(
        f"\n{name}: accuracy %, its gain on feed-forward IF, sparsity %, operations, uJ, alarms %"
    )
    for key in keys:
        accuracy = 100 * column(key, "accuracy")
        operations = column(key, "additions") + column(key, "multiplications")
        print(
            f"{key[0]:12}{'recurrent' if key[1] else '':10}{common.interval(accuracy):13}"
            f"{common.interval(accuracy - 100 * column(keys[0], 'accuracy')):14}"
            f"{common.interval(100 * column(key, 'sparsity')):13}{operations.mean():8.0f}"
            f"{1e6 * column(key, 'energy_j').mean():6.2f} ",
            *(common.interval(100 * own, 0) for own in column(key, "alarms").T),
            sep=" | ",
        )
        axes.errorbar(
            1e6 * column(key, "energy_j").mean(),
            accuracy.mean(),
            float(common.interval(accuracy).split()[-1]),
            fmt="s" if key[1] else "o",
            color=common.COLOURS[list(NEURONS).index(key[0])],
            label=None if key[1] else key[0],
        )
    for neuron in NEURONS:
        gain = column((neuron, True), "accuracy") - column((neuron, False), "accuracy")
        print(f"recurrence adds {common.interval(100 * gain)} points to {neuron}")
    for loop in (False, True):
        gain = column(("CUBA learnt", loop), "accuracy") - column(("CUBA 10/2", loop), "accuracy")
        print(f"learnt constants add {common.interval(100 * gain)} points, recurrent={loop}")
    axes.set(title=name, xlabel="energy on 45nm (µJ); squares are recurrent", ylabel="accuracy (%)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nmnist", nargs="+", help="N-MNIST zips or folders, which are pooled")
    parser.add_argument("--shd", help="SHD's HDF5 file, in place of the spoken stand-in")
    given = parser.parse_args()
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    parts = [load(path, [2, 17, 17], 30, bin="10ms", downsample=2) for path in given.nmnist]
    frames, labels = (torch.cat(own) for own in zip(*parts, strict=True))
    run_task("N-MNIST", frames, labels, common.shuffled_folds(len(labels)), "10ms", left)
    if given.shd:
        frames, labels = load(given.shd, [700], 50, bin="20ms", binary=True)
        run_task("SHD", frames, labels, common.shuffled_folds(len(labels)), "20ms", right)
    else:
        run_task("Spoken digits, a stand-in", *speech.spoken_digits(), "20ms", right)
    figure.legend(*right.get_legend_handles_labels(), loc="outside right", fontsize=8)
    common.save_figure(figure, "leak")


if __name__ == "__main__":
    main()
