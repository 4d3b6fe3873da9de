"""A trace's gaps and service times, with the rounding of the clock undone.

Rounded times have ties and zeros that no exponential has, so a plain test would reject a true
M/M/1 log for its clock alone. Each time is therefore moved to a random place within its tick.
"""

import zlib
from dataclasses import dataclass

import numpy as np

from mm1kit.estimate import TOO_SHORT, Estimate, batch_means
from mm1kit.logs.ticks import tick_of
from mm1kit.support.checks import Array
from mm1kit.trace import Trace
from mm1kit.trace.timeline import spell_of

FEWEST = 30  # with fewer values than this, a test that finds nothing shows nothing


@dataclass(frozen=True)
class Sample:
    """Lengths of time: as `written`, and `smooth` with one for each customer, NaN if unknown."""

    written: Array
    smooth: Array
    tick: float

    def __len__(self) -> int:
        return len(self.written)

    @property
    def known(self) -> Array:
        return self.smooth[~np.isnan(self.smooth)]

    @property
    def mean(self) -> float:
        return float(self.written.mean())

    @property
    def constant(self) -> bool:
        return bool(np.ptp(self.written) <= 1e-6 * self.mean)

    @property
    def coarse(self) -> bool:
        """Whether the clock's tick hides the shape of the distribution."""
        return self.mean < 1.5 * self.tick and not self.constant

    @property
    def scv(self) -> float:
        """The variance over the squared mean. A coarse clock would add a variance of its own."""
        if self.constant:
            return 0.0
        values = self.known if self.mean < 3 * self.tick else self.written
        return float(min(v.var(ddof=1) / v.mean() ** 2 for v in (values, self.written)))

    def rate(self) -> Estimate:
        """One over the mean. The interval allows for any variability, and for correlation."""
        mean = batch_means(self.written)
        up, down = 1 - mean.low / mean.value, mean.high / mean.value - 1
        if mean.low == mean.high and not self.constant:  # the batches agree by coincidence
            up = down = 2 * np.sqrt(self.scv / len(self))
        rate, warning = 1 / mean.value, TOO_SHORT if len(self) < FEWEST else ""
        return Estimate(rate, float(rate * np.exp(-down)), float(rate * np.exp(up)), warning)


def gaps_of(trace: Trace) -> Sample | None:
    """The gap before each customer, or None if the trace shows under two gaps, or no time."""
    arrival = trace.arrival[~np.isnan(trace.arrival)]
    if len(arrival) < 3 or len(trace.gaps) < 2 or not trace.gaps.any():
        return None
    tick = tick_of(arrival)
    # Given how many fall in a tick, Poisson arrivals are uniform within it. So this is exact.
    spread = np.sort(arrival + tick * _chances((arrival - arrival[0]) / tick)) if tick else arrival
    same_spell = np.diff(spell_of(trace.spells, arrival)) == 0
    smooth = np.full(len(trace), np.nan)
    smooth[1 : len(arrival)] = np.where(same_spell, np.diff(spread), np.nan)
    return Sample(trace.gaps, smooth, tick)


def services_of(trace: Trace) -> Sample | None:
    """Each customer's service time, or None if the trace shows under two, or no time."""
    known = ~np.isnan(trace.service)
    written = trace.service[known]
    if len(written) < 2 or not written.any():
        return None
    tick = tick_of(np.append(written, 0), size=np.abs(trace.spells).max())
    smooth = trace.service.copy()
    if tick:
        smooth[known] = tick * _unrounded(np.round(written / tick))
    return Sample(written, smooth, tick)


def _unrounded(ticks: Array) -> Array:
    """Lengths that would round to these whole numbers, and are exponential if they can be."""
    rate, turn = _rounding(ticks)
    left = np.where(ticks > 0, turn + ticks - 1, 0)
    width = np.where(ticks > 0, 1, turn)
    return left - np.log1p(_chances(ticks) * np.expm1(-rate * width)) / rate


def _chances(ticks: Array) -> Array:
    """A uniform number for each time. The times are the seed, so a log keeps its verdict."""
    seed = zlib.crc32(np.round(ticks).astype("<i8").tobytes())
    return np.random.default_rng(seed).random(len(ticks))


def _rounding(ticks: Array) -> tuple[float, float]:
    """The rate of an exponential behind these whole numbers, and the length at which 0 turns to 1.

    Each way of rounding gives its own pair. The one that makes the numbers likeliest is taken.
    """
    mean, above_zero = ticks.mean(), np.mean(ticks > 0)
    pairs = [
        (1 / mean, -mean * np.log(-mean * np.expm1(-1 / mean))),  # the start and the end, each
        (2 * np.arcsinh(0.5 / mean), 0.5),  # the length, to the nearest
        (np.log1p(1 / mean), 1.0),  # the length, down
    ]
    if above_zero == 1 and mean > 1:
        pairs.append((-np.log1p(-1 / mean), 0.0))  # the length, up

    def likelihood(pair: tuple[float, float]) -> float:
        rate, turn = pair
        zeros = (1 - above_zero) * np.log(-np.expm1(-rate * turn)) if above_zero < 1 else 0
        return zeros + above_zero * (np.log(-np.expm1(-rate)) + rate * (1 - turn)) - rate * mean

    return max(pairs, key=likelihood)
