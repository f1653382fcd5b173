"""Times deep spiking networks on 32x32 images beside PyTorch, in alternation and on two threads.

Run it with the Python of target/frameworks, which ./test-frameworks sets up. The weights and
images are random, and each image is repeated at every step. Each peer runs as it is usually
written, in batches of 16, and also with its fastest batch size and memory layout. spikejoule's time
includes its ledger.

  vgg     a VGG-9 for 4 steps, in a fresh process, beside plain batched PyTorch
  narrow  the same with 48, 96 and 192 channels, for 10 steps
  sew     SpikingJelly's SEW-ResNet-18 for 4 steps, through Python, beside its own multi-step loop
  growth  the VGG-9 on ten times the images, in a heap of 1 GB
"""

import argparse
import statistics
import tempfile
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch

import harness
import spikejoule
from deep_models import SewResNet, Vgg

THREADS = 2
USUAL_BATCH = 16
BATCH_SIZES = (4, 8, 16, 32, 64)
LAYOUTS = (torch.contiguous_format, torch.channels_last)
# Sums in another order round differently and flip about one spike in 100,000, and later layers
# follow. A layer's total may differ by this share, and by a few spikes where it has hardly any.
TOLERANCE, FEW_SPIKES = 0.01, 5

Peer = Vgg | SewResNet


def run_batches(peer: Peer, images: torch.Tensor, size: int, layout: Any) -> float:
    peer.use(layout)
    batches = [batch.contiguous(memory_format=layout) for batch in images.split(size)]
    start = time.perf_counter()
    for batch in batches:
        peer.run(batch)
    return time.perf_counter() - start


def peer_runs(peer: Peer, images: torch.Tensor) -> Callable[[], tuple[float, float]]:
    """Finds a peer's fastest set-up on some images. Gives a usual and a tuned timed run on all."""
    some = images[: max(BATCH_SIZES)]
    setups = [(size, layout) for size in BATCH_SIZES for layout in LAYOUTS if size <= len(some)]
    size, layout = min(setups, key=lambda one: min(run_batches(peer, some, *one) for _ in "ab"))
    print(f"  the peer is fastest in batches of {size}, {str(layout).removeprefix('torch.')}")
    run = partial(run_batches, peer, images)
    return lambda: (run(USUAL_BATCH, torch.contiguous_format), run(size, layout))


def compare_spikes(peer: Peer, images: torch.Tensor, layers: Sequence[Mapping[str, Any]]) -> None:
    ours = {layer["name"]: layer["spikes"] for layer in layers}
    theirs = peer.spikes(images)
    for name, count in theirs.items():
        if abs(ours[name] - count) > max(TOLERANCE * count, FEW_SPIKES):
            raise SystemExit(f"layer {name}: the peer has {count} spikes, and we have {ours[name]}")
    worst = max(abs(ours[name] - count) / max(count, 1) for name, count in theirs.items())
    print(
        f"  {sum(theirs.values()):,} spikes; no layer differs by more than {worst:.1e} of its own"
    )


def report(theirs: Sequence[tuple[float, float]], ours: Mapping[str, Sequence[float]]) -> None:
    usual, tuned = zip(*theirs, strict=True)
    for name, runs in {"the peer, as usual": usual, "the peer, tuned": tuned, **ours}.items():
        median = statistics.median(runs)
        spread = f"({min(runs):.2f} to {max(runs):.2f})"
        ratios = [f"{statistics.median(peer) / median:5.2f} x" for peer in (usual, tuned)]
        print(f"  {name:36}{median:6.2f} s {spread:18}{ratios[0]} usual {ratios[1]} tuned")


def fresh_process(model: Path, images: torch.Tensor, steps: int) -> Callable[[], harness.Process]:
    data = model.with_name(f"{len(images)}.npy")
    np.save(data, images.numpy())
    options = ["--encode", "direct", "--steps", str(steps), "--dt", "1", "--threads", str(THREADS)]
    return partial(harness.whole_process, [str(model), str(data), *options], "1g")


