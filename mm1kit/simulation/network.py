"""Simulating a Jackson network."""

import math
from collections.abc import Sequence
from heapq import heappop, heappush, heapreplace
from typing import Any

import numpy as np

from mm1kit.estimate import Estimate
from mm1kit.models import Jackson
from mm1kit.simulation.events import Station, run_events
from mm1kit.simulation.limits import chunks
from mm1kit.simulation.lines import view
from mm1kit.simulation.streams import Streams
from mm1kit.support.checks import Array
from mm1kit.support.tables import Table
from mm1kit.trace import Trace, summary


class NetworkTrace:
    """`stations[i]` is the Trace of the visits to station i. All else is end to end."""

    def __init__(self, journeys: Trace, stations: Sequence[Trace]) -> None:
        self._journeys, self.stations = journeys, tuple(stations)
        self.arrival, self.departure = journeys.arrival, journeys.departure
        self.model, self.warmup = journeys.model, journeys.warmup

    def __len__(self) -> int:
        return len(self.arrival)

    def with_warmup(self, fraction: float) -> "NetworkTrace":
        """The same customers, with estimates that leave out the first `fraction` of them."""
        stations = [station.with_warmup(fraction) for station in self.stations]
        return NetworkTrace(self._journeys.with_warmup(fraction), stations)

    @property
    def sojourn(self) -> Array:
        """Each customer's time from entering the network to leaving it."""
        return self._journeys.sojourn

    @property
    def W(self) -> Estimate:
        """Mean time in the network."""
        return self._journeys.W

    @property
    def L(self) -> Estimate:
        """Time-average number in the network."""
        return self._journeys.L

    @property
    def throughput(self) -> Estimate:
        """Customers through the network per unit of time."""
        return self._journeys.throughput

    def table(self) -> Table:
        """The end-to-end estimates."""
        title = f"{len(self):,} customers through {len(self.stations)} stations"
        return summary(self, ("L", "W", "throughput"), title)

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


def run_network(
    model: Jackson, entry: Array, discipline: str, rng: Streams, **options: Any
) -> NetworkTrace:
    """Send a customer into the network at each time in `entry`, and follow them all out."""
    place, onward, last = _routes(model, len(entry), rng.routes)
    service = rng.services.standard_exponential(len(place)) / np.array(model.service_rates)[place]
    if discipline == "fifo":
        start = _in_turn(model, entry, place, service, onward)
        departure = start + service
    else:
        stations = [Station(count, math.inf, discipline, rng.order) for count in model.servers]
        start, departure = run_events(stations, entry, place, service, onward)
    arrival = np.empty_like(start)
    arrival[onward] = departure  # this spoils item 0, which the next line mends
    arrival[: len(entry)] = entry

    traces = []
    for number, station in enumerate(model.stations):
        visits = np.flatnonzero(place == number)
        visits = visits[np.argsort(arrival[visits], kind="stable")]
        times = arrival[visits], start[visits], departure[visits]
        details: dict[str, Any] = {"servers": station.servers, "discipline": discipline, **options}
        traces.append(Trace(*times, service=service[visits], model=station, **details))
    journeys = Trace(entry, entry, departure[last], servers=math.inf, model=model, **options)
    return NetworkTrace(journeys, traces)


def _routes(model: Jackson, customers: int, rng: np.random.Generator) -> tuple[Any, Any, Any]:
    """Draw all first visits, then all second visits, and so on.

    Return each visit's station, the visit that follows it (0 for none), and each customer's last.
    """
    size, outside = len(model.stations), np.array(model.arrival_rates)
    thresholds = np.cumsum(model.routing, axis=1).T
    here = rng.choice(size, customers, p=outside / outside.sum())
    who, last = np.arange(customers), np.arange(customers)
    places, onward, drawn = [], [], customers
    while True:
        luck = rng.random(len(here))
        there = np.sum([luck >= row[here] for row in thresholds], axis=0)
        staying = np.flatnonzero(there < size)
        following = np.zeros(len(here), dtype=np.int64)
        who = who[staying]
        last[who] = following[staying] = np.arange(drawn, drawn + len(staying))
        places.append(here)
        onward.append(following)
        here, drawn = there[staying], drawn + len(staying)
        if not len(here):
            return np.concatenate(places), np.concatenate(onward), last


def _in_turn(model: Jackson, entry: Array, place: Any, service: Array, onward: Any) -> Array:
    """Starts under first come, first served, where a visit's fate is settled when it arrives."""
    start = np.empty_like(service)
    begins, needs, where, following = map(view, (start, service, place, onward))
    free = [[0.0] * int(min(count, len(entry) or 1)) for count in model.servers]  # heaps
    moving = [(math.inf, 0)]  # a heap of (arrival, visit) for those on their way to a station
    entry = np.append(entry, math.inf)  # one who never comes lets all the others finish
    for part in chunks(len(entry)):
        for newcomer, came in enumerate(view(entry[part]), part.start):
            while moving[0][0] < came:
                now, visit = moving[0]
                servers = free[where[visit]]
                if servers[0] > now:
                    now = servers[0]
                begins[visit] = now
                now += needs[visit]
                heapreplace(servers, now)
                if visit := following[visit]:
                    heapreplace(moving, (now, visit))
                else:
                    heappop(moving)
            heappush(moving, (came, newcomer))
    return start
