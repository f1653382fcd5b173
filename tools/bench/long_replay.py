"""Replays generated recordings of up to 500 million events through the demo's network in 256 MB."""

import os
import tempfile
from pathlib import Path

import numpy as np

import harness

EVENTS_PER_SECOND = 1_000_000
SECONDS = (50, 150, 500)


def generate(file: Path, seconds: int) -> None:
    """EVT 2.0 from a 340x340 sensor: a time-high word, then an event in each of 64 microseconds."""
    random = np.random.default_rng(0)
    blocks = EVENTS_PER_SECOND // 64
    with file.open("wb") as out:
        out.write(b"% evt 2.0\n% geometry 340x340\n% end\n")
        for second in range(seconds):
            x, y = (random.integers(0, 60, (blocks, 64)) + second * step % 280 for step in (7, 13))
            words = np.empty((blocks, 65), "<u4")
            words[:, 0] = 8 << 28 | second * blocks + np.arange(blocks)
            on = random.integers(0, 2, (blocks, 64))
            words[:, 1:] = on << 28 | np.arange(64) << 22 | x << 11 | y
            out.write(words.tobytes())


def main() -> None:
    harness.build()
    os.environ["JAVA_OPTS"] = "-Xmx256m"
    model = str(harness.ROOT / "models" / "digits.nir")
    options = ["--like", "snntorch", "--downsample", "10", "--include-incomplete", "--window", "1s"]
    print("      events  process s  ns an event  peak MB")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "long.raw")
        for seconds in SECONDS:
            generate(file, seconds)
            run = harness.whole_process([model, str(file), *options, "--pace", "realtime"])
            events = run.result["counts"]["input_spikes"]
            if events != seconds * EVENTS_PER_SECOND:
                raise SystemExit(f"{events} events were replayed, of {seconds * EVENTS_PER_SECOND}")
            each = 1e9 * run.seconds / events
            print(f"{events:12,} {run.seconds:10.1f} {each:12.1f} {run.megabytes:8.0f}")


if __name__ == "__main__":
    main()
