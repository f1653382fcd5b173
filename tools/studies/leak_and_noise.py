"""Chowdhury, Lee and Roy: does a leak make a network robust to noise, and at what cost?"""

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

TAUS = (30, 100, math.inf)
STEPS = 100
LEVELS = [0.25, 0.5, 1]
NOISES = ("gaussian_before", "gaussian_after", "impulse_before", "impulse_after")


def poisson(images: Tensor) -> Tensor:
    return torch.rand(len(images), STEPS, images.shape[1]) < images[:, None]


def run_fold(tau: float, images: Tensor, labels: Tensor, test: Tensor) -> dict[str, Any]:
    """Trains one network on one fold, and returns the noise study's tables."""
    torch.manual_seed(int(test.int().argmax()))
    network = Network([images.shape[1], 64, 10], LayerConfig("lif", tau, spiking_output=True))
    training_images = images[~test]
    fit(network, lambda batch: poisson(training_images[batch]), labels[~test], epochs=3, rate=0.002)
    common.make_exact(network)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        save(network, images.shape[1:], folder / "net.yaml")
        common.check_predictions(network, folder / "net.yaml", poisson(images[test]), threads=1)
        np.save(folder / "x.npy", training_images)
        np.save(folder / "y.npy", labels[~test])
        result = spikejoule.study(
            "noise",
            folder / "net.yaml",
            images[test],
            labels=labels[test],
            encode="poisson",
            steps=STEPS,
            levels=LEVELS,
            training=folder / "x.npy",
            training_labels=folder / "y.npy",
            threads=1,
        )
    tables: dict[str, Any] = result.to_dict()["tables"]
    return tables


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mnist", nargs=2, metavar=("IMAGES", "LABELS"), help="IDX files")
    images, labels = common.mnist(parser.parse_args().mnist)
    images = torch.nn.functional.avg_pool2d(images.view(-1, 28, 28), 2).flatten(1)
    folds = common.shuffled_folds(len(labels))
    jobs = [(tau, images, labels, folds == fold) for tau in TAUS for fold in range(common.FOLDS)]
    results = common.in_parallel(run_fold, jobs)

    def figures(table: str, key: str) -> Any:
        """By time constant, fold and row."""
        values = [[row[key] for row in tables[table]] for tables in results]
        return np.array(values, float).reshape(len(TAUS), common.FOLDS, -1)

    def show(name: str, values: Any, digits: int) -> None:
        each = [common.interval(own, digits) for own in (*values, values[0] - values[-1])]
        print(f"{name:28}", *(f"{text:20}" for text in each))

    print(f"{'':28}", *(f"{text:20}" for text in (*map(str, TAUS), "30 less inf")))
    for key in ("accuracy", "activity", "training_error", "test_error"):
        show(f"{key} %", 100 * figures("models", key)[..., 0], 1)
    show("synaptic operations", figures("models", "synaptic_ops")[..., 0], 0)
    show("energy uJ", 1e6 * figures("models", "energy_j")[..., 0], 1)
    for row in range(2):
        show(f"input norm, layer {row + 1}", figures("layers", "input_norm")[..., row], 1)
        critical = figures("critical_frequency", "cycles_a_step")[..., row]
        show(f"critical frequency, {('clean', 'noisy')[row]}", critical, 3)
    figure, panels = plt.subplots(1, 5, figsize=(12, 2.9), layout="constrained")
    for noise, axes in zip(NOISES, panels, strict=False):
        accuracy = 100 * figures(noise, "accuracy")
        for row, level in enumerate(LEVELS, 1):
            show(f"{noise} {level}", accuracy[..., row], 1)
        for tau, own, colour in zip(TAUS, accuracy, common.COLOURS, strict=False):
            axes.plot([0, *LEVELS], own.mean(0), "o-", color=colour, label=f"tau {tau}", ms=3)
        axes.set(title=noise.replace("_", ", "), xlabel="level", ylim=(0, 100))
    panels[0].set_ylabel("accuracy (%)")
    panels[0].legend()
    curves = spikejoule.study("coherence").tables.coherence
    for tau, colour in zip(TAUS, common.COLOURS, strict=False):
        keys = ("cycles_a_step", "simulated", "analytic")
        x, simulated, analytic = np.array(
            [[r[k] for k in keys] for r in curves if r.tau_mem == str(tau)]
        ).T
        panels[4].semilogx(x, simulated, ".", x, analytic, "-", color=colour)
        print(
            f"coherence, tau {tau}: {analytic[0]:.2f} to {analytic[-1]:.2f}, simulated within",
            f"{np.abs(simulated - analytic).max():.2f}",
        )
    panels[4].set(title="coherence", xlabel="cycles a step")
    common.save_figure(figure, "noise")


if __name__ == "__main__":
    main()
