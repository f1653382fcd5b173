"""Builds spikejoule and runs it for a benchmark: as a whole process, or warm in one JVM."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = str(ROOT / "spikejoule")
TEST_CLASS_PATH = ROOT / "target" / "test-class-path"

Json = dict[str, Any]


@dataclass(frozen=True)
class Process:
    """A finished process: its wall time, its peak resident memory and the JSON that it printed."""

    seconds: float
    megabytes: float
    result: Json


def build() -> None:
    subprocess.run([LAUNCHER, "--version"], check=True, stdout=subprocess.DEVNULL)
    goals = ["test-compile", "dependency:build-classpath", f"-Dmdep.outputFile={TEST_CLASS_PATH}"]
    subprocess.run(["mvn", "-B", "-q", *goals], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)


def java(main_class: str, *flags: str) -> list[str]:
    """The command for a class under src/test, with the launcher's collector and vector access."""
    folders = [str(ROOT / "target" / name) for name in ("classes", "test-classes")]
    class_path = os.pathsep.join([*folders, TEST_CLASS_PATH.read_text()])
    vectors = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"
    return ["java", "-XX:+UseSerialGC", "-Xmn32m", vectors, *flags, "-cp", class_path, main_class]


def measure(command: Sequence[str]) -> Process:
    """Runs under GNU time: a child of this process would count this one's memory as its own."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", "-o", usage.name, *command], capture_output=True, text=True
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        return Process(seconds, int(usage.read()) * 1024 / 1e6, json.loads(done.stdout))


def whole_process(arguments: Sequence[str]) -> Process:
    return measure([LAUNCHER, "run", *arguments, "--json", "-"])


@contextmanager
def warm(arguments: Sequence[str], *flags: str, warmups: int = 40) -> Iterator[Callable[[], Json]]:
    """Gives a function that runs the model once more, in a JVM that has it loaded and warm."""
    command = [*java("spikejoule.Repeat", *flags), *arguments]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as jvm:

        def run() -> Json:
            assert jvm.stdin and jvm.stdout
            print(file=jvm.stdin, flush=True)
            result: Json = json.loads(jvm.stdout.readline())
            return result

        for _ in range(warmups):
            run()
        yield run