def host(processes: Sequence[harness.Process], key: str) -> list[float]:
    return [process.result["host"][key] for process in processes]


def describe(processes: Sequence[harness.Process]) -> str:
    load = statistics.median(host(processes, "load_s"))
    whole = statistics.median(process.seconds for process in processes)
    peak = max(process.megabytes for process in processes)
    return f"load_s {load:.2f}, whole process {whole:.2f} s, peak memory {peak:.0f} MB"


def beside_pytorch(
    widths: Sequence[int], steps: int, folder: Path, count: int, rounds: int
) -> None:
    net = Vgg(widths, steps)
    images = net.images(count)
    ours, theirs = fresh_process(net.save(folder), images, steps), peer_runs(net, images)
    times, processes = [], []
    for _ in range(rounds):
        times.append(theirs())
        time.sleep(0.5)  # PyTorch's threads spin for a while after their work.
        processes.append(ours())
    compare_spikes(net, images, processes[0].result["layers"])
    report(times, {"simulate_s of a fresh process": host(processes, "simulate_s")})
    print(f"  {describe(processes)}")


def beside_spikingjelly(folder: Path, count: int, rounds: int) -> None:
    peer = SewResNet()
    images = torch.rand(count, 3, 32, 32)
    theirs = peer_runs(peer, images)
    ours: dict[str, list[float]] = {}

    def call(kind: str) -> Any:
        peer.use(torch.contiguous_format)
        time.sleep(0.5)
        start = time.perf_counter()
        result = spikejoule.run(peer.net, images, forward=peer.play, threads=THREADS)
        ours.setdefault(f"{kind}: whole call", []).append(time.perf_counter() - start)
        ours.setdefault(f"{kind}: simulate_s", []).append(result.host.simulate_s)
        return result

    layers = call("first").layers
    spikejoule.export(peer.net, images, folder / "sew.yaml", forward=peer.play)
    fresh = fresh_process(folder / "sew.yaml", images, peer.STEPS)
    times, processes = [], []
    for _ in range(rounds):
        times.append(theirs())
        call("warm")
        peer.net.fc.bias += 0.01  # The model is read and mapped again, and no spike changes.
        call("warm, new weights")
        processes.append(fresh())
    if any(layer.source == "recorded" for layer in layers):
        raise SystemExit("a layer took its spikes from SpikingJelly, and was not simulated")
    compare_spikes(peer, images, layers)
    report(times, ours | {"exported: simulate_s, fresh": host(processes, "simulate_s")})
    print(f"  exported: {describe(processes)}")


def growth(folder: Path, count: int, rounds: int) -> None:
    net = Vgg((64, 128, 256), 4)
    model = net.save(folder)
    runs = {size: fresh_process(model, net.images(size), 4) for size in (count, 10 * count)}
    done = [{size: run() for size, run in runs.items()} for _ in range(rounds)]
    for size in runs:
        processes = [one[size] for one in done]
        simulate = statistics.median(host(processes, "simulate_s"))
        print(f"  {size:6,} images: simulate_s {simulate:.2f}, {describe(processes)}")


CASES: dict[str, Callable[[Path, int, int], None]] = {
    "vgg": partial(beside_pytorch, (64, 128, 256), 4),
    "narrow": partial(beside_pytorch, (48, 96, 192), 10),
    "sew": beside_spikingjelly,
    "growth": growth,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--case", action="append", choices=CASES, help="by default, all")
    parser.add_argument("--images", type=int, default=512, help="4 or more")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    harness.build_launcher()
    warnings.simplefilter("ignore", spikejoule.RunWarning)
    torch.set_num_threads(THREADS)
    torch.set_grad_enabled(False)
    for name in options.case or CASES:
        print(f"{name}: {options.images:,} images, medians of {options.rounds} rounds")
        with tempfile.TemporaryDirectory() as folder:
            CASES[name](Path(folder), options.images, options.rounds)


if __name__ == "__main__":
    main()
