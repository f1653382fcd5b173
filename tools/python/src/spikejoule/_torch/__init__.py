"""Builds a network from a live PyTorch module. Only this package imports PyTorch."""
