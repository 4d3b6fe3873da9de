"""Turn the chosen columns of text into numbers that share one unit and one origin."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading import clocks, placeholders, plain_numbers, spells
from mm1kit.logs.reading.cells import CellType, Column
from mm1kit.logs.reading.clocks import DAY, HOUR
from mm1kit.logs.reading.headers import DURATIONS, MOMENTS, unit_of
from mm1kit.logs.reading.plain_numbers import SECONDS_IN
from mm1kit.logs.reading.remarks import LogError, Remarks
from mm1kit.logs.ticks import tick_of
from mm1kit.support.checks import Array, Mask, Whole


class Spelling(NamedTuple):
    """What the user says about the file, where the file itself might not tell."""

    unit: str | None
    decimal: str | None
    dayfirst: bool | None


class Values:
    """The `times` for each role, in `unit`. Rows in different `group`s share no clock."""

    def __init__(
        self, columns: dict[str, Column], separator: str, spelling: Spelling, remarks: Remarks
    ) -> None:
        self.columns, self.spelling, self.remarks = columns, spelling, remarks
        self.moments = {role: columns[role] for role in MOMENTS if role in columns}
        self.dates = {role[:-5]: it for role, it in columns.items() if role.endswith(" date")}
        self.blank = {role: column.blank for role, column in columns.items()}
        self.group, self.unit, self.stopwatch = remarks.sheet, "", False
        self.times: dict[str, Array] = {}
        timed = [columns[role] for role in (*MOMENTS, *DURATIONS) if role in columns]
        plain = [column for column in timed if column.type == CellType.NUMBER]
        self.decimal = spelling.decimal or plain_numbers.decimal_mark(plain, separator)
        self._needs_unit = not all(unit_of(column.header) for column in plain)
        self.days = self._days()

        is_plain = {column.type == CellType.NUMBER for column in self.moments.values()}
        if len(is_plain) > 1:
            raise LogError(
                "Some of the arrival, start and departure times are clock times and others are "
                "plain numbers. Write them alike. If one column is a length of time, name it "
                "with the option service, wait or sojourn."
            )
        if is_plain == {True}:
            self._plain_moments()
        elif is_plain:
            self._clock_moments()
        self._durations()
        if "session" in columns:
            self._sessions()

    def _drop(self, placeholders: dict[str, Mask]) -> None:
        """Treat these cells as empty."""
        for role, rows in placeholders.items():
            if rows.any():
                example = quoted(self.columns[role][int(rows.argmax())])
                self.remarks.notes.append(f"{example} was taken as a missing value.")
                self.times[role] = np.where(rows, np.nan, self.times[role])
                self.blank[role] = self.blank[role] | rows

    def _sessions(self) -> None:
        """A session has a clock of its own, unless timestamps or mixed rows show an overlap."""
        before, (lead, times) = self.group, next(iter(self.times.items()))
        self._regroup(self.columns["session"].labels()[self._filled_down(self.columns["session"])])
        if self.days:  # each day may have a session of the same name
            self._regroup(np.nan_to_num(times // DAY))
        stamped = self.columns[lead].type == CellType.STAMP or np.any(times > 1e9)
        shared = stamped or np.count_nonzero(np.diff(self.group)) > len(times) / 5
        if self.group.max() >= len(times) / 3 or (shared and spells.overlap(times, self.group)):
            self.group = before
            self.remarks.notes.append("The sessions overlap or are tiny, so they end no spells.")

    def _stated_unit(self, role: str) -> str:
        return unit_of(self.columns[role].header) or self.spelling.unit or ""

    def _days(self) -> dict[str, Array]:
        """The day of each moment that has one. Days with mere labels become groups."""
        dated = {role: it for role, it in self.moments.items() if it.type >= CellType.DATE}
        for role, column in self.dates.items():
            on_a_clock = role in MOMENTS and self.columns[role].type == CellType.CLOCK
            if on_a_clock and column.type >= CellType.DATE:
                dated[role] = column
            elif role not in dated:
                self._regroup(column.labels()[self._filled_down(column)])
        dayfirst = self.spelling.dayfirst
        if dayfirst is None:
            dayfirst = clocks.day_comes_first(list(dated.values()))
        days = {role: clocks.days(column, dayfirst) for role, column in dated.items()}
        for role in days.keys() & self.dates.keys():
            days[role] = days[role][self._filled_down(dated[role])]
        if days and not spells.overlap(next(iter(days.values())), self.group):
            self.group = np.zeros_like(self.group)
        return days

    def _filled_down(self, column: Column) -> Whole:
        """For each row, the row that gives its day: people often write a date only once."""
        rows = np.maximum.accumulate(np.where(column.blank, 0, np.arange(len(column))))
        if column.blank.any():
            where = self.remarks.where(column.blank)
            self.remarks.notes.append(f"{where}: no date or session, so the one above was used.")
        return rows

    def _regroup(self, labels: np.ndarray) -> None:
        self.group = pd.factorize(self.group * len(labels) + pd.factorize(labels)[0])[0]

    def _plain_moments(self) -> None:
        read = {role: self._numbers(role) for role in self.moments}
        self.unit = next((unit for _, unit in read.values() if unit), "")
        for role, (values, unit) in read.items():
            self.times[role] = self._converted(values, unit or self.unit)
        pooled = np.concatenate(list(self.times.values()))
        zeros = {role: np.isin(values, (0, -1)) for role, (values, _) in read.items()}
        unix = plain_numbers.unit_of_unix_time(pooled)
        if not self.unit:
            plain_numbers.refuse_disguised_clock(pooled)
            self.unit = unix
            if unix:
                self.remarks.notes.append(f"The times look like {unix} since 1970.")
        self._drop(zeros if unix else placeholders.of_moments(self.times, zeros, math.inf))

    def _numbers(self, role: str) -> tuple[Array, str]:
        return plain_numbers.numbers(self.columns[role], self.decimal, self._stated_unit(role))

    def _clock_moments(self) -> None:
        columns = list(self.moments.values())
        clocks.refuse_mixed_zones(columns)
        self.unit = "seconds"
        if short := clocks.short_clocks(columns):
            stated = {self._stated_unit(role) for role in self.moments}
            if self._needs_unit:  # then that is what the user's unit is for
                stated = {unit_of(column.header) for column in columns}
            self.stopwatch = clocks.is_stopwatch(columns) or "minutes" in stated
            example = next(it[short[0].rows[0]] for it in columns if short[0] in it.shapes)
            fix = "Add (mm:ss) to a header" if self._needs_unit else "Say unit='minutes'"
            hours = "" if self.stopwatch else f"hours and minutes. {fix} if they are "
            note = f"Times such as {quoted(example)} were read as {hours}minutes and seconds."
            self.remarks.notes.append(note)
        self.times = {role: clocks.seconds(c, self.stopwatch) for role, c in self.moments.items()}
        bare = [role for role, column in self.moments.items() if column.type == CellType.CLOCK]
        self._drop({role: np.isin(self._numbers(role)[0], (0, -1)) for role in self.moments})
        zeros = {role: times == 0 for role, times in self.times.items()}
        if bare:
            self._drop(placeholders.of_moments(self.times, zeros, HOUR if self.stopwatch else DAY))
        self._drop({role: placeholders.of_dates(days) for role, days in self.days.items()})
        pooled = np.ravel([self.times[role] for role in bare])
        period = math.inf if np.isnan(pooled).all() else spells.clock_period(pooled, self.stopwatch)
        if any(shape["half"] for column in columns for shape in column.shapes):
            period = DAY
        self._add_days(period, bare)
        if not bare:
            self._drop(placeholders.of_moments(self.times, zeros, math.inf))

    def _add_days(self, period: float, bare: list[str]) -> None:
        """Count seconds from the first midnight, going round the clock where it wraps."""
        real = [days + 0 * self.times[role] for role, days in self.days.items()]
        origin = np.fmin.reduce(np.ravel(real)) if real else 0
        for role, days in self.days.items():
            self.times[role] = self.times[role] + DAY * (days - origin)
        if period == math.inf:
            shared = next(iter(self.days.values()), origin) - origin
            for role in set(bare) - self.days.keys():
                self.times[role] = self.times[role] + DAY * shared
            return
        lead = next((role for role in self.times if role in self.days), next(iter(self.times)))
        # Where every row gives its day, there is no midnight to guess.
        given = lead in self.dates and not self.dates[lead].blank.any()
        if lead in bare and not (given and period == DAY):
            day = np.unique(self.days.get(lead, self.group), return_inverse=True)[1]
            turns = (self.times[lead] < 7 * HOUR).astype(int)  # on a 12-hour clock, the afternoon
            if not (given and period == DAY / 2):
                for rows in spells.rows_by_group(day * (self.group.max() + 1) + self.group):
                    turns[rows] = spells.turns(self.times[lead][rows], period)
            self.times[lead] = self.times[lead] + period * turns
            if turns.any():
                mark = {DAY: "midnight", DAY / 2: "12:59 to 1:00", HOUR: "the hour"}[period]
                self.remarks.notes.append(f"The clock was taken to run on past {mark}.")
        # Each other time is the reading of its clock that lies nearest to the row's first.
        for role in [role for role in bare if role != lead and role not in self.days]:
            turns = np.round((self.times[lead] - self.times[role]) / period)
            self.times[role] = self.times[role] + period * turns

    def _durations(self) -> None:
        read = {role: self._duration(role) for role in DURATIONS if role in self.columns}
        on_a_clock = any(it.type != CellType.NUMBER for it in self.moments.values())
        for role, (_, unit) in read.items():
            if unit and not self.unit:
                self.unit = unit
                if self.moments:
                    doubt = f"The times have no unit, so they were taken as {unit}, like the {role}"
                    self.remarks.warnings.append(f"{doubt}. If not, add theirs to a header.")
        for role, (values, unit) in read.items():
            if not unit and on_a_clock:
                doubt = f"The {role} column has no unit, so it was read as seconds."
                self.remarks.warnings.append(f"{doubt} Say unit='minutes' if it is in minutes.")
            self.times[role] = self._converted(values, unit or self.unit)
            self._drop({role: values == -1})
            if role == "service" and self.columns[role].type == CellType.CLOCK:
                self._drop({role: placeholders.of_services(values, tick_of(values))})

    def _duration(self, role: str) -> tuple[Array, str]:
        column, unit = self.columns[role], self._stated_unit(role)
        if column.type == CellType.NUMBER:
            return self._numbers(role)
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
