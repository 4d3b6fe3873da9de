"""A model in, a Trace out. To see how a simulator works, read `loop.py`."""

from mm1kit.simulation.simulator import replay, simulate
from mm1kit.trace import NetworkTrace

__all__ = ["NetworkTrace", "replay", "simulate"]
