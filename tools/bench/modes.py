"""Times warm simulation in clock and in input mode, at rising input rates."""

import statistics
import tempfile
from pathlib import Path

import numpy as np

import harness

INPUTS = 1000
FAN_OUT = 200
STEPS = 2000
HERTZ = (0.01, 0.1, 1, 10, 100)


def write_network(folder: Path, neuron: str) -> str:
    """Each input reaches its own stretch of one large layer, which feeds one neuron."""
    targets = np.arange(INPUTS * FAN_OUT)
    ends = {"source": targets // FAN_OUT, "target": targets, "sink": 0 * targets}
    np.savez(folder / "edges.npz", allow_pickle=False, weight=np.full(targets.size, 0.3), **ends)
    network = folder / "network.yaml"
    network.write_text(f"""format: 1
nodes:
  - {{name: in, type: Input, shape: [{INPUTS}]}}
  - {{name: up, type: Edges, source: edges.npz:source, target: edges.npz:target,
     weight: edges.npz:weight, shape: [{targets.size}]}}
  - {{name: layer, {neuron}}}
  - {{name: down, type: Edges, source: edges.npz:target, target: edges.npz:sink,
     weight: edges.npz:weight, shape: [1]}}
  - {{name: out, type: DiscreteIF}}
""")
    return str(network)


def main() -> None:
    harness.build()
    print("neuron  visited     clock     input")
    neurons = {"IF": "type: DiscreteIF", "LIF": "type: DiscreteLIF, tau_mem: 2"}
    with tempfile.TemporaryDirectory() as folder:
        for name, neuron in neurons.items():
            network = write_network(Path(folder), neuron)
            for hertz in HERTZ:
                options = f"--chip 45nm --steps {STEPS} --background {hertz} --mode".split()
                seconds, visits = [], []
                for mode in ("clock", "input"):
                    with harness.warm([network, *options, mode], warmups=6) as run:
                        results = [run() for _ in range(5)]
                    seconds.append(statistics.median(r["host"]["simulate_s"] for r in results))
                    visits.append(results[0]["counts"]["neuron_visits"])
                share = 100 * visits[1] / visits[0]
                print(f"{name:6} {share:6.3f} % {seconds[0]:7.3f} s {seconds[1]:7.3f} s")


if __name__ == "__main__":
    main()
