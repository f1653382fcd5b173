import sys
from unittest.mock import MagicMock

import pytest
import torch

# The real samna tries to install a package over the network, and only a board needs it.
sys.modules["samna"] = None
sys.modules["samnagui"] = MagicMock()
if not hasattr(torch.jit, "script"):  # Norse 1.1 needs it, and PyTorch 2.16 has none.
    torch.jit.script = lambda function: function


@pytest.fixture(autouse=True)
def seeded():
    torch.manual_seed(0)


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::spikejoule.RunWarning")
