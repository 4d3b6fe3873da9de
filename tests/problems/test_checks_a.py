"""Quick checks of chapters 01 to 03, each against an answer found by another route."""

import numpy as np
import pytest
from scipy.stats import expon

from mm1kit import MM1
from mm1kit.exercises import bank
from tests.problems.routes.chains import arrows, solve


def right_option(problem):
    return next(it.text for it in problem.options if it.right)


@pytest.mark.parametrize(("mean", "so_far", "limit"), [(12, 10, 15), (20, 15, 25)])
def test_the_fox_is_a_conditional_chance(mean, so_far, limit):
    stay = expon(scale=mean)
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
