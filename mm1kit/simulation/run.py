"""`simulate` and `replay`: check the request, and choose the quickest simulator that fits it."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mm1kit.distributions import Distribution, Exponential
from mm1kit.models import GG1, BirthDeath, Jackson, MMc, Model
from mm1kit.simulation import lines
from mm1kit.simulation.chain import run_chain
from mm1kit.simulation.events import DISCIPLINES, Station, run_events, waiting_room
from mm1kit.simulation.limits import free_memory, refuse_if_too_big
from mm1kit.simulation.network import run_network
from mm1kit.simulation.streams import Streams, arrival_times, draw, streams
from mm1kit.support import checks
from mm1kit.support.checks import Array
from mm1kit.trace import Trace, columns

CUSTOMERS = 100_000  # when neither customers nor duration is given
WARMUP = 0.05
BYTES_LEAN, BYTES_FULL = 64, 200  # per visit, estimates included: for a stable line, and otherwise


def simulate(
    model: Any,
    customers: int | None = None,
    *,
    duration: float | None = None,
    seed: Any = None,
    discipline: str = "fifo",
    warmup: float = WARMUP,
) -> Any:
    """Run `model` from empty, and return a Trace (for a Jackson network, a NetworkTrace).

    Arrivals stop after `customers` of them, counting any who are turned away, or at time
    `duration`. All who are inside by then are served to the end.

    discipline  "fifo", "lifo" or "random", none of which interrupts a service, or "ps" for
                processor sharing
    warmup      the share of customers, from the front, that estimates leave out
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a model, such as MM1(8, 10), but got {model!r}.")
    customers, duration = _checked_length(customers, duration)
    discipline, warmup = _checked_discipline(discipline), columns.warmup_share(warmup)
    rng, gaps = streams(seed), _gaps(model)
    per_time = None if customers else 1 / gaps.mean
    refuse_if_too_big(customers or duration / gaps.mean, _bytes_each(model), per_time)

    if isinstance(model, BirthDeath):
        arrival, start, departure = _chain(model, customers, duration, discipline, rng)
    else:
        arrival = arrival_times(gaps, rng.arrivals, customers, duration)
    options: dict[str, Any] = {
        "warmup": warmup,
        "spells": (0, arrival[-1] if customers else duration),
    }
    if isinstance(model, Jackson):
        return run_network(model, arrival, discipline, rng, **options)

    queue: Any = model
    options |= {"servers": getattr(model, "servers", 1), "discipline": discipline, "model": model}
    if isinstance(model, BirthDeath):
        return _admitted(arrival, start, departure, departure - start, **options)
    law = Exponential(rate=model.service_rate) if isinstance(model, MMc) else queue.service
    service = draw(law, len(arrival), rng.services)
    return _serve(arrival, service, getattr(model, "capacity", None), rng, **options)


def replay(
    arrival: ArrayLike,
    service: ArrayLike,
    servers: float = 1,
    *,
    capacity: int | None = None,
    discipline: str = "fifo",
    seed: Any = None,
) -> Trace:
    """Serve customers whose `arrival` and `service` times you already have: a what-if."""
    arrival, service = _known_times("arrival", arrival), _known_times("service", service)
    given = Trace(arrival, service=service)  # checks the lengths, and sorts by arrival
    room = MMc(1, 1, servers, capacity)  # checks the counts
    options = {"servers": room.servers, "discipline": _checked_discipline(discipline)}
    return _serve(given.arrival, given.service, room.capacity, streams(seed), **options)


def _known_times(name: str, times: Any) -> Array:
    """Check a column for `replay`. A log's missing times get their own advice."""
    try:
        return checks.non_negatives(name, times)
    except ValueError:
        values = np.asarray(times, dtype=object).ravel()
        missing = sum(isinstance(value, float) and math.isnan(value) for value in values)
        if not missing:
            raise
    if missing == len(values):
        raise columns.MissingTimesError(f"replay needs {name} times, but all are missing (NaN).")
    raise columns.MissingTimesError(
        f"The {name} time is missing (NaN) for {missing:,} of {len(values):,} customers. Keep the "
        "others with known = trace.complete(), and then replay(known.arrival, known.service)."
    )


