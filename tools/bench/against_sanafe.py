"""Times spikejoule and SANA-FE on one network, then on a series that scales each way in turn."""

import argparse
import json
import statistics
import tempfile
from pathlib import Path

import harness
import peer

ROUNDS = 5
CHANNELS = 8
NEURONS_PER_CORE = 1024


def compare(name: str, case: peer.Case, warmups: int) -> None:
    theirs = case.theirs()
    cold = [harness.whole_process(case.arguments()) for _ in range(3)]
    error = peer.latency_error(case, cold[0].result, theirs.result)
    with harness.warm(case.arguments(), warmups=warmups) as run:
        warm = statistics.median(run()["host"]["simulate_s"] for _ in range(ROUNDS))
    pairs = [
        (statistics.median(process.seconds for process in cold), theirs.seconds, 2),
        (warm, theirs.result["simulate_s"], 3),
        (max(process.megabytes for process in cold), theirs.megabytes, 0),
    ]
    cells = [f"{our:.{n}f} / {their:.{n}f} = {their / our:.1f}x" for our, their, n in pairs]
    print(f"| {name} | {case.threads} | {' | '.join(cells)} | {100 * error:+.2f} % |", flush=True)


def write_network(path: Path, rows: int, period: int) -> None:
    """An image whose pixels fire every `period` steps, out of phase, into a convolution."""
    pixels, targets = (rows + 2) * 34, rows * 32 * CHANNELS
    image = {
        "name": "image",
        "attributes": {"bias": 1, "threshold": period - 0.5},
        "neurons": [{i: {"potential": i * 7 % period}} for i in range(pixels)],
    }
    maps = {"name": "maps", "attributes": {"threshold": 40}, "neurons": [{f"0..{targets - 1}": {}}]}
    edge = {
        "type": "conv2d",
        **{"input_width": 34, "input_height": rows + 2, "input_channels": 1},
        **{"kernel_width": 3, "kernel_height": 3, "kernel_count": CHANNELS},
        **{"stride_width": 1, "stride_height": 1},
        "weight": [i * 5 % 7 - 2 for i in range(9 * CHANNELS)],
    }
    slices = [
        f"{group}.{first}..{min(first + NEURONS_PER_CORE, size) - 1}"
        for group, size in (("image", pixels), ("maps", targets))
        for first in range(0, size, NEURONS_PER_CORE)
    ]
    network = {"name": "scaling", "groups": [image, maps], "edges": [{"image -> maps": edge}]}
    mappings = [{own: {"core": f"{core // 4}.{core % 4}"}} for core, own in enumerate(slices)]
    path.write_text(json.dumps({"network": network, "mappings": mappings}, indent=1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", help="such as snn/dvs.yaml from SANA-FE's repository")
    parser.add_argument("architecture", help="its arch/loihi.yaml")
    options = parser.parse_args()
    harness.build()
    peer.install()

    print(
        "Each cell is spikejoule / SANA-FE = their ratio. Counts and energy are equal throughout."
    )
    print("| Case | Threads | Whole process, s | Simulation, s | Peak MB | Latency differs |")
    print("|---|---|---|---|---|---|")
    for latency in peer.TIMING:
        case = peer.Case(options.network, options.architecture, 1000, latency)
        compare(f"{Path(options.network).name}, `{latency}`", case, warmups=10)

    series = {
        "base": (32, 100, 300),
        "10 x neurons": (320, 100, 300),
        "10 x activity": (32, 10, 300),
        "10 x steps": (32, 100, 3000),
    }
    with tempfile.TemporaryDirectory() as folder:
        network = Path(folder, "scaling.yaml")
        for name, (rows, period, steps) in series.items():
            write_network(network, rows, period)
            for threads in (1, 2):
                case = peer.Case(str(network), options.architecture, steps, threads=threads)
                compare(name, case, warmups=10)


if __name__ == "__main__":
    main()
