"""Regenerates the table in docs/validation.md: our figures beside a real Loihi's and SANA-FE's."""

import argparse
import csv
import re
import statistics
from pathlib import Path

import harness

PAGE = harness.ROOT / "docs" / "validation.md"
HEADER = [
    "| Steps | Measured uJ | Ours | Error | SANA-FE's error | Measured us | Ours | Error | SANA-FE's error |",  # noqa: E501
    "|---|---|---|---|---|---|---|---|---|",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds quartz_mnist.csv and quartz_t*.yaml.gz")
    folder = parser.parse_args().folder

    lines, errors = list(HEADER), []
    for row in csv.DictReader((folder / "quartz_mnist.csv").read_text().splitlines()):
        network, steps = folder / f"quartz_t{row['t_max']}.yaml.gz", row["steps_per_sample"]
        arguments = [str(network), "--steps", steps, "--latency", "mesh"]
        result = harness.whole_process(arguments).result
        cells, own = [steps], []
        for measured, ours, theirs in (
            (row["measured_core_dynamic_uj_per_sample"], result["energy_j"]["dynamic"], "peer_uj"),
            (row["measured_us_per_sample"], result["latency_s"]["total"], "peer_detailed_us"),
        ):
            both = [100 * (x / float(measured) - 1) for x in (1e6 * ours, float(row[theirs]))]
            cells += [f"{float(measured):.1f}", f"{1e6 * ours:.1f}", *(f"{e:+.1f} %" for e in both)]
            own += both
        errors.append(own)
        lines.append(f"| {' | '.join(cells)} |")
    means = [f"{statistics.mean(map(abs, column)):.1f} %" for column in zip(*errors, strict=True)]
    lines.append("| mean size | | | {} | {} | | | {} | {} |".format(*means))

    table = "\n".join(lines) + "\n"
    page, found = re.subn(r"^\| Steps \|.*\n(\|.*\n)*", table, PAGE.read_text(), flags=re.MULTILINE)
    if found != 1:
        raise SystemExit(f"{PAGE} should hold one table that begins with a Steps column")
    PAGE.write_text(page)
    print(table, end="")


if __name__ == "__main__":
    main()
