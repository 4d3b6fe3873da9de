"""Customers on a floor, as data: when each comes and goes, and where there is to stand."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mm1kit.support.checks import Array

Numbers = NDArray[np.int64]
# How a visit ends. UNSEEN is still there when the watching stops; PASSED has only an arrival time.
FATES = ("served", "onward", "blocked", "abandoned", "unseen", "passed")
SERVED, ONWARD, BLOCKED, ABANDONED, UNSEEN, PASSED = range(len(FATES))


@dataclass
class Place:
    """One station's part of a floor. `seats` and `desks` have a row (x, y) for each."""

    name: str
    seats: Array
    desks: Array
    door: tuple[float, float]
    exit: tuple[float, float]
    times: Array
    served: Array  # by each of those times, the service given to anyone who was always in hand


@dataclass
class Crowd:
    """Each array has an entry for every visit, in order of arrival."""

    places: list[Place]
    who: Numbers  # the customer's number, which is the same at every station
    place: Numbers
    arrival: Array
    start: Array  # infinite if it never came, and NaN if it is unknown
    departure: Array
    fate: Numbers
    line: Array  # in the log's file, or 0
    desk: Numbers
    radius: Array
    need: Array
    finish: Array  # what the place's `served` reads when this service ends

    def at(self, now: float) -> tuple[Array, Array, NDArray[np.bool_]]:
        """The position and radius of everyone who is drawn, and whether each is being served."""
        rows: list[tuple[float, ...]] = []
        present = (self.arrival <= now) & (now < self.departure)
        for number, place in enumerate(self.places):
            here = present & (self.place == number)
            waiting = np.flatnonzero(here & ~(self.start <= now))
            rows += [(*xy, self.radius[k], 0) for k, xy in zip(waiting, place.seats, strict=False)]
            for k in np.flatnonzero(here & (self.start <= now) & (self.desk < len(place.desks))):
                left = (self.finish[k] - np.interp(now, place.times, place.served)) / self.need[k]
                rows.append((*place.desks[self.desk[k]], self.radius[k] * max(left, 0) ** 0.5, 1))
        table = np.reshape(rows, (-1, 4))
        return table[:, :2], table[:, 2], table[:, 3] == 1
