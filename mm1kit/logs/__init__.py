"""Real queues: read a log into a Trace, and ask whether M/M/c describes it."""

from mm1kit.logs.fitting.analysis import fit
from mm1kit.logs.fitting.findings import Fit
from mm1kit.logs.reading.reader import read_log
from mm1kit.logs.reading.remarks import LogError, LogWarning

__all__ = ["Fit", "LogError", "LogWarning", "fit", "read_log"]
