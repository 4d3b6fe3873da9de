"""How many servers a log shows at work."""

import numpy as np

from mm1kit.support.checks import Array, Whole
from mm1kit.trace.timeline import Stays

# An overlap or a lull this short is one customer replacing another.
HANDOVER = 0.1  # of a mean service
MOST_TYPOS = 2  # this many odd rows may be typos, whatever the rest show


class Overlap:
    """The `most` served at once, without the rows that are likely `typos`.

    A server that only a few rows need is a typo, if far more people queue as if it were not there.
    """

    def __init__(self, arrival: Array, start: Array, departure: Array, tick: float) -> None:
        timed = not np.isnan(departure - start).all()
        margin = tick + HANDOVER * np.nanmean(departure - start) if timed else 0
        self.arrival, self.start, self._freed = arrival, start, departure + margin
        self.waited = start - arrival > 2 * margin
        queued = np.bincount(self.ahead(), minlength=len(start) + 2)  # behind so many servers
        allowed = np.maximum(queued / 4, np.minimum(queued / 2, MOST_TYPOS))
        allowed[1] = max(allowed[1], min(MOST_TYPOS, len(start) // 10))
        until, blamed, self.most = departure - margin, np.empty(0, int), len(start) + 1
        for _ in range(MOST_TYPOS + 2):
            rows = np.flatnonzero(until > start)
            rows = rows[np.argsort(start[rows], kind="stable")]
            together = _busy_at(start[rows], start, until)
            most = int(together.max(initial=1))
            if most < self.most and len(blamed) <= allowed[most]:
                self.most, self.typos = most, blamed
                self._seen = start[rows], together, until.copy()
            # Blame whoever stays longest, of those in service as each crowded spell begins.
            latest = np.maximum.accumulate(until[rows])
            onsets = np.diff((together == most).astype(int), prepend=0) > 0
            blamed = np.union1d(blamed, rows[np.searchsorted(latest, latest[onsets])])
            if most == 1 or len(blamed) > allowed[:most].max():
                break
            until[blamed] = np.nan

    def ahead(self, part: float = 0.5) -> Whole:
        """For each who `waited`, how many were in service that `part` of the way through."""
        moments = self.arrival + part * (self.start - self.arrival)
        return _busy_at(moments[self.waited], self.start, self._freed)

    def first(self, servers: float) -> Whole:
        """The rows in service when more than `servers` first are."""
        moments, together, until = self._seen
        moment = moments[np.argmax(together > servers)]
        return np.flatnonzero((self.start <= moment) & (moment < until))


def _busy_at(moments: Array, start: Array, departure: Array) -> Whole:
    real = departure > start
    return Stays(np.sort(start[real]), np.sort(departure[real])).count_at(moments)
