"""Draws docs/leak.png: what dropping the leak saves, by mode and input rate, on two chips."""

import argparse
import json
import subprocess

import matplotlib.pyplot as plt

import harness

CHIPS = {
    "45 nm design": ["--chip", "45nm"],
    "Loihi, in chip precision": ["--chip", "loihi", "--precision", "chip"],
}
LEAKS = {"none": ("IF", "#0072B2"), "exponential": ("LIF", "#D55E00")}
OPTIONS = (
    "--dt 1 --steps 300 --tau-mem 300 --leak none,exponential --mode clock,input"
    " --speed 0.125,0.25,0.5,1,2,4,8,16,32"
)


def sweep(arguments: list[str]) -> list[harness.Json]:
    command = [harness.LAUNCHER, "sweep", *arguments, *OPTIONS.split(), "--json", "-"]
    points: list[harness.Json] = json.loads(subprocess.check_output(command))["points"]
    return points


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="cnn_sinabs.nir")
    parser.add_argument("recordings", help="nmnist_test100.zip")
    given = parser.parse_args()
    figure, panels = plt.subplots(2, 2, figsize=(9, 6), sharex=True, layout="constrained")
    for column, (title, chip) in enumerate(CHIPS.items()):
        points = sweep([given.model, given.recordings, *chip])
        print(f"{title}\n  speed  spikes/step  leak  mode   accuracy  neurons uJ  dynamic uJ")
        for p in points:
            print(
                f"  {p['options']['speed']:>5}  {p['input_spikes'] / p['steps']:11.1f}"
                f"  {LEAKS[p['options']['leak']][0]:4}  {p['mode']:5}  {p['accuracy']:8.2f}"
                f"  {1e6 * p['neuron_j']:10.1f}  {1e6 * p['dynamic_j']:10.1f}"
            )
        for leak, (name, colour) in LEAKS.items():
            for mode, style in (("clock", "o-"), ("input", "s--")):
                line = [p for p in points if p["options"]["leak"] == leak and p["mode"] == mode]
                label = f"{name}, {mode}" + ("" if line[0]["fits"] else " (hypothetical)")
                rates = [p["input_spikes"] / p["steps"] for p in line]
                for row, part in enumerate(("neuron_j", "dynamic_j")):
                    energies = [1e6 * p[part] for p in line]
                    panels[row, column].loglog(rates, energies, style, c=colour, label=label, ms=4)
                    panels[row, column].grid(True, which="both", alpha=0.25)
        panels[0, column].set_title(title)
        panels[0, column].legend(fontsize=8)
        usual = next(p for p in points if p["options"]["speed"] == "1")
        recorded = usual["input_spikes"] / usual["steps"]
        panels[1, column].set_xlabel(f"input spikes a step ({recorded:.1f} as recorded)")
    panels[0, 0].set_ylabel("neurons' energy per inference (µJ)")
    panels[1, 0].set_ylabel("all dynamic energy per inference (µJ)")
    figure.savefig(harness.ROOT / "docs" / "leak.png", dpi=110)


if __name__ == "__main__":
    main()
