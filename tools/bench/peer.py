"""Runs spikejoule and SANA-FE on the same files, and checks that they agree."""

import math
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import harness

# SANA-FE is GPL, so it gets an environment of its own and is only ever run as a separate program.
ENVIRONMENT = harness.ROOT / "target" / "sanafe"
REQUIREMENT = "sanafe==2.2.9"
TIMING = {"bound": "simple", "mesh": "detailed"}
COUNTS = {
    "spikes": "neurons_fired",
    "neuron_updates": "neurons_updated",
    "messages": "packets_sent",
    "synaptic_ops": "spikes",
}


@dataclass(frozen=True)
class Case:
    """One network, chip and set of options that both simulators run."""

    network: str
    architecture: str
    steps: int
    latency: str = "bound"
    threads: int = 2

    def arguments(self) -> list[str]:
        options = f"--steps {self.steps} --latency {self.latency} --threads {self.threads}"
        return [self.network, "--chip", self.architecture, *options.split()]

    def theirs(self) -> harness.Process:
        script = Path(__file__).with_name("run_sanafe.py")
        program = [ENVIRONMENT / "bin" / "python", script, self.network, self.architecture]
        numbers = [self.steps, self.threads, TIMING[self.latency]]
        return harness.measure([str(word) for word in [*program, *numbers]])


def install() -> None:
    subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    if subprocess.run([ENVIRONMENT / "bin" / "pip", "install", "-q", REQUIREMENT]).returncode:
        raise SystemExit(f"{REQUIREMENT} could not be installed, so there is nothing to compare")


def latency_error(case: Case, ours: harness.Json, theirs: harness.Json) -> float:
    """Exits unless counts, energy and bound latency are equal. Returns the latency's error."""
    pairs = {name: (ours["counts"][name], theirs[key]) for name, key in COUNTS.items()}
    pairs["energy"] = (ours["energy_j"]["dynamic"], theirs["energy"]["total"])
    if case.latency == "bound":
        pairs["latency"] = (ours["latency_s"]["total"], theirs["sim_time"])
    for name, (our, their) in pairs.items():
        if not math.isclose(our, their, rel_tol=1e-10):
            raise SystemExit(f"{case}: {name} is {our} here and {their} in SANA-FE")
    return float(ours["latency_s"]["total"] / theirs["sim_time"] - 1)
