"""Times short commands in a new process, beside the first release, by launcher and bare jar."""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import harness

RELEASE = "237a103"


def unpack_release(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=harness.ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def timed(command: Sequence[str]) -> tuple[float, list[float]]:
    """Returns the seconds, and each layer's spikes if the command prints a result."""
    start = time.perf_counter()
    out = subprocess.run(command, capture_output=True, check=True).stdout
    seconds = time.perf_counter() - start
    layers = json.loads(out)["layers"] if "--json" in command else []
    return seconds, [layer["spikes"] for layer in layers]


def compare(name: str, arguments: Sequence[str], release: Path, rounds: int) -> None:
    for way in ("launcher", "bare jar"):
        starts = [
            [str(root / "spikejoule")]
            if way == "launcher"
            else ["java", "-jar", str(root / "target" / "spikejoule.jar")]
            for root in (harness.ROOT, release)
        ]
        pairs = [[timed([*start, *arguments]) for start in starts] for _ in range(rounds)]
        assert all(ours[1] == theirs[1] for ours, theirs in pairs), "the spikes differ"
        now, then = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
        print(f"| {name} | {way} | {now:.2f} s | {then:.2f} s | {then / now:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="a model and recordings, for event mode")
    parser.add_argument("--release", type=Path, help=f"a checkout of {RELEASE} to use")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()

    result = ["--threads", "2", "--json", "-"]
    cases = {"`--version`": ["--version"], "`--help`": ["--help"], "`demo`": ["demo", *result]}
    if options.files:
        cases["event mode"] = ["run", *options.files, "--dt", "1", "--mode", "event", *result]
    with tempfile.TemporaryDirectory() as folder:
        release = options.release.absolute() if options.release else unpack_release(Path(folder))
        for root in (harness.ROOT, release):
            timed([str(root / "spikejoule"), "--version"])  # The launcher builds on first use.
        print(f"| Command | From | Now | {RELEASE} | Ratio |\n|---|---|---|---|---|")
        for name, arguments in cases.items():
            compare(name, arguments, release, options.rounds)


if __name__ == "__main__":
    main()
