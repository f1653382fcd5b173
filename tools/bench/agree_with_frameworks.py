"""Runs tools/torch_tests against the real frameworks, which it installs in their own venv."""

import subprocess
import sys
import venv
from pathlib import Path

import harness

FOLDER = harness.ROOT / "target" / "frameworks"
# Norse 1.1 does not import under PyTorch 2.16, which has no torch.jit.script.
PACKAGES = (
    "torch==2.8.0 torchvision==0.23.0 torchaudio==2.8.0 snntorch==1.0.0 norse==1.1.0 sinabs==3.1.3"
    " neurobench==2.3.0 tonic==1.7.0 pandas pytest"
)
# sinabs asks for nir 1.0.4, with which snnTorch cannot export, and works with this one too.
NIR_PACKAGES = "nir==1.0.8 nirtorch==2.6"


def main() -> None:
    python = str(FOLDER / "bin" / "python")
    install = [python, "-m", "pip", "install", "--quiet"]
    if not (FOLDER / "installed").exists():
        venv.create(FOLDER, with_pip=True)
        subprocess.run([*install, *PACKAGES.split()], check=True)
        subprocess.run([*install, "--no-deps", *NIR_PACKAGES.split()], check=True)
        (FOLDER / "installed").touch()
    tools = Path(__file__).resolve().parents[1]
    subprocess.run([*install, "--no-deps", "--force-reinstall", tools / "python"], check=True)
    tests = [python, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(tools / "torch_tests")]
    sys.exit(subprocess.call([*tests, *sys.argv[1:]]))


if __name__ == "__main__":
    main()
