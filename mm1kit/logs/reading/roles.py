"""Decide which column holds which time: as the user says, by header, or by order of values."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mm1kit.logs.phrases import listed, quoted
from mm1kit.logs.reading.cells import CellType
from mm1kit.logs.reading.headers import MOMENTS
from mm1kit.logs.reading.remarks import LogError
from mm1kit.logs.reading.survey import LogSurvey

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

Columns = dict[str, int]


@dataclass
class ColumnRoles:
    """The `columns` of the `times`, and of such labels as "arrival date" and "session"."""

    times: Columns
    columns: Columns
    note: str
    warnings: list[str]


class _UnsureError(LogError):
    """The columns could be read in several ways, of which `choice` is the likeliest."""

    def __init__(self, doubt: str, choice: Columns) -> None:
        super().__init__(doubt)
        self.choice = choice


def assign_roles(survey: LogSurvey, named: Mapping[str, str | int]) -> ColumnRoles:
    """Give the columns their roles. `named` holds those that the user has chosen."""
    given = {role: _find(survey, role, name) for role, name in named.items()}
    if len(set(given.values())) < len(given):
        raise LogError(f"Give each time its own column, but got {dict(named)}.")
    try:
        times = _columns(survey, given)
    except _UnsureError as doubt:
        raise _question(survey, given, doubt) from None
    columns = times | _dates(survey, times)
    for role in ("session", "outcome"):
        spare = [k for k in survey.saying(role) if k not in columns.values()]
        spare = [k for k in spare if role == "session" or len({*survey.table.cells[k]}) < 20]
        columns |= {role: min(spare, key=survey.valued.__contains__)} if spare else {}
    note = _note(survey, columns, [role for role in times if role not in given])
    return ColumnRoles(times, columns, note, _warnings(survey, times, given))


def _note(survey: LogSurvey, columns: Columns, found: list[str]) -> str:
    """Which column became what, and which went unused."""
    table, guessed = survey.table, [role for role in found if role != survey.roles[columns[role]]]
    note = f"Read {listed([f'{role} from {table.label(k)}' for role, k in columns.items()])}"
    note += ", going by the order of the values." if len(guessed) > 1 else "."
    note += survey.unused([*columns.values()])
    if guessed == ["arrival"] and "wait" not in columns and columns.keys() & {"service", "sojourn"}:
        note += f" Say {table.options(departure=columns['arrival'])} if that is when each ended."
    return note


def _warnings(survey: LogSurvey, times: Columns, given: Columns) -> list[str]:
    """Warn of a column with nothing to read, and of a mere "duration" that nothing bears out."""
    table, k = survey.table, times.get("service", -1)
    warnings = [
        f"{table.label(k)} was left out: its first rows hold no times that can be read."
        for k, role in enumerate(survey.roles)
        if role in {*MOMENTS, "service"} - {*times} and k not in survey.valued and len(times) < 3
    ]
    vague = k not in (-1, *survey.saying("service"), *given.values())
    if vague and len(times) == 2 and "start" not in times:
        warnings.append(
            f"{table.label(k)} was taken as service alone. Say {table.options(sojourn=k)} if it "
            f"includes the wait, or {table.options(service=k)} to confirm it."
        )
    return warnings


def _columns(survey: LogSurvey, given: Columns) -> Columns:
    """Those that are `given`, those that would be found without them, and any more that follow."""
    found = dict(given)
    if given:
        with suppress(_UnsureError):
            unasked = _columns(survey, {})
            found = {role: k for role, k in unasked.items() if k not in given.values()} | given
    dates = survey.days if survey.clocks else []
    free = [k for k in survey.timed if k not in [*found.values(), *dates]]
    found |= _by_header(survey, found, free)
    found |= _by_order(survey, found, free, asked=bool(given))
    columns = _useful({role: found[role] for role in [*given, *JOINS] if role in found})
    if columns.keys() in ({"wait"}, {"sojourn"}):
        label = survey.table.label(*columns.values())
        raise _unsure(survey, free, f"{label} gives neither arrival nor service times.", columns)
    if not columns:
        labels = listed([survey.table.label(k) for k in range(len(survey.headers))])
        raise _unsure(survey, free, f"Cannot tell which of {labels} holds which time.", {})
    return columns


def _by_header(survey: LogSurvey, settled: Columns, free: list[int]) -> Columns:
    found: Columns = {}
    for role in [role for role in JOINS if role not in settled]:
        candidates = [k for k in free if survey.roles[k] == role]
        candidates = [k for k in candidates if k in survey.clocks] or candidates
        if role in ("start", "departure"):
            candidates = [k for k in candidates if k in survey.saying("service")] or candidates
        if role == "sojourn" and "service" in found:  # a stay is no shorter than its service
            candidates = [k for k in candidates if survey.share_before(k, found["service"]) < 0.2]
        opens = role == "start" and len(candidates) == 2 and "arrival" not in settled | found
        if opens and survey.table.sheet.row_is == "customer" and survey.follows(*candidates):
            found["arrival"] = candidates.pop(0)  # a call is started, and then answered
        if candidates:
            found[role] = first = min(candidates, key=lambda k: np.isnan(survey.values[k]).sum())
            rivals = np.array([survey.values[k] for k in candidates])
            differ = (rivals != survey.values[first]) & ~np.isnan(rivals)
            if differ.any() and role in _useful(settled | found):
                labels = listed([survey.table.label(k) for k in candidates])
                raise _UnsureError(f"{labels} could each be the {role} time.", {role: first})
    if {"wait", "arrival", "departure"} & {*settled, *found} == {"wait"} and "start" in found:
        start, wait = survey.values[found["start"]], np.nan_to_num(survey.values[found["wait"]])
        if np.sum(np.diff(start - wait) < 0) > np.sum(np.diff(start + wait) < 0):
            found["arrival"] = found.pop("start")  # in order only if the wait comes after it
    return found


def _by_order(survey: LogSurvey, known: Columns, free: list[int], asked: bool) -> Columns:
    """Place the unlabelled moments by their order: arrival, then start, then departure."""
    placed = {role: known[role] for role in MOMENTS if role in known}
    if len(_useful(known)) == 3:
        return {}
    unplaced = _unlabelled_moments(survey, free, list(placed.values()))
    moments = _in_order(survey, [*placed.values(), *unplaced])
    if len(unplaced) == 1 and "arrival" not in placed:
        (k,) = unplaced
        later = [j for j in placed.values() if survey.types[j] == survey.types[k]]
        if not placed or (survey.roles[k] == "time" and all(survey.follows(k, j) for j in later)):
            return {"arrival": k}
    if unplaced and len(moments) == 3:
        order = dict(zip(MOMENTS, moments, strict=True))
        rising = all(survey.follows(j, k) for j, k in pairwise(moments))
        if rising and placed.items() <= order.items():
            return {role: k for role, k in order.items() if role not in placed}
    if asked or not unplaced or ("arrival" in known and len(known) > 1):
        return {}
    labels = listed([survey.table.label(k) for k in sorted(moments)])
    raise _unsure(survey, moments, f"Cannot tell which time is which in {labels}.", placed)


def _unlabelled_moments(survey: LogSurvey, free: list[int], placed: list[int]) -> list[int]:
    unlabelled = [k for k in free if survey.roles[k] in ("", "time")]
    if survey.clocks or survey.days:
        timed = [k for k in unlabelled if survey.types[k] != CellType.NUMBER]
        sure = [k for k in timed if survey.types[k] == CellType.STAMP]  # the rest may be lengths
        sure += [k for k in timed if 0 < len(sure) < 3 and survey.in_step(sure[0], k)]
        return sorted({*sure}) or timed
    varying = [k for k in unlabelled if survey.roles[k] or not survey.is_counter(k)]
    anchors = placed or [k for k in varying if survey.roles[k]] or varying[:30]
    pairs = [(j, k) for j in anchors for k in varying if j != k and survey.in_step(j, k)]
    if placed or pairs:
        return [k for k in varying if any(k in pair for pair in pairs)]
    return [k for k in varying if survey.may_be_arrivals(k)]


def _in_order(survey: LogSurvey, columns: list[int]) -> list[int]:
    return sorted(columns, key=lambda k: sum(survey.share_before(j, k) for j in columns[:30]))


def _unsure(survey: LogSurvey, columns: list[int], doubt: str, placed: Columns) -> _UnsureError:
    """Offer rising values as moments, from first to last, or else others as service times."""
    columns = [k for k in columns if not survey.is_counter(k)]
    columns = [k for k in columns if survey.roles[k] in ("", "time", *MOMENTS)]
    columns = [k for k in columns if np.isnan(survey.values[k]).mean() < 0.5]
    rising = [k for k in columns if survey.is_sorted(k) or survey.types[k] > CellType.CLOCK]
    if not rising:
        lengths = [k for k in columns if survey.is_timely(k) or len(survey.headers) < 3]
        return _UnsureError(doubt, {"service": lengths[0]} if lengths else {})
    first, *rest = _in_order(survey, [k for k in columns if survey.in_step(k, rising[0])] or rising)
    later = [k for k in rest if survey.follows(first, k)][-2:]
    choice = zip(MOMENTS if len(later) == 2 else MOMENTS[::2], [first, *later], strict=False)
    return _UnsureError(doubt, {it: k for it, k in choice if k not in placed.values()})


def _question(survey: LogSurvey, given: Columns, doubt: _UnsureError) -> LogError:
    """Put a doubt to the user, with options that have been tried and leave no further doubt."""
    choice: Columns = {}
    more, hint = doubt.choice, survey.table.sheet.hint
    while more.keys() - choice.keys():
        choice |= more
        try:
            _columns(survey, given | choice)
        except _UnsureError as further:
            more = further.choice
            continue
        example = survey.table.options(**choice)
        return LogError(f"{doubt} {hint} as in {example}")
    return LogError(f"{doubt} {hint} if any holds arrival or service times.")


def _dates(survey: LogSurvey, columns: Columns) -> Columns:
    """The column that gives each moment its day. It may hold labels such as "Monday"."""
    types, roles = survey.types, survey.roles
    labels = [k for k, role in enumerate(roles) if role == "date" and k not in survey.clocks]
    spare = [k for k in [*survey.days, *labels] if k not in columns.values() and types[k]]
    bare = [it for it in (*MOMENTS, "gap") if it in columns and types[columns[it]] < CellType.DATE]
    if not spare or not bare:
        return {}
    first = min(spare, key=lambda k: roles[k] not in ("date", bare[0]))
    return {f"{bare[0]} date": first} | {f"{roles[k]} date": k for k in spare if roles[k] in bare}


def _find(survey: LogSurvey, role: str, name: str | int) -> int:
    table = survey.table
    if len(found := table.find(name)) != 1:
        labels = listed([table.label(k) for k in range(len(table.headers))])
        raise LogError(
            f"{quoted(str(name))}, given as the {role}, names "
            f"{'several columns' if found else 'no column'}. The columns are {labels}. "
            "Give a header, or a number counting from 1."
        )
    if found[0] in survey.ids:
        raise LogError(
            f"{table.label(found[0])} holds row numbers, IDs or codes, so it cannot be the {role} "
            "time. If these really are times, put their unit in the header, as in 'time (min)'."
        )
    return found[0]


def _useful(columns: Mapping[str, int]) -> Columns:
    """Leave out each role that follows from those before it, as service from start and end."""
    group = {point: point for point in ("zero", *MOMENTS)}
    useful = {}
    for role, k in columns.items():
        one, other = (group[point] for point in JOINS[role])
        if one != other:
            group = {point: one if own == other else own for point, own in group.items()}
            useful[role] = k
    return useful
