import numpy as np
from scipy import linalg, stats

from tests.problems.routes.chains import arrows, mean, queue, solve


def marina(weekly, hours, spread, fee):
    """Give each stay two phases, so that the route does not assume exponential stays either."""
    lam, phase = weekly / 7, 2 * 24 / hours

    def chances(moorings):
        def moves(state):
            early, late = state
            return {
                (early + 1, late): lam * (early + late < moorings),
                (early - 1, late + 1): early * phase,
                (early, late - 1): late * phase,
            }

        return solve(moves, (0, 0))

    return {
        "a": mean(solve(queue(lam, 24 / hours, servers=40, room=40))),
        "b": mean(chances(3), lambda state: sum(state) == 3),
        "c": fee * mean(chances(3), sum),
        "d": fee * (mean(chances(4), sum) - mean(chances(3), sum)),
        "e": "The yachts come in small groups",
    }


def gpu_nodes(daily, minutes, patient, price, flat):
    def stays(n):
        return 1 if n < 2 else patient / 100 if n - 2 < 2 else 0

    def moves(n):
        return {n + 1: daily / 24 * stays(n), n - 1: min(n, 2) * 60 / minutes}

    chances = solve(moves)
    offered, busy = daily * minutes / 1440, mean(chances, lambda n: min(n, 2))
    waited = mean(chances, lambda n: stays(n) * max(n - 1, 0) * minutes / 2)
    bill = 24 * price * (offered - busy)
    return {
        "a": lambda: arrows(moves, 0),
        "b": 1 - busy / offered,
        "c": minutes + waited / mean(chances, stays),
        "d": bill,
        "e": "The flat" if flat < bill else "Paying",
    }


def dental_lab(gap, crown, bridge, share, spread, cut):
    times, chances = np.array([crown, bridge]), np.array([100 - share, share]) / 100

    def wait(times, top=120):
        """From the chain of the numbers that departures leave behind."""
        during = stats.poisson.pmf(np.arange(top)[:, None], times / gap) @ chances
        steps = np.vstack([during, np.triu(linalg.toeplitz(during))[:-1]])
        equations = steps.T - np.eye(top)
        equations[-1] = 1
        return gap * linalg.solve(equations, np.eye(top)[-1]) @ np.arange(top) - times @ chances

    average = times @ chances
    variance = (times - average) ** 2 @ chances
    booked = ((spread * average / gap) ** 2 + variance) / (2 * (gap - average))  # noise over drift
    faster = wait(times * (100 - cut) / 100)
    return {
        "a": variance / average**2,
        "b": wait(times),
        "c": booked,
        "d": faster,
        "e": "The time slots" if booked < faster else "The spindle",
    }


def fish_auction(lam, minutes, ratio, scatter, batch, aim):
    chances = solve(queue(lam, 60 / minutes, servers=3, room=150))
    wait = mean(chances, lambda n: max(n - 2, 0) * minutes / 3)
    estimate = round(float(ratio * wait), 1)
    spread = round(scatter * estimate, 2)
    reach = round(stats.t.ppf(0.975, 15), 3)  # as on the formula sheet
    margin = reach * spread / np.sqrt(16)
    shown = abs(estimate - wait) > margin
    return {
        "a": mean(chances, lambda n: n >= 3),
        "b": wait,
        "c": margin,
        "d": ("It is shorter" if estimate < wait else "It is longer") if shown else "The run",
        "e": batch * spread**2 * (reach / aim) ** 2,  # a box's share of the variance, scaled
    }
