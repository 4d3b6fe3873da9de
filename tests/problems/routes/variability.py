"""These use the chain embedded at departures, and never a second moment's formula for the wait."""

import numpy as np
from scipy import optimize, stats

from tests.problems.routes.chains import mean, queue, solve, stay

COUNTS = np.arange(500)


def prototypes(lam, short, long, percent, target):
    times, chances = np.array([short, long]), np.array([100 - percent, percent]) / 100
    average = chances @ times

    def wait(daily):
        arrivals = chances @ stats.poisson.pmf(COUNTS, daily / 24 * times[:, None])
        return stay(daily / 24, arrivals) - average

    return {
        "a": sum(lam * chances * times) / 24,
        "b": stats.variation([short] * (100 - percent) + [long] * percent) ** 2,
        "c": wait(lam),
        "d": optimize.brentq(lambda daily: wait(daily) - target, 1, lam, xtol=1e-7),
    }


def paint_shop(lam, mask, sd, spray, cut, gap_sd, cost, gun, planner):
    rate = lam / 60

    def wait(fixed):
        """Any masking time with the right two moments will do: this is a gamma."""
        masking = stats.nbinom.pmf(COUNTS, (mask / sd) ** 2, 1 / (1 + rate * sd**2 / mask))
        arrivals = np.convolve(masking, stats.poisson.pmf(COUNTS, rate * fixed))[: len(COUNTS)]
        return stay(rate, arrivals) - mask - fixed

    # Kingman keeps the services' part of the wait, and scales the arrivals' part by their SCV.
    from_arrivals = stay(rate, stats.poisson.pmf(COUNTS, rate * (mask + spray))) - mask - spray
    now, faster = wait(spray), wait(spray - cut)
    paced = now - from_arrivals * (1 - gap_sd**2 / stats.expon.var(scale=1 / rate))
    plans = {"Neither": (now, 0), "The gun": (faster, gun), "The planner": (paced, planner)}
    totals = {name: lam * cost * minutes / 60 + price for name, (minutes, price) in plans.items()}
    return {
        "a": now,
        "b": faster,
        "c": paced,
        "d": totals["Neither"],
        "e": min(totals, key=totals.get),
    }


def pages_and_reports(lam, page, report, percent):
    rate, p = lam / 1000, percent / 100
    kinds = [(1 - p, page), (p, report)]
    work = sum(chance * size for chance, size in kinds)
    arrivals = sum(
        chance * stats.geom.pmf(COUNTS + 1, 1 / (1 + rate * size)) for chance, size in kinds
    )
    in_turn = stay(rate, arrivals)

    def shared(factor):
        """Sharing is insensitive, so exponential work gives the same mean."""
        return stay(rate, stats.geom.pmf(COUNTS + 1, 1 / (1 + rate * work * factor)))

    chances = solve(queue(rate, 1 / work, room=80))
    stretch = 1 + mean(chances)  # a request shares with those whom it finds
    return {
        "a": 1 - chances[0],
        "b": in_turn,
        "c": page * stretch,
        "d": optimize.brentq(lambda x: x * stretch - (in_turn - work + x), 0, 10_000),
        "e": optimize.brentq(lambda k: shared(k) - in_turn, 1, 0.93 / (rate * work), xtol=1e-7),
    }
