"""Liu et al.: a 784-100-10 network with 8-bit weights on each of the three 130 nm designs."""

import argparse
import math
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import torch
from torch import Tensor

import common
import spikejoule
from fitting import fit
from saving import save
from spiking import LayerConfig, Network

STEPS = 4
# The paper's LIF divides its voltage by 5. It gives no size for the linear leak.
CONFIGS = {
    "IF": LayerConfig("if", spiking_output=True),
    "LIF": LayerConfig("lif", 1 / math.log(5), spiking_output=True),
    "LLIF": LayerConfig("llif", linear_leak=0.125, spiking_output=True),
}


def encode(images: Tensor) -> Tensor:
    return torch.rand(len(images), STEPS, images.shape[1]) < images[:, None]


def quantise(network: Network) -> None:
    """Rounds weights to eight bits, in steps of a power of two so that their sums are exact."""
    with torch.no_grad():
        for layer in network.layers:
            weight = layer.synapses.weight
            step = 2.0 ** math.ceil(math.log2(weight.abs().max() / 127))
            weight.div_(step).round_().mul_(step)


def run_fold(images: Tensor, labels: Tensor, test: Tensor) -> list[dict[str, Any]]:
    """Trains the three networks on one fold, and returns their rows of the study's table."""
    training_images = images[~test]
    torch.manual_seed(int(test.int().argmax()))
    frames = encode(images[test])
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / f"{name}.yaml" for name in CONFIGS]
        for file, config in zip(files, CONFIGS.values(), strict=True):
            network = Network([784, 100, 10], config)
            fit(network, lambda batch: encode(training_images[batch]), labels[~test], epochs=15)
            quantise(network)
            save(network, [784], file)
            common.check_predictions(network, file, frames, threads=1)
        result = spikejoule.study("accelerator", files, frames, labels=labels[test], threads=1)
    rows: list[dict[str, Any]] = result.to_dict()["tables"]["models"]
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mnist", nargs=2, metavar=("IMAGES", "LABELS"), help="IDX files")
    images, labels = common.mnist(parser.parse_args().mnist)
    folds = common.shuffled_folds(len(labels))
    results = common.in_parallel(
        run_fold, [(images, labels, folds == k) for k in range(common.FOLDS)]
    )
    accuracy = 100 * np.array([[row["accuracy"] for row in rows] for rows in results])
    figure, axes = plt.subplots(figsize=(5, 3), layout="constrained")
    print("neuron  accuracy %    gain on IF    nJ    mm2    score")
    for i, (name, row) in enumerate(zip(CONFIGS, results[0], strict=True)):
        print(
            f"{name:8}{common.interval(accuracy[:, i]):14}"
            f"{common.interval(accuracy[:, i] - accuracy[:, 0]):14}{1e9 * row['energy_j']:<6.0f}"
            f"{row['area_mm2']:<7}{np.mean([rows[i]['score'] for rows in results]):.2f}"
        )
        label = f"{name}, {row['area_mm2']} mm²"
        energy = [1e9 * row["energy_j"]] * common.FOLDS
        axes.scatter(energy, accuracy[:, i], color=common.COLOURS[i], label=label)
    axes.set(xlabel="energy per image (nJ)", ylabel="accuracy of each fold (%)")
    axes.legend()
    common.save_figure(figure, "accelerator")


if __name__ == "__main__":
    main()
