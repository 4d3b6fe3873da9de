"""From a log's numbers to a Trace: fill in what follows, and set aside what cannot be."""

import math
import re
from itertools import combinations

import numpy as np
import pandas as pd

from mm1kit.logs.overlap import MOST_TYPOS, Overlap
from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading import spells
from mm1kit.logs.reading.clocks import DAY
from mm1kit.logs.reading.headers import DURATIONS, GAVE_UP, MOMENTS
from mm1kit.logs.reading.plain_numbers import SECONDS_IN
from mm1kit.logs.reading.remarks import LogError, Remarks
from mm1kit.logs.reading.roles import JOINS
from mm1kit.logs.reading.values import Values
from mm1kit.logs.ticks import tick_of
from mm1kit.support.checks import Array, Mask, Whole
from mm1kit.trace import Trace

Times = dict[str, Array]

MOST_UNREAD = 0.25  # of a column's filled cells; more than this is a misreading, and not typos


def build_trace(values: Values, pause: float | None) -> Trace:
    """One customer for each row that has the log's leading time, which is usually the arrival."""
    times, remarks = dict(values.times), values.remarks
    _report_unknowns(values, times)
    written = [times[role] for role in MOMENTS if role in times] or list(times.values())
    tick = tick_of(np.concatenate(written))
    if "gap" in times:
        times["arrival"] = _added_up(times.pop("gap"), values.group)
    _fill_in(times, tick, remarks)
    outcome = _outcomes(values, times)
    _report_blanks(values, (outcome == "abandoned") | (outcome == "blocked"))
    _set_aside_impossible(times, remarks)

    lead = next(role for role in (*MOMENTS, "service") if role in times)
    kept = ~np.isnan(times[lead])
    if not kept.any():
        raise LogError(f"No row has a usable {lead} time. {' '.join(remarks.warnings)}")
    remarks.warn(~kept, f"no {lead} time, so left out")
    remarks.left_out += int(np.sum(~kept))
    _report_repeats(times, values.group, tick, remarks)
    periods, servers, rows = None, 1, np.flatnonzero(kept)
    if lead in MOMENTS:
        second = 1 / SECONDS_IN[values.unit] if values.unit else 0
        if not values.days or spells.overlap(times[lead], values.group):
            _separate_groups(times, values.group, DAY * second, remarks)
        _report_order(times, lead, values.group, remarks)
        rows = rows[np.argsort(times[lead][rows], kind="stable")]
        watched = times[lead][rows], _last_times(times)[rows], values.group[rows]
        periods = spells.find_spells(*watched, second, pause, bool(values.dates and values.days))
        _report_spells(periods, times[lead], remarks)
    if "start" in times and "departure" in times:
        began = np.where(kept, times["start"], np.nan)
        overlap = Overlap(times.get("arrival", began), began, times["departure"], tick)
        if (servers := overlap.most) > 1:
            first = f"{remarks.where(overlap.first(1))}: the first to overlap."
            remarks.notes.append(f"Up to {servers} customers were served at once. {first}")
        remarks.warn(overlap.typos, "only here is a further server needed, so look for a typo")
    remarks.order = rows[(kept & (outcome != "blocked"))[rows]]  # a Trace sets the blocked apart
    found = {role: times[role][rows] for role in times}
    return Trace(
        *map(found.get, MOMENTS),
        service=found.get("service"),
        servers=servers,
        spells=periods,
        resolution=tick,
        unit=values.unit,
        outcome=outcome[rows] if outcome.ndim else None,
        lines=remarks.line[rows] if len(remarks.sheet_names) == 1 else None,
    )


