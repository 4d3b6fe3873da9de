from fractions import Fraction
from itertools import count

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import brentq
from scipy.stats import poisson

from tests.problems.routes.chains import mean, queue, solve


def times_to_empty(lam, mu, top=1000):
    """The mean time to reach 0 from each state, by a linear solve of the first-step equations."""
    bands = np.outer([-lam, lam + mu, -mu], np.ones(top))
    bands[1, -1] = mu
    return np.append(0, solve_banded((1, 1), bands, np.ones(top)))


def shredder(districts, skips, minutes, planned):
    lam, mu = districts * skips / 1440, 1 / minutes
    overloaded = solve(queue(planned * skips, 1440 * mu, room=150))
    return {
        "a": 1 - solve(queue(lam, mu, room=150))[0],
        "b": times_to_empty(lam, mu)[1],
        "c": planned * skips * overloaded[150],  # what spills out of a large yard
        "d": max(k for k in range(50) if Fraction(k * skips * minutes, 24 * 60) < 1),
    }


def downlink(lam, size, speed, outage, target):
    def clearing(lam, mu, t):
        return poisson.pmf(np.arange(1001), lam * t) @ times_to_empty(lam, mu)

    def pictures(speed):
        return float(60 / (size / (Fraction(speed) / 8)))

    return {
        "a": pictures(speed),
        "b": clearing,
        "c": clearing(lam, pictures(speed), outage),
        "d": brentq(lambda it: clearing(lam, pictures(it), outage) - target, speed, 3 * speed),
    }


def freelancer(lam, minutes, pile, fee, wage, salary):
    def calls_and_share(lam, mu, n, room=70):
        def moves(state):
            held, working = state
            return {
                (held + 1, working or held + 1 == n): lam * (held < room),
                (held - 1, held > 1): mu * working,
            }

        chances = solve(moves, (0, False))
        return lam * chances[n - 1, False], mean(chances, lambda state: state[1])

    def cost(n):
        calls, share = calls_and_share(lam, 60 / minutes, n)
        return fee * calls + wage * share

    return {
        "a": times_to_empty(lam, 60 / minutes)[pile],
        "b": lambda lam, mu, n: calls_and_share(lam, mu, n, room=150)[0],
        "c": cost(pile),
        "d": next(n for n in count(1) if cost(n) < salary),
    }
