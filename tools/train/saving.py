"""Writes a trained network as NIR or as a spikejoule network file. Its dt is 1."""

import json
import os
import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import nir
import numpy as np
from numpy.typing import NDArray

from spikejoule._torch.adapters.neurons import MAX_TAU, euler_tau
from spiking import Layer, Network

Nodes = dict[str, tuple[str, dict[str, Any]]]


def _neurons(layer: Layer) -> tuple[str, dict[str, NDArray[Any]]]:
    """Returns a layer's node type and fields. With r = tau, NIR's neurons add their whole input."""
    tau, tau_syn = (
        np.asarray(euler_tau(kept.detach().double().numpy()))
        for kept in (layer.voltage_kept, layer.current_kept)
    )
    ones = np.ones_like(tau)
    if layer.lost:
        return "LinearLeakLIF", {"leak": layer.lost * ones}
    leaky = {"r": tau, "v_leak": 0 * ones}
    if np.any(tau_syn > 1):
        kind, fields = "CubaLI", leaky | {"tau_mem": tau, "tau_syn": tau_syn, "w_in": tau_syn}
    elif np.any(tau < MAX_TAU / 2):
        kind, fields = "LI", leaky | {"tau": tau}
    else:
        kind, fields = "I", {"r": ones}
    return (kind + "F", fields | {"v_threshold": ones}) if layer.spiking else (kind, fields)


def _graph(network: Network) -> tuple[Nodes, list[tuple[str, str]]]:
    nodes: Nodes = {"flat": ("Flatten", {})}
    chain, loops = ["input", "flat"], []
    for number, layer in enumerate(network.layers, 1):
        name = f"hidden{number}" if number < len(network.layers) else "scores"
        synapses = {"weight": layer.synapses.weight.detach().numpy()}
        if layer.synapses.longest > 0:
            synapses["delay"] = layer.synapses.delay.detach().round().numpy()
        nodes[f"{name}_in"] = "Linear", synapses
        nodes[name] = _neurons(layer)
        chain += [f"{name}_in", name]
        if layer.loop is not None:
            nodes[f"{name}_loop"] = "Linear", {"weight": layer.loop.detach().numpy()}
            loops += [(name, f"{name}_loop"), (f"{name}_loop", name)]
    return nodes, [*pairwise([*chain, "output"]), *loops]


def save(network: Network, shape: Sequence[int], path: Path) -> None:
    """Writes NIR if the name ends in .nir. Otherwise writes YAML, with an .npz file beside it."""
    save_graph(*_graph(network), shape, path)


def save_graph(
    nodes: Nodes, edges: list[tuple[str, str]], shape: Sequence[int], path: Path
) -> None:
    """Writes any graph as `save` does. Its edges must run from "input" to "output"."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        write = _write_nir if path.suffix == ".nir" else _write_yaml
        write(nodes, edges, list(shape), Path(folder) / path.name)
        for file in sorted(Path(folder).iterdir()):
            os.replace(file, path.with_name(file.name))


def _write_nir(nodes: Nodes, edges: list[tuple[str, str]], shape: list[int], path: Path) -> None:
    made = {name: getattr(nir, kind)(**fields) for name, (kind, fields) in nodes.items() if fields}
    made["input"] = nir.Input(np.array(shape))
    made["flat"] = nir.Flatten(np.array(shape), start_dim=0)
    made["output"] = nir.Output(np.array(nodes["scores"][1]["r"].shape))
    nir.write(path, nir.NIRGraph(made, edges))


def _write_yaml(nodes: Nodes, edges: list[tuple[str, str]], shape: list[int], path: Path) -> None:
    archive = path.with_suffix(".npz")
    arrays: dict[str, NDArray[Any]] = {}
    listed: list[dict[str, Any]] = [{"name": "input", "type": "Input", "shape": shape}]
    for name, (kind, fields) in {**nodes, "output": ("Output", {})}.items():
        own_arrays = {key: value for key, value in fields.items() if isinstance(value, np.ndarray)}
        arrays |= {f"{name}.{key}": value for key, value in own_arrays.items()}
        sources = [source for source, target in edges if target == name]
        places = {key: f"{archive.name}:{name}.{key}" for key in own_arrays}
        listed.append({"name": name, "type": kind, "from": sources} | fields | places)
    np.savez(archive, allow_pickle=False, **arrays)
    path.write_text("format: 1\nnodes:\n" + "".join(f"  - {json.dumps(n)}\n" for n in listed))
