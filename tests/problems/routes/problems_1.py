import numpy as np
from scipy import linalg, optimize, stats

from tests.problems.routes.chains import arrows, mean, solve


def volcano(gap, falls, heard, pause, window, price, flat):
    def counts(minutes):
        """Thin each possible number of rockfalls by a binomial, and convolve with the quakes."""
        n = np.arange(70)
        rocks = stats.binom.pmf(n[:, None], n, heard / 100) @ stats.poisson.pmf(
            n, falls * minutes / 60
        )
        return np.convolve(rocks, stats.poisson.pmf(n, minutes / gap))

    hour, sent = counts(60), counts(window)[3:].sum()
    bill = sum(price * sent for _ in range(0, 24 * 60, window))
    return {
        "a": hour @ np.arange(len(hour)),
        "b": counts(10 + pause)[0] / counts(10)[0],
        "c": sent,
        "d": bill,
        "e": "Yes" if flat < bill else "No",
    }


def photocopier(run, tug, torn, life, mend, loss):
    def machine(repair):
        return {
            "working": {"jammed": 60 / run, "broken": 1 / life},
            "jammed": {"working": 0.6 * (100 - torn) / tug, "broken": 0.6 * torn / tug},
            "broken": {"working": 1 / repair},
        }.get

    now, then = solve(machine(mend), "working"), solve(machine(mend / 2), "working")
    lost = [40 * loss * (it["jammed"] + it["broken"]) for it in (now, then)]
    return {
        "a": lambda: arrows(machine(mend), "working"),
        "b": now["working"],
        "c": 40 * now["broken"] / mend,
        "d": then["working"],
        "e": lost[0] - lost[1],
    }


def silos(rush, minutes, line, hours, calm, target):
    n = np.arange(1, 400)
    change = stats.skellam(rush * hours, 60 * hours / minutes)  # arrivals less departures

    def time_to_empty(unloading):
        """Solve the first-step equations of the mean times to reach 0."""
        mu = 60 / unloading
        bands = np.outer([-calm, calm + mu, -mu], np.ones(len(n)))
        bands[1, -1] = mu
        return linalg.solve_banded((1, 1), bands, np.ones(len(n)))

    # A pit that is never idle leaves `line` plus the change; between whole numbers, interpolate.
    left = line + change.mean()
    return {
        "a": stats.poisson.mean(rush) * stats.expon.mean(scale=minutes / 60),
        "b": left,
        "c": np.interp(left, n, time_to_empty(minutes)),
        "d": optimize.brentq(lambda it: np.interp(left, n, time_to_empty(it)) - target, 1, minutes),
    }


def moderator(posts, held, careful, skim, wrong, harm, fee):
    lam = posts * held / 100

    def desk(top, skims_from=3):
        return lambda n: {
            n + 1: lam * (n < top),
            n - 1: (n > 0) * (3600 / skim if n >= skims_from else 60 / careful),
        }

    chances, unhurried = solve(desk(90)), solve(desk(90, skims_from=91))
    skimmed = lam - 60 / careful * (chances[1] + chances[2])  # every other verdict
    damage = skimmed * wrong / 100 * harm
    costs = {"Never": 0 if unhurried[0] > unhurried[90] else np.inf, "Carry": damage, "Skim": fee}
    return {
        "a": lambda: arrows(desk(4), 0),
        "b": chances[0],
        "c": mean(chances, lambda n: n >= 3),
        "d": damage,
        "e": min(costs, key=costs.get),
    }
