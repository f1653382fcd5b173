"""Checks for leaks of heap, threads and open files over a thousand fresh loads in one JVM."""

import json
import subprocess
import tempfile
from pathlib import Path

import harness

RUNS = 1000


def main() -> None:
    harness.build()
    files = [str(harness.ROOT / name) for name in ("models/digits.nir", "traces/digits")]
    serve = [harness.LAUNCHER, "serve"]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            serve, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=harness.FULL_GC_ENV
        ) as jvm,
    ):
        assert jvm.stdin and jvm.stdout
        for run in range(1, RUNS + 1):
            options = f"--like snntorch --bin 10ms --steps 30 --seed {run}".split()
            call = ["run", *files, *options, "--json", f"{folder}/{run}.json"]
            print(json.dumps(call), file=jvm.stdin, flush=True)
            answer = json.loads(jvm.stdout.readline())
            assert answer["status"] == 0, answer["err"]
            if run in (100, RUNS // 2, RUNS):
                heap = harness.live_bytes(jvm.pid)
                threads, opened = (
                    len(list(Path(f"/proc/{jvm.pid}/{part}").iterdir())) for part in ("task", "fd")
                )
                print(f"after {run:5}: {heap / 1e6:.2f} MB, {threads} threads, {opened} files")


if __name__ == "__main__":
    main()
