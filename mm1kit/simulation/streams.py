"""The random numbers of a run.

Each purpose has a stream of its own. So one seed gives the same arrivals and the same service
demands whatever the discipline, and a longer run begins with the same customers.
"""

from collections.abc import Callable, Iterator
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from mm1kit.distributions import Distribution
from mm1kit.simulation.chunks import CHUNK, chunks
from mm1kit.support import checks
from mm1kit.support.checks import Array


class Streams(NamedTuple):
    arrivals: np.random.Generator
    services: np.random.Generator
    routes: np.random.Generator
    order: np.random.Generator


def streams(seed: Any) -> Streams:
    """Independent generators from a whole number, from a generator, or from None for new ones."""
    if isinstance(seed, np.random.Generator):
        seed = seed.integers(2**63)
    root = np.random.SeedSequence(None if seed is None else checks.whole("seed", seed))
    return Streams(*map(np.random.default_rng, root.spawn(len(Streams._fields))))


def draw(distribution: Distribution, count: int, rng: np.random.Generator) -> Array:
    """`count` times from `distribution`."""
    times = np.empty(count)
    for part in chunks(count, "drawing"):
        times[part] = distribution.sample(part.stop - part.start, rng)
    return times


def arrival_times(
    gaps: Distribution, rng: np.random.Generator, customers: int | None, duration: float
) -> Array:
    """The times of the first `customers` arrivals, or else of all those within `duration`."""
    if customers is not None:
        times = draw(gaps, customers, rng)
        return np.cumsum(times, out=times)
    times = np.zeros(1)
    while times[-1] <= duration:
        more = int(1.05 * (duration - times[-1]) / gaps.mean) + 20
        times = np.append(times, draw(gaps, more, rng))
        tail = times[-more - 1 :]
        np.cumsum(tail, out=tail)
    # A clockwork arrival that is due at the last moment may be late by the rounding of the sums.
    late = 0 if gaps.continuous else len(times) * np.spacing(duration)
    times = times[1 : np.searchsorted(times, duration + late, "right")]
    return np.minimum(times, duration, out=times)


def one_by_one(sample: Callable[[int], Array]) -> Iterator[float]:
    """An endless supply of single values, drawn many at a time for speed."""
    sizes = chain((64 * 2**k for k in range(8)), repeat(CHUNK))  # a short run draws few
    return chain.from_iterable(sample(size).tolist() for size in sizes)
