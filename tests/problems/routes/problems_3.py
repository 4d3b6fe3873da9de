import numpy as np
from scipy import optimize, stats

from tests.problems.routes.chains import arrows, mean, queue, solve


def licences(owned, lam, minutes, fee):
    def moves(count):
        return queue(lam, 60 / minutes, servers=count, room=count)

    def sent_away(count):  # what comes, less what is finished
        return lam - 60 / minutes * mean(solve(moves(count)))

    return {
        "a": lambda: arrows(moves(owned), 0),
        "b": sent_away(owned) / lam,
        "c": mean(solve(moves(owned))),
        "d": 8 * fee * (sent_away(owned) - sent_away(owned + 1)),
    }


def kayaks(lam, minutes, first, second, price, discount):
    def hut(*stays):
        def moves(n):
            out = min(n, 2)
            return {n + 1: lam * (1 if out < 2 else stays[n - out]), n - 1: out * 60 / minutes}

        return moves

    now = hut(first / 100, second / 100, 0)
    pi, keen = solve(now), solve(hut(1, 1, 0))
    hires = mean(pi, lambda n: min(n, 2) * 60 / minutes)
    # Whoever joins in state n waits for n - 1 kayaks to come back.
    wait = mean(pi, lambda n: now(n)[n + 1] * max(n - 1, 0) * minutes / 2) / hires
    # A kayak that comes back to a queue goes out at the lower price.
    takings = mean(keen, lambda n: (price * min(n, 2) - discount * 2 * (n > 2)) * 60 / minutes)
    return {
        "a": lambda: arrows(now, 0),
        "b": hires,
        "c": wait,
        "d": takings,
        "e": "Yes" if takings > price * hires else "No",
    }


def interpreters(lam, minutes, extra, percent):
    length = minutes + extra
    now = 60 * mean(solve(queue(lam, 60 / minutes, servers=2, room=150))) / lam
    pi = solve(queue(2 * lam, 60 / length, servers=4, room=150))
    pooled = 60 * mean(pi) / (2 * lam)
    full = np.array([pi[n] for n in range(4, 151)])

    def late(t):  # a call that finds k waiting is late if at most k calls end in the time
        return full @ stats.poisson.cdf(np.arange(len(full)), 4 * t / length)

    return {
        "a": now,
        "b": full.sum(),
        "c": pooled,
        "d": optimize.brentq(lambda t: late(t) - (100 - percent) / 100, 0, 500),
        "e": "A line" if now < pooled else "One line",
    }


def robots(aisles, hours, minutes, fast, worth, rent, contract):
    def working(n):
        return min(aisles, 5 - n)

    def warehouse(docks, charge):
        return lambda n: {n + 1: working(n) / hours, n - 1: min(n, docks) * 60 / charge}

    pi, quick = solve(warehouse(2, minutes)), solve(warehouse(1, fast))
    empty, fewer = aisles - mean(pi, working), aisles - mean(quick, working)
    # A robot that runs flat in state n waits for n - 1 charges to end.
    wait = mean(pi, lambda n: working(n) * max(n - 1, 0) * minutes / 2) / mean(pi, working)
    costs = {"The present": worth * empty, "The rapid": worth * fewer + rent, "The con": contract}
    return {
        "a": lambda: arrows(warehouse(2, minutes), 0),
        "b": empty,
        "c": wait + minutes,
        "d": fewer,
        "e": min(costs, key=costs.get),
    }
