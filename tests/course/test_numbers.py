"""Numbers that the chapters quote, or that any course on this subject must reproduce."""

import math
from collections import deque

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.optimize import brentq

from mm1kit import (
    GG1,
    MG1,
    MM1,
    BirthDeath,
    Deterministic,
    Empirical,
    Exponential,
    Jackson,
    MMc,
    lowest_service_rate,
    simulate,
)
from mm1kit.jupyter.chapters import COURSE


def mean_at(model, t):
    chances = model.transient(t)
    return chances @ np.arange(len(chances))


def test_the_cafe_at_its_fullest():
    days = [simulate(MM1(24, 30), duration=8, seed=seed) for seed in range(300)]
    assert np.median([day.path()[1].max() for day in days]) == approx(12, abs=1)


def test_arrivals():
    buses = simulate(MM1(0.1, 1), 200_000, seed=1).arrival
    moments = np.linspace(0, buses[-2], 500_000)
    assert np.mean(buses[np.searchsorted(buses, moments)] - moments) == approx(10, rel=0.02)


def test_stability():
    assert MM1(450, 60_000 / 110).rho == approx(0.825)
    assert MM1(40, 3600 / 80).rho == approx(0.889, abs=5e-4)
    rho = MM1(54, 3600 / 70).rho
    assert (rho, rho**2 / (1 - rho)) == approx((1.05, -22.05))
    assert mean_at(MM1(1, 1), 1000) == approx(35.18, abs=5e-3)
    assert mean_at(MM1(50, 50), 20) == approx(35.18, abs=5e-3)


def test_balance():
    assert MM1(1 / 5, 1 / 3).pmf(0) == approx(0.4)
    assert MM1(0.8, 1).pmf(5) == approx(0.0655, abs=5e-5)


def test_metrics():
    before, after, counter = MM1(1 / 12, 1 / 8), MM1(1.2 / 12, 1 / 8), MM1(8 / 60, 10 / 60)
    assert (before.L, before.W, after.L, after.W) == approx((2, 24, 4, 40))
    assert lowest_service_rate(12, L=3) == approx(16)
    assert lowest_service_rate(6, W=24 / 60) == approx(8.5)
    assert (counter.W, counter.Wq) == approx((30, 24))
    assert counter.sojourn_quantile(0.95) == approx(89.9, abs=0.05)
    assert MG1(0.1, Deterministic(8)).W == approx(24)


def test_pasta():
    found_busy = brentq(lambda x: x - math.exp(-(1 - x) / 0.8), 0, 0.99)
    assert 1 - found_busy == approx(0.371, abs=5e-4)
    desk = simulate(GG1(Deterministic(5), Exponential(mean=4)), 500_000, seed=3)
    assert found_busy in desk.p_wait and 0.8 in desk.utilization


def test_networks():
    assert Jackson([6, 0], [10, 12], [[0, 1], [0, 0]]).pmf((0, 0)) == approx(0.2)
    workshop = Jackson([6, 0, 0], [10, 12, 9], [[0, 1, 0], [0.2, 0, 0.8], [0, 0, 0]])
    assert (*workshop.rates, workshop.bottleneck) == approx((7.5, 7.5, 6, 0))


def test_balking():
    van = BirthDeath(lambda n: 0.4 if n else 0.8, lambda n: 1)
    assert (van.pmf(0), van.L, van.throughput, van.W) == approx((3 / 7, 20 / 21, 4 / 7, 5 / 3))
    assert MM1(0.8, 1).W == approx(5)


def test_servers():
    assert 60 * MMc(8, 10, 2).Wq == approx(1.14, abs=5e-3)
    plans = MM1(8, 10), MMc(16, 10, 2), MM1(16, 20)
    assert [60 * plan.W for plan in plans] == approx([30, 16.7, 15], abs=0.05)
    assert MMc(4, 2, 2, 5).Wq == approx(1 / 3)
    assert MMc(900, 1, 1000).p_wait < 0.001


def test_variability():
    assert MG1(0.8, Deterministic(1)).Wq == approx(2)
    assert MG1(0.8, Empirical([0.5] * 99 + [50.5])).Wq == approx(51.5)


@pytest.mark.parametrize(("t", "mean"), [(10, 2.531), (100, 6.444)])
def test_warm_up(t, mean):
    assert mean_at(MM1(0.9, 1), t) == approx(mean, abs=5e-4)


def test_a_ticking_clock():
    comes, goes = 0.8 * 0.5, 1 * 0.5
    ticks = BirthDeath(lambda n: comes * (1 - goes) if n else comes, lambda n: goes * (1 - comes))
    assert ticks.L == approx(2.4)


def test_the_first_hundred_customers():
    """Follow the exact distribution of the number that each arrival finds."""
    n = np.arange(101)
    arrives_first = 0.9 / 1.9
    served = n[:, None] + 1 - n  # between one arrival and the next
    step = np.where(served >= 0, arrives_first * (1 - arrives_first) ** np.abs(served), 0)
    step[:, 0] = (1 - arrives_first) ** (n + 1)
    found = [np.linalg.matrix_power(step, k)[0] @ n for k in range(100)]
    assert np.mean(found) == approx(4.59, abs=5e-3)


