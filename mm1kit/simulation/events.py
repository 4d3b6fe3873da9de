"""The general simulator: stations of any size and discipline, stepped from event to event."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import Any

import numpy as np

from mm1kit.simulation.limits import chunks
from mm1kit.simulation.lines import view
from mm1kit.simulation.streams import one_by_one
from mm1kit.support.checks import Array

DISCIPLINES = ("fifo", "lifo", "random", "ps")

Pick = Callable[[Any], int]


def waiting_room(discipline: str, rng: np.random.Generator) -> tuple[Any, Pick]:
    """An empty room, and the function that removes the next customer to be served from it."""
    if discipline == "fifo":
        return deque(), deque.popleft
    if discipline == "lifo":
        return [], list.pop
    uniform = one_by_one(rng.random)

    def at_random(waiting: list[int]) -> int:
        k = int(next(uniform) * len(waiting))
        waiting[k], waiting[-1] = waiting[-1], waiting[k]
        return waiting.pop()

    return [], at_random


class Station:
    """Servers and their room. `due` is the time of the next departure."""

    def __init__(
        self, servers: float, capacity: float, discipline: str, rng: np.random.Generator
    ) -> None:
        self.servers, self.capacity = servers, capacity
        self.places = math.inf if discipline == "ps" else servers  # for those in service
        self.waiting, self.pick = waiting_room(discipline, rng)
        self.serving: list[tuple[float, int]] = []  # a heap of (odometer at the finish, visit)
        self.odometer = self.now = 0.0  # service had by anyone served all along; and the time
        self.due = math.inf

    def arrive(self, now: float, visit: int, needs: Any, begins: Any) -> None:
        """Serve a visit, make it wait, or turn it away if the room is full."""
        if len(self.serving) + len(self.waiting) >= self.capacity:
            return
        if len(self.serving) >= self.places:
            self.waiting.append(visit)
            return
        self.odometer += (now - self.now) / self._slowdown()
        begins[visit] = self.now = now
        heappush(self.serving, (self.odometer + needs[visit], visit))
        self._schedule()

    def depart(self, needs: Any, begins: Any) -> int:
        """End the visit that is due and return it, starting the next if there is one."""
        self.now = self.due
        self.odometer, done = heappop(self.serving)
        if self.waiting:
            visit = self.pick(self.waiting)
            begins[visit] = self.now
            heappush(self.serving, (self.odometer + needs[visit], visit))
        self._schedule()
        return done

    def _slowdown(self) -> float:
        crowd = len(self.serving)
        return crowd / self.servers if crowd > self.servers else 1.0

    def _schedule(self) -> None:
        if self.serving:
            self.due = self.now + max(self.serving[0][0] - self.odometer, 0) * self._slowdown()
        else:
            self.due, self.odometer = math.inf, self.now


def run_events(
    stations: Sequence[Station], entry: Array, place: Any, service: Array, onward: Any
) -> tuple[Array, Array]:
    """Return the start and departure of each visit, or NaN for one that was turned away.

    Visit k is to station place[k], and is followed by visit onward[k] unless that is 0.
    The first visits are those from outside, at the times in `entry`.
    """
    start, departure = np.full(len(service), np.nan), np.full(len(service), np.nan)
    begins, leaves, needs, where, following = map(view, (start, departure, service, place, onward))

    def depart_until(limit: float) -> None:
        while True:
            station = stations[0]
            for other in stations:
                if other.due < station.due:
                    station = other
            if (now := station.due) > limit or now == math.inf:
                return
            visit = station.depart(needs, begins)
            leaves[visit] = now
            if visit := following[visit]:
                stations[where[visit]].arrive(now, visit, needs, begins)

    for part in chunks(len(entry)):
        for visit, came in enumerate(view(entry[part]), part.start):
            depart_until(came)
            stations[where[visit]].arrive(came, visit, needs, begins)
    depart_until(math.inf)
    return start, departure
