"""Lammers: leak, recurrence, the sEMD and delays as memory, on moving pixels and rotation."""

import argparse
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import torch
from torch import Tensor

import common
import motion
import spikejoule
from regressors import Detectors, Regressor, Stage
from saving import Nodes, save_graph

TASKS = {
    "classic pixel": ("plain", "recurrent", "sEMD", "selection"),
    "event pixel": ("plain", "recurrent", "sEMD", "selection"),
    "rotation": ("plain", "recurrent", "shift", "selection"),
}
SEEDS = 3
STEPS = 32
BATCHES = 500
# Channels, kernel, stride and padding of the thesis' five layers.
FULL_SIZE = [(16, 4, 3, 0), (32, 3, 2, 0), (32, 3, 1, 1), (64, 3, 2, 0), (64, 3, 1, 1)]


def data(task: str, samples: int) -> tuple[Tensor, Tensor]:
    if task == "rotation":
        return motion.rotation(samples, STEPS)
    return motion.moving_pixel(samples, STEPS, events=task == "event pixel")


def build(task: str, memory: str, channels: int) -> Regressor:
    if task == "rotation":
        return Regressor(
            [Stage(1, 8, "plain", (4, 2, 0)), Stage(8, 8, memory, (3, 1, 1))], 8 * 8 * 11, 3
        )
    if memory == "sEMD":
        detectors = Detectors(channels, motion.PIXELS)
        return Regressor([detectors], detectors.size, 1)
    return Regressor([Stage(channels * motion.PIXELS, 60, memory)], 60, 1)


def train(network: Regressor, frames: Tensor, targets: Tensor) -> None:
    groups = [
        {
            "params": [own],
            "lr": 0.03
            if name.endswith(("leak", "leaks", "shift"))
            else 0.003
            if "readout" in name
            else 0.01,
        }
        for name, own in network.named_parameters()
    ]
    optimiser = torch.optim.Adam(groups)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, BATCHES)
    for batch in torch.randint(len(frames), (BATCHES, 32 if network.dense else 8)):
        optimiser.zero_grad()
        torch.nn.functional.mse_loss(network(frames[batch]), targets[batch]).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
        schedule.step()


def run_seed(task: str, memory: str, seed: int) -> dict[str, Any]:
    """Trains one network from one seed, and returns its figures from the memory study."""
    torch.manual_seed(seed)
    (frames, targets), (test, answers) = data(task, 2000), data(task, 200)
    network = build(task, memory, frames.shape[2])
    train(network, frames, targets)
    common.make_exact(network)
    with tempfile.TemporaryDirectory() as folder:
        file, target = Path(folder) / "net.yaml", Path(folder) / "target.npy"
        save_graph(*network.graph(), frames.shape[2:], file)
        np.save(target, answers.flatten(0, 1))
        options: dict[str, Any] = {"readout": "last", "target": target, "threads": 1}
        outputs = [w.output for w in spikejoule.run(file, test, **options).replay.windows]
        if not np.array_equal(outputs, network(test).detach().flatten(0, 1)):
            raise SystemExit(f"{task}, {memory}: the outputs differ from the trainer's")
        tables = spikejoule.study("memory", file, test, **options).tables
    kept = [row.mean_kept for row in tables.leaks if row.layer != "output"]
    return {**tables.models[0], "kept": kept, "naive": answers.square().mean().sqrt().item()}


def full_size(events: str) -> None:
    """Runs the thesis' network with random weights, and prints what it needs of Loihi."""
    random = np.random.default_rng(0)
    nodes: Nodes = {}
    inputs = 2
    for number, (channels, kernel, stride, padding) in enumerate(FULL_SIZE, 1):
        weight = random.normal(0, 3 / (kernel * inputs**0.5), (channels, inputs, kernel, kernel))
        nodes[f"conv{number}"] = "Conv2d", {"weight": weight, "stride": stride, "padding": padding}
        nodes[f"layer{number}"] = "DiscreteLIF", {"tau_mem": 3}
        inputs = channels
    nodes["pool"] = "AvgPool2d", {"kernel_size": [4, 4], "stride": [3, 3], "padding": [0, 0]}
    # Without neurons of its own, the pool would fold into a read-out with too wide a fan-in.
    nodes["pooled"] = "DiscreteIF", {}
    nodes["flat"] = "Flatten", {}
    nodes["readout"] = "Linear", {"weight": random.normal(0, 0.01, (3, 64 * 4 * 6))}
    names = ["input", *nodes, "output"]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "full-size.yaml"
        save_graph(nodes, list(pairwise(names)), [2, 180, 240], file)
        result = spikejoule.run(file, events, sensor="240x180", bin="1ms", readout="last")
    print(result, *result.mapping.problems, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("events", help="an events.txt of the Event Camera Dataset")
    full_size(parser.parse_args().events)
    jobs = [(task, own, seed) for task in TASKS for own in TASKS[task] for seed in range(SEEDS)]
    results = iter(common.in_parallel(run_seed, jobs))
    figure, panels = plt.subplots(1, 3, figsize=(10, 3), layout="constrained")
    for (task, memories), axes in zip(TASKS.items(), panels, strict=True):
        rows = {memory: [next(results) for _ in range(SEEDS)] for memory in memories}
        plain = np.array([row["rmse"] for row in rows["plain"]])
        naive = np.mean([row["naive"] for row in rows["plain"]])
        print(
            f"\n{task}, where guessing 0 gives {naive:.2f}: RMSE, less plain, uJ, bits, cells, kept"
        )
        for (memory, own), colour in zip(rows.items(), common.COLOURS, strict=False):
            errors, energy = np.array([(row["rmse"], 1e6 * row["energy_j"]) for row in own]).T
            print(
                f"{memory:10}{common.interval(errors, 3):17}{common.interval(errors - plain, 3):17}"
                f"{energy.mean():6.1f}{own[0]['synapse_bits']:8}{own[0]['delay_cells']:7} ",
                *(common.interval(kept, 2) for kept in np.array([row["kept"] for row in own]).T),
            )
            axes.scatter(energy, errors, color=colour, label=memory)
        axes.set(title=task, xlabel="energy of 32 steps on Loihi (µJ)", ylabel="RMSE")
        axes.legend(fontsize=8)
    common.save_figure(figure, "memory")


if __name__ == "__main__":
    main()
