"""Draws docs/energy-term.png: accuracy against energy, with and without the energy term."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import spikejoule

ROOT = Path(__file__).resolve().parents[2]
WEIGHTS = (0, 0.003, 0.01, 0.03, 0.1, 0.3)
SEEDS = range(3)
# Few inputs and a wide recurrent layer: the term can save only what hidden spikes cause.
INPUT = {"downsample": "17x17", "polarity": "on", "bin": "10ms", "steps": "30"}
NETWORK = "--shape 1x17x17 --hidden 256 --recurrent --epochs 15"

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("training", help="N-MNIST recordings, in a folder or zip by label")
parser.add_argument("test", help="others")
given = parser.parse_args()

figure, axes = plt.subplots(figsize=(6, 3.6), layout="constrained")
print("weight  accuracy %  dynamic uJ  total uJ  spikes")
for weight in WEIGHTS:
    rows = []
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            model = str(Path(folder) / "net.yaml")
            command = [sys.executable, str(ROOT / "tools" / "train" / "trainer.py"), given.training]
            command += [model, *NETWORK.split(), f"--energy-weight={weight}", f"--seed={seed}"]
            command += [f"--{name}={value}" for name, value in INPUT.items()]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            result = spikejoule.run(model, given.test, **INPUT)
        sums = [1e6 * result.energy_j.dynamic, 1e6 * result.energy_j.total, result.counts.spikes]
        rows.append([100 * result.accuracy, *(own / result.samples for own in sums)])
    runs = np.array(rows)
    print("{:6} {:11.1f} {:11.1f} {:9.1f} {:7.0f}".format(weight, *runs.mean(0)), flush=True)
    colour = plt.get_cmap("viridis")(WEIGHTS.index(weight) / len(WEIGHTS))
    marker, label = ("o", f"{weight} per µJ") if weight else ("X", "no energy term")
    axes.scatter(runs[:, 2], runs[:, 0], color=colour, marker=marker, label=label)
axes.set(xlabel="simulated energy per inference on Loihi (µJ)", ylabel="test accuracy (%)")
axes.grid(alpha=0.25)
axes.legend(fontsize=8)
figure.savefig(ROOT / "docs" / "energy-term.png", dpi=110)