def _outcomes(values: Values, times: Times) -> np.ndarray:
    """What a column of outcomes says of those with no service, if it says that any left."""
    column = values.columns.get("outcome")
    if not (column and "arrival" in times and times.keys() & {"start", "service"}):
        return np.array("unknown")
    codes, words = pd.factorize(column.labels())
    start, end = (times.get(role, np.full(len(codes), np.nan)) for role in MOMENTS[1:])
    service = times.get("service", end - start)
    unserved = (service == 0) | np.isnan(service) & (np.isnan(start) | ("wait" in values.times))
    signs = [*filter(GAVE_UP.search, words), "left", "lwbs", "dropped", "voicemail", "aufgelegt"]
    header = column.header.lower()
    signs += ["y", "yes", "true", "1"] if GAVE_UP.search(header) else []
    signs += ["n", "no", "false", "0"] if re.search(r"(?<!un)answered", header) else []
    left = unserved & np.isin(words, signs)[codes]
    blocked = np.isnan(start) & (words == "blocked")[codes]
    if not (left | blocked).any():
        return np.array("unknown")
    for role in {"start", "service"} & {*times}:
        times[role] = np.where(left, np.nan, times[role])
    times["departure"] = np.where(left, np.fmax(start, end), end)  # their wait ends in leaving
    values.remarks.notes.append(f"By their outcome, {left.sum():,} gave up before service began.")
    served = ~np.isnan(np.fmax(start, service))
    return np.select([left, blocked, served], ["abandoned", "blocked", "served"], "unknown")


def _report_unknowns(values: Values, times: Times) -> None:
    remarks = values.remarks
    for role in values.times:
        column = values.columns[role]
        unread = np.isnan(times[role]) & ~values.blank[role]
        if role != "arrival" and "arrival" in times:
            unread &= ~np.isnan(times["arrival"])  # those rows are reported as left out
        if unread.any():
            example = quoted(column[int(unread.argmax())])
            what = "its date or its" if role in values.days else "the"
            if unread.sum() > max(MOST_TYPOS, MOST_UNREAD * np.sum(~column.blank)):
                raise LogError(
                    f"{remarks.where(unread)}: cannot read {what} {role} time ({example}). That "
                    "is too much of the column to leave out. Write times as 12:05:30, 5:30.25 or "
                    "47.5 and dates as 2026-05-13, and leave a cell empty if its time is unknown."
                )
            remarks.warn(unread, f"cannot read {what} {role} time ({example})")
        if role in DURATIONS:
            remarks.warn(times[role] < 0, f"the {role} time is negative, so it counts as unknown")
            times[role] = np.where(times[role] < 0, np.nan, times[role])


def _report_blanks(values: Values, explained: Mask) -> None:
    lead, *others = sorted(values.times, key=lambda role: role not in ("arrival", "gap"))
    rows, warn = ~np.isnan(values.times[lead]) & ~explained, values.remarks.warn
    if lead in ("arrival", "gap") and {"start", "wait"} & {*others}:
        began = [~values.blank[role] for role in others if role in ("start", "wait", "service")]
        never = rows & ~np.any(began, axis=0)
        what = f"{never.sum():,} arrived and never started, so probably gave up"
        warn(never, f"{what}, unless the log ended first. The observed wait is that of the others")
        rows &= ~never
    for role in others:
        warn(rows & values.blank[role], f"no {role} time, so only the other times count")


def _added_up(gaps: Array, group: Whole) -> Array:
    """Arrival times from gaps. The first customer of a group needs no gap."""
    gaps = np.where(np.isnan(gaps) & ~pd.Series(group).duplicated(), 0, gaps)
    return pd.Series(gaps).groupby(group).cumsum().to_numpy()


def _fill_in(times: Times, tick: float, remarks: Remarks) -> None:
    """Work out each missing moment from a known one and the duration between them."""
    written = set(times)
    if "service" not in times and {"wait", "sojourn"} <= written:
        service = times["sojourn"] - times["wait"]
        remarks.warn(service < 0, "the wait is longer than the whole stay, so service is unknown")
        times["service"] = np.where(service < 0, np.nan, service)
    for role in 2 * ("wait", "sojourn", "service"):
        earlier, later = JOINS[role]
        if role in times and earlier in times and later not in times:
            times[later] = times[earlier] + times[role]
        elif role in times and later in times and earlier not in times:
            times[earlier] = times[later] - times[role]
    # A sum of rounded times can be a tick out.
    for earlier, later in (MOMENTS[:2], MOMENTS[1:]):
        if {earlier, later} <= times.keys() and not {earlier, later} <= written:
            early = times[earlier] - times[later]
            noise = 8 * np.spacing(np.abs(times[later]))
            tied = (early >= -noise) & (early <= tick + noise)
            what = f"rounding puts the {later} just before the {earlier}, so they count as equal"
            remarks.warn(tied & (early > noise), what)
            moved, fixed = (earlier, later) if later in written else (later, earlier)
            times[moved] = np.where(tied, times[fixed], times[moved])


