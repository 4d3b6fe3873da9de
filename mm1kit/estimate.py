"""Means with honest 95% intervals.

One long wait is followed by another, so the textbook interval for independent data is far too
narrow. The means of long batches are nearly independent, and the interval is built on those.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from mm1kit.support import checks
from mm1kit.support.checks import Array
from mm1kit.support.tables import figures

BATCHES = 16
SLICES = 8 * BATCHES  # finer than batches, to see how long the series remembers its past
RUN_PER_WEIGHT = 1000  # customers needed for each unit by which a tail outweighs the exponential's

# The 97.5% point of Student's t with 1, 2, ... degrees of freedom. SciPy is slow to load.
STUDENT_T = (
    *(12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060),
    *(2.2622, 2.2281, 2.2010, 2.1788, 2.1604, 2.1448, 2.1314),
)

TOO_SHORT = "the run is too short to trust this interval"
UNSTABLE = "the queue is unstable, so this describes only this run"
TOO_RARE = "the run is too short to measure something this rare"
HEAVY_TAIL = (
    "rare, very long times matter here, and the run is too short to have met enough of them"
)
UNDECIDED = "the queue may be unstable, so this may describe only this run"


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(float):
    """A measured `value` with a 95% interval from `low` to `high`.

    `warning` is empty, or says why the interval should not be trusted, and `truth in estimate`
    asks whether the interval covers the truth. An estimate is also a float. A change of unit, as
    in `60 * trace.Wq`, keeps the interval, and all other arithmetic gives a plain float.
    """

    value: float
    low: float
    high: float
    warning: str = ""

    __array_priority__ = -1  # so that NumPy's scalars leave `factor * estimate` to this class

    def __new__(cls, value: float, *interval: Any, **named: Any) -> Any:
        # `statistics.mean` calls this with its result alone, which has no interval.
        return super().__new__(cls, value) if interval or named else float(value)

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.value, self.low, self.high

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

    @overload
    def __mul__(self, factor: "Estimate") -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __mul__(self, factor: float) -> "Estimate": ...
    def __mul__(self, factor: Any) -> Any:
        if not _is_unit(factor):
            return self.value * (factor.value if isinstance(factor, Estimate) else factor)
        return self._mapped(lambda x: x * float(factor))

    def __rmul__(self, factor: float) -> "Estimate":
        return self * factor

    @overload
    def __truediv__(self, divisor: "Estimate") -> float: ...  # type: ignore[overload-overlap]
    @overload
    def __truediv__(self, divisor: float) -> "Estimate": ...
    def __truediv__(self, divisor: Any) -> Any:
        if not _is_unit(divisor):
            return self.value / divisor
        return self._mapped(lambda x: x / float(divisor))

    def _mapped(self, change: Callable[[float], float]) -> "Estimate":
        return Estimate(change(self.value), change(self.low), change(self.high), self.warning)

    def clipped(self, least: float, most: float = math.inf) -> "Estimate":
        """Cut the interval to the values that are possible. It always keeps `value`."""
        low, high = max(self.low, least), min(self.high, most)
        return replace(self, low=min(low, self.value), high=max(high, self.value))


def _is_unit(factor: Any) -> bool:
    """Whether `factor` could be a change of unit: an exact number above 0."""
    try:
        checks.positive("factor", factor)
    except ValueError:
        return False
    return not isinstance(factor, Estimate)


def batch_means(series: ArrayLike) -> Estimate:
    """Estimate the mean of a series whose neighbouring values may be correlated."""
    values = np.asanyarray(series)
    if values.dtype.kind in "bU" or any(isinstance(it, bool | str) for it in values.flat[:100]):
        try:
            values = values.astype(float)  # True counts as 1, which gives a share
        except (TypeError, ValueError):
            raise ValueError(
                "series must hold numbers only. Remove blanks and other text."
            ) from None
    values = checks.floats("series", values, "a list of numbers")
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
