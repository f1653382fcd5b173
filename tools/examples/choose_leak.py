"""Choose a leak: the cheapest setting of the demo's network that keeps its best accuracy."""

from pathlib import Path

import spikejoule

ROOT = Path(__file__).resolve().parents[2]

result = spikejoule.sweep(
    ROOT / "models" / "digits.nir",
    ROOT / "traces" / "digits",
    chip="45nm",
    like="snntorch",
    bin="10ms",
    steps=30,
    tau_mem=[0, 2, 8, "inf"],
    mode=["clock", "input"],
)
print(result)
best = min(result.points, key=lambda point: (-point.accuracy, point.energy_j))
print(f"retrain with {best.options}, which took {1e6 * best.energy_j:.1f} uJ an inference")
