import numpy as np
from scipy import integrate, linalg, optimize, stats

from tests.problems.routes.chains import arrows, mean, queue, solve


def radio_desk(radio, gap, radio_share, phone_share, briefing, talk, sure):
    counts = np.arange(80)  # of the calls in an hour
    streams = [(radio, radio_share), (60 / gap, phone_share)]
    lam = sum(
        stats.poisson.pmf(counts, rate) @ stats.binom.mean(counts, share / 100)
        for rate, share in streams
    )
    minutes = np.linspace(0, 200, 2001)
    left = stats.expon.pdf(minutes + 3, scale=talk) / stats.expon.sf(3, scale=talk)
    return {
        "a": lam,
        "b": stats.gamma.cdf(briefing, 2, scale=60 / lam),  # the second call has come by then
        "c": integrate.simpson(left * stats.expon.cdf(minutes, scale=60 / lam), x=minutes),
        "d": stats.expon.isf(sure / 100, scale=60 / lam),
    }


def kiosk(gap, accept, minutes, fail, crowd, promise, voucher, refund):
    lam = 0.6 * accept / gap
    bench = sum(minutes * (fail / 100) ** failures for failures in range(40))
    chances = solve(queue(lam, 60 / bench, room=120))
    crowded = mean(chances, lambda n: n >= crowd)
    ahead = np.array(list(chances))
    late = stats.gamma.sf(promise, ahead + 1, scale=bench) @ list(chances.values())
    return {
        "a": lambda: arrows(queue(lam, 60 / bench, room=3), 0),
        "b": crowded,
        "c": mean(chances, lambda n: (n + 1) * bench),
        "d": late,
        "e": "Paying those" if voucher * crowded < refund * late else "Paying for",
    }


def quarry(lam, seen, extra, price, holding):
    def held(lam, mu):
        """The searches need many solves: so fix state 0's weight, and use a banded solver."""
        bands = np.outer([-mu, lam + mu, -lam], np.ones(400))
        found = linalg.solve_banded((1, 1), bands, lam * np.eye(1, 400)[0])
        return found @ np.arange(1, 401) / (1 + found.sum())

    def cost(mu):
        return price * mu + holding * held(lam + extra, mu)

    mu = optimize.brentq(lambda mu: held(lam, mu) - seen, 1.1 * lam, 2 * lam)
    best = optimize.minimize_scalar(cost, bounds=(1.1 * (lam + extra), 3 * (lam + extra)))
    return {
        "a": 60 * (held(lam, mu) + 1) / mu,
        "b": mu,
        "c": held(lam + extra, mu),
        "d": best.x,
        "e": cost(mu) - best.fun,
    }


def visas(gamma, referred, returned, checks, reviews, letters):
    """Follow one file, and count its visits to each desk."""
    p, q, rates = referred / 100, returned / 100, [checks, reviews, letters]
    visits = linalg.inv(np.eye(3) - [[0, p, 1 - p], [q, 0, 1 - q], [0, 0, 0]])[0]
    found = np.array(
        [mean(solve(queue(gamma * n, mu, room=130))) for n, mu in zip(visits, rates, strict=True)]
    )
    return {
        "a": gamma * visits[0],
        "b": found.sum(),
        "c": visits @ ((found + 1) / rates),
        "d": min(rates / visits),
        "e": "Only the checker's arrival rate and the limit",
    }
