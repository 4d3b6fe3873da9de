"""A lane is one system to be played: a queue, separate lines, or a network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from mm1kit.models import MG1, MM1
from mm1kit.plots.arguments import as_list, wrong_type
from mm1kit.support import checks
from mm1kit.support.checks import Array
from mm1kit.trace import NetworkTrace, Trace, columns, timeline
from mm1kit.widgets.crowd import ABANDONED, BLOCKED, ONWARD, PASSED, SERVED, UNSEEN, Numbers

MOST_LANES, MOST_STATIONS = 6, 40


@dataclass(frozen=True)
class Cast:
    """A lane's visits in order of arrival, with the columns that `Crowd` describes."""

    who: Numbers
    place: Numbers
    arrival: Array
    start: Array
    departure: Array
    fate: Numbers
    line: Array  # in the log's file, or 0
    entry: Array  # when the customer came in from outside
    came_from: Numbers  # the place of the visit before, or -1

    def events(self, begin: float, end: float) -> Array:
        """The times at which anything happens, in order, from `begin` to `end` themselves."""
        times = np.concatenate([self.arrival, self.start, self.departure])
        return np.unique([begin, *times[(times > begin) & (times < end)], end])

    def count_at(self, since: Array, times: Array) -> Array:
        """How many are between `since`, one of the columns, and their departure at each time."""
        stays = timeline.stays(np.fmin(since, self.departure), self.departure)
        return stays.count_at(times).astype(float)

    def only(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))


@dataclass(frozen=True)
class Lane:
    """`L` is the theory's mean number in the whole system, if it has one."""

    title: str
    stations: Sequence[Trace]
    names: Sequence[str]
    linked: bool = False  # whether customers go from one station to another
    L: float | None = None
    unstable: bool = False

    @property
    def counts_inside(self) -> bool:
        """False for a log that has arrivals and no departures."""
        return any(not len(it) or not columns.is_unknown(it.departure) for it in self.stations)

    @property
    def knows_starts(self) -> bool:
        return any(not len(it) or not columns.is_unknown(it.start) for it in self.stations)

    def cast(self, end: float) -> Cast:
        """Every visit that begins by `end`. One with a hole in its record has no departure."""
        parts = [self._visits(number, end) for number in range(len(self.stations))]
        table = np.concatenate(parts, axis=1)
        arrival, start, departure, line, place, fate = table[:, np.argsort(table[0], kind="stable")]
        place, fate, own = place.astype(int), fate.astype(int), np.arange(len(arrival))
        before = _visit_before(arrival, departure) if self.linked else own
        fate[before[before != own]] = ONWARD
        first = before
        while (first != first[first]).any():
            first = first[first]
        who, came_from = np.cumsum(first == own)[first], np.where(before == own, -1, place[before])
        return Cast(who, place, arrival, start, departure, fate, line, arrival[first], came_from)

    def _visits(self, number: int, end: float) -> Array:
        trace = self.stations[number]
        come = slice(np.searchsorted(trace.arrival, end, "right"))
        arrival, start, left = trace.arrival[come], trace.start[come], trace.departure[come]
        if self.counts_inside:
            departure = trace._until("departure")[come]
            gave_up = trace._codes[come] == columns.ABANDONED
            fate = np.select([np.isnan(left), gave_up], [UNSEEN, ABANDONED], SERVED)
            start = np.where(np.isnan(start) & (fate != SERVED) & self.knows_starts, np.inf, start)
        else:
            departure, fate = arrival, np.full(len(arrival), PASSED)
        lost = trace.blocked[trace.blocked <= end]
        line = 0 * arrival if trace.lines is None else trace.lines[come]
        admitted = [arrival, start, departure, line, np.full(len(fate), number), fate]
        refused = [lost, lost + np.inf, lost, *np.outer([0, number, BLOCKED], np.ones(len(lost)))]
        return np.concatenate([admitted, refused], axis=1)


