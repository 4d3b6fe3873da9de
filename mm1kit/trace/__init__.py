"""What happened to each customer, in a simulation or in a real log."""

import math
from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mm1kit.estimate import SLICES, TOO_RARE, TOO_SHORT, UNSTABLE, Estimate, ratio, slices
from mm1kit.support import checks
from mm1kit.support.checks import Array, unwrapped
from mm1kit.support.tables import MEANINGS, Table, figures
from mm1kit.trace import columns
from mm1kit.trace.columns import MissingTimesError
from mm1kit.trace.timeline import Counts, Stays, as_spells, observed_time, spell_of


class Trace:
    """The `arrival`, `start`, `departure` and `service` time of each customer, by arrival.

    NaN marks an unknown time, and None a column that is unknown throughout.

    servers     how many can be served at once
    spells      (begin, end) of each period of observation; by default, first to last time
    blocked     times of the arrivals that were turned away, if these were recorded
    warmup      the share of customers, from the front, that estimates leave out
    discipline  the order of service; under "ps" service starts on arrival, so every wait is 0
    resolution, unit, notes   the tick of a log's clock, its unit, and remarks on reading it
    lines       each customer's line in the log's file, or None
    model       the model that was simulated; its times are taken as sorted and sound
    """

    def __init__(
        self,
        arrival: ArrayLike | None,
        start: ArrayLike | None = None,
        departure: ArrayLike | None = None,
        *,
        servers: float = 1,
        service: ArrayLike | None = None,
        spells: ArrayLike | None = None,
        blocked: ArrayLike | None = None,
        warmup: float = 0.0,
        discipline: str = "fifo",
        resolution: float = 0,
        unit: str = "",
        notes: Iterable[str] = (),
        lines: ArrayLike | None = None,
        model: Any = None,
    ) -> None:
        times = columns.gather(arrival=arrival, start=start, departure=departure, service=service)
        self.lines = None if lines is None else _by_arrival(lines, times[0])
        if model is None:
            times = columns.checked_and_sorted(times)
        self.arrival, self.start, self.departure, self.service = map(columns.read_only, times)
        self.servers = checks.server_count(servers)
        self.spells = columns.span(times) if spells is None else as_spells(spells)
        self.blocked = np.sort(np.asarray(() if blocked is None else blocked, dtype=float))
        self.warmup = columns.warmup_share(warmup)
        self.discipline = discipline
        self.resolution = checks.non_negative("resolution", resolution)
        self.unit = unit
        self.notes = tuple(notes)
        self.model = model
        self._records_blocking = blocked is not None

    def __len__(self) -> int:
        return len(self.arrival)

    def with_warmup(self, fraction: float) -> "Trace":
        """The same customers, with estimates that leave out the first `fraction` of them."""
        trace = copy(self)
        trace.warmup = columns.warmup_share(fraction)
        return trace

    def between(self, begin: float, end: float) -> "Trace":
        """Those who arrive from `begin` until just before `end`, with no warm-up.

        The spells are cut to fit. Anyone who came earlier is left out, even if still there.
        """
        self._need("between", "arrival")
        begin, end = (float(checks.numbers(*pair)) for pair in (("begin", begin), ("end", end)))
        inside = (self.arrival >= begin) & (self.arrival < end)
        if not inside.any():
            raise ValueError(
                f"Nobody arrives between {begin:.12g} and {end:.12g}. This trace runs from "
                f"{self._begin:.12g} to {self.spells[-1, 1]:.12g} {self.unit}".rstrip()
                + "."
            )
        trace = self._only(inside, f"Kept the arrivals between {begin:.12g} and {end:.12g}.")
        touched = (self.spells[:, 1] >= begin) & (self.spells[:, 0] < end)
        trace.spells = np.clip(self.spells[touched] if touched.any() else self.spells, begin, end)
        trace.blocked = self.blocked[(self.blocked >= begin) & (self.blocked < end)]
        trace.warmup = 0.0
        return trace

    def complete(self) -> "Trace":
        """The customers with no time missing, as `replay` needs.

        The others' work goes with them, so a replay's waits come out too short. Use the whole
        trace for `fit`.
        """
        times = (self.arrival, self.start, self.departure, self.service)
        known = [column for column in times if not columns.is_unknown(column)]
        missing = np.isnan(np.sum(known, axis=0))
        if not known or (len(self) and missing.all()):
            raise MissingTimesError("complete needs a customer with no time missing.")
        if not missing.any():
            return self
        return self._only(
            ~missing,
            f"Left out {missing.sum():,} of {len(self):,} customers for a missing time, so the "
            "arrival rate and any replayed waits are too low.",
        )

    # Customer by customer, warm-up included

    @property
    def wait(self) -> Array:
        """Time from arrival to the start of service."""
        self._need("wait", "arrival", "start")
        return self.start - self.arrival

    @property
    def sojourn(self) -> Array:
        """Time from arrival to departure."""
        self._need("sojourn", "arrival", "departure")
        return self.departure - self.arrival

    @property
    def gaps(self) -> Array:
        """Times between one arrival and the next in the same spell."""
        self._need("gaps", "arrival")
        arrival = self.arrival[~np.isnan(self.arrival)]
        return np.diff(arrival)[np.diff(spell_of(self.spells, arrival)) == 0]

    @property
    def seen_on_arrival(self) -> Counts:
        """How many each customer found in the system. One who leaves just then has gone."""
        stays = self._stays("seen_on_arrival", "arrival", "departure")
        arrival = self.arrival[~np.isnan(self.arrival)]
        counted = ~np.isnan(self._until("departure")[: len(arrival)])
        earlier = np.cumsum(counted) - counted
        # Customers who come and go in the same instant must not be taken off before they come.
        instant = self.departure[: len(arrival)] == arrival
        still_to_come = np.append(np.cumsum(instant[::-1])[::-1], 0)
        tied = still_to_come[:-1] - still_to_come[np.searchsorted(arrival, arrival, "right")]
        return earlier - np.searchsorted(stays.downs, arrival, "right") + tied

    # Moment by moment, warm-up included

    def path(self) -> tuple[Array, Counts]:
        """Times, and the number in the system from each time until the next."""
        return self._stays("path", "arrival", "departure").steps(self._begin)

    def number_at(self, t: ArrayLike) -> Any:
        """The number in the system at time `t`, a number or an array."""
        return unwrapped(
            self._stays("number_at", "arrival", "departure").count_at(checks.numbers("t", t))
        )

    def workload_at(self, t: ArrayLike) -> Any:
        """The service still owed to those in the system at time `t`, a number or an array."""
        self._need("workload_at", "arrival", "start", "departure")
        if np.isnan(self.arrival + self.start + self.departure).any():
            raise MissingTimesError("workload_at needs every customer's times, but some are NaN.")
        t = checks.numbers("t", t)
        brought = np.append(0, np.cumsum(self.service))[np.searchsorted(self.arrival, t, "right")]
        times, busy = self._busy("workload_at").steps(self._begin)
        done = np.interp(t, times, np.append(0, np.cumsum(busy[:-1] * np.diff(times))))
        return unwrapped(np.where(self.number_at(t) > 0, np.maximum(brought - done, 0), 0.0))

    # Averages after the warm-up

    def pmf(self, n: ArrayLike) -> Any:
        """The share of time with exactly `n` in the system; `n` is an int or an array."""
        n = checks.counts("n", n)
        times, number = self.path()
        spells, length = self._watched("pmf")
        held = np.diff(observed_time(spells, times), append=length)
        shares = np.bincount(number, weights=held) / length
        seen = (n >= 0) & (n < len(shares))
        return unwrapped(np.where(seen, shares[np.where(seen, n, 0).astype(int)], 0.0))

    @property
    def W(self) -> Estimate:
        """Mean time in the system."""
        return self._customer_average("W", "departure", lambda sojourn: sojourn)

    @property
    def Wq(self) -> Estimate:
        """Mean wait before service starts."""
        return self._of_waiting(self._customer_average("Wq", "start", lambda wait: wait))

    @property
    def p_wait(self) -> Estimate:
        """Share of admitted customers who wait."""
        share = self._customer_average("p_wait", "start", lambda wait: wait > 0)
        return self._of_waiting(share.clipped(0, 1))

    @property
    def L(self) -> Estimate:
        """Time-average number in the system."""
        return self._time_average("L", self._stays("L", "arrival", "departure"), "departure")

    @property
    def Lq(self) -> Estimate:
        """Time-average number waiting."""
        queue = self._stays("Lq", "arrival", "start")
        return self._of_waiting(self._time_average("Lq", queue, "start"))

    @property
    def utilization(self) -> Estimate:
        """Share of time for which a server is busy."""
        busy = self._time_average("utilization", self._busy("utilization"), "departure")
        if self.servers == math.inf:
            return Estimate(0.0, 0.0, 0.0)
        return (busy / self.servers).clipped(0, 1)

    @property
    def throughput(self) -> Estimate:
        """Customers admitted per unit of time. In an unstable model, customers served."""
        self._need("throughput", "arrival")
        counts = self._counts("throughput", self.departure if self._unstable else self.arrival)
        _, length = self._watched("throughput")
        return self._judged(ratio(counts, np.full(SLICES, length / SLICES)))

    @property
    def p_block(self) -> Estimate:
        """Share of arrivals that are turned away."""
        if not self._records_blocking:
            if self.model is None:
                raise MissingTimesError(
                    "p_block needs the arrivals that were turned away, which were not recorded."
                )
            return Estimate(0.0, 0.0, 0.0)  # the model turns nobody away
        lost = self._counts("p_block", self.blocked)
        offered = lost + self._counts("p_block", self.arrival)
        share = self._judged(ratio(lost, offered).clipped(0, 1))
        return share if share.value else replace(share, warning=share.warning or TOO_RARE)

    # Display

    def table(self) -> Table:
        """Each estimate that these times can give."""
        return summary(self, MEANINGS, f"Trace of {len(self):,} customers", self.notes, self.unit)

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    # Workings

    @property
    def _dropped(self) -> int:
        return int(self.warmup * len(self))

    @property
    def _begin(self) -> float:
        return self.spells[0, 0]

    @property
    def _unstable(self) -> bool:
        return self.model is not None and not self.model.stable

    def _only(self, kept: NDArray[np.bool_], note: str) -> "Trace":
        trace = copy(self)
        for name in ("arrival", "start", "departure", "service"):
            setattr(trace, name, columns.read_only(getattr(self, name)[kept]))
        trace.lines = None if self.lines is None else self.lines[kept]
        trace.notes = (*self.notes, note)
        return trace

    def _need(self, what: str, *names: str) -> None:
        missing = [name for name in names if columns.is_unknown(getattr(self, name))]
        if missing:
            raise MissingTimesError(
                f"{what} needs {' and '.join(missing)} times, which this trace does not have."
            )

    def _until(self, name: str) -> Array:
        """A column, in which those still there when a spell ends leave at that moment."""
        return columns.closed(getattr(self, name), self.arrival, self.spells)

    def _stays(self, what: str, since: str, until: str) -> Stays:
        self._need(what, since, until)
        ups, downs = getattr(self, since), self._until(until)
        if np.isnan(ups.sum() + downs.sum()):
            known = ~np.isnan(ups + downs)
            ups, downs = ups[known], downs[known]
        return Stays(columns.in_order(ups), columns.in_order(downs))

    def _busy(self, what: str) -> Stays:
        serving = self._stays(what, "start", "departure")
        return serving.capped(self.servers) if self.discipline == "ps" else serving

    def _watched(self, what: str) -> tuple[Array, float]:
        """The spells after the warm-up, and their total length."""
        spells = self.spells
        if self._dropped:
            spells = np.fmax(spells, self.arrival[self._dropped - 1])
        length = float(np.sum(spells[:, 1] - spells[:, 0]))
        if length == 0 or len(self) == 0:
            raise MissingTimesError(f"{what} needs customers, and some time in which to watch.")
        return spells, length

    def _counts(self, what: str, times: Array) -> Counts:
        """How many of `times` fall in each slice of the time watched."""
        spells, length = self._watched(what)
        begun = times > spells[0, 0] if self._dropped else times >= spells[0, 0]
        clock = observed_time(spells, times[begun & (times <= spells[-1, 1])])
        return np.histogram(np.minimum(clock, length), SLICES, (0, length))[0]

    def _customer_average(self, what: str, until: str, score: Callable[[Array], Any]) -> Estimate:
        self._need(what, "arrival", until)
        totals, sizes = [], []
        for part in slices(self._dropped, len(self)) if len(self) else ():
            spent = getattr(self, until)[part] - self.arrival[part]
            if self.model is None:
                spent = spent[~np.isnan(spent)]
            totals.append(score(spent).sum())
            sizes.append(len(spent))
        if sum(sizes) == 0:
            raise MissingTimesError(f"{what} needs a customer with arrival and {until} times.")
        return self._judged(ratio(totals, sizes), until)

    def _time_average(self, what: str, stays: Stays, until: str) -> Estimate:
        spells, length = self._watched(what)
        watched = Stays(observed_time(spells, stays.ups), observed_time(spells, stays.downs))
        edges = np.linspace(0, length, SLICES + 1)
        return self._judged(ratio(watched.areas(edges), np.diff(edges)), until)

    def _judged(self, estimate: Estimate, until: str = "arrival") -> Estimate:
        """Add the warnings that the series alone cannot show."""
        warning = estimate.warning
        if self._unstable:
            warning = UNSTABLE
        elif len(self) - self._dropped < 2 * SLICES:
            warning = TOO_SHORT
        if self.model is None and (unknown := np.isnan(getattr(self, until)).sum()):
            gap = f"the {until} time is unknown for {unknown:,} of {len(self):,} customers"
            warning = f"{warning}; {gap}" if warning else gap
        return replace(estimate.clipped(0), warning=warning)

    def _of_waiting(self, estimate: Estimate) -> Estimate:
        """Seeing nobody wait does not show that nobody ever does."""
        if estimate.value or self.discipline == "ps" or self.servers == math.inf:
            return estimate
        return replace(estimate, warning=estimate.warning or TOO_RARE)


