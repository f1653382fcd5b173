"""Runs the manual's example for each framework."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "python.md").read_text()
SECTION = PAGE.partition("## An example for each framework")[2].partition("\n## ")[0]
START = re.search(r"(?s)```python\n(.*?)```", SECTION)[1]
EXAMPLES = dict(re.findall(r"(?s)### ([^\n]*)\n\n```python\n(.*?)```", SECTION))


@pytest.mark.parametrize(
    "name", ["snnTorch", "SpikingJelly", "Norse", "sinabs", "Rockpool", "Lava-DL", "No framework"]
)
def test_example(name):
    names = {}
    exec(START + EXAMPLES[name], names)
    result = names["result"]

    assert (result.samples, result.steps) == (16, 16 * 20)
    assert result.counts.spikes > 0 and result.accuracy is not None
    assert {layer.source for layer in result.layers} == {
        "recorded" if name == "No framework" else "simulated"
    }
