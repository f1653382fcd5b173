"""Times a warm call on snnTorch's tutorial networks beside their own test loops.

Run it with the Python of target/frameworks, which ./test-frameworks sets up. The weights are
random, and scaled so that every layer fires. Arguments choose networks by a part of their names.
"""

import statistics
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import snntorch as snn
import torch
from snntorch import utils
from torch import nn

import spikejoule

SAMPLES, BATCH, ROUNDS = 1000, 128, 5
# The JVM compiles for some seconds, so rounds are timed only after this long.
WARM_SECONDS = 15


@dataclass(frozen=True)
class Work:
    net: Any
    play: Callable[[Any, Any], Any]
    data: Any
    time_first: bool = False


def leaky(beta: float) -> Any:
    return snn.Leaky(beta, init_hidden=True)


def images() -> Any:
    """Like MNIST: a fifth of the pixels are lit."""
    return torch.rand(SAMPLES, 1, 28, 28) * (torch.rand(SAMPLES, 1, 28, 28) < 0.2)


def repeated(steps: int) -> Callable[[Any, Any], Any]:
    def play(net: Any, x: Any) -> Any:
        utils.reset(net)
        return torch.stack([net(x) for _ in range(steps)])

    return play


def tutorial_5(*between: Any) -> Work:
    hidden = nn.Linear(784, 1000), *between, leaky(0.95)
    net = nn.Sequential(nn.Flatten(), *hidden, nn.Linear(1000, 10), leaky(0.95))
    return Work(net, repeated(25), images())


def tutorial_6() -> Work:
    net = nn.Sequential(
        *(nn.Conv2d(1, 12, 5), nn.MaxPool2d(2), leaky(0.5)),
        *(nn.Conv2d(12, 64, 5), nn.MaxPool2d(2), leaky(0.5)),
        *(nn.Flatten(), nn.Linear(64 * 4 * 4, 10), leaky(0.5)),
    )
    return Work(net, repeated(50), images())


def tutorial_7() -> Work:
    net = nn.Sequential(
        *(nn.Conv2d(2, 12, 5), leaky(0.5), nn.MaxPool2d(2)),
        *(nn.Conv2d(12, 32, 5), leaky(0.5), nn.MaxPool2d(2)),
        *(nn.Flatten(), nn.Linear(32 * 5 * 5, 10), leaky(0.5)),
    )

    def play(net: Any, x: Any) -> Any:
        utils.reset(net)
        return torch.stack([net(frame) for frame in x])

    # As many events as an N-MNIST recording has, about 4,000, in 30 frames.
    return Work(net, play, (torch.rand(30, SAMPLES, 2, 34, 34) < 0.06).float(), time_first=True)


WORKS: dict[str, Callable[[], Work]] = {
    "tutorial 5": tutorial_5,
    "tutorial 7": tutorial_7,
    "tutorial 6 (max-pooled currents)": tutorial_6,
    "tutorial 5 with tanh on its currents": lambda: tutorial_5(nn.Tanh()),
}


def measure(name: str, work: Work) -> None:
    for part in work.net.modules():
        if isinstance(part, nn.Linear | nn.Conv2d):
            part.weight.data *= 3
    labels = torch.randint(10, (SAMPLES,)).split(BATCH)
    parts = [part.contiguous() for part in work.data.split(BATCH, int(work.time_first))]
    batches = list(zip(parts, labels, strict=True))
    theirs, ours = [], []
    warm_at, timed = time.perf_counter() + WARM_SECONDS, 0
    while timed < ROUNDS:
        timed += time.perf_counter() > warm_at
        start = time.perf_counter()
        with torch.no_grad():
            right = sum(
                int((work.play(work.net, x).sum(0).argmax(1) == y).sum()) for x, y in batches
            )
        middle = time.perf_counter()
        result = spikejoule.run(work.net, batches, forward=work.play, time_first=work.time_first)
        theirs.append(middle - start)
        ours.append(time.perf_counter() - middle)
    own, call = (statistics.median(times[-ROUNDS:]) for times in (theirs, ours))
    is_recorded = any(layer.source == "recorded" for layer in result.layers)
    print(
        f"{name}: snnTorch {own:.2f} s, spikejoule {call:.2f} s ({call / own:.2f} times as long, of"
        f" which {result.host.simulate_s:.2f} s simulating); {result.counts.spikes:,} spikes,"
        f" {'some' if is_recorded else 'none'} recorded; {right} and"
        f" {round(result.accuracy * SAMPLES)} right"
    )


def main() -> None:
    warnings.simplefilter("ignore", spikejoule.RunWarning)
    torch.set_num_threads(2)
    for name, make in WORKS.items():
        if not sys.argv[1:] or any(part in name for part in sys.argv[1:]):
            torch.manual_seed(0)
            measure(name, make())


if __name__ == "__main__":
    main()
