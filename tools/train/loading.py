"""Loads training data as frames. spikejoule bins them, so a later run sees the same input."""

import json
import math
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor

import spikejoule


def load(data: str, shape: Sequence[int], steps: int, **options: Any) -> tuple[Tensor, Tensor]:
    """Returns any labelled input of `spikejoule run` as [sample, step, input], and the classes."""
    with tempfile.TemporaryDirectory() as folder:
        # A layer that forgets everything and never fires shows its input as its voltage.
        identity = {"name": "seen", "type": "DiscreteLIF", "tau_mem": 0, "threshold": 1e30}
        nodes = [{"name": "input", "type": "Input", "shape": list(shape)}, identity]
        network, probe = Path(folder) / "mirror.yaml", Path(folder) / "seen.npz"
        network.write_text(json.dumps({"format": 1, "nodes": nodes}))
        result = spikejoule.run(
            network, data, "seneca", steps=steps, readout="last", probe={"seen": probe}, **options
        )
        frames = np.load(probe)["voltage"].astype(np.float32).reshape(-1, steps, math.prod(shape))
    names = [sample.label for sample in result.per_sample]
    if None in names:
        raise spikejoule.BadInputError(f"{data}: every sample needs a label")
    if all(name.isdecimal() for name in names):
        classes = np.array(names, int)
    else:
        classes = np.unique(names, return_inverse=True)[1]
    return torch.from_numpy(frames), torch.from_numpy(classes)
