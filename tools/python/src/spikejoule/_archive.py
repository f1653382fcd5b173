"""Keeps an archive of the jar's classes in the user's cache, from which Java starts sooner."""

import hashlib
import os
import shutil
import subprocess
import time
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

# Each takes about 50 MB. Several environments may share the cache.
MOST_ARCHIVES = 3
RETRY_SECONDS = 24 * 3600


def flags(java: Sequence[str], version: str, jar: Path, env: Mapping[str, str]) -> list[str]:
    """Returns the flag for this Java's archive, or else starts to make one for the next time."""
    with suppress(OSError, RuntimeError):  # There may be no home, or no right to write in it.
        status = jar.stat()
        key = ascii([java, version, str(jar), status.st_size, status.st_mtime_ns])
        folder = Path(env.get("XDG_CACHE_HOME") or Path.home() / ".cache", "spikejoule")
        archive = folder.absolute() / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.jsa"
        if os.pathsep in str(archive):
            return []  # Java would take it for a list of files.
        if archive.exists():
            return [f"-XX:SharedArchiveFile={archive}"]
        _claim(archive)
        _start([*java, "-cp", str(jar), "spikejoule.cli.ClassArchive", str(archive)], env)
    return []


def _claim(archive: Path) -> None:
    """Makes room for an archive. Raises an OSError if another process has tried it lately."""
    archive.parent.mkdir(parents=True, exist_ok=True)
    for claim in archive.parent.glob("*.tried"):
        if claim.stat().st_mtime < time.time() - RETRY_SECONDS:
            claim.unlink()
    archive.with_suffix(".tried").touch(exist_ok=False)
    newest_first = sorted(archive.parent.glob("*.jsa"), key=os.path.getmtime, reverse=True)
    for old in newest_first[MOST_ARCHIVES - 1 :]:
        with suppress(OSError):  # Windows keeps a file that is in use.
            old.unlink()


def _start(command: Sequence[str], env: Mapping[str, str]) -> None:
    """Starts a process of low priority, which may outlive this one."""
    nice = ["nice", "-n", "19"] if shutil.which("nice") else []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResourceWarning)  # Nobody waits for it.
        subprocess.Popen(
            [*nice, *command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=env,
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
