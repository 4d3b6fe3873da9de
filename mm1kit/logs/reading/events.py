"""Recognise a table with a row for each event, and give each customer a row instead.

Each kind of event becomes a column under the event's name, so the usual rules find its role.
"""

from dataclasses import replace
from sys import intern

import numpy as np
import pandas as pd

from mm1kit.logs.phrases import lines, listed
from mm1kit.logs.reading.cells import CellType, Column, pack, unpack
from mm1kit.logs.reading.headers import DURATIONS, GAVE_UP, MOMENTS, role_of, says, unit_of
from mm1kit.logs.reading.log_table import LogTable
from mm1kit.logs.reading.remarks import LogError
from mm1kit.logs.reading.survey import LogSurvey

MOST_EVENTS = 50  # kinds of event, each of which becomes a column


def by_customer(survey: LogSurvey, chosen: list[int]) -> LogTable | None:
    """None if the rows are not events. In case of doubt, a `chosen` column says they are not."""
    table, times = survey.table, _time_columns(survey, chosen)
    kinds, cases, sure = _candidates(survey, times)
    if not (times and kinds) or (chosen and not sure):
        return None
    days = [k for k, role in enumerate(survey.roles) if role == "date"] + survey.days
    days = sorted(k for k in {*days, *survey.saying("session")} - {*times} if survey.types[k])
    wanted = list(dict.fromkeys([*kinds, *cases, *days, *times]))
    numbers, packed = table.collect(wanted)
    cells = ((k, [*map(str.strip, unpack(packed.pop(0)))]) for k in wanted)
    rows = pd.DataFrame({k: pd.Series(it if k in times else map(intern, it)) for k, it in cells})
    rows[days] = rows[days].mask(rows[days] == "").ffill().fillna("")
    rows["line"], rows["event"] = numbers, _names(rows[kinds])
    cases = [k for k in cases if rows[k].nunique() < 0.8 * len(rows)]
    case = sorted(cases, key=lambda k: (says(table.headers[k], "case"), rows[k].nunique()))[-1:]
    counts = rows.event.value_counts()
    in_turn = len(times) == 1 and (len(_stages(rows.event)) > 1 or counts.nunique() == 1)
    if len(counts) < 2 or not (case or in_turn):
        return None
    source = f"Events are from {listed([table.label(k) for k in kinds])}"
    if len(counts) * len(times) > MOST_EVENTS:
        raise LogError(f"{source}, and are of too many kinds. Keep only those at one queue.")
    if case:
        source += f", customers from {table.label(case[0])}"
        visit = [*case, *(k for k in days if k not in survey.days)]
        rows["customer"] = _visits(rows, visit, [*days, times[0]]).where(rows[case[0]] != "")
    else:
        rows["customer"] = _in_turn(rows.event, table)
    source += f" and times from {listed([table.label(k) for k in times])}."
    source += survey.unused([*kinds, *case, *days, *times])
    table.remarks.notes.append(f"{source} A customer's line is that of their first event.")
    if not sure:
        by_row = f"Say {table.options(arrival=times[0])} if each row is a customer."
        table.sheet.hint = f"{by_row} If not, name the events,"
    return _spread(survey, rows, times, days)


def _time_columns(survey: LogSurvey, chosen: list[int]) -> list[int]:
    """The column that says when each event was, or the start and the end of each activity."""
    found = [k for k in survey.timed if survey.roles[k] in ("", "time", *MOMENTS)]
    found += [k for k in survey.clocks if survey.roles[k] == "sojourn" and survey.is_sorted(k)]
    stamps = [k for k in found if k in (survey.clocks or survey.days)]
    timely = [k for k in found if survey.roles[k] or survey.is_timely(k)]
    found = stamps or timely or [k for k in found if survey.may_be_arrivals(k)]
    if len(moments := [k for k in found if survey.roles[k] in MOMENTS]) > 1:
        return moments
    found.sort(key=lambda k: (k not in chosen, not survey.is_sorted(k), not survey.roles[k]))
    return found[:1] if len(found) < 3 else []


