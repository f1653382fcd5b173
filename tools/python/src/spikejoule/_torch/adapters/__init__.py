"""One adapter for each framework. None of them imports a framework that the user has not."""

import sys

from spikejoule._torch.adapters.base import Adapter
from spikejoule._torch.adapters.norse import Norse
from spikejoule._torch.adapters.rockpool import Rockpool
from spikejoule._torch.adapters.sinabs import Sinabs
from spikejoule._torch.adapters.slayer import Slayer
from spikejoule._torch.adapters.snntorch import SnnTorch
from spikejoule._torch.adapters.spikingjelly import SpikingJelly, SpikingJellyReadOut

_BY_PACKAGE: dict[str, list[Adapter]] = {
    "snntorch": [SnnTorch()],
    "spikingjelly": [SpikingJelly(), SpikingJellyReadOut()],
    "norse": [Norse()],
    "sinabs": [Sinabs()],
    "rockpool": [Rockpool()],
    "lava.lib.dl.slayer": [Slayer()],
}


def loaded() -> list[Adapter]:
    """Returns the adapters of the frameworks that have been imported."""
    return [
        adapter
        for package, adapters in _BY_PACKAGE.items()
        if sys.modules.get(package) is not None
        for adapter in adapters
    ]