# The figures below are worked without the library.


def chances(births, deaths):
    weights = np.append(1, np.cumprod(np.divide(births, deaths)))
    return weights / weights.sum()


def start_times(arrival, service, take):
    """When one server starts on each customer, if `take` picks the next from the line."""
    start, line, now, k = np.zeros(len(arrival)), deque(), 0.0, 0
    for _ in arrival:
        if not line:
            now = max(now, arrival[k])
        while k < len(arrival) and arrival[k] <= now:
            line.append(k)
            k += 1
        chosen = take(line)
        start[chosen], now = now, now + service[chosen]
    return start


@pytest.mark.parametrize(("rho", "gain", "lose"), [(0.5, 0.21, 0.125), (0.8, 0.51, 0.2)])
def test_who_gains_under_lifo(rho, gain, lose):
    gaps, service = np.random.default_rng(1).standard_exponential((2, 300_000))
    customers = (gaps / rho).cumsum().tolist(), service.tolist()
    later = start_times(*customers, deque.pop) - start_times(*customers, deque.popleft)
    assert np.mean(later < -1e-6) == approx(gain, abs=0.01)
    assert np.mean(later > 1e-6) == approx(lose, abs=0.01)


def test_a_steady_stream_can_be_as_dispersed_as_the_flights():
    def dispersion(minutes):
        counts = np.diff(np.searchsorted(minutes, 60 * np.arange(6, 23)))
        return counts.var(ddof=1) / counts.mean()

    flights = np.loadtxt(COURSE / "data" / "jfk-departures.csv", skiprows=1)
    gaps = np.diff(flights)
    assert gaps.var(ddof=1) / gaps.mean() ** 2 == approx(2.3, abs=0.05)
    assert dispersion(flights) == approx(3.23, abs=5e-3)
    days = np.random.default_rng(1).gamma(1 / 2.3, 2.3 * 60 / 17.3, (10_000, 600)).cumsum(axis=1)
    as_large = np.array([dispersion(day) for day in days]) >= dispersion(flights)
    assert as_large.mean() == approx(1 / 9, abs=0.012)


def test_a_chain_can_explode_although_its_weights_have_a_finite_sum():
    n = np.arange(1, 30)
    births, deaths = 2 * 4.0**n, 4.0**n
    assert births[:-1] / deaths[1:] == approx(1 / 2)
    assert births / (births + deaths) == approx(2 / 3)


def test_the_cafe_holds_a_dozen_at_its_fullest():
    gaps, work = np.random.default_rng(1).standard_exponential((2, 300, 300))
    peaks = []
    for arrival, service in zip((gaps / 24).cumsum(axis=1), work / 30, strict=True):
        departure = start_times(arrival, service, deque.popleft) + service
        present = np.arange(1, 301) - np.searchsorted(departure, arrival)
        peaks.append(present[arrival < 8].max())
    assert np.median(peaks) == approx(12, abs=1)


def test_coarse_ticks_hold_too_few():
    comes, goes = 0.8 * 0.5, 1 * 0.5
    pi = chances([comes] + [comes * (1 - goes)] * 199, [goes * (1 - comes)] * 200)
    assert pi @ np.arange(201) == approx(2.4)


def test_a_thousand_servers_at_90_per_cent_seldom_keep_anyone_waiting():
    all_busy = stats.poisson.pmf(1000, 900) / (1 - 0.9)
    assert all_busy / (all_busy + stats.poisson.cdf(999, 900)) < 0.001


def test_how_much_a_run_is_worth():
    """The variance of a mean of n waits tends to `long_run(rho)` / n."""

    def long_run(rho):
        return rho * (2 + 5 * rho - 4 * rho**2 + rho**3) / (1 - rho) ** 4

    def rule(rho):
        return 16 / (0.05 * (1 - rho)) ** 2

    one_wait = 0.9 * (2 - 0.9) / (1 - 0.9) ** 2
    assert 20_000 * one_wait / long_run(0.9) == approx(55, abs=1)  # "a few dozen"
    assert rule(0.9) == approx(640_000)
    assert long_run(0.5) * (1.96 / 0.05) ** 2 / rule(0.5) == approx(1.74, abs=5e-3)


def test_what_the_films_are_said_to_show():
    ends = [simulate(MM1(40, 40), duration=20, seed=seed).number_at(20) for seed in range(40)]
    assert min(ends) <= 5 and max(ends) >= 60
    assert MM1(0.8, 1, 6).pmf(0) == approx(MM1(1.25, 1, 6).p_block)
    assert (60 * MM1(8, 10).W, 60 * MMc(16, 10, 2).W) == approx((30, 16.7), abs=0.05)