def _candidates(survey: LogSurvey, times: list[int]) -> tuple[list[int], list[int], bool]:
    """The columns that may name events, those that may name customers, and whether it is sure."""
    sample = pd.DataFrame(dict(enumerate(survey.table.cells))).drop(columns=times)
    sizes, lone = sample.nunique(), len(times) == 1
    words = [k for k in sample if lone and survey.types[k] == CellType.TEXT and sizes[k] < 10][:20]
    # In a long table, the first rows may all be arrivals.
    staged = [k for k in words if len(_stages(sample[k])) > (len(sample) < 250)]
    timed = lone and any(survey.roles[k] in DURATIONS for k in {*survey.timed} - {*times})
    headed = set() if timed else {*survey.saying("event")} - {*survey.saying("case")}
    kinds = [k for k in sample if k in staged or k in headed][:4]
    free = [k for k in sample if k not in (*kinds, *survey.saying("place"))]
    cases = [k for k in free if k in survey.saying("customer" if lone else "case")]
    recurring = [k for k in free[:20] if lone and sizes[k] < 0.6 * len(sample)]

    def paired(case: int, kind: int) -> bool:
        """Whether a customer hardly ever has the same event twice running."""
        twice = sample.groupby(case)[kind].shift() == sample[kind]
        return 1 < sizes[kind] < sizes[case] and twice.mean() < 0.05

    if not kinds and not timed:
        varied = [k for k in words if sizes[k] > 1 and k in free and k not in cases]
        if (again := {*recurring} & {*survey.saying("case")}) and not varied:
            doubt = f"{survey.table.label(min(again))} recurs: if rows are events, add their names."
            survey.table.remarks.warnings.append(doubt)
        elif not again:
            varied = [kind for kind in varied if any(paired(k, kind) for k in recurring)]
        kinds = varied[:1]
    cases = cases[:4] + [k for k in recurring if any(paired(k, kind) for kind in kinds)][:2]
    return kinds, cases, bool(staged and cases)


def _stages(names: pd.Series) -> set[str]:
    return {role_of(name) for name in names.unique()[:MOST_EVENTS]} & {*MOMENTS}


def _names(kinds: pd.DataFrame) -> pd.Series:
    """Each event's name, as in "triage start", without a column that another one settles."""
    for k in list(kinds):
        if kinds.shape[1] > 1 and kinds.duplicated().equals(kinds.drop(columns=k).duplicated()):
            kinds = kinds.drop(columns=k)
    codes = kinds.groupby(list(kinds), sort=False).ngroup()
    names = Column(pack([" ".join(row) for row in kinds.drop_duplicates().to_numpy()])).labels()
    if {*names} <= {"a", "s", "d"}:
        names = np.array([MOMENTS["asd".index(name)] for name in names], object)
    return pd.Series(names[codes], dtype="category")


def _visits(rows: pd.DataFrame, key: list[int], time: list[int]) -> pd.Series:
    """Number the customers. One who has the opening event after another has come again."""
    case = rows.groupby(key, sort=False).ngroup()
    first, last = (rows.event[~case.duplicated(keep=end)].mode()[0] for end in ("first", "last"))
    newest_first = role_of(first) == "departure" or role_of(last) == "arrival"
    opens = (rows.event == last)[::-1] if newest_first else rows.event == first
    opens &= ~opens.groupby(case).shift(fill_value=False)
    opens &= ~rows.duplicated([*key, "event", *time])[opens.index]
    return case * len(case) + opens.groupby(case).cumsum().clip(lower=1)


def _in_turn(event: pd.Series, table: LogTable) -> pd.Series:
    """Pair events in order if they come out even. Otherwise only the first stage is safe."""
    counts, stages = event.value_counts(), [it for it in event.unique() if role_of(it) in MOMENTS]
    kept = counts.index[counts == counts[stages or counts.index].max()]
    so = "they were paired in order, as if first come, first served"
    if not {*stages} <= {*kept}:
        kept = [min(stages, key=lambda name: MOMENTS.index(role_of(name)))]
        so = "only the earliest kind was used. Add a column with each customer's number"
    table.remarks.warnings.append(f"No column says whose event is whose, so {so}.")
    return event.groupby(event, observed=True).cumcount().where(event.isin(kept))


def _spread(survey: LogSurvey, rows: pd.DataFrame, times: list[int], days: list[int]) -> LogTable:
    """A row for each customer, with a column for each kind of event and each column of times."""
    table, known = survey.table, rows.customer.notna() & (rows.event != "")
    if (again := known & rows.duplicated(["customer", "event"])).any():
        where = lines(rows.line[again].to_numpy(), table.sheet.name)
        table.remarks.warnings.append(f"{where}: that customer has had this event, so left out.")
    table.remarks.left_out += table.left_out + int((again | ~known).sum())
    rows = rows[known & ~again]
    firsts = rows.drop_duplicates("customer")
    columns = {table.headers[k]: firsts[k] for k in days}
    for name, events in rows.groupby("event", sort=False, observed=True):
        events = events.astype(object).set_index("customer").reindex(firsts.customer, fill_value="")
        if GAVE_UP.search(name):
            columns[f"outcome ({name})"] = np.where(events.line == "", "", "gave up")
            continue
        for k in times:
            dates = [j for j in days if j in survey.days and survey.types[k] == CellType.CLOCK]
            cells = events[dates[0]] + " " + events[k] if dates else events[k]
            suffix = table.headers[k] if len(times) > 1 else unit_of(table.headers[k])
            columns[f"{'event ' * name.isdecimal()}{name} {suffix}".strip()] = cells
    sheet = replace(table.sheet, headers=list(columns), row_is="event")
    sheet.rows = lambda: zip(firsts.line, map(list, zip(*columns.values())))  # noqa: B905
    return LogTable(sheet, table.remarks)
