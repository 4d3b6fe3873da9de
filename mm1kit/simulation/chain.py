"""Simulating a birth-death chain. The chain decides when; the discipline decides who."""

import math
from array import array
from functools import cache

import numpy as np

from mm1kit.models import BirthDeath
from mm1kit.simulation.events import waiting_room
from mm1kit.simulation.limits import chunks
from mm1kit.simulation.streams import Streams, one_by_one
from mm1kit.support.checks import Array


def run_chain(
    model: BirthDeath, customers: int, duration: float, discipline: str, rng: Streams
) -> tuple[Array, Array, Array]:
    """Arrivals, starts and departures, with NaN starts for those who do not join.

    Arrivals stop after `customers` of them or at `duration`, whichever comes first.
    """

    @cache
    def rates(n: int) -> tuple[float, float, float]:
        joining = model.birth_rate(n)
        return joining, model.arrival_rate or joining, model.death_rate(n)

    gap, coin = one_by_one(rng.arrivals.standard_exponential), one_by_one(rng.routes.random)
    arrival, start, departure = array("d"), array("d"), array("d")
    waiting, pick = waiting_room(discipline, rng.order)
    serving, finisher = waiting_room("random", rng.services)  # all are served at the same rate
    places = math.inf if discipline == "ps" else model.servers

    def depart(now: float) -> None:
        departure[finisher(serving)] = now
        if waiting:
            serving.append(pick(waiting))
            start[serving[-1]] = now

    def arrive(now: float, joins: bool) -> None:
        served = joins and len(serving) < places
        if joins:
            (serving if served else waiting).append(len(arrival))
        arrival.append(now)
        start.append(now if served else math.nan)
        departure.append(math.nan)

    now = 0.0
    for part in chunks(customers):
        while len(arrival) < part.stop and now < duration:
            joining, coming, leaving = rates(len(serving) + len(waiting))
            now += next(gap) / (coming + leaving)
            if now >= duration:
                now = duration  # what is left of the time to the next event has no memory
            elif (event := next(coin) * (coming + leaving)) < coming:
                arrive(now, event < joining)
            else:
                depart(now)
        if now >= duration:
            break
    while serving:
        now += next(gap) / rates(len(serving) + len(waiting))[2]
        depart(now)
    return np.asarray(arrival), np.asarray(start), np.asarray(departure)
