"""Times any `spikejoule run`, warm, with the vector kernels and with the plain ones."""

import statistics
import sys

import harness


def main() -> None:
    if len(sys.argv) < 2:
        raise SystemExit("usage: vectors.py MODEL [INPUT...] [OPTION...]")
    harness.build()
    results = []
    for vectors in ("true", "false"):
        flag = f"-Dspikejoule.simd={vectors}"
        with harness.warm(sys.argv[1:], flag, warmups=6) as run:
            runs = [run() for _ in range(5)]
        seconds = statistics.median(result.pop("host")["simulate_s"] for result in runs)
        print(f"{flag}: {seconds:.3f} s")
        results.append(runs[0])
    if results[0] != results[1]:
        raise SystemExit("the two results differ")


if __name__ == "__main__":
    main()
