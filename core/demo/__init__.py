"""A simulated plant, for trying Fiabo without a file. None of it is real data."""

from core.demo.simulation import simulate_plant

__all__ = ["simulate_plant"]
