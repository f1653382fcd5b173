"""Times warm EVT 3.0 decoding in spikejoule, evt3, expelliarmus and faery, in alternation."""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import evt3
import expelliarmus
import faery
import numpy as np

import harness

ROUNDS = 15
TIME_HIGH = 8


def lengthen(source: Path, target: Path, copies: int) -> None:
    """Repeats a real recording's words, each copy later than the one before."""
    data = source.read_bytes()
    start = 0
    while data[start : start + 2] == b"% ":
        start = data.index(b"\n", start) + 1
    words = np.frombuffer(data, "<u2", (len(data) - start) // 2, start)
    high = words >> 12 == TIME_HIGH
    ticks = words[high].astype(np.int64) - int(words[high][0])
    with target.open("wb") as file:
        file.write(data[:start])
        for copy in range(copies):
            shifted = words.copy()
            shifted[high] = TIME_HIGH << 12 | (ticks + copy * (ticks.max() + 1)) & 0xFFF
            file.write(shifted.tobytes())


def timed(decode: Callable[[], int]) -> tuple[int, float]:
    start = time.perf_counter()
    return decode(), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recording", type=Path, help="an EVT 3.0 file")
    parser.add_argument("--copies", type=int, default=100)
    arguments = parser.parse_args()
    harness.build()
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "long.raw"))
        lengthen(arguments.recording, Path(file), arguments.copies)
        command = [*harness.java("spikejoule.trace.RepeatDecoding", "-Xmn1g"), file]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as jvm:

            def ours(request: str) -> tuple[int, float]:
                assert jvm.stdin and jvm.stdout
                print(request, file=jvm.stdin, flush=True)
                events, seconds, _ = jvm.stdout.readline().split()
                return int(events), float(seconds)

            def wizard() -> expelliarmus.Wizard:
                return expelliarmus.Wizard("evt3", file, chunk_size=1 << 16)

            peers: dict[str, Callable[[], int]] = {
                "evt3, batches": lambda: sum(map(len, evt3.decode_file_batches(file))),
                "evt3, whole": lambda: len(evt3.decode_file(file)),
                "expelliarmus, batches": lambda: sum(map(len, wizard().read_chunk())),
                "expelliarmus, whole": lambda: len(wizard().read()),
                "faery, batches": lambda: sum(map(len, faery.events_stream_from_file(file))),
            }
            decoders: dict[str, Callable[[], tuple[int, float]]] = {
                "spikejoule, batches": partial(ours, "stream"),
                "spikejoule, whole": partial(ours, "keep"),
                **{name: partial(timed, decode) for name, decode in peers.items()},
            }
            runs = [{name: run() for name, run in decoders.items()} for _ in range(3 + ROUNDS)][3:]
    print(f"{'':24}{'events':>12}  million events a second: median (range)")
    for name in decoders:
        rates = [run[name][0] / run[name][1] / 1e6 for run in runs]
        spread = f"({min(rates):.0f} to {max(rates):.0f})"
        print(f"{name:24}{runs[0][name][0]:12,}  {statistics.median(rates):5.0f} {spread}")


if __name__ == "__main__":
    main()
