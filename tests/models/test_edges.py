"""Overloaded networks, infinite moments, awkward chains, and rates that rounding has touched."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import stats

from mm1kit import (
    GG1,
    MG1,
    MM1,
    BirthDeath,
    Exponential,
    Jackson,
    MMc,
    UnstableQueueError,
    simulate,
)

TANDEM = [[0, 1], [0, 0]]


def test_an_overloaded_station_passes_on_only_what_it_serves():
    assert Jackson([10, 0], [5, 20], TANDEM).stations[1].L == pytest.approx(1 / 3)
    line = Jackson([10, 0], [2.5, 8], TANDEM, servers=[2, 1])
    assert line.rates == (10, 5) and line.visits == (1, 1) and line.stations[1].stable
    assert "Station 1 (counting from 0) would be overloaded if" in line.why_unstable()
    assert Jackson([10, 0], [5, 4], TANDEM).bottleneck == 1  # it is what limits the output


@given(st.integers(0, 2**32), st.integers(2, 6))
def test_rates_are_where_the_flows_settle(seed, size):
    rng = np.random.default_rng(seed)
    outside, mu, routing = rng.random(size), rng.uniform(0.2, 4, size), rng.random((size, size))
    routing *= 0.8 / routing.sum(axis=1, keepdims=True)
    rates = outside
    for _ in range(300):
        rates = outside + np.minimum(rates, mu) @ routing
    assert Jackson(outside, mu, routing).rates == pytest.approx(rates)


def test_a_simulation_agrees_behind_an_overloaded_station():
    model = Jackson([10, 0], [5, 8], [[0, 1], [0.2, 0]])
    behind = simulate(model, 60_000, seed=1).stations[1].L
    assert behind == pytest.approx(5 / 3, rel=0.1) and not behind.warning


def test_the_draining_of_a_backlog_is_left_out_of_the_waits_behind_it():
    model = Jackson([10, 2], [4, 8], TANDEM)  # station 1 gets 6 an hour, and later only 4
    assert simulate(model, 100_000, seed=1).stations[1].Wq == pytest.approx(0.375, rel=0.1)
    assert model.table().rows[1][-2:] == pytest.approx((3, 0.5))


def test_weights_that_have_become_tiny_must_still_go_on_falling():
    assert BirthDeath(lambda n: 0.5 if n < 3000 else 1, lambda n: 1).stable is False


@pytest.mark.parametrize(
    "service",
    [
        stats.invweibull(1.5),
        stats.gengamma(1, -1.5),
        stats.pareto(2),
        stats.fisk(1.5),
        stats.zipf(2.5),
    ],
)
def test_infinite_variance_means_an_infinite_wait(service):
    assert MG1(0.1, service).Wq == GG1(Exponential(rate=0.1), service).kingman_Wq == math.inf


def test_a_finite_variance_is_kept_and_an_infinite_mean_refused():
    assert MG1(0.1, stats.pareto(2.001)).Wq == pytest.approx(
        0.1 * 2001 / (2 * (1 - 0.2001 / 1.001))
    )
    with pytest.raises(ValueError, match="finite mean"):
        MG1(0.1, stats.invweibull(0.4))  # SciPy's formula gives 2.36


@pytest.mark.parametrize("births", [[1, 3], [1, 1, 7], [5, 5, 1, 1, 1, 2, 2], [3] * 12 + [1] * 12])
def test_rates_that_repeat(births):
    # The weights of each lap are those of the first, times a constant.
    weights = np.cumprod([1, *(Fraction(birth, 2) for birth in births)])
    size, lap = len(births), weights[-1]
    L = np.arange(size) @ weights[:-1] / sum(weights[:-1]) + size * lap / (1 - lap)
    chain = BirthDeath(lambda n: births[n % size], lambda n: 2)
    assert chain.stable and chain.rho < 1 and chain.L == pytest.approx(float(L))
    assert births != [1, 3] or L == Fraction(19, 3)


@pytest.mark.parametrize("odd", [4, 5])
def test_and_are_unstable_if_a_lap_does_not_shrink_the_weights(odd):
    with pytest.raises(UnstableQueueError):
        _ = BirthDeath(lambda n: odd if n % 2 else 1, lambda n: 2).L


@pytest.mark.parametrize(
    ("births", "deaths"),
    [
        (lambda n: 1e6, lambda n: n),  # it does settle, but only around a million
        (lambda n: 1, lambda n: math.log(n + 1) / 30),
        (lambda n: n + 1, lambda n: n + 1.00005),
        (lambda n: 2 if n < 1e7 else 0, lambda n: 1),
        (lambda n: 0.5 + n / 1e9, lambda n: 1),  # calm at first, and then it runs away
        (lambda n: (n + 2) * math.log(n + 2), lambda n: (n + 2) * math.log(n + 2)),
    ],
)
def test_what_cannot_be_decided_is_not_claimed(births, deaths):
    chain = BirthDeath(births, deaths)
    assert chain.stable is None
    with pytest.raises(ValueError, match="cannot be decided") as caught:
        _ = chain.L
    assert not isinstance(caught.value, UnstableQueueError) and "steady" not in str(caught.value)
    assert "may be unstable" in simulate(chain, 50, seed=1).L.warning


@pytest.mark.parametrize(
    ("top", "step"), [(0.3, 0.1), (0.9, 0.3), (3.3e5, 1.1e5), (3e-9, 1e-9), (9e12 / 7, 3e12 / 7)]
)
def test_a_birth_rate_that_reaches_zero_but_for_rounding_ends_the_chain(top, step):
    weights = np.array([1, 3, 6, 6, 0])
    for chain in (
        BirthDeath(lambda n: top - step * n, lambda n: step),
        BirthDeath(lambda n: abs(top - step * n), lambda n: step),
        BirthDeath([top - step * n for n in range(4)], [step] * 4),
    ):
        assert chain.pmf(range(5)) == pytest.approx(weights / 16)
        assert simulate(chain, 300, seed=1).path()[1].max() == 3


def test_rounding_is_forgiven_in_other_arguments_and_nothing_more_is():
    assert Jackson([1, 0], [2, 2], [[1 - 0.9 - 0.1, 0.1 * 3 / 0.3], [0, 0]]).L == pytest.approx(2)
    assert MMc(1, 1, 0.3 / 0.1).servers == 3 and MM1(1, 2).pmf(0.3 / 0.1) == 1 / 16
    assert MM1(0.3 - 0.1 * 3, 1).L == 0
    with pytest.raises(ValueError, match=r"births\(4\) must be .* -0.1999"):
        BirthDeath(lambda n: 1 - 0.3 * n, lambda n: 1)


@given(st.floats(0, 0.999), st.floats(0, 1))
def test_mm1s_own_formulas_agree_with_the_general_ones(rho, p):
    plain, general = MM1(3 * rho, 3), MMc(3 * rho, 3, 1)
    for name in ("L", "Lq", "W", "Wq", "p_wait"):
        assert getattr(plain, name) == pytest.approx(getattr(general, name))
    for name, at in (("pmf", [-1, 0, 5]), ("sojourn_cdf", [-1, 0, 2]), ("wait_cdf", [-1, 0, 2])):
        assert getattr(plain, name)(at) == pytest.approx(getattr(general, name)(at))
    assert general.sojourn_cdf(plain.sojourn_quantile(p)) == pytest.approx(p)
