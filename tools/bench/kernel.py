"""Times the dense-row kernel under JMH, and a plain C loop. It needs a C compiler."""

import json
import subprocess
import tempfile
from pathlib import Path

import harness


def main() -> None:
    harness.build()
    with tempfile.TemporaryDirectory() as folder:
        report, program = Path(folder, "jmh.json"), Path(folder, "dense_rows")
        jmh = [*harness.java("org.openjdk.jmh.Main"), "DenseRow", "-rf", "json", "-rff", report]
        subprocess.run(list(map(str, jmh)), check=True, stdout=subprocess.DEVNULL)
        ours = json.loads(report.read_text())[0]["primaryMetric"]
        source = Path(__file__).with_name("dense_rows.c")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        plain = float(subprocess.check_output([program], text=True).split()[0])
    print("10^9 synaptic operations a second, one thread")
    print(f"  spikejoule  {ours['score'] / 1e9:5.1f} +- {ours['scoreError'] / 1e9:.1f}")
    print(f"  plain C     {plain / 1e9:5.1f}")


if __name__ == "__main__":
    main()
