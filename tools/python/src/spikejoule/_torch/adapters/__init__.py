"""One adapter for each framework. None of them imports a framework that the user has not."""

from spikejoule._torch.adapters.base import Adapter


def loaded() -> list[Adapter]:
    """Returns the adapters of the frameworks that have been imported."""
    return []
