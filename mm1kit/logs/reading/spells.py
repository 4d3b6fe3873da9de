"""Lay a log's times on one line: carry the clock past midnight, and find the pauses."""

import math

import numpy as np
import pandas as pd

from mm1kit.logs.reading.clocks import DAY, HOUR, MINUTE
from mm1kit.support.checks import Array, Mask, Whole

SHORTEST_PAUSE = 30 * MINUTE
RAREST_WATCHED = 2 * HOUR  # with typical gaps longer than this, no silence counts as a pause
PAUSE_IN_GAPS = 30  # a Poisson stream has a gap this long once in 10¹³


def clock_period(clock: Array, stopwatch: bool) -> float:
    """The time after which this clock starts again: a day, 12 hours, an hour or never."""
    low, high = np.nanmin(clock), np.nanmax(clock)
    if stopwatch and high < HOUR:
        return HOUR if high > 50 * MINUTE else math.inf
    if HOUR <= low < 3 * HOUR and 11 * HOUR < high < 13 * HOUR:  # 12:59 and then 1:00
        return DAY / 2
    return DAY if high <= DAY and not stopwatch else math.inf


def turns(clock: Array, period: float) -> Whole:
    """How many times the clock has gone round by each row, in whatever order the rows are."""
    known = np.flatnonzero(~np.isnan(clock))
    counts = np.zeros(len(clock), int)
    if len(known) < 2:
        return counts
    times = clock[known]
    steps = np.diff(times)
    short = steps[np.abs(steps) <= period / 2]
    rising, falling = np.sum(short > 0), np.sum(short < 0)
    if min(rising, falling) <= max(rising, falling) / 4:  # in order, or newest first
        sign = 1 if rising >= falling else -1
        onwards = sign * steps < -period / 2
        back = sign * steps > 0.95 * period  # two rows swapped around midnight
        counts[known[1:]] = sign * np.cumsum(onwards.astype(int) - back)
        counts[known] -= counts[known].min()
    else:  # the watch began after the longest stretch with no arrivals
        ordered = np.sort(times)
        quiet = np.diff(ordered)
        if quiet.max() > max(period / 4, ordered[0] + period - ordered[-1]):
            counts[known] = times <= ordered[quiet.argmax()]
    return counts


def rows_by_group(group: Whole) -> list[Whole]:
    """The positions of the rows in each group, for groups numbered from 0."""
    return list(pd.Series(group).groupby(group).indices.values())


def overlap(times: Array, group: Whole) -> bool:
    """Whether any two groups share a stretch of time."""
    ranges = pd.Series(times).groupby(group).agg(["min", "max"]).dropna().sort_values("min")
    return bool((ranges["min"] <= ranges["max"].cummax().shift()).any())


def nightly_closing(times: Array) -> float:
    """The longest stretch of the day in which nobody ever comes, if chance cannot explain it."""
    clock = np.sort(times[~np.isnan(times)] % DAY)
    longest = np.diff(clock, append=clock[0] + DAY).max()
    by_chance = len(clock) * (1 - longest / DAY) ** (len(clock) - 1)
    return longest if by_chance < 0.001 and HOUR < longest < DAY else math.inf


def find_spells(
    first: Array, last: Array, group: Whole, second: float, pause: float | None, days: bool
) -> Array:
    """The (begin, end) of each spell, given each customer's first and last time, sorted.

    A spell ends with its `group`, or when nothing happens for longer than `pause`. `second` is
    the length of a second in the log's unit, or 0 if the unit is unknown. With a column of `days`,
    each day is a spell, unless the queue runs round the clock.
    """
    latest = np.maximum.accumulate(last)
    quiet = first[1:] - latest[:-1]
    ends = (np.diff(group) != 0) & (quiet >= 0)
    if len(quiet):
        ends |= _apart(quiet, _is_pause(quiet, first, second)) if pause is None else quiet > pause
    if days and pause is None:
        closed = np.diff(first) >= nightly_closing(first) - 1e-6
        ends |= closed & (np.diff(first // DAY) > 0) & (quiet >= 0)
    breaks = np.flatnonzero(ends)
    return np.column_stack([first[np.append(0, breaks + 1)], latest[np.append(breaks, -1)]])


def _apart(quiet: Array, long: Mask) -> Mask:
    """Long silences are pauses only if they stand apart: in bursty traffic, all lengths occur."""
    lengths = np.append(quiet[~long].max(initial=0), np.sort(quiet[long]))
    jumps = lengths[1:][lengths[1:] > 1.5 * lengths[:-1]]
    return long & (quiet >= jumps.min(initial=math.inf))


def _is_pause(quiet: Array, first: Array, second: float) -> Mask:
    """Which silences are too long to be gaps between customers."""
    gaps = np.sort(np.diff(first))
    # For exponential gaps the first is their mean. A few pauses disturb neither.
    by_quartile = gaps[(len(gaps) - 1) * 3 // 4] / math.log(4)
    typical = max(by_quartile, gaps[: -1 - len(gaps) // 10].sum() / len(gaps))
    if not second:  # with no unit to go by, only a few huge silences are sure
        huge = quiet > 100 * typical
        return huge & (huge.sum() <= min(10, len(gaps) / 10)) & (typical > 0)
    if not 0 < typical < RAREST_WATCHED * second:
        return np.zeros(len(quiet), bool)
    overnight = np.diff(first // (DAY * second)) > 0
    enough = np.where(overnight, math.log(len(gaps)) + 7, PAUSE_IN_GAPS) * typical
    return (quiet > enough) & (quiet > SHORTEST_PAUSE * second)
