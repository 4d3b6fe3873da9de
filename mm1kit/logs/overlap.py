"""How many servers a log shows at work."""

import math

import numpy as np

from mm1kit.logs.arrays import Whole
from mm1kit.support.checks import Array
from mm1kit.trace.timeline import Stays

# An overlap or a lull this short is one customer replacing another.
HANDOVER = 0.1  # of a mean service
MOST_TYPOS = 2  # this many odd rows may be typos
NEARLY_ALL = 0.9  # of the overlap: if so few rows cause this much, they need checking


def slack(start: Array, departure: Array, tick: float) -> float:
    """The longest overlap or lull that rounding and a handover could explain."""
    return tick + HANDOVER * float(np.nanmean(departure - start))


def busy_at(moments: Array, start: Array, departure: Array) -> Whole:
    """How many services are under way at each moment."""
    real = departure > start
    return Stays(np.sort(start[real]), np.sort(departure[real])).count_at(moments)


class Overlap:
    """How many were surely in service `together`, at the `moments` when a service began."""

    def __init__(self, start: Array, departure: Array, tick: float) -> None:
        timed = not np.isnan(departure - start).all()
        self.start = start
        self.until = departure - (slack(start, departure, tick) if timed else 0)
        self.moments, self.together = _counted(start, self.until)

    @property
    def most(self) -> int:
        """The most served at once, leaving out what a typo or two would explain."""
        typos = min(MOST_TYPOS, len(self.together) // 10)
        return int(np.sort(self.together)[-1 - typos]) if len(self.together) else 1

    def first(self, servers: float) -> list[int]:
        """The rows in service when more than `servers` first are; none if that never happens."""
        crowded = self.moments[self.together > servers]
        if not len(crowded):
            return []
        return np.flatnonzero((self.start <= crowded[0]) & (crowded[0] < self.until)).tolist()

    def suspects(self, servers: float) -> list[int]:
        """The row or two without which next to no overlap would be left, or none."""
        crowded = self.moments[self.together > servers]
        total, start, until, rows = len(crowded), self.start, self.until.copy(), []
        if total <= MOST_TYPOS or not self._could_span(crowded, NEARLY_ALL / MOST_TYPOS):
            return []
        for _ in range(MOST_TYPOS):
            spanned = np.searchsorted(crowded, until) - np.searchsorted(crowded, start)
            rows.append(int(np.where(until > start, spanned, 0).argmax()))
            until[rows[-1]] = np.nan
            moments, together = _counted(start, until)
            crowded = moments[together > servers]
            if total - len(crowded) >= NEARLY_ALL * total:
                return sorted(rows)
        return []

    def _could_span(self, moments: Array, share: float) -> bool:
        """Whether any service is long enough to cover this share of the moments: a quick test."""
        steps = max(math.ceil(share * len(moments)) - 2, 1)
        shortest = np.min(moments[steps:] - moments[:-steps])
        return bool(np.nanmax(self.until - self.start) >= shortest)


def _counted(start: Array, until: Array) -> tuple[Array, Whole]:
    moments = np.sort(start[until > start])
    return moments, busy_at(moments, start, until)
