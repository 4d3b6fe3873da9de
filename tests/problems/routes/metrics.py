from itertools import count

import numpy as np
from scipy import optimize, stats

from tests.problems.routes.chains import mean, queue, solve


def chances(lam, mu, room=250):
    found = solve(queue(lam, mu, room=room))
    return np.array([found[n] for n in range(room + 1)])


def outlasts(pi, mu, time, own):
    """The chance that the services found, and `own` more, are not all over in that time."""
    return pi @ stats.poisson.cdf(np.arange(len(pi)) + own - 1, mu * time)


def weighbridge(lam, minutes, hourly, limit, flat):
    pi = chances(lam, 60 / minutes)
    found = np.arange(len(pi))
    late = outlasts(pi, 1 / minutes, limit, own=0)
    by_clock, by_fine = hourly * pi @ np.maximum(found - 1, 0), flat * lam * late
    return {
        "a": minutes * pi @ found,
        "b": by_clock,
        "c": late,
        "d": by_fine,
        "e": "The time" if by_clock < by_fine else "The penalty",
    }


def tool_store(lam, minutes, walk, wage, price):
    def present(lam, mu):
        return mean(solve(queue(lam, mu, room=int(22 / np.log(mu / lam)))))

    def cost(lam, mu, r=price, h=wage, t=walk / 60):
        return r * mu + h * (present(lam, mu) + lam * t)

    def best(lam, xatol):
        bounds, options = (1.15 * lam, 2.5 * lam), {"xatol": xatol}
        return optimize.minimize_scalar(lambda mu: cost(lam, mu), bounds=bounds, options=options).x

    rate, grown = best(lam, 1e-4), best(2 * lam, 0.5)
    busier = 2 * lam / grown > lam / rate
    quicker = present(2 * lam, grown) / (2 * lam) < present(lam, rate) / lam
    return {
        "a": cost(lam, 60 / minutes, r=0, h=1),
        "b": cost,
        "c": rate,
        "d": cost(lam, 60 / minutes) - cost(lam, rate),
        "e": "The share rises, and the time falls" if busier and quicker else "None of them",
    }


def database(lam, seen, promised, growth):
    def slow(lam, mu, milliseconds):
        weights = (lam / mu) ** np.arange(400)
        return outlasts(weights / weights.sum(), mu, milliseconds / 1000, own=1)

    mu = optimize.brentq(lambda mu: slow(lam, mu, seen) - 0.05, 1.1 * lam, 3 * lam)
    most = optimize.brentq(lambda lam: slow(lam, mu, promised) - 0.01, lam, 0.95 * mu)
    broken = next(n for n in count() if slow(lam * (1 + growth / 100) ** n, mu, promised) > 0.01)
    return {
        "a": 1000 * mean(solve(queue(lam, mu, room=120))) / lam,
        "b": 1000 / mu,
        "c": most,
        "d": broken - 1,
        "e": optimize.brentq(lambda hit: slow(2 * lam * (1 - hit), mu, promised) - 0.01, 0.1, 0.6),
    }
