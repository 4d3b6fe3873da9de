"""Decide which column holds which time: as the user says, by header, or by order of values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np

from mm1kit.logs.phrases import listed, quoted
from mm1kit.logs.reading import clocks, spells
from mm1kit.logs.reading.cells import CellType, Column
from mm1kit.logs.reading.headers import DURATIONS, MOMENTS, is_vague, role_of
from mm1kit.logs.reading.log_table import LogTable
from mm1kit.logs.reading.plain_numbers import numbers
from mm1kit.logs.reading.remarks import LogError
from mm1kit.support.checks import Array

# Each role measures the time from one point to another. A column is of use only if it joins
# points that no earlier column has joined.
JOINS = {
    "arrival": ("zero", "arrival"),
    "start": ("zero", "start"),
    "departure": ("zero", "departure"),
    "service": ("start", "departure"),
    "wait": ("arrival", "start"),
    "sojourn": ("arrival", "departure"),
    "gap": ("zero", "arrival"),
}


@dataclass
class ColumnRoles:
    """The column for each role, the column of dates for each moment, and how to tell the user."""

    columns: dict[str, int]
    dates: dict[str, int] = field(default_factory=dict)
    note: str = ""
    warning: str = ""


def assign_roles(table: LogTable, named: Mapping[str, str | int]) -> ColumnRoles:
    """Give the columns their roles. `named` holds those that the user has chosen."""
    given = {role: _find(table, role, name) for role, name in named.items()}
    if len(set(given.values())) < len(given):
        raise LogError(f"Give each time its own column, but got {dict(named)}.")
    guess = _Guess(table, given)
    by_header = guess.by_header()
    by_order = guess.by_order(given | by_header)
    found = given | by_header | by_order
    columns = _useful({role: found[role] for role in [*given, *JOINS] if role in found})
    if not columns:
        raise guess.question(guess.timed)
    if columns.keys() in ({"wait"}, {"sojourn"}):
        raise LogError(
            f"{table.label(*columns.values())} gives neither arrival nor service times. "
            "Name a column that does, with arrival= or service=."
        )

    roles = ColumnRoles(columns, guess.dates(columns))
    parts = [f"{role} from {table.label(k)}" for role, k in columns.items()]
    parts += [f"dates from {table.label(k)}" for k in sorted(set(roles.dates.values()))]
    how = ", going by the order of the values" if by_order else ""
    used = {*columns.values(), *roles.dates.values()}
    unused = [table.label(k) for k in guess.timed if k not in used]
    roles.note = f"Read {listed(parts)}{how}."
    if unused:
        roles.note += f" Not used: {listed(unused)}."
    if by_order.keys() == {"arrival"} and columns.keys() & {"service", "wait", "sojourn"}:
        label = table.label(by_order["arrival"])
        roles.note += f" If {label} is when each one finished, say {_option('departure', label)}."
    if "service" in columns.keys() - given.keys():
        _flag_vague_service(table, roles)
    return roles


def _flag_vague_service(table: LogTable, roles: ColumnRoles) -> None:
    """Say how a mere "duration" was taken: as a warning, if no other column can bear it out."""
    k = roles.columns["service"]
    if not is_vague(table.headers[k]):
        return
    doubt = (
        f"{table.label(k)} was taken as service alone, with no waiting in it. If it is the whole "
        f"time in the system, say {_option('sojourn', table.label(k))}; if it is service, "
        f"{_option('service', table.label(k))} confirms it."
    )
    if len(roles.columns) == 2 and "start" not in roles.columns:
        roles.warning = doubt
    else:
        roles.note += f" {doubt}"


def _option(role: str, label: str) -> str:
    return f"{role}={label.removeprefix('column ')}"


class _Guess:
    """What the headers and the first rows suggest about the columns that the user left open."""

    def __init__(self, table: LogTable, given: Mapping[str, int]) -> None:
        self.table, self.given = table, given
        self.types = [column.type for column in table.sample]
        self.roles = [role_of(header) for header in table.headers]
        self.timed = [k for k, cell_type in enumerate(self.types) if cell_type > CellType.TEXT]
        self.values = {k: _rough_values(table.sample[k]) for k in self.timed}
        self.clocks = [k for k in self.timed if self.types[k] in (CellType.CLOCK, CellType.STAMP)]
        self.days = [k for k in self.timed if self.types[k] == CellType.DATE]
        for k in self.timed:
            if self._holds_moments_despite_header(k):
                self.roles[k] = ""
        self.free = [
            k
            for k in self.timed
            if k not in given.values() and not (self.clocks and k in self.days)
        ]

    def by_header(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for role in JOINS:
            candidates = [k for k in self.free if self.roles[k] == role]
            if role in MOMENTS and any(k in self.clocks for k in candidates):
                candidates = [k for k in candidates if k in self.clocks]
            if candidates and role not in self.given:
                found[role] = candidates[0]
                if len(candidates) > 1 and role in _useful({**self.given, **found}):
                    raise self.question(candidates, f"could each be the {role} time", role)
        return found

    def by_order(self, known: Mapping[str, int]) -> dict[str, int]:
        """Place the unlabelled moments by their order: arrival, then start, then departure."""
        placed = {role: known[role] for role in MOMENTS if role in known}
        if len(_useful(known)) == 3:
            return {}
        unplaced = self._unlabelled_moments(list(placed.values()))
        moments = [*placed.values(), *unplaced]
        if not unplaced:
            return {}
        if len(moments) == 1 or (len(unplaced) == 1 and self._still_arrival(unplaced[0], placed)):
            return {"arrival": unplaced[0]}
        if len(moments) == 3:
            moments = sorted(moments, key=lambda k: sum(self._share_before(j, k) for j in moments))
            order = dict(zip(MOMENTS, moments, strict=True))
            rising = all(self._follows(j, k) for j, k in pairwise(moments))
            if rising and placed.items() <= order.items():
                return {role: k for role, k in order.items() if role not in placed}
        if self.given:
            return {}
        raise self.question(sorted(moments))

    def dates(self, columns: Mapping[str, int]) -> dict[str, int]:
        """The column that gives each moment its day. It may hold labels such as "Monday"."""
        labels = [k for k, role in enumerate(self.roles) if role == "date" and k not in self.clocks]
        spare = [
            k
            for k in [*self.days, *labels]
            if k not in columns.values() and self.types[k] != CellType.BLANK
        ]
        bare = [
            role
            for role in (*MOMENTS, "gap")
            if role in columns and self.types[columns[role]] < CellType.DATE
        ]
        if not spare or not bare:
            return {}
        own = {self.roles[k]: k for k in spare if self.roles[k] in bare}
        return {bare[0]: min(spare, key=lambda k: self.roles[k] not in ("date", bare[0]))} | own

    def question(self, columns: list[int], doubt: str = "", role: str = "arrival") -> LogError:
        labels = listed([self.table.label(k) for k in columns])
        opening = f"{labels} {doubt}." if doubt else f"Cannot tell which time is which in {labels}."
        ordered = [k for k in columns if role in MOMENTS and _is_sorted(self.values[k])]
        label = self.table.label([*ordered, *columns, 0][0])
        why = ", whose values are in order" if len(ordered) == 1 else ""
        return LogError(
            f"{opening} Choose with arrival=, start=, departure=, service=, wait= or sojourn=, "
            f"giving a header or a column's number, as in {_option(role, label)}{why}."
        )

    def _still_arrival(self, k: int, placed: Mapping[str, int]) -> bool:
        """Whether a lone timestamp is the arrival, although the user has named a later moment."""
        named = [j for role, j in placed.items() if role in self.given and j in self.timed]
        if "arrival" in placed or not named:
            return False
        if self.types[k] != CellType.NUMBER and all(
            self.types[j] == CellType.NUMBER for j in named
        ):
            return not any(_is_sorted(self.values[j]) for j in named)  # lengths, named as moments
        return self.roles[k] == "time" and all(self._follows(k, j) for j in named)

    def _holds_moments_despite_header(self, k: int) -> bool:
        """A column called "Served" or "Service time" may say when, and not for how long."""
        if self.roles[k] == "date":
            return k in self.clocks or (k in self.days and not self.clocks)
        if self.types[k] == CellType.STAMP:
            return self.roles[k] in DURATIONS
        arrivals = [j for j in self.timed if self.roles[j] == "arrival"]
        alike = [j for j in arrivals if self.types[j] == self.types[k]]
        return self.roles[k] == "service" and any(self._follows(j, k) for j in alike)

    def _unlabelled_moments(self, placed: list[int]) -> list[int]:
        unlabelled = [k for k in self.free if self.roles[k] in ("", "time")]
        if self.clocks or self.days:
            return [k for k in unlabelled if self.types[k] != CellType.NUMBER]
        varying = [k for k in unlabelled if not _is_counter(self.values[k])]
        pairs = [pair for pair in combinations([*placed, *varying[:30]], 2) if self._in_step(*pair)]
        if placed or pairs:
            return [k for k in varying if any(k in pair for pair in pairs)]
        return [k for k in varying if self.roles[k] == "time" or _is_sorted(self.values[k])]

    def _follows(self, j: int, k: int) -> bool:
        """Whether column k could be a later time of the same customers, allowing for typos."""
        return self._share_before(k, j) <= 0.2 and self._in_step(j, k)

    def _share_before(self, j: int, k: int) -> float:
        """The share of rows in which column j is earlier than column k."""
        lead = self.values[k] - self.values[j]
        if CellType.CLOCK in (self.types[j], self.types[k]):  # 23:59 is before 00:01
            lead = (lead + clocks.DAY / 2) % clocks.DAY - clocks.DAY / 2
        return np.sum(lead > 0) / max(np.sum(~np.isnan(lead)), 1)

    def _in_step(self, j: int, k: int) -> bool:
        """Whether two columns rise together, as the times of the same customers do."""
        both = np.array([self.values[j], self.values[k]])
        both = both[:, ~np.isnan(both).any(axis=0)]
        return both.shape[1] > 2 and np.ptp(both, axis=1).all() and np.corrcoef(both)[0, 1] > 0.8


def _find(table: LogTable, role: str, name: str | int) -> int:
    """The position of the column with this header, or with this number counting from 1."""
    wanted = " ".join(str(name).split()).casefold()
    found = [k for k, header in enumerate(table.headers) if header.casefold() == wanted]
    if not found:  # the header may have a unit under it
        found = [k for k, h in enumerate(table.headers) if h.casefold().startswith(f"{wanted} ")]
    if wanted.isdecimal() and not found and 1 <= int(wanted) <= len(table.headers):
        found = [int(wanted) - 1]
    if len(found) != 1:
        labels = listed([table.label(k) for k in range(len(table.headers))])
        raise LogError(
            f"{role}={quoted(str(name))} names {'several columns' if found else 'no column'}. "
            f"The columns are {labels}. Give a header, or a number counting from 1."
        )
    return found[0]


def _useful(columns: Mapping[str, int]) -> dict[str, int]:
    """Leave out each role that follows from those before it, as service from start and end."""
    group = {point: point for point in ("zero", *MOMENTS)}
    useful = {}
    for role, k in columns.items():
        one, other = (group[point] for point in JOINS[role])
        if one != other:
            group = {point: one if own == other else own for point, own in group.items()}
            useful[role] = k
    return useful


def _rough_values(column: Column) -> Array:
    """Values that are good enough to put columns in order."""
    if column.type == CellType.NUMBER:
        commas = any("," in shape["number"][-3:] for shape in column.shapes)
        points = any("." in shape["number"] for shape in column.shapes)
        return numbers(column, "," if commas or not points else ".")[0]
    stopwatch = clocks.is_stopwatch([column])
    times = clocks.seconds(column, stopwatch)
    if column.type != CellType.CLOCK:
        return times + clocks.DAY * np.fmin(clocks.days(column, True), clocks.days(column, False))
    period = np.inf if np.isnan(times).all() else spells.clock_period(times, stopwatch)
    return times + period * spells.turns(times, period) if period < np.inf else times


def _is_counter(values: Array) -> bool:
    """Whether a column numbers the customers or the tills: it skips next to no whole number."""
    distinct = np.unique(values[~np.isnan(values)])
    whole = not any(distinct % 1)
    return len(distinct) < 2 or (whole and float(np.ptp(distinct)) < 1.2 * len(distinct))


def _is_sorted(values: Array) -> bool:
    steps = np.diff(values[~np.isnan(values)])
    return len(steps) > 0 and bool(min(np.mean(steps < 0), np.mean(steps > 0)) < 0.1)