def _by_arrival(lines: ArrayLike, arrival: Array) -> Counts:
    numbers = np.asarray(lines, dtype=np.int64)
    if numbers.shape != arrival.shape:
        raise ValueError(f"Give one line per customer, but got {numbers.size} for {len(arrival)}.")
    return numbers[np.argsort(arrival, kind="stable")]


def summary(
    trace: Any, names: Iterable[str], title: str, notes: Iterable[str] = (), unit: str = ""
) -> Table:
    """A table of those estimates in `names` that the trace can give."""
    estimates = {}
    for name in names:
        try:
            estimates[name] = getattr(trace, name)
        except MissingTimesError:
            continue
    rows = [(name, MEANINGS[name], e.value, e.interval) for name, e in estimates.items()]
    remarks = [f"Time unit: {unit}."] if unit else []
    if trace.warmup:
        remarks.append(f"The first {figures(100 * trace.warmup)}% are left out as warm-up.")
    remarks += [*warning_notes(estimates), *notes]
    return Table(("", "meaning", "estimate", "95% interval"), rows, title, " ".join(remarks))


def warning_notes(estimates: dict[str, Estimate]) -> list[str]:
    """One sentence for each different warning, naming the estimates that carry it."""
    names: dict[str, list[str]] = {}
    for name, estimate in estimates.items():
        if estimate.warning:
            names.setdefault(estimate.warning, []).append(name)
    return [f"{', '.join(group)}: {warning}." for warning, group in names.items()]
