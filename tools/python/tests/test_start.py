"""Tests what lets the installed wheel start quickly: its class archive and its pages of help."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from spikejoule import _archive, _java

COMMAND = str(Path(sys.executable).with_name("spikejoule"))


def call(*arguments, **variables):
    return subprocess.check_output([COMMAND, *arguments], env=os.environ | variables, text=True)


@pytest.fixture
def started(monkeypatch):
    """The commands that would have made an archive."""
    commands = []
    monkeypatch.setattr(_archive, "_start", lambda command, env: commands.append(command))
    return commands


def flags(cache, version="17"):
    return _archive.flags(["java"], version, _java.JAR, {"XDG_CACHE_HOME": str(cache)})


def test_makes_an_archive_that_the_next_start_uses(tmp_path):
    call("--version", XDG_CACHE_HOME=str(tmp_path))
    deadline = time.monotonic() + 300
    while not list(tmp_path.glob("spikejoule/*.jsa")):
        assert time.monotonic() < deadline
        time.sleep(0.1)

    log = call("demo", XDG_CACHE_HOME=str(tmp_path), JAVA_OPTS="-Xlog:class+load")

    assert "spikejoule.run.Runner source: shared objects file" in log


def test_makes_one_archive_for_each_java(tmp_path, started):
    assert flags(tmp_path) == flags(tmp_path) == []
    [[*_, archive]] = started
    Path(archive).touch()

    assert flags(tmp_path) == [f"-XX:SharedArchiveFile={archive}"]
    assert flags(tmp_path, "21") == [] and len(started) == 2


def test_keeps_the_three_newest_archives(tmp_path, started):
    for version in range(5):
        flags(tmp_path, str(version))
        Path(started[-1][-1]).touch()
        os.utime(started[-1][-1], (version, version))

    assert set(map(str, tmp_path.glob("*/*.jsa"))) == {command[-1] for command in started[2:]}


def test_goes_without_an_archive_where_it_cannot_write(tmp_path, started):
    (tmp_path / "file").touch()

    assert flags(tmp_path / "file") == started == []


@pytest.mark.parametrize("colour", ["true", "false"])
def test_prints_the_stored_help_as_it_would_lay_it_out(colour):
    asked = {"JAVA_OPTS": f"-Dpicocli.ansi={colour}"}

    assert call("run", "--help", **asked) == call("run", "model", "--help", **asked)
