from tests.problems.routes.chains import arrows, queue, solve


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
