"""Quick checks of chapters 05 and 10, against answers found another way."""

import numpy as np
import pytest
from scipy import linalg, stats

from mm1kit.exercises import bank


def departures_and_number(lam, mu, hours, most, room=70):
    """The chance of k departures in that time, up to `most`, and then n inside: at [k, n]."""
    up, down = lam * np.eye(room, k=1), mu * np.eye(room, k=-1)
    silent = up - np.diag((up + down).sum(axis=1))
    pi = linalg.null_space((silent + down).T)[:, 0]
    counting = np.kron(np.eye(most + 1), silent) + np.kron(np.eye(most + 1, k=1), down)
    return (pi / pi.sum() @ linalg.expm(counting * hours)[:room]).reshape(most + 1, room)


@pytest.mark.parametrize(("lam", "mu", "minutes"), [(8, 10, 10), (9, 15, 5)])
def test_the_chance_of_two_departures(lam, mu, minutes):
    problem = bank.find("pasta.two_out").build(lam, mu, minutes)
    fewer = departures_and_number(lam, mu, minutes / 60, most=1).sum()
    assert problem.answer == pytest.approx(1 - fewer, rel=1e-5)


@pytest.mark.parametrize(("lam", "mu", "seen"), [(12, 20, 9), (10, 15, 7)])
def test_the_number_inside_after_a_rush(lam, mu, seen):
    problem = bank.find("pasta.rush").build(lam, mu, seen)
    chances = departures_and_number(lam, mu, 0.5, most=seen, room=50)[seen]
    assert problem.answer == pytest.approx(np.average(range(50), weights=chances), rel=1e-5)


@pytest.mark.parametrize(("mean", "tick", "long"), [(60, 20, 180), (40, 10, 80)])
def test_a_long_service_in_ticks(mean, tick, long):
    problem = bank.find("simulation.long_service").build(mean, tick, long)
    ticks = stats.geom(tick / mean)
    assert tick * ticks.mean() == pytest.approx(mean)
    assert problem.answer == pytest.approx(ticks.sf(long // tick))
