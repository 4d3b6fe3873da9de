"""Recognise a table with a row for each interval of time, and refuse it."""

import re

import numpy as np

from mm1kit.logs.reading.cells import CellType, Column, pack
from mm1kit.logs.reading.headers import DURATIONS, MOMENTS, unit_of
from mm1kit.logs.reading.plain_numbers import SECONDS_IN, unit_of_unix_time
from mm1kit.logs.reading.remarks import LogError
from mm1kit.logs.reading.survey import LogSurvey, known, rough_values
from mm1kit.support.checks import Array
from mm1kit.support.tables import figures

_RANGE = re.compile(r"(\d\d?(?:[:.]\d\d){0,2}) ?(?:[ap]m)? ?(?:[-–]|to) ?\d[\d:.]* ?(?:[ap]m)?")


def refuse_counts(survey: LogSurvey, named: bool) -> None:
    """Rows at even times are intervals, unless a header or the user says that they are arrivals."""
    table, times = survey.table, _times(survey)
    counts = [k for k in survey.timed if survey.is_whole(k) and k not in times]
    headed = [k for k in counts if k in survey.saying("count")]
    steps = {k: _step(values, 0.55 if headed else 0.75) for k, (values, _) in times.items()}
    even = sorted(filter(steps.get, times), key=lambda k: -np.sum(np.diff(times[k][0]) != 0))
    came = [k for k in counts if survey.roles[k] in MOMENTS and not survey.is_sorted(k)]
    headed = sorted({*headed, *came}) if even else headed
    rest = [k for k in survey.timed if k not in (*even, *headed) and survey.roles[k] != "other"]
    lengths = [k for k in rest if survey.roles[k] in DURATIONS]
    uneven = [k for k in rest if survey.roles[k] in (*MOMENTS, "time") or k in survey.clocks]
    claimed = named or lengths or "arrival" in [survey.roles[k] for k in even]
    timeless = not lengths and any(not survey.is_sorted(k) for k in headed)
    if {*uneven} - {*lengths} or not (timeless or (even and (headed or not claimed))):
        return
    found = "readings at even times"
    for k in (headed or counts)[:1]:
        mean = float(np.nanmean(rough_values(table.column(k, table.collect([k])[1][0]))))
        found = f"counts per interval. If {table.label(k)} counts arrivals, the arrival rate is "
        found += f"{figures(mean)} a row"
        if even and (unit := times[even[0]][1]):
            hourly = 3600 * mean / (steps[even[0]] * SECONDS_IN[unit])
            rates = [figures(hourly / it) for it in (3600, 60, 1)]
            found += ", which is {} per second, {} per minute or {} per hour".format(*rates)
    hint = "" if headed else f" If each row is a customer, say {table.options(arrival=even[0])}"
    raise LogError(
        f"The rows are not customers, but {found}. That shows no gap, wait or service. Record "
        f"instead a row for each customer: when they arrived, started service and left.{hint}"
    )


def _times(survey: LogSurvey) -> dict[int, tuple[Array, str]]:
    """The values and the unit of each column that could say when. 8:00-8:10 counts as 8:00."""
    found = {}
    for k, (header, column) in enumerate(zip(survey.headers, survey.table.sample, strict=True)):
        ranges = [_RANGE.fullmatch(column[row]) for row in range(len(column))]
        if ranged := sum(map(bool, ranges)) > 0.8 * len(column):
            column = Column(pack([match[1].replace(".", ":") if match else "" for match in ranges]))
        if not ranged and survey.roles[k] in (*DURATIONS, "other") and k not in survey.days:
            continue
        if column.type > CellType.NUMBER and (ranged or k in survey.timed):
            found[k] = rough_values(column), "seconds"
        elif column.type == CellType.NUMBER and (ranged or survey.is_timely(k)):
            values = rough_values(column)
            found[k] = values, unit_of(header) or unit_of_unix_time(values)
    return found


def _step(times: Array, share: float) -> float:
    """The time that a row covers, if that `share` of the steps are alike; otherwise 0."""
    steps = np.diff(known(times))
    moves = np.flatnonzero(steps)
    if len(moves) < 3 or np.mean(np.diff(moves) == (rows := np.median(np.diff(moves)))) < 0.9:
        return 0.0  # a coarse clock gives even steps too, but with any number of rows at each
    steps = steps[moves] * np.sign(np.sign(steps).sum())
    usual = float(np.quantile(steps, 0.3, method="lower"))
    return usual / rows if np.mean(np.abs(steps - usual) < 0.04 * usual) >= share else 0.0
