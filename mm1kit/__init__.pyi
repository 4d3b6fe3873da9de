# What editors and type checkers read, since __init__.py loads these names only on first use.

from mm1kit import plots, widgets
from mm1kit.comparison import compare
from mm1kit.distributions import Deterministic, Empirical, Exponential, Gamma
from mm1kit.estimate import Estimate, batch_means
from mm1kit.exercises import Feedback, exercise, progress
from mm1kit.logs import LogError, LogWarning, fit, read_log
from mm1kit.models import (
    GG1,
    MG1,
    MM1,
    BirthDeath,
    Jackson,
    MMc,
    UnstableQueueError,
    fewest_servers,
    lowest_service_rate,
)
from mm1kit.simulation import replay, simulate
from mm1kit.trace import NetworkTrace, Trace

__all__ = [
    "BirthDeath",
    "Deterministic",
    "Empirical",
    "Estimate",
    "Exponential",
    "Feedback",
    "GG1",
    "Gamma",
    "Jackson",
    "LogError",
    "LogWarning",
    "MG1",
    "MM1",
    "MMc",
    "NetworkTrace",
    "Trace",
    "UnstableQueueError",
    "batch_means",
    "compare",
    "exercise",
    "fewest_servers",
    "fit",
    "lowest_service_rate",
    "plots",
    "progress",
    "read_log",
    "replay",
    "simulate",
    "widgets",
]
