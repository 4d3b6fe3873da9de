import numpy as np
from scipy import optimize, stats

from mm1kit import GG1
from mm1kit.distributions import Gamma
from tests.problems.routes.chains import stay


def embedded_stay(lam, times, chances, states=250):
    """Return W for Poisson arrivals, from the chain of the numbers that departures leave behind."""
    return stay(lam, chances @ stats.poisson.pmf(np.arange(states), lam * np.c_[times]))


def scanner(lam, quick, slow, percent, fixed, cost):
    times = np.repeat([quick, slow], [100 - percent, percent])
    now = embedded_stay(lam / 60, [quick, slow], [1 - percent / 100, percent / 100])
    return {
        "a": times.sum() / (100 * 60 / lam),
        "b": stats.variation(times) ** 2,
        "c": now - times.mean(),
        "d": cost * lam / 60 * (now - embedded_stay(lam / 60, [fixed], [1])),
    }


def bakery(bake, bench, oven, limit, slack):
    wanted = bake + slack

    def wait(gap, ratio=bench / 100):
        gaps, bakes = Gamma(mean=gap, scv=ratio**2), Gamma(mean=bake, scv=(oven / 100) ** 2)
        return GG1(gaps, bakes).kingman_Wq

    return {
        "a": wait(2 * bake) / bake,  # at half load, the load factor is 1
        "b": wait,
        "c": optimize.brentq(lambda gap: wait(gap) - limit, 1.001 * bake, 10 * bake),
        "d": optimize.brentq(lambda sd: wait(wanted, sd / wanted) - limit, 0.01, 2 * wanted),
        "e": "Short gaps",
    }


def lift(level, offsets, size, load, percent, growth, speed):
    batches = level + np.array(offsets) * level // 200
    margin = round(stats.t.ppf(0.975, 4), 3) * stats.sem(batches)
    constant = margin / batches.mean() * (1 - load) * np.sqrt(5 * size)

    def run(rho):
        def excess(trolleys):
            return constant / ((1 - rho) * np.sqrt(trolleys)) - percent / 100

        return optimize.brentq(excess, 1, 1e10)

    later = run(load + load * growth / 100)
    return {
        "a": batches.mean(),
        "b": margin,
        "c": run(load),
        "d": later,
        "e": "Yes" if later / speed / 3600 < 12 else "No",
    }


def parcels(mornings, customers, work, scv, really, limit):
    """The wait depends on two moments only, so any services that have them will do."""
    lam, mean = customers / (120 * mornings), work / customers
    variance = round((1 + scv) * work**2 / customers) / customers - mean**2
    times = [mean - variance**0.5, mean + variance**0.5]

    def wait(rate):
        return embedded_stay(rate, times, [0.5, 0.5], states=130) - mean

    most = mean * optimize.brentq(lambda it: wait(it) - limit, 0.3 / mean, 0.93 / mean, xtol=1e-8)
    # The work that arrives is a compound Poisson sum.
    margin = 2 * np.sqrt(customers * np.mean(np.square(times))) / (120 * mornings)
    ends = [lam * mean - margin, lam * mean + margin]
    verdicts = ["It is being broken", "The log", "It is being kept"]
    return {
        "a": lam * mean,
        "b": wait(lam),
        "c": most,
        "d": margin,
        "e": verdicts[np.searchsorted(ends, most)],
    }
