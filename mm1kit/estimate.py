"""Means with honest 95% intervals.

One long wait is followed by another, so the textbook interval for independent data is far too
narrow. The means of long batches are nearly independent, and the interval is built on those.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from mm1kit.support import checks
from mm1kit.support.checks import Array
from mm1kit.support.tables import figures

BATCHES = 16
SLICES = 8 * BATCHES  # finer than batches, to see how long the series remembers its past

# The 97.5% point of Student's t with 1, 2, ... degrees of freedom. SciPy is slow to load.
STUDENT_T = (
    *(12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060),
    *(2.2622, 2.2281, 2.2010, 2.1788, 2.1604, 2.1448, 2.1314),
)

TOO_SHORT = "the run is too short to trust this interval"
UNSTABLE = "the queue is unstable, so this describes only this run"
TOO_RARE = "the run is too short to measure something this rare"


@dataclass(frozen=True, repr=False)
class Estimate:
    """A measured `value` with a 95% interval from `low` to `high`.

    `warning` is empty, or says why the interval should not be trusted.
    `float(estimate)` is the value, and `truth in estimate` asks whether the interval covers it.
    """

    value: float
    low: float
    high: float
    warning: str = ""

    def __float__(self) -> float:
        return self.value

    def __contains__(self, truth: float) -> bool:
        truth = checks.number("a value compared with an interval", truth)
        rounding = 1e-9 * abs(self.value)  # a run with no randomness has an interval of no width
        return self.low - rounding <= truth <= self.high + rounding

    @property
    def interval(self) -> str:
        """The interval in words, such as '3.71 to 4.35'."""
        digits = 3
        while digits < 6 and 0 < self.high - self.low < abs(self.value) * 10 ** (2 - digits) / 3:
            digits += 1  # a narrow interval needs more figures to tell its ends apart
        return f"{figures(self.low, digits)} to {figures(self.high, digits)}"

    def __repr__(self) -> str:
        warning = f"; {self.warning}" if self.warning else ""
        return f"{figures(self.value)} (95% interval {self.interval}{warning})"

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else repr(self)

    def __mul__(self, factor: float) -> "Estimate":
        """Change the unit: `60 * trace.Wq` turns hours into minutes."""
        factor = checks.positive("the factor", factor)
        return Estimate(self.value * factor, self.low * factor, self.high * factor, self.warning)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Estimate":
        return self * (1 / checks.positive("the divisor", divisor))

    def clipped(self, least: float, most: float = math.inf) -> "Estimate":
        """Cut the interval to the values that are possible. It always keeps `value`."""
        low, high = max(self.low, least), min(self.high, most)
        return replace(self, low=min(low, self.value), high=max(high, self.value))


def batch_means(series: ArrayLike) -> Estimate:
    """Estimate the mean of a series whose neighbouring values may be correlated."""
    values = np.asarray(series, dtype=float)
    if values.ndim != 1 or len(values) == 0:
        raise ValueError(f"series must be a list of numbers, but got shape {values.shape}.")
    if not np.isfinite(values).all():
        raise ValueError("series must hold finite numbers only. Remove each NaN or infinity.")
    parts = [values[part] for part in slices(0, len(values))]
    return ratio([part.sum() for part in parts], [len(part) for part in parts])


def slices(first: int, stop: int) -> list[slice]:
    """Cut a range of positions into at most SLICES nearly equal parts."""
    count = min(SLICES, stop - first)
    edges = [first + (stop - first) * k // count for k in range(count + 1)]
    return [slice(left, right) for left, right in pairwise(edges)]


def ratio(totals: ArrayLike, sizes: ArrayLike) -> Estimate:
    """Estimate sum(totals) / sum(sizes), given both for each consecutive slice of a run."""
    totals, sizes = np.asarray(totals, dtype=float), np.asarray(sizes, dtype=float)
    totals, sizes = totals[sizes > 0], sizes[sizes > 0]
    value = float(totals.sum() / sizes.sum())
    if len(totals) == 1:
        return Estimate(value, -math.inf, math.inf, TOO_SHORT)
    excess = totals - value * sizes
    warning = TOO_SHORT if len(totals) < SLICES else ""
    if np.abs(excess).max() <= 1e-9 * np.abs(totals).max():  # constant, apart from rounding
        return Estimate(value, value, value, warning)

    count = min(BATCHES, len(totals))
    errors = np.add.reduceat(excess, np.arange(count) * len(totals) // count)
    below, above = _margins(errors * count / sizes.sum())
    if not warning and np.count_nonzero(totals) < 2 * BATCHES:
        warning = TOO_RARE
    elif _neighbour_correlation(excess) > 0.5:
        warning = TOO_SHORT
    return Estimate(value, value - below, value + above, warning)


def _margins(errors: Array) -> tuple[float, float]:
    """How far the interval reaches down and up, given each batch mean less the overall mean.

    A run that misses the rare long queues has both a low mean and a small spread, so Student's
    interval falls short more often than it overshoots. The side with the longer tail is
    stretched by the first Cornish-Fisher term for the skewness of the t statistic.
    """
    count = len(errors)
    spread = float(errors.std(ddof=1))
    if spread == 0:
        return 0.0, 0.0
    t = STUDENT_T[count - 2]
    skewness = float(np.mean((errors / spread) ** 3))
    stretch = skewness * (2 * t**2 + 1) / (6 * math.sqrt(count))
    standard_error = spread / math.sqrt(count)
    return (t + max(-stretch, 0)) * standard_error, (t + max(stretch, 0)) * standard_error


def _neighbour_correlation(excess: Array) -> float:
    scaled = excess / np.abs(excess).max()
    return float(scaled[1:] @ scaled[:-1] / (scaled @ scaled))
