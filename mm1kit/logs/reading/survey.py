"""What the headers and the first rows of a table show about each of its columns."""

from functools import cache

import numpy as np

from mm1kit.logs.phrases import listed
from mm1kit.logs.reading import clocks, spells
from mm1kit.logs.reading.cells import CellType, Column
from mm1kit.logs.reading.headers import DURATIONS, MOMENTS, role_of, says, unit_of
from mm1kit.logs.reading.log_table import LogTable
from mm1kit.logs.reading.plain_numbers import SECONDS_IN, numbers
from mm1kit.support.checks import Array


class LogSurvey:
    """Columns by position. `ids` number or code the rows, and `timed` are all that may be times."""

    def __init__(self, table: LogTable) -> None:
        self.table, self.headers = table, table.headers
        self.saying = cache(self._saying)
        self.types = [column.type for column in table.sample]
        self.roles = [role_of(header) for header in self.headers]
        self.values = [rough_values(column) for column in table.sample]
        self.valued = [k for k, cell_type in enumerate(self.types) if cell_type > CellType.TEXT]
        self.ids = [k for k in self.valued if self._is_id(k)]
        self.timed = [k for k in self.valued if k not in self.ids]
        self.clocks = [k for k in self.timed if self.types[k] in (CellType.CLOCK, CellType.STAMP)]
        self.days = [k for k in self.timed if self.types[k] == CellType.DATE]
        self.roles = [self._borne_out(k) for k in range(len(self.roles))]

    def _saying(self, label: str) -> list[int]:
        """The columns whose headers have the words for a label, such as "session"."""
        return [k for k, header in enumerate(self.headers) if says(header, label)]

    def unused(self, used: list[int]) -> str:
        spare = [k for k, header in enumerate(self.headers) if header or k in self.valued]
        labels = [self.table.label(k) for k in spare if k not in used]
        return f" Not used: {listed(labels)}." if labels else ""

    def follows(self, j: int, k: int) -> bool:
        """Whether column k could be a later time of the same customers, allowing for typos."""
        return self.share_before(k, j) <= 0.2 and self.in_step(j, k)

    def share_before(self, j: int, k: int) -> float:
        """The share of rows in which column j is earlier than column k."""
        lead = self._lead(j, k)
        return np.sum(lead > 0) / max(len(lead), 1)

    def in_step(self, j: int, k: int) -> bool:
        """Whether two columns rise together, but for a typo or two, as one customer's times do."""
        lead = self._lead(j, k)
        if len(lead) < 3:
            return False
        usual = np.argsort(np.abs(lead - np.median(lead)))[: len(lead) - len(lead) // 6]
        first = self.values[j][~np.isnan(self.values[j] + self.values[k])]
        both = np.array([first, first + lead])[:, usual]
        near = abs(np.median(lead)) < 1000 * np.ptp(both, axis=1).min()
        return bool(near and np.corrcoef(both)[0, 1] > 0.8)

    def is_sorted(self, k: int) -> bool:
        steps = np.diff(known(self.values[k]))
        return len(steps) > 0 and bool(min(np.mean(steps < 0), np.mean(steps > 0)) < 0.1)

    def is_whole(self, k: int) -> bool:
        return self.types[k] == CellType.NUMBER and not any(known(self.values[k]) % 1)

    def is_timely(self, k: int) -> bool:
        """Whether a header has a word for time, or a unit."""
        return k in self.saying("clock") or bool(unit_of(self.headers[k]))

    def may_be_arrivals(self, k: int) -> bool:
        """Whole numbers that rise under an unknown word, beside other columns, may be tickets."""
        header = self.headers[k]
        wordy = len(header) > 2 and header.isascii() and len(self.headers) > 1
        ticket = self.is_counter(k) or (wordy and self.is_whole(k))
        stamp = self.roles[k] == "time" and header.casefold() != "time"
        return stamp or (self.is_sorted(k) and (self.is_timely(k) or not ticket))

    def is_counter(self, k: int) -> bool:
        """Whether a column could number customers or tills, by its header or its unbroken run."""
        distinct = np.unique(known(self.values[k]))
        unbroken = len(distinct) < 2 or float(np.ptp(distinct)) < 1.2 * len(distinct)
        named = k in self.saying("customer") and not self.is_timely(k)
        return self.is_whole(k) and (named or unbroken)

    def _lead(self, j: int, k: int) -> Array:
        one, other = (SECONDS_IN.get(unit_of(self.headers[it])) for it in (j, k))
        lead = known(self.values[k] * (other / one if one and other else 1) - self.values[j])
        if CellType.CLOCK in (self.types[j], self.types[k]):  # 23:59 is before 00:01
            lead = (lead + clocks.DAY / 2) % clocks.DAY - clocks.DAY / 2
        return lead

    def _is_id(self, k: int) -> bool:
        """A code by its header, a number that goes up by one a row, or an "exit" of 0 or 1."""
        if self.types[k] >= CellType.DATE or unit_of(self.headers[k]):
            return False
        values = known(self.values[k])
        rises = (
            len(values) > 4 and np.mean(np.abs(np.diff(values)) == 1) > 0.8 and self.is_sorted(k)
        )
        moments = [role for role in self.roles if role in MOMENTS]
        numbers_rows = rises and not moments.count(self.roles[k]) == 1 < len(moments)
        flags = self.roles[k] in MOMENTS[1:] and len({*values}) < min(6, len(values) / 2 - 1)
        return k in self.saying("id") or (self.is_whole(k) and (numbers_rows or flags))

    def _borne_out(self, k: int) -> str:
        """A header's role, unless "Service time" says when, or "Completion" says for how long."""
        role, kind, first = self.roles[k], self.types[k], ("arrival", "time")
        if role == "date":
            return "" if k in self.clocks or (k in self.days and not self.clocks) else role
        if kind == CellType.STAMP or self.table.sheet.row_is == "event":
            return "" if role in DURATIONS else role
        for j in [j for j in self.timed if self.roles[j] in first and self.types[j] == kind]:
            if role == "service" and self.follows(j, k):
                return ""
            if self.is_sorted(j) and self.share_before(k, j) > 0.8 and not self.in_step(j, k):
                return {"start": "wait", "departure": "sojourn"}.get(role, role)
        return role


def known(values: Array) -> Array:
    return values[~np.isnan(values)]


def rough_values(column: Column) -> Array:
    """Values that are good enough to put columns in order. Zeros may be placeholders."""
    if column.type == CellType.NUMBER:
        commas = any("," in shape["number"][-3:] for shape in column.shapes)
        points = any("." in shape["number"] for shape in column.shapes)
        return numbers(column, "," if commas or not points else ".")[0]
    stopwatch = clocks.is_stopwatch([column])
    times = clocks.seconds(column, stopwatch)
    if column.type != CellType.CLOCK:
        return times + clocks.DAY * np.fmin(clocks.days(column, True), clocks.days(column, False))
    times[1:][times[1:] == 0] = np.nan
    period = np.inf if np.isnan(times).all() else spells.clock_period(times, stopwatch)
    return times + period * spells.turns(times, period) if period < np.inf else times
