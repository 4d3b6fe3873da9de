from scipy.optimize import brentq

from tests.problems.routes.chains import arrows, mean, queue, solve


def booth(lam, share, seconds, fail, room, target):
    def moves(lam, p, mu, q, top):
        return queue(lam - lam * (1 - p), mu - mu * q, room=top)

    def above(level, lam):
        chances = solve(moves(lam, share / 100, 3600 / seconds, fail / 100, 70))
        return mean(chances, lambda n: n > level)

    return {
        "a": lambda *symbols: arrows(moves(*symbols, 3), 0),
        "b": above(0, lam),
        "c": above(room, lam),
        "d": brentq(lambda it: above(room, it) - target / 100, lam / 3, lam, xtol=1e-6),
    }


def ribosome(dock, test, match, step, rival):
    def moves(supply):
        return {
            "empty": {"testing": supply},
            "testing": {"moving": test * match / 100, "empty": test * (1 - match / 100)},
            "moving": {"empty": step},
        }.get

    def speed(supply):
        """One amino acid takes a geometric number of dockings and tests, and one move."""
        return 1 / (100 / match * (1 / supply + 1 / test) + 1 / step)

    return {
        "a": lambda: arrows(moves(dock), "empty"),
        "b": solve(moves(dock), "empty")["empty"],
        "c": speed(dock),
        "d": speed(2 * dock),
        "e": "Doubling" if speed(2 * dock) / speed(dock) > 1 + rival / 100 else "Warming",
    }


def workshop(lam, mu, nu, loan):
    def moves(lam, mu, nu, helps_from=3, top=80):
        return lambda n: {n + 1: lam * (n < top), n - 1: (nu if n >= helps_from else mu) * (n > 0)}

    rules = {k: solve(moves(lam, mu, nu, k)) for k in (1, 3)}

    def cost(k, sales):
        return mean(rules[k], lambda n: loan * n + sales * (n >= k))

    return {
        "a": lambda *rates: arrows(moves(*rates, top=4), 0),
        "b": rules[3][0],
        "c": mean(rules[3], lambda n: n >= 3),
        "d": mean(rules[3]),
        "e": brentq(lambda sales: cost(1, sales) - cost(3, sales), 0, 10_000),
    }