def _set_aside_impossible(times: Times, remarks: Remarks) -> None:
    """Where two times are in the wrong order, trust the arrival and neither of the others."""
    for earlier, later in combinations([role for role in MOMENTS if role in times], 2):
        wrong, what = times[later] < times[earlier], f"{later} is before the {earlier}"
        if wrong.sum() > max(np.sum(times[later] > times[earlier]), 2):
            raise LogError(
                f"The {what} more often than after. Are the columns mixed up? Name each with its "
                "option: arrival, start, departure, service, wait or sojourn."
            )
        doubtful = [role for role in (earlier, later) if role != "arrival"]
        remarks.warn(wrong, f"the {what}, so the {' and '.join(doubtful)} cannot be used")
        times |= {role: np.where(wrong, np.nan, times[role]) for role in doubtful}


def _report_repeats(times: Times, group: Whole, tick: float, remarks: Remarks) -> None:
    """A row pasted twice. With a coarse clock or with batches, repeats are natural and many."""
    if set(MOMENTS) <= times.keys():
        same = [np.diff(values, prepend=np.nan) == 0 for values in (group, *times.values())]
        repeats = np.all(same, axis=0) & (times["departure"] - times["start"] > 5 * tick)
        if repeats.sum() <= max(1, len(group) / 20):
            remarks.warn(repeats, "the same times as the row above; both were kept")


def _last_times(times: Times) -> Array:
    return np.fmax.reduce([times[role] for role in MOMENTS if role in times])


def _separate_groups(times: Times, group: Whole, day: float, remarks: Remarks) -> None:
    """Move each sheet or labelled day on, by whole days if it can, until it follows the last."""
    moments = [role for role in MOMENTS if role in times]
    first, last = times[moments[0]], _last_times(times)
    shift, end = np.zeros(len(group)), -math.inf
    for rows in spells.rows_by_group(group):
        overlap = end - np.fmin.reduce(first[rows])
        if overlap >= 0:
            step = day or 10 ** math.ceil(math.log10(overlap + 1))
            shift[rows] = step * (overlap // step + 1)
        end = np.fmax(end, np.fmax.reduce(last[rows] + shift[rows]))
    if shift.any():
        remarks.notes.append("Each sheet or day has its own clock, so they were laid end to end.")
        for role in moments:
            times[role] = times[role] + shift


def _report_order(times: Times, lead: str, group: Whole, remarks: Remarks) -> None:
    """Many steps back are just another order. A few may be typos, or a second day."""
    steps = pd.DataFrame({role: times[role] for role in MOMENTS if role in times})
    steps = steps.groupby(group).ffill().groupby(group).diff()
    backs = {role: (steps[role] < 0).to_numpy() for role in steps}
    if not backs[lead].any():
        return
    few = backs[lead].sum() <= max(1, len(group) / 10)
    if not all(back.any() for back in backs.values()):
        # In order of start or departure, as servers write their logs, unless far out of it.
        drop = -steps[lead][backs[lead]].to_numpy()
        few = len(drop) == 1 and drop[0] > 10 * np.nanmedian(_last_times(times) - times[lead])
    if few:
        what = f"the {lead} is earlier than the one above, so the rows were sorted"
        remarks.warn(backs[lead], f"{what}. Look for a typo, or a new day with no column of dates")
    else:
        remarks.notes.append(f"The rows were sorted by {lead}.")


def _report_spells(periods: Array, first: Array, remarks: Remarks) -> None:
    if len(periods) == 1:
        return
    remarks.notes.append(
        f"Found {len(periods):,} spells of observation. The time between them is not counted as "
        "a gap; the option pause sets how long a silence ends a spell."
    )
    spell = np.where(np.isnan(first), 0, np.searchsorted(periods[:, 0], first, "right"))
    alone = (np.bincount(spell)[spell] == 1) & (spell > 0)
    remarks.warn(alone, "far in time from every other row, so look for a typo there")
