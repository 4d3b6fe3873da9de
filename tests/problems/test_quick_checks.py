"""More of the quick checks, each against an answer found by another route."""

import numpy as np
import pytest
from scipy import linalg, stats

from mm1kit import MM1
from mm1kit.exercises import bank
from tests.problems.routes.chains import arrows, solve


def right_option(problem):
    return next(it.text for it in problem.options if it.right)


@pytest.mark.parametrize(("mean", "so_far", "limit"), [(12, 10, 15), (20, 15, 25)])
def test_the_fox_is_a_conditional_chance(mean, so_far, limit):
    stay = stats.expon(scale=mean)
    expected = (stay.cdf(limit) - stay.cdf(so_far)) / stay.sf(so_far)
    assert bank.find("arrivals.fox").build(mean, so_far, limit).answer == pytest.approx(expected)


@pytest.mark.parametrize(("minutes", "days", "times"), [(30, 4, 9), (60, 3, 4), (40, 2, 16)])
def test_the_backlog_at_full_load_is_near_the_exact_mean(minutes, days, times):
    def backlog(days):
        chances = MM1(1, 1).transient(days * 1440 / minutes)
        return chances @ np.arange(len(chances))

    problem = bank.find("stability.later").build(minutes, days, times)
    assert f"about {backlog(days):.0f} " in " ".join(problem.question.split())
    chosen = int(right_option(problem).split()[-1])
    assert chosen == pytest.approx(backlog(days * times), rel=0.08)


@pytest.mark.parametrize(
    ("seconds", "gap", "opening"),
    [(100, 5, "Only for the can"), (80, 3, "Only for the glass"), (80, 5, "For both")],
)
def test_a_formula_is_trusted_only_below_full_load(seconds, gap, opening):
    assert right_option(bank.find("stability.trust").build(seconds, gap)).startswith(opening)


def test_the_pump_has_the_arrows_of_its_story():
    problem = bank.find("balance.pump").build(12, 4, 3)
    rates = arrows(lambda n: {n + 1: 5 * (n < 3), n - 1: [0, 15, 20, 20][n]}, 0)
    assert problem.check(rates).status == "correct"


@pytest.mark.parametrize(("lam", "mu"), [(6, 5), (4, 6)])
def test_the_root_for_pairs_is_the_ratio_in_the_solved_chain(lam, mu):
    chances = solve(lambda n: {n + 1: lam * (n < 150), max(n - 2, 0): mu * (n > 0)})
    answer = bank.find("balance.pairs").build(lam, mu).answer
    assert [chances[n + 1] / chances[n] for n in range(5)] == pytest.approx([answer] * 5)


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


@pytest.mark.parametrize(
    ("letters", "back", "reads", "seen"), [(4, 50, 12, 5), (5, 20, 10, 3), (6, 25, 15, 4)]
)
def test_a_glance_agrees_with_the_chain_of_both_desks(letters, back, reads, seen):
    def moves(state):
        typing, reading = state
        done = reads * (reading > 0)
        return {
            (typing + 1, reading): letters * (typing + reading < 32),
            (typing - 1, reading + 1): 14 * (typing > 0),
            (typing + 1, reading - 1): done * back / 100,
            (typing, reading - 1): done * (1 - back / 100),
        }

    row = {n: chance for (typing, n), chance in solve(moves, (0, 0)).items() if typing == seen}
    problem = bank.find("networks.glance").build(letters, back, reads, seen)
    assert problem.answer == pytest.approx(1 - (row[0] + row[1]) / sum(row.values()), rel=1e-3)


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        (610, 850, "Both shapes are plausible"),
        (420, 970, "The exponential is plausible"),
        (975, 350, "The exponential fails"),
        (990, 985, "Both shapes fail"),
    ],
)
def test_a_shape_fails_if_nearly_all_its_samples_fit_better(first, second, verdict):
    options = bank.find("own_queue.two_shapes").build(first, second).options
    assert [it.right for it in options] == [it.text.startswith(verdict) for it in options]


@pytest.mark.parametrize("percent", [60, 75, 80])
def test_the_in_tray_agrees_with_a_wait_made_of_busy_periods(percent):
    """In M/M/1 under LIFO, whoever finds the server busy waits for exactly one busy period."""
    rho = percent / 100
    mean = rho / (1 - rho)
    fifo, lifo = rho * 2 / (1 - rho) ** 2, rho * 2 / (1 - rho) ** 3  # second moments
    problem = bank.find("variability.in_tray").build(percent, mean, (fifo - mean**2) ** 0.5)
    assert problem.answer == pytest.approx((lifo - mean**2) ** 0.5)
