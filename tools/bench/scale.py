"""Measures large networks in one process, and split over workers too small to hold them alone."""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import harness
import large_networks
from large_networks import Network

INPUT = ["--background", "50"]
STEPS = 100


def run(network: Network, steps: int = STEPS) -> list[str]:
    return [str(network.file), *INPUT, "--steps", str(steps)]


def heap_in_mid_run(arguments: list[str]) -> int:
    """Starts a long run, and returns its live heap five seconds after it begins to step."""
    command = [harness.LAUNCHER, "run", *arguments]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, env=harness.FULL_GC_ENV
    ) as process:
        try:
            assert process.stderr and any(line.startswith("steps") for line in process.stderr)
            time.sleep(5)
            return harness.live_bytes(process.pid)
        finally:
            process.terminate()


def run_alone(name: str, network: Network) -> harness.Json:
    done = harness.whole_process(run(network))
    result, host = done.result, done.result["host"]
    heap = heap_in_mid_run(run(network, 10**6))
    print(
        f"{name}: {network.neurons:,} neurons, {network.synapses:,} synapses,"
        f" {result['mapping']['cores']:,} cores\n"
        f"  load {host['load_s']:.1f} s, simulate {host['simulate_s']:.1f} s,"
        f" {result['counts']['synaptic_ops']:,} operations,"
        f" {result['counts']['spikes'] / STEPS / network.neurons:.1%} fire in a step\n"
        f"  heap {heap / 1e6:,.0f} MB: {heap / network.neurons:,.0f} B a neuron,"
        f" or {heap / network.synapses:.2f} B a synapse; peak resident {done.megabytes:,.0f} MB",
        flush=True,
    )
    return result


def loopback_bytes() -> int:
    """Returns the bytes that Linux has sent over loopback, including all headers."""
    return int(Path("/sys/class/net/lo/statistics/tx_bytes").read_text())


def run_on_workers(
    name: str, network: Network, expected: harness.Json, count: int, heap: str
) -> None:
    command = [harness.LAUNCHER, "run", *run(network)]
    refused = subprocess.run(command, env=harness.with_heap(heap), capture_output=True, text=True)
    assert refused.returncode == 2, "one such heap holds it"
    print(f"{name}, alone: {refused.stderr.strip().split(': ', 2)[2]}", flush=True)
    with harness.workers(count, heap) as cluster:
        sent_bytes = [loopback_bytes()]
        runs = []
        for steps in (STEPS, 6 * STEPS):
            runs.append(harness.whole_process([*run(network, steps), *cluster], heap))
            sent_bytes.append(loopback_bytes())
        command_heap = heap_in_mid_run([*run(network, 10**6), *cluster])
    short, long = runs
    assert harness.without_host(short.result) == harness.without_host(expected), (
        "the results differ"
    )
    # Both runs send the same files, so their difference is the steps alone.
    traffic = (sent_bytes[2] - sent_bytes[1]) - (sent_bytes[1] - sent_bytes[0])
    spikes = long.result["counts"]["spikes"] - short.result["counts"]["spikes"]
    print(
        f"  on {count} workers of {heap}: the same JSON in {short.seconds:.0f} s\n"
        f"  {traffic / (5 * STEPS) / 1e3:,.1f} kB a step, {traffic / spikes:.2f} B a spike;"
        f" the command's heap {command_heap / 1e6:,.0f} MB,"
        f" {command_heap / network.neurons:,.0f} B a neuron",
        flush=True,
    )


# Each with the workers and the heap to split it over, if any.
CASES: dict[str, tuple[Callable[[Path], Network], tuple[int, str] | None]] = {
    "neurons": (lambda folder: large_networks.unconnected(folder, 1 << 22), None),
    "convolutions": (lambda folder: large_networks.convolutions(folder, 64), None),
    "edges": (lambda folder: large_networks.edges(folder, 1 << 16, 64), None),
    "loop": (lambda folder: large_networks.matrices(folder, 1, 128, loop=True), (3, "320m")),
    "matrices": (lambda folder: large_networks.matrices(folder, 64, 16), (3, "2200m")),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    names = parser.parse_args().cases
    harness.build()
    for name in names:
        write, spread = CASES[name]
        with tempfile.TemporaryDirectory() as folder:
            network = write(Path(folder))
            result = run_alone(name, network)
            if spread:
                run_on_workers(name, network, result, *spread)


if __name__ == "__main__":
    main()
