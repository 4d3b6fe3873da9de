from tests.problems.routes.chains import arrows, mean, queue, solve


def lay_by(lam, minutes, profit, rent):
    def lost(room):
        return profit * (lam - 60 / minutes * (1 - solve(queue(lam, 60 / minutes, room=room))[0]))

    return {
        "a": lambda lam, mu: arrows(queue(lam, mu, room=3), 0),
        "b": lambda rho: solve(queue(rho, 1, room=3))[3],
        "c": lost(3),
        "d": lost(3) - lost(4),
        "e": "Yes" if lost(4) + rent < lost(3) else "No",
    }


def pancake_stall(lam, one, two, alone, helped, profit):
    stops = [1, one / 100, two / 100, 0]

    def stall(minutes):
        return lambda n: {
            n + 1: lam * stops[n],
            n - 1: (n > 0) * 60 / (minutes if n > 1 else alone),
        }

    def sold(minutes):
        return lam - mean(solve(stall(minutes)), lambda n: lam * (1 - stops[n]))

    def to_go(place, n):
        """The minutes left to a customer at this place in a line of n, from the next event."""
        if not place:
            return 0
        up, down = stall(helped)(n).values()
        joined = up and up * to_go(place, n + 1)
        return (60 + joined + down * to_go(place - 1, n - 1)) / (up + down)

    chances = solve(stall(helped))
    helping = mean(chances, lambda n: n > 1)
    return {
        "a": lambda: arrows(stall(helped), 0),
        "b": helping,
        "c": sold(helped),
        "d": mean(chances, lambda n: n < 3 and lam * stops[n] * to_go(n + 1, n + 1)) / sold(helped),
        "e": profit * (sold(helped) - sold(alone)) / helping,
    }


def wind_farm(life, mending, loss, lease):
    def running(broken, spares):
        return min(3, 3 + spares - broken)

    def farm(spares, lam=1 / life, mu=1 / mending):
        return lambda n: {n + 1: lam * running(n, spares), n - 1: mu * (n > 0)}

    def standing(spares):
        return 3 - mean(solve(farm(spares)), lambda n: running(n, spares))

    seen = {n: chance * running(n, 1) for n, chance in solve(farm(1)).items()}  # by a failure
    return {
        "a": lambda lam, mu: arrows(farm(1, lam, mu), 0),
        "b": standing(1),
        "c": mean(seen, lambda n: (n + 1) * mending) / sum(seen.values()),
        "d": standing(2),
        "e": min(range(1, 15), key=lambda spares: loss * standing(spares) + lease * (spares - 1)),
    }
