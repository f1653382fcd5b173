"""Runs all calls in one JVM, over pipes. It ends when its input closes, as at Python's exit."""

import atexit
import json
import os
import re
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress

from spikejoule import _java
from spikejoule._errors import BadInputError, Error

BAD_INPUT = 2


def _escape_bytes(argument: str) -> str:
    """Writes the bytes of a name that Python could not decode as the jar does."""
    return argument.encode(errors="surrogateescape").decode(errors="backslashreplace")


class Server:
    """A `spikejoule serve` process, started on first use. Calls from several threads take turns."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - It lasts as long as this object.

    def call(self, arguments: Sequence[str]) -> str:
        """Runs a command, and returns what it printed."""
        with self._lock:
            try:
                line = self._exchange(
                    json.dumps(list(map(_escape_bytes, arguments))).encode() + b"\n"
                )
            except BaseException:
                self.stop()  # After an interrupt, the next answer would belong to this call.
                raise
        answer = json.loads(line)
        if answer["status"] == 0:
            return str(answer["out"])
        message = re.sub(r"(?s)^.*?spikejoule: |\nSee 'spikejoule .*", "", answer["err"]).strip()
        raise (BadInputError if answer["status"] == BAD_INPUT else Error)(message)

    def start(self) -> None:
        """Lets the JVM start while the caller prepares a command."""
        with self._lock:
            self._start_if_needed()

    def _start_if_needed(self) -> None:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            # In a process group of its own, Ctrl-C at a prompt does not reach it.
            self._process = subprocess.Popen(
                [*_java.command(), "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                start_new_session=True,
                env=_java.environment(),
            )

    def _exchange(self, request: bytes) -> bytes:
        self._start_if_needed()
        assert self._process and self._process.stdin and self._process.stdout
        with suppress(BrokenPipeError):
            self._process.stdin.write(request)
            self._process.stdin.flush()
        line: bytes
        for line in self._process.stdout:
            if line.startswith(b"{"):
                return line
            os.write(self._log.fileno(), line)  # Printed by the JVM itself or by a Java agent.
        self._log.seek(0)
        log_tail = self._log.read()[-2000:].decode(errors="replace").strip()
        raise Error(f"Java ended without an answer. {log_tail}")

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with suppress(BrokenPipeError), process:
                process.terminate()

    def reset_after_fork(self) -> None:
        """Makes a forked child start its own JVM, and not keep its parent's JVM alive."""
        self._lock = threading.Lock()
        process, self._process = self._process, None
        if process is not None and process.stdin:
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), process.stdin.fileno())


SERVER = Server()
atexit.register(SERVER.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=SERVER.reset_after_fork)
