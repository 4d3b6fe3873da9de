"""Find how coarsely times were rounded."""

import numpy as np

from mm1kit.support.checks import Array

MOST_DECIMALS = 6


def tick_of(times: Array, size: float = 0) -> float:
    """The largest step that fits a whole number of times between all `times`; 0 if none does.

    Differences of large numbers carry those numbers' float error: give their `size`.
    """
    distinct = np.unique(times[~np.isnan(times)])
    noise = 8 * np.spacing(np.abs(distinct).max(initial=size))
    steps = np.diff(distinct)
    steps = steps[steps > noise]
    return max(_decimal_tick(steps, noise), _common_step(steps)) if len(steps) else 0.0


def _decimal_tick(steps: Array, noise: float) -> float:
    for decimals in range(MOST_DECIMALS + 1):
        scaled = steps * 10**decimals
        whole = np.round(scaled)
        slack = min(max(noise * 10**decimals, 1e-7), 0.1)
        if 0 < whole.max() < 2**53 and np.abs(scaled - whole).max() <= slack:
            return float(np.gcd.reduce(whole.astype(np.int64))) / 10**decimals
    return 0.0


def _common_step(steps: Array) -> float:
    """A tick with no exact decimal, such as a second written as 0.0167 minutes."""
    short = steps[steps < 20.5 * steps.min()]
    tick = short[short < 1.5 * steps.min()].mean()
    multiples = np.round(short / tick)
    if len(short) < 15 or multiples.max() < 2 or np.abs(short / tick - multiples).max() > 0.1:
        return 0.0
    return float(f"{short.sum() / multiples.sum():.6g}")
