import copy
import json
import math
import operator
import pickle
import statistics
from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from mm1kit import (
    GG1,
    MG1,
    MM1,
    Empirical,
    Estimate,
    Exponential,
    Gamma,
    batch_means,
    replay,
    simulate,
)

W = Estimate(2.5, 2.0, 3.5, "a warning")


@pytest.mark.parametrize("count", range(2, 17))
def test_the_interval_of_symmetric_batches_is_students(count):
    values = np.arange(count) ** 1.0
    textbook = stats.t.interval(0.95, count - 1, values.mean(), stats.sem(values))
    estimate = batch_means(values)
    assert (estimate.low, estimate.high) == pytest.approx(textbook, abs=1e-4)


def test_a_long_series_is_cut_into_sixteen_batches():
    means = np.arange(16.0)
    textbook = stats.t.interval(0.95, 15, 7.5, stats.sem(means))
    estimate = batch_means(np.repeat(means, 800))
    assert (estimate.low, estimate.high) == pytest.approx(textbook, abs=1e-4)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_interval_is_stretched_towards_the_long_tail(sign):
    # Fifteen 0s and a 16 have mean 1, standard deviation 4, and skewness (15³ - 15)/16/4³.
    t, skewness = stats.t.ppf(0.975, 15), 105 / 32
    stretch = skewness * (2 * t**2 + 1) / (6 * 4)  # Cornish and Fisher's first term
    estimate = batch_means(sign * np.append(np.zeros(15), 16))
    ends = sorted([sign * (1 - t), sign * (1 + t + stretch)])
    assert [estimate.low, estimate.high] == pytest.approx(ends, abs=1e-3)


@pytest.mark.parametrize(
    "use",
    [
        *(round, int, abs, math.sqrt, math.ceil, operator.neg, np.log, bool, json.dumps),
        lambda x: round(x, 1),
        lambda x: (x < 3, x >= 2.5, x == 2.5, 1 < x, max(x, 1), {2.5: "found"}[x]),
        lambda x: (x + 1, 1 - x, x**2, 2**x, 1 / x, x // 1, x % 2, x * -1, x * 0),
        lambda x: (sum([x, x, x]), statistics.mean([x, x]), np.mean([x, x]), np.isclose(2.5, x)),
        lambda x: (np.array([1, 2]) * x).tolist() + (x * np.array([1, 2])).tolist(),
        lambda x: (f"{x:.2f}", MM1(1, x).W, stats.expon(scale=x).mean()),
    ],
)
def test_an_estimate_works_where_a_float_does(use):
    assert use(W) == use(2.5)


@pytest.mark.parametrize("join", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_two_estimates_give_a_plain_float(join):
    result = join(W, Estimate(2, 1, 3))
    assert type(result) is float and result == join(2.5, 2)


@pytest.mark.parametrize("two", [2, 2.0, np.float64(2), np.int64(2)])
def test_a_change_of_unit_keeps_the_interval(two):
    assert astuple(two * W) == astuple(W * two) == (5, 4, 7, "a warning")
    assert astuple(W / two) == (1.25, 1, 1.75, "a warning")


def test_an_estimate_is_copied_whole():
    for twin in (copy.deepcopy(W), pickle.loads(pickle.dumps(W))):
        assert astuple(twin) == (2.5, 2.0, 3.5, "a warning")


def unwarned_misses(truth, estimates):
    return np.mean([truth not in it and not it.warning for it in estimates])


@pytest.mark.parametrize(
    ("service", "mean", "second_moment"),
    [
        (stats.pareto(2.5, scale=0.6), 1, 1.8),
        (stats.lognorm(2), math.exp(2), math.exp(8)),
        (stats.weibull_min(1 / 3), 6, 720),
        (Gamma(mean=1, scv=500), 1, 501),
        (Empirical([1] * 19_999 + [1001]), 1.05, 51.1),
    ],
    ids=["Pareto", "lognormal", "Weibull", "Gamma", "one huge job"],
)
def test_with_a_heavy_tail_an_interval_covers_or_warns(service, mean, second_moment):
    model, Wq = MG1(0.5 / mean, service), 0.5 * second_moment / mean
    runs = [simulate(model, 10_000, seed=seed) for seed in range(30)]
    assert np.mean([Wq not in run.Wq for run in runs]) > 0.1  # or this would test nothing
    assert unwarned_misses(Wq, [run.Wq for run in runs]) <= 0.1
    assert unwarned_misses(Wq + mean, [run.W for run in runs]) <= 0.1
    assert not runs[0].throughput.warning


def test_so_does_a_replay_and_a_run_with_heavy_tailed_gaps():
    model = MG1(0.5, stats.pareto(2.5, scale=0.6))
    runs = [simulate(model, 20_000, seed=seed) for seed in range(20)]
    assert unwarned_misses(0.9, [replay(run.arrival, run.service).Wq for run in runs]) <= 0.1
    wild = simulate(MG1(0.1, stats.pareto(1.5)), 5000, seed=1)
    assert "very long" in replay(wild.arrival, wild.service).utilization.warning
    bursts = GG1(stats.pareto(1.3), Exponential(mean=1))
    assert "very long" in simulate(bursts, 10_000, seed=1).utilization.warning


@pytest.mark.parametrize(
    "service", [Gamma(1, 4), stats.expon(), stats.lognorm(0.5), stats.uniform()]
)
def test_an_ordinary_tail_brings_no_warning(service):
    run = simulate(MG1(0.4, service), seed=1)
    assert run.Wq.warning == replay(run.arrival, run.service).Wq.warning == ""


def test_batch_means_reads_truth_values_and_numerals_but_no_blanks():
    assert (batch_means([True, False] * 8), batch_means(["1.5", "2.5"] * 8)) == (0.5, 2)
    with pytest.raises(ValueError, match="Remove blanks"):
        batch_means(["1.5", ""])
