"""Measures what a repeated call from Python adds to the simulation's time. Needs our package."""

import statistics
import time
import warnings
from collections.abc import Callable

import snntorch as snn
import torch
from torch import nn

import harness
import spikejoule


def show(name: str, call: Callable[[], spikejoule.Result]) -> None:
    added = []
    for _ in range(12):
        start = time.perf_counter()
        result = call()
        added.append(1e3 * (time.perf_counter() - start - result.host.simulate_s))
    later = statistics.median(added[2:])
    print(f"{name}: first {added[0]:.0f} ms, second {added[1]:.0f} ms, later {later:.0f} ms")


def main() -> None:
    warnings.simplefilter("ignore", spikejoule.RunWarning)
    files = harness.ROOT / "models" / "digits.nir", harness.ROOT / "traces" / "digits"
    show("files", lambda: spikejoule.run(*files, like="snntorch", bin="10ms", steps=30))

    first, last = (snn.Leaky(0.9, init_hidden=True) for _ in range(2))
    net = nn.Sequential(nn.Linear(784, 100), first, nn.Linear(100, 10), last)
    spikes = torch.rand(32, 25, 784) < 0.2
    show("a module", lambda: spikejoule.run(net, spikes))

    def trained() -> spikejoule.Result:
        net[0].weight.data *= 1.01
        return spikejoule.run(net, spikes)

    show("a module with new weights", trained)


if __name__ == "__main__":
    main()
