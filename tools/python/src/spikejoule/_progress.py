"""A progress bar on standard error, for calls that last."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# A call that ends sooner shows nothing.
QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.2
WIDTH = 30


class Progress:
    """With `shown` None, the bar is shown in a terminal or a notebook."""

    def __init__(self, shown: bool | None) -> None:
        is_watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._shown = is_watched if shown is None else shown
        self._next = time.monotonic() + (0 if shown else QUIET_SECONDS)
        self._width = 0

    def update(self, stage: str, done: int, total: int | None) -> None:
        if self._shown and time.monotonic() >= self._next:
            self._next = time.monotonic() + REDRAW_SECONDS
            line = f"{stage} {done:,}"
            if total:
                bar = "#" * (WIDTH * min(done, total) // total)
                line = f"{stage} [{bar:<{WIDTH}}] {done:,} of {total:,}"
            print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(line)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    @contextmanager
    def following(self, counter: Path, total: int | None) -> Iterator[None]:
        """Shows the number of samples that the jar writes to a file, if `total` is known."""
        if total is None or not self._shown:
            yield
            return
        ended = threading.Event()

        def follow() -> None:
            while not ended.wait(REDRAW_SECONDS):
                with suppress(OSError, ValueError):
                    self.update("simulating", int(counter.read_text()), total)

        thread = threading.Thread(target=follow, daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()
            self.clear()
