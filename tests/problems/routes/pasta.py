import numpy as np
import pytest
from scipy import linalg, optimize, stats

from tests.problems.routes.chains import arrows, mean, solve


def ski_hire(lam, free, found, target, cents):
    """Build a shop with gamma fitting times that gives this survey, and measure it."""
    rho, states = 1 - free / 100, np.arange(120)
    scv = 2 * (found - rho) * (1 - rho) / rho**2 - 1
    coming = states - np.maximum(states - 1, 0)[:, None]  # arrivals in one fitting, for each step
    steps = stats.nbinom.pmf(states, 1 / scv, 1 / (1 + rho * scv))[coming] * (coming >= 0)
    matrix = steps.T - np.eye(len(states))
    matrix[-1] = 1
    pi = np.linalg.solve(matrix, np.eye(len(states))[-1])
    assert (pi[0], pi @ states) == pytest.approx((free / 100, found))
    fitting = stats.gamma(1 / scv, scale=60 * rho / lam * scv)
    wait = lam / 60 * fitting.moment(2) / (2 * pi[0])
    return {
        "a": fitting.mean(),
        "b": pi @ np.maximum(states - 1, 0),
        "c": wait,
        "d": (wait - target) * lam * cents / 100,
        "e": "The one where skiers come by appointment",
    }


def lock(lam, minutes, crossing, cut):
    def quiet(minutes, crossing):
        """For each n, the chance of n at the lock and no recent departure. Burke is not used."""
        up, down = np.eye(50, k=1) * lam / 60, np.eye(50, k=-1) / minutes
        silent = up - np.diag((up + down).sum(axis=1))
        pi = linalg.null_space((silent + down).T)[:, 0]
        return pi / pi.sum() @ linalg.expm(silent * crossing)

    now, better = quiet(minutes, crossing), quiet(minutes - cut, crossing)[0]
    # The pump stops as often as it starts: when a lone departure has been followed by silence.
    leaving_none = quiet(minutes, 0)[1] * 60 / minutes
    return {
        "a": now.sum(),
        "b": now[0],
        "c": 24 * leaving_none * now[0] / quiet(minutes, 0)[0],
        "d": better,
        "e": optimize.brentq(lambda t: quiet(minutes, t)[0] - better, 1, crossing, xtol=1e-5),
    }


def scanner(lam, gamma, minutes, standard):
    def moves(lam, gamma, mu, room=80):
        return lambda n: {n + 1: (lam + gamma * (n == 0)) * (n < room), n - 1: mu * (n > 0)}

    def wait(chances):
        """Everyone in the line is an emergency patient."""
        return 60 * mean(chances, lambda n: max(n - 1, 0)) / lam

    pi, alone = solve(moves(lam, gamma, 60 / minutes)), solve(moves(lam, 0, 60 / minutes))
    return {
        "a": lambda lam, gamma, mu: arrows(moves(lam, gamma, mu, room=3), 0),
        "b": 1 - pi[0],
        "c": mean(pi, lambda n: n > 1) / mean(pi, lambda n: n > 0),
        "d": wait(pi),
        "e": "Nothing" if wait(pi) < standard else "Scan" if wait(alone) < standard else "Find",
    }
