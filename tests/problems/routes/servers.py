from itertools import count

import numpy as np
from scipy import optimize, stats

from tests.problems.routes.chains import arrows, mean, queue, solve


def intensive_care(lam, days, target):
    def unit(beds):
        return solve(queue(lam, 1 / days, servers=beds, room=beds))

    def lost(beds):
        return 1 - mean(unit(beds)) / days / lam

    def in_pairs(n):
        return {min(n + 2, 3): lam / 2 * (n < 3), n - 1: n / days}

    pairs_matter = mean(solve(in_pairs)) < 0.98 * mean(unit(3))
    return {
        "a": lambda lam, mu: arrows(queue(lam, mu, servers=3, room=3), 0),
        "b": lost(3),
        "c": mean(unit(3)),
        "d": next(beds for beds in count(1) if lost(beds) <= target / 100),
        "e": "Patients often come" if pairs_matter else "None",
    }


def berths(lam, hours, ship, berth):
    ports = {c: solve(queue(lam / 24, 1 / hours, servers=c, room=120)) for c in range(2, 8)}
    cost = {c: ship * mean(ports[c], lambda n, c=c: max(n - c, 0)) for c in ports}
    return {
        "a": lambda lam, mu: arrows(queue(lam, mu, servers=2, room=4), 0),
        "b": mean(ports[2], lambda n: n >= 2),
        "c": cost[2],
        "d": cost[2] - cost[3],
        "e": min(cost, key=lambda c: cost[c] + berth * c),
    }


def helpline(lam, minutes, hold, limit):
    def line(lam, mu, p, room):
        return lambda n: {n + 1: lam * (1 if n < 3 else p) * (n < room), n - 1: mu * min(n, 3)}

    def calls_to_end(p):
        """How many calls must end before a caller who holds is answered, and the chances."""
        chances = solve(line(lam / 60, 1 / minutes, p, 100))
        found = np.array([chances[n] for n in range(3, 101)])
        return np.arange(1, 99), found / found.sum()

    def late(p):
        ends, chances = calls_to_end(p)
        return chances @ stats.gamma.sf(limit, ends, scale=minutes / 3)

    chances = solve(line(lam, 60 / minutes, hold / 100, 100))
    busy = mean(chances, lambda n: n >= 3)
    answered = mean(chances, lambda n: min(n, 3)) * 60 / minutes
    return {
        "a": lambda lam, mu, p: arrows(line(lam, mu, p, 5), 0),
        "b": busy,
        "c": answered,
        "d": lam * busy * hold / 100 / answered * np.dot(*calls_to_end(hold / 100)) * minutes / 3,
        "e": optimize.brentq(lambda p: late(p) - 0.1, 0.3, 0.95, xtol=1e-7),
    }
