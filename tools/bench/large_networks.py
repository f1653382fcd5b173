"""Writes large random networks, in which a few neurons in a hundred fire at each step."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

WIDTH = 1024
# The bias alone brings a neuron to its threshold, and the weights, of mean 0, only add noise.
NEURONS = "type: DiscreteLIF, tau_mem: 10, threshold: 1000"
BIAS = 100


@dataclass(frozen=True)
class Network:
    file: Path
    neurons: int
    synapses: int


def _write(folder: Path, nodes: list[str], neurons: int, synapses: int) -> Network:
    file = folder / "network.yaml"
    file.write_text("format: 1\nnodes:\n" + "".join(f"  - {{{node}}}\n" for node in nodes))
    return Network(file, neurons, synapses)


def _weights(folder: Path, number: int, *shape: int) -> str:
    values = np.random.default_rng(number).integers(-48, 49, shape, dtype=np.int8)
    np.save(folder / f"{number}.npy", values)
    return f"weight: {number}.npy, bias: {BIAS}"


def matrices(folder: Path, columns: int, depth: int, loop: bool = False) -> Network:
    """Writes parallel chains of matrices that share no weights. `loop` makes each chain a cycle."""
    nodes = [f"name: in, type: Input, shape: [{WIDTH}]"]
    for column in range(columns):
        first, last = column * depth, (column + 1) * depth - 1
        for layer in range(first, last + 1):
            start = f"[in, n{last}]" if loop else "in"
            source = start if layer == first else f"n{layer - 1}"
            weights = _weights(folder, layer, WIDTH, WIDTH)
            nodes.append(f"name: w{layer}, type: Affine, from: {source}, {weights}")
            nodes.append(f"name: n{layer}, {NEURONS}")
    ends = ", ".join(f"n{(column + 1) * depth - 1}" for column in range(columns))
    nodes.append(f"name: out, type: Output, from: [{ends}]")
    neurons = columns * depth * WIDTH
    return _write(folder, nodes, neurons, neurons * WIDTH)


def convolutions(folder: Path, side: int) -> Network:
    """Writes two 3 x 3 convolutions of 128 channels."""
    nodes = [f"name: in, type: Input, shape: [128, {side}, {side}]"]
    for layer in range(2):
        weights = _weights(folder, layer, 128, 128, 3, 3)
        nodes += [
            f"name: w{layer}, type: Conv2d, padding: 1, {weights}",
            f"name: n{layer}, {NEURONS}",
        ]
    return _write(folder, nodes, 2 * 128 * side**2, 2 * 128**2 * (3 * side - 2) ** 2)


def edges(folder: Path, neurons: int, each: int) -> Network:
    """Writes one layer in which every neuron has `each` synapses from random inputs."""
    random = np.random.default_rng(0)
    np.savez(
        folder / "edges.npz",
        source=random.integers(0, neurons, neurons * each, dtype=np.int32),
        target=np.arange(neurons * each, dtype=np.int32) // each,
        weight=random.integers(0, 72, neurons * each, dtype=np.int8),
    )
    lists = ", ".join(f"{name}: edges.npz:{name}" for name in ("source", "target", "weight"))
    nodes = [
        f"name: in, type: Input, shape: [{neurons}]",
        f"name: w, type: Edges, shape: [{neurons}], {lists}",
        f"name: n, {NEURONS}",
    ]
    return _write(folder, nodes, neurons, neurons * each)


def unconnected(folder: Path, neurons: int) -> Network:
    """Writes a layer with one input to each neuron, and a pool that keeps the output short."""
    nodes = [
        f"name: in, type: Input, shape: [1, {neurons // WIDTH}, {WIDTH}]",
        "name: w, type: Scale, scale: 1100",
        f"name: n, {NEURONS}",
        "name: pool, type: SumPool2d, kernel_size: 32",
        f"name: few, {NEURONS}",
    ]
    return _write(folder, nodes, neurons + neurons // 32**2, 2 * neurons)
