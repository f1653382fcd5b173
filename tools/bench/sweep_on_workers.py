"""Times a sweep on one one-thread worker and on two: just after they start, and again once warm."""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor

import harness


def sweep(given: argparse.Namespace, points: int) -> list[str]:
    count = points // 3
    thresholds = ",".join(f"{0.8 + 0.4 * i / count:.4f}" for i in range(count))
    options = f"--dt=1 --steps=300 --threshold={thresholds} --tau-mem=100,300,inf --json=-"
    return [harness.LAUNCHER, "sweep", given.model, given.recordings, *options.split()]


def two_process_speedup(given: argparse.Namespace) -> float:
    """Returns what this machine gains from a second warm process, with no cluster between them."""
    run = [given.model, given.recordings, "--dt", "1", "--steps", "300", "--threads", "1"]
    gains = []
    with (
        harness.warm(run, warmups=12) as first,
        harness.warm(run, warmups=12) as second,
        ThreadPoolExecutor(2) as pool,
    ):
        for _ in range(15):
            alone = first()["host"]["simulate_s"]
            together = [pool.submit(first), pool.submit(second)]
            gains.append(sum(alone / each.result()["host"]["simulate_s"] for each in together))
    return float(statistics.median(gains))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="cnn_sinabs.nir")
    parser.add_argument("recordings", help="nmnist_test100.zip")
    parser.add_argument("--cold", type=int, default=60, help="points, a multiple of 3")
    parser.add_argument("--warm", type=int, default=180, help="the same")
    given = parser.parse_args()
    harness.build()
    print(
        f"two separate processes do {two_process_speedup(given):.2f} times the work of one",
        flush=True,
    )
    runs = []
    for count in (1, 2):
        with harness.workers(count) as cluster:
            sizes = (given.cold, given.warm)
            runs.append([harness.measure([*sweep(given, points), *cluster]) for points in sizes])
    for state, one, two in zip(("cold", "warm"), *runs, strict=True):
        assert one.result == two.result, "the results differ"
        print(
            f"{state}, {len(one.result['points'])} points: {one.seconds:.1f} s on one worker,"
            f" {two.seconds:.1f} s on two, {one.seconds / two.seconds:.2f} times"
        )


if __name__ == "__main__":
    main()
