"""Simulating a Jackson network: draw every route, serve the visits, and sort them by station."""

import math
from typing import Any

import numpy as np

from mm1kit.models import Jackson
from mm1kit.simulation import fast_network
from mm1kit.simulation.disciplines import LINES
from mm1kit.simulation.loop import Fates, Simulation, Visits
from mm1kit.simulation.sharing import station_for
from mm1kit.simulation.streams import Streams
from mm1kit.support.checks import Array
from mm1kit.trace import NetworkTrace, Trace
from mm1kit.trace.journeys import BesideOverload


def run_network(
    model: Jackson, entry: Array, discipline: str, rng: Streams, **options: Any
) -> NetworkTrace:
    """Send a customer into the network at each time in `entry`, and follow them all out."""
    place, onward, last = _routes(model, len(entry), rng.routes)
    service = rng.services.standard_exponential(len(place)) / np.array(model.service_rates)[place]
    visits = Visits(entry, service, station=place, onward=onward)
    start, departure, _ = _serve(model, visits, discipline, rng.order)
    arrival = np.empty_like(start)
    arrival[onward] = departure  # this spoils item 0, which the next line sets right
    arrival[: len(entry)] = entry

    traces = []
    for number, station in enumerate(model.stations):
        here = np.flatnonzero(place == number)
        here = here[np.argsort(arrival[here], kind="stable")]
        times = arrival[here], start[here], departure[here]
        details: dict[str, Any] = {"servers": station.servers, "discipline": discipline, **options}
        make = BesideOverload if station.stable and not model.stable else Trace
        traces.append(make(*times, service=service[here], model=station, **details))
    times = entry, start[: len(entry)].copy(), departure[last]
    return NetworkTrace(Trace(*times, servers=math.inf, model=model, **options), traces)


def _serve(model: Jackson, visits: Visits, discipline: str, rng: np.random.Generator) -> Fates:
    if fates := fast_network.serve(model, visits, discipline):
        return fates
    simulation, make = Simulation(visits), station_for(discipline)
    stations = [make(simulation, LINES[discipline](rng), servers) for servers in model.servers]
    return simulation.run(stations)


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