def numbered_alike(casts: Sequence[Cast]) -> list[Cast]:
    """Customers who enter different lanes at the same moment are one person, with one number."""
    keys = []
    for cast in casts:
        entry = cast.entry[cast.came_from < 0]
        place_in_group = np.arange(len(entry)) - np.searchsorted(entry, entry)
        keys.append(entry + 1j * place_in_group)  # complex numbers sort as pairs
    everyone = np.unique(np.concatenate(keys))
    numbers = [np.searchsorted(everyone, it) + 1 for it in keys]
    return [replace(it, who=new[it.who - 1]) for it, new in zip(casts, numbers, strict=True)]


def _visit_before(arrival: Array, departure: Array) -> Numbers:
    """The earlier visit that ends just as each begins, or else the visit itself."""
    own, order = np.arange(len(arrival)), np.argsort(departure, kind="stable")
    found = order[np.minimum(np.searchsorted(departure[order], arrival), len(order) - 1)]
    return np.where((departure[found] == arrival) & (found < own), found, own)


def as_lanes(traces: Any, names: Sequence[str] = (), theory: Any = None) -> list[Lane]:
    """Check what `animate` was given."""
    named = traces if isinstance(traces, Mapping) else {"": traces}
    if not 1 <= len(named) <= MOST_LANES:
        raise ValueError(f"animate plays 1 to {MOST_LANES} traces at once, but got {len(named)}.")
    means = theory if isinstance(theory, Mapping) else dict.fromkeys(named, theory)
    if strangers := [title for title in means if title not in named]:
        raise ValueError(f"theory names {strangers[0]!r}, but the traces are {list(named)}.")
    labels = [str(name) for name in as_list("names", names, "station names")]
    return [_lane(str(title), trace, labels, means.get(title)) for title, trace in named.items()]


def _lane(title: str, trace: Any, names: list[str], theory: Any) -> Lane:
    linked = isinstance(trace, NetworkTrace)
    several = trace if isinstance(trace, list | tuple) and trace else [trace]
    stations = trace.stations if linked else several
    for station in stations:
        _check(station, title)
    if len(stations) > MOST_STATIONS:
        raise ValueError(
            f"animate has room for {MOST_STATIONS} stations, but got {len(stations)}. "
            "Play a few of them, as in animate(trace.stations[:3])."
        )
    if len(stations) == 1:
        names = [""]
    elif not names:
        names = [f"station {k}" if linked else f"line {k + 1}" for k in range(len(stations))]
    elif len(names) != len(stations):
        raise ValueError(f"Give one name for each of the {len(stations)} stations, not {names}.")
    unstable = any(it.model is not None and it.model.stable is False for it in stations)
    if theory is False:
        return Lane(title, stations, names, linked)
    L = _exact_mean(stations) if theory is None else checks.non_negative("theory", theory)
    return Lane(title, stations, names, linked, L, unstable)


def _check(trace: Any, title: str) -> None:
    name = f"the trace {title!r}" if title else "trace"
    if not isinstance(trace, Trace):
        fix = "Make one with simulate(model), replay(arrival, service) or read_log(file)."
        if isinstance(trace, NetworkTrace):
            fix = 'To play networks side by side, name them: animate({"a": one, "b": other}).'
            raise wrong_type("each of a list", "the Trace of one line", trace, fix)
        raise wrong_type(name, "a Trace, a list of them or a network's trace", trace, fix)
    if len(trace) and columns.is_unknown(trace.arrival):
        raise columns.MissingTimesError(f"animate needs arrival times, and {name} has none.")


def _exact_mean(stations: Sequence[Trace]) -> float | None:
    # Under sharing, any M/G/1 queue has the mean of M/M/1. No other order changes a mean.
    models = [
        MM1(it.model.rho, 1) if it.discipline == "ps" and isinstance(it.model, MG1) else it.model
        for it in stations
    ]
    try:
        total = sum(model.L for model in models)
    except (AttributeError, ValueError):  # no model, no formula, or no steady state
        return None
    return total if np.isfinite(total) else None
