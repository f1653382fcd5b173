"""Puts the jar into the package. Maven builds it, unless SPIKEJOULE_JAR names one."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

JAR = "src/spikejoule/spikejoule.jar"


class JarHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (Path(self.root) / JAR).exists():
            return  # A source distribution has it already.
        jar = os.environ.get("SPIKEJOULE_JAR") or build(Path(self.root).parents[1])
        build_data["force_include"][jar] = JAR


def build(checkout: Path) -> str:
    maven = shutil.which("mvn")
    if maven is None:
        raise RuntimeError(
            "building spikejoule needs Maven and a JDK (17 or later);"
            " on Debian: apt-get install default-jdk-headless maven"
        )
    options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip"]
    subprocess.run([maven, *options, "package"], cwd=checkout, check=True)
    return str(checkout / "target" / "spikejoule.jar")
