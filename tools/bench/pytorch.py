"""Times a convolutional IF network on N-MNIST in spikejoule, snnTorch and plain batched PyTorch.

All three get the same weights, two threads and a warm start, and must give equal spikes. The peers
get their frames ready in memory and their fastest batch size and memory layout. spikejoule's time
includes unzipping and binning the recordings, and its ledger.
"""

import argparse
import statistics
import time
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

import nir
import numpy as np
import snntorch as snn
import torch

import harness

STEPS = 300
BIN_US = 1000
THREADS = 2
ROUNDS = 11

# A linear stage, and the threshold of the IF neurons after it.
Layer = tuple[Any, float]


def read_frames(archive: str) -> torch.Tensor:
    """Counts as [step, sample, polarity, y, x], binned as tonic's ToFrame does."""
    with zipfile.ZipFile(archive) as files:
        names = sorted(name for name in files.namelist() if name.endswith(".bin"))
        frames = np.zeros((STEPS, len(names), 2, 34, 34), np.float32)
        for sample, name in enumerate(names):
            x, y, high, middle, low = np.frombuffer(files.read(name), np.uint8).reshape(-1, 5).T
            t = (high & 127).astype(np.int64) << 16 | middle.astype(np.int64) << 8 | low
            step = (t - t[0]) // BIN_US
            kept = step < min(STEPS, step[-1])
            np.add.at(frames, (step[kept], sample, high[kept] >> 7, y[kept], x[kept]), 1)
    return torch.from_numpy(frames)


def read_layers(model: str) -> list[Layer]:
    graph = nir.read(model, type_check=False)
    following = dict(graph.edges)
    layers, stage, name = [], torch.nn.Sequential(), following["input"]
    while name != "output":
        node = graph.nodes[name]
        if isinstance(node, nir.IF):
            layers.append((stage, float(node.v_threshold.flat[0])))
            stage = torch.nn.Sequential()
        else:
            stage.append(module_of(node))
        name = following[name]
    return layers


def module_of(node: Any) -> Any:
    if isinstance(node, nir.Flatten):
        return torch.nn.Flatten()
    if isinstance(node, nir.SumPool2d):
        return torch.nn.AvgPool2d(node.kernel_size.tolist(), divisor_override=1)
    assert not node.bias.any()
    outputs, inputs, *kernel = node.weight.shape
    if isinstance(node, nir.Conv2d):
        geometry = [[int(n) for n in pair] for pair in (node.stride, node.padding)]
        module = torch.nn.Conv2d(inputs, outputs, kernel, *geometry, bias=False)
    else:
        module = torch.nn.Linear(inputs, outputs, bias=False)
    module.weight.data = torch.from_numpy(node.weight)
    return module


def plain(layers: list[Layer], batches: list[list[torch.Tensor]], count: bool) -> list[int]:
    totals = [0] * len(layers)
    for batch in batches:
        voltages: dict[int, torch.Tensor] = {}
        for x in batch:
            for i, (stage, threshold) in enumerate(layers):
                v = voltages[i] = voltages[i].add_(stage(x)) if i in voltages else stage(x)
                x = torch.gt(v, threshold, out=torch.empty_like(v))
                v.addcmul_(v, x, value=-1)
                totals[i] += int(x.sum()) if count else 0
    return totals


def snntorch(layers: list[Layer], batches: list[list[torch.Tensor]], count: bool) -> list[int]:
    totals = [0] * len(layers)
    for batch in batches:
        neurons = [snn.Leaky(1.0, threshold, reset_mechanism="zero") for _, threshold in layers]
        for x in batch:
            for i, (stage, _) in enumerate(layers):
                x, _ = neurons[i](stage(x))
                totals[i] += int(x.sum()) if count else 0
    return totals


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def tuned(
    peer: Callable[..., list[int]], layers: list[Layer], frames: torch.Tensor, spikes: list[int]
) -> tuple[str, Callable[[], object]]:
    """Finds a peer's fastest set-up. Its spikes are checked in a separate, untimed run."""
    setups = {}
    for size in (25, 50, 100):
        for layout in (torch.contiguous_format, torch.channels_last):
            batches = [
                [step.contiguous(memory_format=layout) for step in batch]
                for batch in frames.split(size, dim=1)
            ]
            name = f"{peer.__name__}, batch {size}, {str(layout).removeprefix('torch.')}"
            setups[name] = partial(peer, layers, batches)
    best = min(setups, key=lambda name: min(seconds(partial(setups[name], False)) for _ in "ab"))
    if (theirs := setups[best](True)) != spikes:
        raise SystemExit(f"{best} gives {theirs} spikes, and spikejoule {spikes}")
    return best, partial(setups[best], False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="cnn_sinabs.nir from the NIR repository's paper/02_cnn")
    parser.add_argument("recordings", help="a zip of N-MNIST .bin files")
    options = parser.parse_args()
    arguments = [options.model, options.recordings, "--dt", "1", "--bin", f"{BIN_US}us"]
    arguments += ["--steps", str(STEPS), "--threads", str(THREADS)]

    harness.build()
    cold = [harness.whole_process(arguments) for _ in range(5)]
    spikes = [layer["spikes"] for layer in cold[0].result["layers"]]
    torch.set_num_threads(THREADS)
    torch.set_grad_enabled(False)
    layers, frames = read_layers(options.model), read_frames(options.recordings)
    peers = dict(tuned(peer, layers, frames, spikes) for peer in (plain, snntorch))

    times: dict[str, list[float]] = {name: [] for name in ["spikejoule", *peers]}
    with harness.warm(arguments) as run:
        for _ in range(ROUNDS):
            time.sleep(0.5)  # PyTorch's threads spin for a while after their work.
            times["spikejoule"].append(run()["host"]["simulate_s"])
            for name, work in peers.items():
                times[name].append(seconds(work))

    print(f"equal spikes per layer: {spikes}; warm, median of {ROUNDS} alternating rounds")
    ours = statistics.median(times["spikejoule"])
    for name, runs in times.items():
        median = statistics.median(runs)
        print(f"  {name:42} {median:6.3f} s ({min(runs):.3f} to {max(runs):.3f})", end="")
        print(f" {median / ours:5.1f} x")
    wall = statistics.median(process.seconds for process in cold)
    peak = max(process.megabytes for process in cold)
    print(f"spikejoule's whole process, JVM start included: {wall:.2f} s, {peak:.0f} MB")


if __name__ == "__main__":
    main()
