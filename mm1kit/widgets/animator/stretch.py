"""Choosing the stretch of time to play, and saying so."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mm1kit.support import checks
from mm1kit.support.checks import Array
from mm1kit.support.tables import counted
from mm1kit.widgets.animator.lanes import Lane

USUAL, MOST = 1000, 5000  # visits in a lane's stretch: unless an end is given, and at most


@dataclass(frozen=True)
class Stretch:
    """`note` says so if the stretch leaves out any arrival, or begins long before the trace."""

    begin: float
    end: float
    note: str


def choose(lanes: Sequence[Lane], begin: float | None, end: float | None) -> Stretch:
    """Fill in whichever of `begin` and `end` is None, and cut a long stretch short."""
    spells = _watched(lanes)
    first, last = spells[0, 0], spells[-1, 1]
    lasting = spells[np.argmax(spells[:, 1] > spells[:, 0])]
    begin = lasting[0] if begin is None else checks.number("begin", begin)
    asked = end is not None
    if end is None:  # a log's spells may lie days apart
        end = spells[min(np.searchsorted(spells[:, 1], begin, "right"), len(spells) - 1), 1]
        end = end if last > first else first + 1
    end = checks.number("end", end)
    if not (-np.inf < begin < end) or begin > last or end < first:
        raise ValueError(
            f"There is nothing to play from begin={begin:.12g} to end={end:.12g}. "
            f"The trace runs from {first:.12g} to {last:.12g}."
        )
    end = min(
        last if end > last > begin or end == np.inf else end,
        *(_full_at(it, begin, asked) for it in lanes),
    )
    note = _note(lanes, begin, end)
    if first - begin > end - first:
        note = f"The trace begins only at time {_time(first, end - begin)}. {note}".strip()
    return Stretch(float(begin), float(max(end, np.nextafter(begin, np.inf))), note)


def _watched(lanes: Sequence[Lane]) -> Array:
    """The spells in which anything was watched. One that ends on an arrival sees everyone out."""
    rows = []
    for lane in lanes:
        spells = np.concatenate([trace.spells for trace in lane.stations])
        if any(spells.max() in it.arrival for it in lane.stations):
            ends = [np.fmax.reduce(it.departure, initial=-np.inf) for it in lane.stations]
            spells[spells[:, 1].argmax(), 1] = max(spells.max(), *ends)
        rows += spells.tolist()
    merged: list[list[float]] = []
    for since, until in sorted(rows):
        if merged and since <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], until)
        else:
            merged.append([since, until])
    if max(map(len, (it.spells for lane in lanes for it in lane.stations))) == 1:
        return np.array([[merged[0][0], merged[-1][1]]])
    return np.array(merged)


def _full_at(lane: Lane, begin: float, asked: bool) -> float:
    """The time at which a stretch has had as many arrivals, or departures, as it may."""
    most, full = MOST if asked else USUAL * min(len(lane.stations), 3), np.inf
    coming = [times for it in lane.stations for times in (it.arrival, it.blocked)]
    for columns in (coming, [it.departure for it in lane.stations]):
        later = np.concatenate([times[times > begin] for times in columns])
        if len(later) > most:
            full = min(full, np.partition(later, most - 1)[most - 1])
    return full


def _note(lanes: Sequence[Lane], begin: float, end: float) -> str:
    for lane in lanes:
        times = np.concatenate([t for it in lane.stations for t in (it.arrival, it.blocked)])
        shown, total = np.sum((times >= begin) & (times <= end)), np.sum(~np.isnan(times))
        if shown < total:
            which = f" in “{lane.title}”" if len(lanes) > 1 else ""
            return (
                f"This is a stretch of the trace, from time {_time(begin, end - begin)} to "
                f"{_time(end, end - begin)}: {shown:,} of the "
                f"{counted(total, 'visit' if lane.linked else 'arrival')}{which}. "
                "For another, give animate a begin and an end."
            )
    return ""


def _time(time: float, span: float) -> str:
    return f"{round(time, 3 - int(np.log10(span or 1))):,.12g}"
