"""Replay my camera file: python replay_camera.py [FILE]. Does the chip keep up with the scene?"""

import sys
from pathlib import Path

import spikejoule

ROOT = Path(__file__).resolve().parents[2]
recording = sys.argv[1] if len(sys.argv) > 1 else ROOT / "traces" / "digits" / "2" / "saccades.bin"

result = spikejoule.run(
    ROOT / "models" / "digits.nir",
    recording,
    like="snntorch",
    downsample=(34, 34),
    bin="10ms",
    window="50ms",
    pace="realtime",
)
for window in result.replay.windows[:20]:
    print(f"{window.end_s:6.2f} s  digit {window.prediction}  {1e3 * window.power_w:.2f} mW")
print(f"{result.realtime.missed_deadlines} of {result.steps} deadlines missed")
