"""Trains a dense spiking classifier on anything that spikejoule reads, and saves it."""

import argparse
import dataclasses
import warnings
from pathlib import Path

import torch

import spikejoule
from fitting import fit
from loading import load
from saving import save
from spiking import LayerConfig, Network

INPUT_OPTIONS = ("bin", "encode", "downsample", "polarity", "sensor")


def sizes(text: str) -> list[int]:
    values = [int(part) for part in text.replace("x", ",").split(",")]
    if min(values) < 1:
        raise ValueError(text)
    return values


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("data", help="labelled recordings or arrays, as for 'spikejoule run'")
    add("out", type=Path, help="OUT.nir, or OUT.yaml with its arrays in OUT.npz")
    add("--shape", type=sizes, required=True, help="of one step's input, such as 2x34x34")
    add("--steps", type=int, required=True)
    for name in (*INPUT_OPTIONS, "labels"):
        add(f"--{name}", help="as for 'spikejoule run'")
    add("--test", help="labelled data on which spikejoule then runs the network")
    add("--hidden", type=sizes, default=[128], help="layer sizes, such as 128,64")
    add("--neuron", choices=["if", "lif", "cuba", "llif"], default=LayerConfig.neuron)
    add("--tau-mem", type=float, default=LayerConfig.tau_mem, help="in steps, from 0 to inf")
    add("--tau-syn", type=float, default=LayerConfig.tau_syn)
    add("--learn-tau", action="store_true", help="each neuron learns its own time constants")
    add("--linear-leak", type=float, default=LayerConfig.linear_leak, help="what llif loses a step")
    add("--spiking-output", action="store_true", help="the scores are counts of spikes")
    add("--recurrent", action="store_true")
    add("--max-delay", type=int, default=0, help="each synapse gets a delay of up to so many steps")
    add("--learn-delays", action="store_true")
    add("--chip", default="loihi", help="a preset or chip file, for the energy term and the test")
    add("--energy-weight", type=float, default=0, help="loss for each microjoule that spikes cause")
    add("--epochs", type=int, default=20)
    add("--rate", type=float, default=0.002)
    add("--seed", type=int, default=0)
    given = parser.parse_args()
    if given.out.suffix not in (".nir", ".yaml") or not given.out.parent.is_dir():
        parser.error("OUT must end in .nir or .yaml, in a folder that exists")
    if (given.max_delay > 0 or given.neuron == "llif") and given.out.suffix == ".nir":
        parser.error("NIR has no delay per synapse and no linear leak; write OUT.yaml")
    if given.learn_delays and given.max_delay < 1:
        parser.error("--learn-delays needs --max-delay")
    if not (given.tau_mem >= 0 and given.tau_syn >= 0 and given.max_delay >= 0):
        parser.error("time constants and delays cannot be negative")
    written = {given.out.resolve(), given.out.with_suffix(".npz").resolve()}
    read = filter(None, (given.data, given.test, given.labels, given.chip))
    if any(Path(name.rpartition(":")[0] or name).resolve() in written for name in read):
        parser.error("OUT would replace an input")
    return given


def train(given: argparse.Namespace) -> None:
    prices = spikejoule.chip_data(given.chip).energy_j if given.energy_weight else None
    if prices is not None and not any(prices.values()):
        raise spikejoule.BadInputError(f"--energy-weight: {given.chip} prices no event")
    options = {name: getattr(given, name) for name in INPUT_OPTIONS}
    frames, labels = load(given.data, given.shape, given.steps, labels=given.labels, **options)
    torch.manual_seed(given.seed)
    config = LayerConfig(
        **{field.name: getattr(given, field.name) for field in dataclasses.fields(LayerConfig)}
    )
    network = Network([frames.shape[2], *given.hidden, int(labels.max()) + 1], config)

    def report(epoch: int, loss: float) -> None:
        print(f"epoch {epoch} of {given.epochs}: loss {loss:.3f}", flush=True)

    fit(network, frames, labels, given.epochs, given.rate, prices, given.energy_weight, report)
    save(network, given.shape, given.out)
    print(f"wrote {given.out}, whose dt is 1")
    if given.test:
        print(spikejoule.run(given.out, given.test, given.chip, dt=1, steps=given.steps, **options))


def main() -> None:
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    try:
        train(parse_arguments())
    except spikejoule.Error as error:
        raise SystemExit(f"trainer.py: {error}") from None


if __name__ == "__main__":
    main()
