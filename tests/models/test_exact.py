"""Whole families of models against high-precision arithmetic and matrix exponentials."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import stats
from scipy.linalg import expm
from scipy.special import ive

from mm1kit import (
    MG1,
    MM1,
    BirthDeath,
    Deterministic,
    Empirical,
    Exponential,
    Jackson,
    MMc,
    fewest_servers,
    lowest_service_rate,
)

NAMES = ["L", "Lq", "W", "Wq", "utilization", "throughput", "p_wait", "p_block"]
loads = st.one_of(
    st.floats(-9, 9).map(lambda power: 10**power),
    st.floats(-14, -1).map(lambda power: 1 - 10**power),
    st.floats(-14, -1).map(lambda power: 1 + 10**power),
    st.just(1.0),
)


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=1e-290)


@given(loads, st.integers(1, 300), st.integers(0, 500))
def test_finite_rooms_against_mpmath(rho, c, places):
    lam, room = rho * c, c + places
    with mpmath.workdps(60):
        weights = [mpmath.mpf(1)]
        for n in range(1, room + 1):
            weights.append(weights[-1] * lam / min(n, c))
        total = sum(weights)
        pi = [weight / total for weight in weights]
        admitted = sum(pi[:-1])
        L = sum(n * p for n, p in enumerate(pi))
        Lq = sum(n * p for n, p in enumerate(pi[c:]))
        rate = lam * admitted
        right = [L, Lq, L / rate, Lq / rate, rate / c, rate, sum(pi[c:-1]) / admitted, pi[-1]]
    chain = BirthDeath([lam] * room, [min(n, c) for n in range(1, room + 1)], c)
    for model in (MMc(lam, 1, c, room), chain):
        assert [getattr(model, name) for name in NAMES] == close([float(x) for x in right])
        assert model.pmf(np.arange(room + 2)) == close([*map(float, pi), 0])


@given(st.floats(0.001, 0.9999), st.integers(1, 40))
def test_an_endless_chain_from_functions_is_mmc(rho, c):
    chain, model = BirthDeath(lambda n: rho * c, lambda n: min(n, c), c), MMc(rho * c, 1, c)
    for name in NAMES:
        assert getattr(chain, name) == close(getattr(model, name))
    assert chain.pmf(5000) == close(model.pmf(5000))


def test_chains_with_known_answers():
    discouraged = BirthDeath(lambda n: 3 / (n + 1), lambda n: 1)
    assert discouraged.pmf(np.arange(30)) == close(stats.poisson.pmf(np.arange(30), 3))
    assert discouraged.throughput == close(1 - math.exp(-3))
    assert BirthDeath(lambda n: 5000, lambda n: n, math.inf).L == close(5000)
    assert BirthDeath(lambda n: 4 - n, lambda n: n).L == close(2)  # binomial; ends at n = 4
    assert BirthDeath(lambda n: 1, lambda n: 2**n).stable
    assert BirthDeath(lambda n: 1 + n / 2, lambda n: n).L == close(2)  # immigration


@pytest.mark.parametrize(
    ("births", "deaths"),
    [
        (lambda n: 1, lambda n: 1),
        (lambda n: 1.0001, lambda n: 1),
        (lambda n: n + 1, lambda n: n + 1),  # weights 1/(n+1): they fall, yet have no sum
        (lambda n: 0.5 if n < 10_000 else 2, lambda n: 1),
        (lambda n: 2**n, lambda n: 1000),
    ],
)
def test_divergence_is_detected(births, deaths):
    chain = BirthDeath(births, deaths)
    assert not chain.stable
    with pytest.raises(ValueError, match="no steady state"):
        chain.pmf(0)


@pytest.mark.parametrize(("lam", "t"), [(0.9, 100), (1, 1000), (2, 30), (0.5, 0.01)])
@pytest.mark.parametrize("start", [0, 7])
def test_transient_against_the_bessel_solution(lam, t, start):
    p = MM1(lam, 1).transient(t, start)
    x = 2 * t * math.sqrt(lam)
    with np.errstate(divide="ignore"):
        logs = np.log(ive(np.arange(1500), x)) + x - (lam + 1) * t
    for n in (0, 1, 5, 20):
        far = np.arange(n + start + 2, 1500)
        right = (
            lam ** ((n - start) / 2) * np.exp(logs[abs(n - start)])
            + lam ** ((n - start - 1) / 2) * np.exp(logs[n + start + 1])
            + (1 - lam) * lam**n * np.exp(logs[far] - far / 2 * math.log(lam)).sum()
        )
        assert p[n] == pytest.approx(right, rel=1e-7, abs=1e-14)


def test_transient_at_both_ends_of_time():
    assert MM1(1, 2, 3).transient(0, start=2).tolist() == [0, 0, 1, 0]
    assert MM1(0.8, 1).transient(1e9)[:20] == close(0.2 * 0.8 ** np.arange(20))
    fresh = MMc(50, 2, math.inf).transient(0.3)[:40]
    assert fresh == close(stats.poisson.pmf(np.arange(40), 25 * (1 - math.exp(-0.6))))


@pytest.mark.parametrize(
    ("lam", "c", "room"),
    [(0.8, 1, None), (1, 2, None), (2.5, 3, None), (4, 2, 5), (1, 1, 4), (2, 3, 3)],
)
def test_waiting_times_against_a_tagged_customer(lam, c, room):
    model, size = MMc(lam, 1, c, room), room or 200
    found = model.pmf(np.arange(size))
    found /= found.sum()
    # State 0 is "gone", 1 is "in service", and k + 1 is "k-th in the queue".
    begin = np.concatenate([[0, found[:c].sum()], found[c:]])
    leaving = np.array([1.0] + [c] * (len(begin) - 2))
    generator = np.diag(leaving, -1) - np.diag([0, *leaving])
    for t in (0.01, 1, 6):
        where = begin @ expm(generator * t)
        assert model.sojourn_cdf(t) == close(where[0])
        assert model.wait_cdf(t) == close(where[:2].sum())
        assert model.sojourn_quantile(where[0]) == close(t, 1e-7)
    assert model.wait_quantile(found[:c].sum() / 2) == 0
    assert model.wait_cdf([-1, math.inf]).tolist() == [0, 1]


def test_mg1_distribution():
    n = np.arange(40)
    for service in (Exponential(rate=1), stats.expon()):
        assert MG1(0.7, service).pmf(n) == close(0.3 * 0.7**n, 1e-6)
    for service in (Deterministic(1), Empirical([1, 1])):
        assert MG1(0.8, service).pmf([0, 1]) == close([0.2, 0.2 * (math.exp(0.8) - 1)])
    model = MG1(0.2, Empirical([1, 2, 6]))
    assert model.pmf(np.arange(150)) @ np.arange(150) == close(model.L)


def test_product_form():
    network = Jackson([1, 0], [2, 4], [[0, 1], [0, 0]])
    assert network.pmf((2, 1)) == close(0.5**3 * 0.75 * 0.25)
    assert Jackson([1, 0], [2, 4], [[0, 0], [0, 0]]).W == 1  # nobody visits station 1


def test_design():
    assert lowest_service_rate(12, L=3) == close(16)
    assert lowest_service_rate(8, W=0.5, percentile=95) == close(8 + 2 * math.log(20))
    assert fewest_servers(8, 10, Wq=0.4) == 1  # met exactly
    assert fewest_servers(8, 10, Wq=0.39) == 2
    assert fewest_servers(90, 1, p_block=0.027) == 100  # Erlang B(100, 90) = 0.02696
    assert fewest_servers(1, 1, Wq=0, percentile=66) == 2  # Erlang C(2, 1) = 1/3
    for limit in (0.05, 0.1):
        with pytest.raises(ValueError, match="cannot shorten a service"):
            fewest_servers(8, 10, W=limit)
