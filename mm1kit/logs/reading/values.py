"""Turn the chosen columns of text into numbers that share one unit and one origin."""

import math
import re
from dataclasses import dataclass

import numpy as np

from mm1kit.logs.arrays import Whole
from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading import clocks, spells
from mm1kit.logs.reading.cells import CellType, Column
from mm1kit.logs.reading.clocks import DAY, HOUR
from mm1kit.logs.reading.headers import MOMENTS, unit_of
from mm1kit.logs.reading.plain_numbers import (
    SECONDS_IN,
    decimal_mark,
    numbers,
    refuse_disguised_clock,
)
from mm1kit.logs.reading.remarks import LogError, Remarks
from mm1kit.support.checks import Array


@dataclass(frozen=True)
class Spelling:
    """What the user says about the file, where the file itself might not tell."""

    unit: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None


@dataclass
class ChosenColumns:
    """The cells and header for each role, and the cells that give a moment its date."""

    columns: dict[str, Column]
    headers: dict[str, str]
    dates: dict[str, Column]
    separator: str


class Values:
    """The `times` for each role, in `unit`. Rows in different `group`s share no clock."""

    def __init__(self, cells: ChosenColumns, spelling: Spelling, remarks: Remarks) -> None:
        self.cells, self.spelling, self.remarks = cells, spelling, remarks
        self.moments = {role: cells.columns[role] for role in MOMENTS if role in cells.columns}
        self.group = remarks.sheet
        self.times: dict[str, Array] = {}
        self.unit = ""
        self.stopwatch = False
        plain = [column for column in cells.columns.values() if column.type == CellType.NUMBER]
        self.decimal = spelling.decimal or decimal_mark(plain, cells.separator)
        self.days = self._days()

        is_plain = {column.type == CellType.NUMBER for column in self.moments.values()}
        if len(is_plain) > 1:
            raise LogError(
                "Some of the arrival, start and departure times are clock times and others are "
                "plain numbers. Write them alike. If one column is a length of time, name it "
                "with service=, wait= or sojourn=."
            )
        if is_plain == {True}:
            self._plain_moments()
        elif is_plain:
            self._clock_moments()
        self._durations()

    def _stated_unit(self, role: str) -> str:
        return unit_of(self.cells.headers[role]) or self.spelling.unit or ""

    def _days(self) -> dict[str, Array]:
        """The day of each moment that has one. Days with mere labels become groups."""
        columns = self.cells.dates | self.moments
        columns |= {
            role: c for role, c in self.cells.dates.items() if columns[role].type < CellType.DATE
        }
        dated = {role: column for role, column in columns.items() if column.type >= CellType.DATE}
        for role, column in self.cells.dates.items():
            if (
                role not in dated
                or self.cells.columns[role].type == CellType.NUMBER
                or role == "gap"
            ):
                labels = np.array([column[row] for row in range(len(column))], dtype=object)
                self._split(labels[self._filled_down(column)])
                dated.pop(role, None)
        dayfirst = self.spelling.dayfirst
        if dayfirst is None:
            dayfirst = clocks.day_comes_first(list(dated.values()))
        days = {role: clocks.days(column, dayfirst) for role, column in dated.items()}
        for role in days.keys() & self.cells.dates.keys():
            days[role] = days[role][self._filled_down(dated[role])]
        if days and self._sheets_are_apart(next(iter(days.values()))):
            self.group = np.zeros_like(self.group)
        return days

    def _sheets_are_apart(self, days: Array) -> bool:
        """Whether no date is on two sheets, so that the dates alone keep them in order."""
        groups = spells.rows_by_group(self.group)
        found = [np.unique(days[rows][~np.isnan(days[rows])]) for rows in groups]
        return len(np.unique(np.concatenate(found))) == sum(map(len, found))

    def _filled_down(self, column: Column) -> Whole:
        """For each row, the row that gives its day: people often write a date only once."""
        rows = np.maximum.accumulate(np.where(column.blank, 0, np.arange(len(column))))
        if column.blank.any():
            where = self.remarks.where(column.blank)
            self.remarks.notes.append(f"{where}: no date, so the one above was used.")
        return rows

    def _split(self, labels: np.ndarray) -> None:
        import pandas as pd

        self.group = pd.factorize(self.group * len(labels) + pd.factorize(labels)[0])[0]

    def _plain_moments(self) -> None:
        read = {
            role: numbers(column, self.decimal, self._stated_unit(role))
            for role, column in self.moments.items()
        }
        self.unit = next((unit for _, unit in read.values() if unit), "")
        for role, (values, unit) in read.items():
            self.times[role] = self._converted(values, unit or self.unit)
        if not self.unit:
            pooled = np.concatenate(list(self.times.values()))
            refuse_disguised_clock(pooled)
            self.unit = _unit_of_unix_time(pooled)
            if self.unit:
                self.remarks.notes.append(f"The times look like {self.unit} since 1970.")

    def _clock_moments(self) -> None:
        columns = list(self.moments.values())
        clocks.refuse_mixed_zones(columns)
        self.unit = "seconds"
        if short := clocks.short_clocks(columns):
            stated = {self._stated_unit(role) for role in self.moments}
            self.stopwatch = clocks.is_stopwatch(columns) or "minutes" in stated
            example = next(
                column[short[0].rows[0]] for column in columns if short[0] in column.shapes
            )
            self.remarks.notes.append(
                f"Times such as {quoted(example)} were read as minutes and seconds."
                if self.stopwatch
                else f"Times such as {quoted(example)} were read as hours and minutes; "
                "for minutes and seconds, say unit='minutes'."
            )
        self.times = {role: clocks.seconds(c, self.stopwatch) for role, c in self.moments.items()}
        bare = [role for role, column in self.moments.items() if column.type == CellType.CLOCK]
        pooled = np.ravel([self.times[role] for role in bare])
        period = math.inf if np.isnan(pooled).all() else spells.clock_period(pooled, self.stopwatch)
        if any(shape["half"] for column in columns for shape in column.shapes):
            period = DAY
        self._add_days(period, bare)

    def _add_days(self, period: float, bare: list[str]) -> None:
        """Count seconds from the first midnight, going round the clock where it wraps."""
        origin = min((np.fmin.reduce(days) for days in self.days.values()), default=0)
        for role, days in self.days.items():
            self.times[role] = self.times[role] + DAY * (days - origin)
        if period == math.inf:
            shared = next(iter(self.days.values()), origin) - origin
            for role in set(bare) - self.days.keys():
                self.times[role] = self.times[role] + DAY * shared
            return
        lead = next((role for role in self.times if role in self.days), next(iter(self.times)))
        turned = np.zeros(len(self.group), bool)
        if lead in bare:
            day = np.unique(self.days.get(lead, self.group), return_inverse=True)[1]
            turns = np.zeros(len(day), int)
            for rows in spells.rows_by_group(day * (self.group.max() + 1) + self.group):
                turns[rows] = spells.turns(self.times[lead][rows], period)
            self.times[lead] = self.times[lead] + period * turns
            turned = turns > 0
        # Each other time is the reading of its clock that lies nearest to the row's first.
        for role in [role for role in bare if role != lead and role not in self.days]:
            turns = np.round((self.times[lead] - self.times[role]) / period)
            self.times[role] = self.times[role] + period * turns
        if turned.any():
            mark = {DAY: "midnight", DAY / 2: "12:59 to 1:00", HOUR: "the hour"}[period]
            self.remarks.notes.append(f"The clock was taken to run on past {mark}.")

    def _durations(self) -> None:
        read = {
            role: self._duration(role, column)
            for role, column in self.cells.columns.items()
            if role not in MOMENTS
        }
        for role, (_, unit) in read.items():
            if unit and not self.unit:
                self.unit = unit
                if self.moments:
                    self.remarks.warnings.append(
                        f"The times have no unit, so they were taken as {unit}, like the {role} "
                        "column. If that is wrong, put their unit in their header, as in "
                        "'arrival (min)'."
                    )
        on_a_clock = any(column.type != CellType.NUMBER for column in self.moments.values())
        for role, (values, unit) in read.items():
            if not unit and on_a_clock:
                self.remarks.warnings.append(
                    f"The {role} column has no unit, so it was read as seconds. If that is wrong, "
                    f"put its unit in its header, as in '{role} (min)', or say unit='minutes'."
                )
            self.times[role] = self._converted(values, unit or self.unit)

    def _duration(self, role: str, column: Column) -> tuple[Array, str]:
        unit = self._stated_unit(role)
        if column.type == CellType.NUMBER:
            return numbers(column, self.decimal, unit)
        if column.type != CellType.CLOCK:
            raise LogError(f"The {role} column holds dates, but it must hold lengths of time.")
        if clocks.short_clocks([column]) and not unit:
            to_the_minute = clocks.short_clocks(list(self.moments.values())) and not self.stopwatch
            if to_the_minute and not clocks.is_stopwatch([column]):
                raise LogError(
                    f"A {role} time such as 1:30 could be in hours or in minutes. Add (hh:mm) or "
                    "(mm:ss) to its header."
                )
            self.remarks.notes.append(f"A {role} time such as 1:30 was read as 90 seconds.")
        return clocks.seconds(column, stopwatch=unit != "hours"), "seconds"

    def _converted(self, values: Array, unit: str) -> Array:
        return values if unit == self.unit else values * SECONDS_IN[unit] / SECONDS_IN[self.unit]


def with_colons(cells: list[str]) -> list[str]:
    """Rewrite a column such as 07.05, 07.12, which no one writes for decimals, as clock times."""
    written = [cell.strip() for cell in cells[:500] if cell.strip()]
    dotted = [cell for cell in written if re.fullmatch(r"[0-2]\d\.[0-5]\d", cell)]
    if len(dotted) > 0.9 * len(written) and any(cell[0] == "0" for cell in dotted):
        return [cell.replace(".", ":") for cell in cells]
    return cells


def _unit_of_unix_time(times: Array) -> str:
    """The unit in which these would be moments between 2001 and 2096, if there is one."""
    low, high = np.fmin.reduce(times), np.fmax.reduce(times)
    for unit, second in SECONDS_IN.items():
        if second <= 1 and 1e9 <= low * second <= high * second < 4e9:
            return unit
    return ""
