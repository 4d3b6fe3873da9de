"""Is a reading believable? Find what makes no sense, and the value or two that stand out."""

from copy import copy
from typing import NamedTuple

import numpy as np
import pandas as pd

from mm1kit.logs.overlap import MOST_TYPOS, Overlap
from mm1kit.support.checks import Array, Whole
from mm1kit.support.tables import figures
from mm1kit.trace import Trace

FEWEST_JUDGED = 8  # customers
WILD = 10  # times the mean of the rest; an exponential is this long once in 22,000
APART = 3  # times the next longest
ABSURD = 50  # mean services: only a server who is never idle explains so long a wait


class Outlier(NamedTuple):
    rows: Whole
    fault: str
    without: Trace


def nonsense(trace: Trace) -> str:
    """A question about times that no queue could have given, or ""."""
    waits, timed = trace.start - trace.arrival, np.sum(trace.service > 0) >= FEWEST_JUDGED
    long = waits > ABSURD * np.nanmean(trace.service) if timed else waits < 0
    if long.sum() > max(MOST_TYPOS, len(trace) / 20) and trace.model is None:
        overlap = Overlap(trace.arrival, trace.start, trace.departure, trace.resolution)
        idle = np.any([overlap.ahead(part) == 0 for part in (0.2, 0.4, 0.6, 0.8)], axis=0)
        if np.sum(idle & long[overlap.waited]) > long.sum() / 4:
            return (
                f"Did {long.sum():,} customers really wait about {_typical(trace, waits[long])} "
                f"for services of {_typical(trace, trace.service)}, even while nobody was served?"
            )
    stays = trace.service if timed else np.fmax(waits, trace.departure - trace.arrival)
    moments = pd.DataFrame({"a": trace.arrival, "s": trace.start, "d": trace.departure})
    span = (moments.max() - moments.min()).min()
    if np.sum(stays > span) >= max(len(trace) / 2, FEWEST_JUDGED) and span > 0:
        return (
            f"Does a customer really take {_typical(trace, stays)}, when all of them come within "
            f"{_typical(trace, span)}? That needs more servers than customers."
        )
    return ""


def outlier(trace: Trace) -> Outlier | None:
    """The wildest service, wait or gap, if there is one. A gap is that before its row."""
    if len(trace) < FEWEST_JUDGED or trace.model is not None:
        return None
    gaps = np.diff(trace.arrival, prepend=np.nan)
    gaps[np.isin(trace.arrival, trace.spells[:, 0])] = np.nan
    service = float(np.nanmean(np.append(trace.service, trace.resolution)))
    for what, lengths, scale, most in (
        ("service", trace.service, trace.resolution, MOST_TYPOS),
        ("wait", trace.start - trace.arrival, service, max(MOST_TYPOS, len(trace) // 20)),
        ("gap", gaps, trace.resolution, 1),
    ):
        if len(rows := _wild(lengths, scale, most)):
            fault = (
                f"a {what} of {_typical(trace, lengths[rows])} stands out, as the rest are at "
                f"most {_typical(trace, np.nanmax(np.delete(lengths, rows)))}"
            )
            return Outlier(rows, fault, _without(trace, rows, is_gap=what == "gap"))
    return None


def _wild(lengths: Array, scale: float, most: int) -> Whole:
    """The few longest, if they are far beyond all the rest, and beyond that `scale`."""
    order = np.argsort(-lengths)[: np.sum(~np.isnan(lengths))]
    top = lengths[order]
    if len(top) < FEWEST_JUDGED - 1 or not top[most] + scale:
        return order[:0]
    usual = max(top[most:].mean(), scale)
    apart = top[:most] > np.maximum(APART * top[1 : most + 1], WILD * usual)
    return np.sort(order[: np.flatnonzero(apart).max(initial=-1) + 1])


def _without(trace: Trace, rows: Whole, is_gap: bool) -> Trace:
    if not is_gap:
        return trace._only(~np.isin(np.arange(len(trace)), rows), "Left out a wild value.")
    broken = copy(trace)  # the gap becomes a break between spells
    broken.spells = np.sort(np.append(trace.spells, trace.arrival[[rows - 1, rows]])).reshape(-1, 2)
    return broken


def _typical(trace: Trace, lengths: Array | float) -> str:
    return f"{figures(float(np.nanmedian(lengths)), 3)} {trace.unit}".strip()
