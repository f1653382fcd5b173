"""Builds spikejoule and runs it for a benchmark: as a whole process, or warm in one JVM."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
LAUNCHER = str(ROOT / "spikejoule")
TEST_CLASS_PATH = ROOT / "target" / "test-class-path"

# For live_bytes: the collector would otherwise leave some garbage in place, and count it.
FULL_GC_ENV = os.environ | {"JAVA_OPTS": "-XX:MarkSweepDeadRatio=0"}

Json = dict[str, Any]


@dataclass(frozen=True)
class Process:
    """A finished process: its wall time, its peak resident memory and the JSON that it printed."""

    seconds: float
    megabytes: float
    result: Json


def build_launcher() -> None:
    subprocess.run([LAUNCHER, "--version"], check=True, stdout=subprocess.DEVNULL)


def build() -> None:
    """Also builds the classes under src/test."""
    build_launcher()
    goals = ["test-compile", "dependency:build-classpath", f"-Dmdep.outputFile={TEST_CLASS_PATH}"]
    subprocess.run(["mvn", "-B", "-q", *goals], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)


def java(main_class: str, *flags: str) -> list[str]:
    """The command for a class under src/test, with the launcher's collector and vector access."""
    folders = [str(ROOT / "target" / name) for name in ("classes", "test-classes")]
    class_path = os.pathsep.join([*folders, TEST_CLASS_PATH.read_text()])
    vectors = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"
    return ["java", "-XX:+UseSerialGC", "-Xmn32m", vectors, *flags, "-cp", class_path, main_class]


def measure(command: Sequence[str], heap: str | None = None) -> Process:
    """Runs a command under GNU time. A direct child would count our memory as its own."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", "-o", usage.name, *command],
            capture_output=True,
            text=True,
            env=with_heap(heap),
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        return Process(seconds, int(usage.read()) * 1024 / 1e6, json.loads(done.stdout))


def whole_process(arguments: Sequence[str], heap: str | None = None) -> Process:
    """Measures one `spikejoule run` in a new JVM."""
    return measure([LAUNCHER, "run", *arguments, "--json", "-"], heap)


def read_in_small_heap(kind: str, file: Path, events: int) -> None:
    """Measures `trace info` in a 256 MB heap, on a file that must hold this many events."""
    done = measure([LAUNCHER, "trace", "info", str(file), "--json", "-"], "256m")
    assert done.result["events"] == events
    print(
        f"trace info, 256 MB heap, {kind}: {events:,} events ({file.stat().st_size / 1e9:.1f} GB)"
        f" in {done.seconds:.1f} s, {done.megabytes:.0f} MB resident",
        flush=True,
    )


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


@contextmanager
def decoder(file: Path, *flags: str) -> Iterator[Callable[[str], tuple[int, float]]]:
    """Gives a function that decodes a recording again in one JVM: its events, and the seconds."""
    command = [*java("spikejoule.trace.RepeatDecoding", *flags), str(file)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as jvm:

        def decode(request: str) -> tuple[int, float]:
            assert jvm.stdin and jvm.stdout
            print(request, file=jvm.stdin, flush=True)
            events, seconds, _ = jvm.stdout.readline().split()
            return int(events), float(seconds)

        yield decode


def timed(decode: Callable[[], int]) -> tuple[int, float]:
    start = time.perf_counter()
    return decode(), time.perf_counter() - start


def compare_decoders(
    decoders: Mapping[str, Callable[[], tuple[int, float]]], rounds: int, warmups: int
) -> None:
    """Runs the decoders in alternation, and prints each one's rate."""
    runs = [{name: run() for name, run in decoders.items()} for _ in range(warmups + rounds)]
    print(f"{'':24}{'events':>12}  million events a second: median (range)")
    for name in decoders:
        rates = [run[name][0] / run[name][1] / 1e6 for run in runs[warmups:]]
        spread = f"({min(rates):.1f} to {max(rates):.1f})"
        print(f"{name:24}{runs[0][name][0]:12,}  {statistics.median(rates):5.1f} {spread}")


def live_bytes(pid: int) -> int:
    """Returns the bytes that a JVM's heap holds after a full collection."""
    total = subprocess.check_output(["jcmd", str(pid), "GC.class_histogram"], text=True)
    return int(total.split()[-1])


def with_heap(heap: str | None) -> dict[str, str]:
    return os.environ | ({"JAVA_OPTS": f"-Xmx{heap}"} if heap else {})


@contextmanager
def workers(count: int, heap: str | None = None) -> Iterator[list[str]]:
    """Starts one-thread workers on loopback, and gives the options that use them."""
    with ExitStack() as stack:
        first: list[str] = []
        for _ in range(count):
            command = [LAUNCHER, "worker", "--listen", "127.0.0.1:0", "--threads", "1"]
            log = stack.enter_context(tempfile.NamedTemporaryFile("r"))
            worker = subprocess.Popen(
                [*command, *(f"--join={address}" for address in first)],
                stdout=subprocess.PIPE,
                stderr=log,
                env=with_heap(heap),
            )
            stack.enter_context(worker)
            stack.callback(worker.terminate)
            assert worker.stdout and worker.stdout.readline() == b"ready\n"
            first = first or [Path(log.name).read_text().split()[1].rstrip(":")]
        yield ["--cluster", *first]


def without_host(result: Json) -> Json:
    """Returns a result without its `host` section, whose times vary from run to run."""
    return {key: value for key, value in result.items() if key != "host"}
