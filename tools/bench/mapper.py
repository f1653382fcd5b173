"""Measures by full runs what each objective gains, and how long `spikejoule map` takes."""

import argparse
import tempfile
from pathlib import Path

import numpy as np

import harness


def compare(model: list[str], profiled: list[str], tested: list[str], *limits: str) -> None:
    """Maps on one input and runs on another."""
    print("  objective  map s  cores  dynamic uJ   total uJ   bound ms    mesh ms  energy x delay")
    first = None
    with tempfile.TemporaryDirectory() as folder:
        saved = str(Path(folder) / "mapping.json")
        for objective in ("none", "latency", "energy", "cores"):
            options = [*profiled, *limits, "--objective", objective, "--save", saved]
            mapped = harness.measure([harness.LAUNCHER, "map", *model, *options, "--json", "-"])
            run = [*model, *tested, *([] if objective == "none" else ["--mapping", saved])]
            bound = harness.whole_process(run).result
            mesh = harness.whole_process([*run, "--latency", "mesh"]).result
            first = first or bound
            assert bound["mapping"]["fits"]
            assert bound["counts"]["spikes"] == first["counts"]["spikes"]
            micro = 1e6 / bound["samples"]
            products = [r["energy_j"]["total"] * r["latency_s"]["total"] for r in (bound, first)]
            print(
                f"  {objective:9}  {mapped.seconds:5.1f}  {bound['mapping']['cores']:5}"
                f"  {micro * bound['energy_j']['dynamic']:10.1f}"
                f" {micro * bound['energy_j']['total']:10.1f}"
                f" {1e3 * bound['latency_s']['mean']:10.3f} {1e3 * mesh['latency_s']['mean']:10.3f}"
                f"  {products[0] / products[1]:14.3f}"
            )


def map_a_million_neurons() -> None:
    """Times the mapping of three convolutions on 128 x 128 pixels, with 16, 32 and 16 channels."""
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        lines = ["format: 1", "nodes:", "  - {name: in, type: Input, shape: [2, 128, 128]}"]
        for i, (inputs, outputs) in enumerate([(2, 16), (16, 32), (32, 16)]):
            weight = random.normal(0, 0.7 / inputs**0.5, (outputs, inputs, 3, 3))
            np.save(Path(folder) / f"{i}.npy", weight)
            lines.append(f"  - {{name: w{i}, type: Conv2d, weight: {i}.npy, padding: same}}")
            lines.append(f"  - {{name: n{i}, type: DiscreteLIF, tau_mem: 3}}")
        network = Path(folder) / "million.yaml"
        network.write_text("\n".join(lines))
        for objective in ("latency", "energy"):
            options = f"--steps 100 --background 10 --objective {objective} --json -".split()
            mapped = harness.measure([harness.LAUNCHER, "map", str(network), *options])
            found = mapped.result["estimate"]
            print(
                f"  {objective:9}  {mapped.seconds:5.1f} s  {mapped.megabytes:5.0f} MB"
                f"  {found['cores_before']} -> {len(mapped.result['cores'])} cores"
                f"  energy x {found['energy_j'] / found['energy_before_j']:.2f}"
                f"  latency x {found['latency_s'] / found['latency_before_s']:.2f}"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dvs", help="SANA-FE's snn/dvs.yaml")
    parser.add_argument("architecture", help="its arch/loihi.yaml")
    parser.add_argument("cnn", help="cnn_sinabs.nir")
    parser.add_argument("profiled", help="N-MNIST recordings to profile")
    parser.add_argument("tested", help="others to run")
    given = parser.parse_args()
    harness.build()
    print("Gesture network, within 49 cores")
    dvs = [given.dvs, "--chip", given.architecture, "--steps", "1000"]
    compare(dvs, [], [], "--max-cores", "49")
    print("N-MNIST network")
    compare([given.cnn, "--dt", "1", "--steps", "300"], [given.profiled], [given.tested])
    print("1,048,576 neurons")
    map_a_million_neurons()


if __name__ == "__main__":
    main()
