import numpy as np
from scipy import linalg, optimize, stats

from tests.problems.routes.chains import mean, queue, solve

N = np.arange(400)


def chances(lam, mu):
    """Solve one station's global balance equations, as a banded system with state 0 pinned."""
    bands = np.outer([mu, -lam - mu, lam], np.ones(len(N)))
    bands[0, 1], bands[1, 0], bands[1, -1] = 0, 1, -mu
    weights = linalg.solve_banded((1, 1), bands, 1.0 * (N == 0))
    return weights / weights.sum()


def number(lam, mu):
    return chances(lam, mu) @ N


def longer_than(minutes, lam, mu, own):
    """The chance that the services found on arrival, and `own` more, outlast a time."""
    return chances(lam, mu) @ stats.poisson.cdf(N + own - 1, mu * minutes / 60)


def vet(lam, inside, seats, promise):
    mu = optimize.brentq(lambda it: number(lam, it) - inside, 1.05 * lam, 60)
    needed = optimize.brentq(lambda it: longer_than(promise, lam, it, own=1) - 0.1, mu, 60)
    found = chances(lam, mu)
    return {
        "a": found @ (N + 1) * 60 / mu,
        "b": 60 / mu,
        "c": found[np.maximum(N - 1, 0) >= seats].sum(),
        "d": 60 / mu - 60 / needed,
    }


def de_icing(iced, pad, others, runway, lasts, check, delay, fluid, rig):
    def airport(spraying, protected):
        at_pad = solve(queue(iced, 60 / spraying, room=80))
        lam, mu = 60 / spraying * (1 - at_pad[0]) + others, 3600 / runway
        late = longer_than(protected, lam, mu, own=0)
        cost = delay * (mean(at_pad) + number(lam, mu)) + iced * late * check
        return 1 - chances(lam, mu)[0], late, cost

    busy, late, now = airport(pad, lasts)
    thicker, faster = airport(pad, lasts + 10)[2], airport(pad - 1, lasts)[2]
    costs = {"Neither": now, "The thicker": thicker + fluid, "The new": faster + rig}
    best = min(costs, key=costs.get)
    return {"a": busy, "b": late, "c": now - thicker, "d": now - faster, "e": best}


def laundry(lam, pressed, total, holding):
    def trolleys(x):
        return number(lam, x) + number(lam * pressed / 100, total - x)

    bounds = (lam, total - lam * pressed / 100)
    best = optimize.minimize_scalar(trolleys, bounds=bounds, options={"xatol": 1e-6})
    return {
        "a": lambda x: trolleys(x) / lam,
        "b": 60 * trolleys(total / 2) / lam,
        "c": best.x,
        "d": holding * (trolleys(total / 2) - best.fun),
    }


def sequencing(tissue, purified, extract, prepare, sequence, spoilt, unread, target):
    outside, minutes = np.array([tissue, purified, 0]), np.array([extract, prepare, sequence])

    def traffic(p):
        routing = np.array([[0, 1, 0], [0, p, 1 - p], [0, unread / 100, 0]])
        return np.linalg.solve(np.eye(3) - routing.T, outside)

    def hours(p):
        return 24 * sum(map(number, traffic(p), 24 * 60 / minutes)) / outside.sum()

    failing = spoilt / 100
    while hours(failing + 0.02) < target:
        failing += 0.02
    return {
        "a": traffic(spoilt / 100)[2],
        "b": traffic(spoilt / 100)[1],
        "c": hours(spoilt / 100),
        "d": optimize.brentq(lambda p: hours(p) - target, failing, failing + 0.02),
    }
