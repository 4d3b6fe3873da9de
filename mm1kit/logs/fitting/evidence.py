"""Three statistical tests. Each gives a p-value: how often chance alone would look this bad."""

import math
from functools import cache

import numpy as np

from mm1kit.support.checks import Array

TRIALS = 10_000
LARGEST_TRIAL = 100  # beyond this size, the distribution of the statistic hardly changes


def exponential_p(values: Array) -> float:
    """Anderson and Darling's test, against true exponential samples that fit their own mean."""
    by_chance = _distances_by_chance(min(len(values), LARGEST_TRIAL))
    return float((1 + np.sum(by_chance >= distance(values))) / (1 + TRIALS))


def distance(values: Array) -> Array:
    """A², the distance of each row of `values` from the exponential with the same mean."""
    n = values.shape[-1]
    x = np.maximum(np.sort(values) / values.mean(axis=-1, keepdims=True), 1e-12)
    log_below, log_above = np.log(-np.expm1(-x)), -x
    return -n - np.mean(np.arange(1, 2 * n, 2) * (log_below + log_above[..., ::-1]), axis=-1)


@cache
def _distances_by_chance(size: int) -> Array:
    return distance(np.random.default_rng(size).standard_exponential((TRIALS, size)))


def stretches(gaps: Array) -> list[Array]:
    """Cut gaps into consecutive runs: few enough to measure, and enough to show a rush."""
    return np.array_split(gaps, min(max(round(len(gaps) ** 0.35), 2), 20))


def steady_p(gaps: Array) -> float:
    """Savage's test that every stretch has gaps of the same size, whatever their distribution."""
    from scipy.special import chdtrc

    n = len(gaps)
    scores = np.cumsum(1 / np.arange(n, 0, -1))[ranks(gaps)] - 1  # exponential order statistics
    parts = stretches(scores)
    spread = sum(part.sum() ** 2 / len(part) for part in parts) / scores.var(ddof=1)
    return float(chdtrc(len(parts) - 1, spread))


def rank_correlation(x: Array, y: Array) -> tuple[float, int]:
    """Spearman's correlation over the pairs that are known, and the number of those pairs."""
    known = ~np.isnan(x + y)
    n = int(known.sum())
    return (float(np.corrcoef(ranks(x[known]), ranks(y[known]))[0, 1]) if n > 2 else 0.0), n


def correlation_p(correlation: float, n: int) -> float:
    """Between independent series, the correlation is nearly normal with variance 1/(n - 1)."""
    return math.erfc(abs(correlation) * math.sqrt((n - 1) / 2))


def ranks(values: Array) -> np.ndarray:
    """0 for the smallest, and so on. Ties are broken at random, never by position."""
    shuffle = np.random.default_rng([len(values), int(values.argmax())]).permutation(len(values))
    found = np.empty(len(values), int)
    found[shuffle[np.argsort(values[shuffle], kind="stable")]] = np.arange(len(values))
    return found
