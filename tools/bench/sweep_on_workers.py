"""Times a long sweep on one one-thread worker and on two, each from a cold start."""

import argparse
import statistics

import harness


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", help="cnn_sinabs.nir")
    parser.add_argument("recordings", help="nmnist_test100.zip")
    parser.add_argument("--points", type=int, default=480, help="a multiple of 3")
    parser.add_argument("--rounds", type=int, default=1)
    given = parser.parse_args()
    count = given.points // 3
    thresholds = ",".join(f"{0.8 + 0.4 * i / count:.4f}" for i in range(count))
    harness.build()
    sweep = [harness.LAUNCHER, "sweep", given.model, given.recordings, "--dt=1", "--steps=300"]
    sweep += [f"--threshold={thresholds}", "--tau-mem=100,300,inf", "--json=-"]
    seconds: dict[int, list[float]] = {1: [], 2: []}
    results = []
    for _ in range(given.rounds):
        for count, times in seconds.items():
            with harness.workers(count) as cluster:
                done = harness.measure([*sweep, *cluster])
            times.append(done.seconds)
            results.append(done.result)
            print(f"{count} worker(s): {done.seconds:.1f} s", flush=True)
    assert all(result == results[0] for result in results), "the results differ"
    one, two = (statistics.median(times) for times in seconds.values())
    print(f"{len(results[0]['points'])} points: {one:.1f} s and {two:.1f} s, {one / two:.2f} times")


if __name__ == "__main__":
    main()
