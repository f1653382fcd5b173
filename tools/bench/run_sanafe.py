"""Runs SANA-FE once and prints JSON. peer.py installs the sanafe package in its own venv."""

import json
import os
import sys
import time

import sanafe


def main() -> None:
    network, architecture, steps, threads, timing = sys.argv[1:]
    out = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # It prints its progress to standard output.

    start = time.perf_counter()
    chip_file = sanafe.load_arch(architecture)
    chip = sanafe.SpikingChip(chip_file)
    chip.load(sanafe.load_net(network, chip_file))
    load_s = time.perf_counter() - start

    start = time.perf_counter()
    result = chip.sim(int(steps), timing_model=timing, processing_threads=int(threads))
    with out:
        json.dump(result | {"load_s": load_s, "simulate_s": time.perf_counter() - start}, out)


if __name__ == "__main__":
    main()