def _serve(
    arrival: Array, service: Array, capacity: int | None, rng: Streams, **options: Any
) -> Trace:
    servers, discipline = options["servers"], options["discipline"]
    if capacity is None and servers >= len(arrival):
        start, departure = arrival, arrival + service
    elif capacity is None and servers == 1 and discipline == "fifo":
        start, departure = lines.lindley(arrival, service)
    elif capacity is None and servers == 1 and discipline == "ps":
        start, departure = arrival, lines.sharing(arrival, service)
    elif capacity is None and discipline == "fifo":
        start = lines.first_free_server(arrival, service, servers)
        departure = start + service
    elif capacity is None and servers == 1:
        start = lines.out_of_turn(arrival, service, waiting_room(discipline, rng.order)[1])
        departure = start + service
    else:
        station = Station(servers, capacity or math.inf, discipline, rng.order)
        zeros = np.zeros(len(arrival), dtype=np.int8)  # everyone visits station 0, and leaves
        start, departure = run_events([station], arrival, zeros, service, zeros)
    if capacity is None:
        return Trace(arrival, start, departure, service=service, **options)
    return _admitted(arrival, start, departure, service, **options)


def _admitted(
    arrival: Array, start: Array, departure: Array, service: Array, **options: Any
) -> Trace:
    lost = np.isnan(start)
    *times, service = (column[~lost] for column in (arrival, start, departure, service))
    return Trace(*times, service=service, blocked=arrival[lost], **options)


def _chain(
    model: BirthDeath, customers: int | None, duration: float, discipline: str, rng: Streams
) -> tuple[Array, Array, Array]:
    if customers:
        return run_chain(model, customers, duration, discipline, rng)
    # Birth rates that grow may bring any number of arrivals, so watch the memory on the way.
    fits = int(0.8 * free_memory() / BYTES_FULL)
    rate = model.arrival_rate
    most = int(1.1 * rate * duration) + 1000 if rate else min(fits, 20_000_000)
    times = run_chain(model, most, duration, discipline, rng)
    if len(times[0]) == most:
        raise ValueError(
            f"This chain had {most:,} arrivals by time {times[0][-1]:.3g}, which is the limit. "
            "Ask for a shorter duration than that."
        )
    return times


def _gaps(model: Any) -> Distribution:
    """The times between arrivals from outside."""
    if isinstance(model, GG1):
        return model.interarrival
    if isinstance(model, BirthDeath):
        return Exponential(rate=model.birth_rate(0))
    rate = sum(model.arrival_rates) if isinstance(model, Jackson) else model.arrival_rate
    if rate == 0:
        raise ValueError("arrival_rate must be above 0 for a simulation, but got 0.")
    return Exponential(rate=rate)


def _bytes_each(model: Model) -> float:
    if isinstance(model, Jackson):
        return BYTES_FULL * sum(model.visits)
    lean = model.stable and not isinstance(model, BirthDeath) and not getattr(model, "capacity", 0)
    return BYTES_LEAN if lean else BYTES_FULL


def _checked_length(customers: Any, duration: Any) -> tuple[int | None, float]:
    if duration is None:
        return checks.whole("customers", CUSTOMERS if customers is None else customers, 1), math.inf
    if customers is not None:
        raise ValueError(f"Give customers or duration, but not both: got {customers}, {duration}.")
    return None, checks.positive("duration", duration)


def _checked_discipline(discipline: Any) -> str:
    if str(discipline).lower() not in DISCIPLINES:
        raise ValueError(f"discipline must be one of {DISCIPLINES}, but got {discipline!r}.")
    return discipline.lower()
