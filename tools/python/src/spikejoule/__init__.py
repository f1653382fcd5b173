"""Estimates a spiking network's cost on a neuromorphic chip. The names here are the public API."""

from importlib.metadata import version

from spikejoule._api import chip_data, compare, export, read_events, run, study, sweep
from spikejoule._errors import BadInputError, Error, RunWarning
from spikejoule._result import Record, Result

__version__ = version("spikejoule")
__all__ = [
    "BadInputError",
    "Error",
    "Record",
    "Result",
    "RunWarning",
    "chip_data",
    "compare",
    "export",
    "read_events",
    "run",
    "study",
    "sweep",
]
