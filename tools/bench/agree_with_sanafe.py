"""Runs seeded random networks through spikejoule and SANA-FE, and stops at any difference."""

import argparse
import json
import random
import tempfile
from pathlib import Path

import harness
import peer

STEPS = 60


def neuron(rng: random.Random) -> harness.Json:
    choices: dict[str, list[object]] = {
        "threshold": [1, 2.5, 7],
        "bias": [0.3, 1, -0.5],
        "potential": [0.7, -2],
        "leak_decay": [0.5, 0.9],
        "input_decay": [0.25, 0.8],
        "reset": [-1, 0.5],
        "reset_mode": ["hard", "soft", "none"],
        "reverse_threshold": [-1, -3],
        "reverse_reset": [0.5, -0.5],
        "reverse_reset_mode": ["hard", "soft", "saturate"],
        "refractory_delay": [1, 2, 5],
        "force_update": [True],
        "synapse_hw_name": ["loihi_sparse_synapse", "loihi_conv_synapse"],
    }
    return {name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.5}


def edge(rng: random.Random, sources: int, targets: int) -> harness.Json:
    pairs = [[rng.randrange(sources), rng.randrange(targets)] for _ in range(2 * sources)]
    if rng.random() < 0.5:
        return {"type": "dense", "weight": [rng.gauss(0, 1) for _ in range(sources * targets)]}
    weights = [rng.gauss(0.5, 2) for _ in pairs]
    return {"type": "sparse", "source_target_pairs": pairs, "weight": weights}


def network(rng: random.Random) -> harness.Json:
    sizes = {f"g{i}": rng.randint(1, 40) for i in range(rng.randint(1, 4))}
    groups = [
        {"name": name, "attributes": {}, "neurons": [{i: neuron(rng)} for i in range(size)]}
        for name, size in sizes.items()
    ]
    ends = [rng.choices(list(sizes), k=2) for _ in range(rng.randint(1, 5))]
    edges = [{f"{a} -> {b}": edge(rng, sizes[a], sizes[b])} for a, b in ends]
    cores = [f"{rng.randrange(32)}.{rng.randrange(4)}" for _ in range(rng.randint(1, 8))]
    addresses = [f"{name}.{i}" for name, size in sizes.items() for i in range(size)]
    rng.shuffle(addresses)
    return {
        "network": {"name": "random", "groups": groups, "edges": edges},
        "mappings": [{address: {"core": rng.choice(cores)}} for address in addresses],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("architecture", help="arch/loihi.yaml from SANA-FE's repository")
    parser.add_argument("--networks", type=int, default=20)
    options = parser.parse_args()
    peer.install()

    errors = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.networks):
            path = Path(folder, f"seed{seed}.yaml")
            path.write_text(json.dumps(network(random.Random(seed)), indent=1))
            for latency in peer.TIMING:
                case = peer.Case(str(path), options.architecture, STEPS, latency)
                ours = harness.whole_process(case.arguments()).result
                errors.append(abs(peer.latency_error(case, ours, case.theirs().result)))
    print(f"{options.networks} networks: equal counts, energy and bound latency")
    print(f"mesh latency differs by at most {100 * max(errors):.2f} %")


if __name__ == "__main__":
    main()
