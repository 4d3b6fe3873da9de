"""Find the values that stand for no time at all, among the zeros that are real."""

import math

import numpy as np
import pandas as pd

from mm1kit.support.checks import Array, Mask

# What databases and spreadsheets write for no date.
_NO_DATES = ["0001-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "1969-12-31", "1970-01-01"]


def of_dates(days: Array) -> Mask:
    """Dates such as 1970-01-01, in a log of some other time."""
    odd = np.isin(days, np.array([*_NO_DATES, "9999-12-31"], "datetime64[D]").astype(float))
    return odd & (np.abs(days - pd.Series(days[~odd]).quantile()) > 365)


def of_moments(times: dict[str, Array], zeros: dict[str, Mask], period: float) -> dict[str, Mask]:
    """Zeros before their row's first time. On a clock with a `period`, midnight may be real."""
    lead, *later = times
    first = pd.Series(times[lead]).mask(zeros[lead])
    found = {role: zeros[role] & (times[role] < first).to_numpy() for role in later}
    if period == math.inf:
        return found
    lengths = pd.concat([first.diff(), *((times[role] - first)[~zeros[role]] for role in later)])
    reach = 5 * np.fmin(lengths.abs(), period - lengths.abs()).quantile(0.9)
    beside = np.array([first.ffill(), first.bfill()])
    astray = np.fmin.reduce(np.fmin(beside, np.abs(period - beside))) > np.fmax(reach, period / 48)
    late = (period - first < reach).to_numpy() & (sum(zeros.values()) < 2)
    return {lead: zeros[lead] & astray} | {role: rows & ~late for role, rows in found.items()}


def of_services(lengths: Array, tick: float) -> Mask:
    """Services of 0:00:00, if there are far more than rounding would give."""
    zero, real = lengths == 0, lengths[lengths > 0]
    return zero & (len(real) > 0 and zero.sum() > 1 + 4 * len(lengths) * tick / real.mean())
