"""Flows come from following the customers move by move, and each station from a linear solve."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from tests.problems.routes.chains import mean, queue, solve


def flows(outside, routing):
    total, moving = np.zeros(len(outside)), np.array(outside, dtype=float)
    while moving.sum() > 1e-13:
        total, moving = total + moving, moving @ routing
    return total


def held(rate, speed):
    return mean(solve(queue(rate, speed, room=110)))


def donor_van(lam, screening, giving, fit, promise):
    rates, speeds = flows([lam, 0], [[0, fit / 100], [0, 0]]), [60 / screening, 60 / giving]
    numbers = np.array(list(map(held, rates, speeds)))
    first, second = (numbers + 1) * [screening, giving]  # those found there, and then oneself
    anyone, donor = first + fit / 100 * second, first + second
    return {
        "a": 1 - solve(queue(rates[1], speeds[1], room=110))[0],
        "b": numbers.sum(),
        "c": anyone,
        "d": donor,
        "e": "Yes" if donor < promise else "Only" if anyone < promise else "No",
    }


def board_line(gamma, fail, retest, assembly, testing, repair, holding):
    speeds = [assembly, testing, repair]

    def rates(gamma=gamma, p=fail / 100, r=retest / 100):
        return flows([gamma, 0, 0], [[0, 1, 0], [0, 0, p], [1 - r, r, 0]])

    now, after = (sum(map(held, it, speeds)) for it in (rates(), rates(p=0.1)))
    return {
        "a": lambda gamma, p, r: rates(gamma, p, r)[1],
        "b": rates()[0],
        "c": brentq(lambda new: min(speeds - rates(new)), 1, 20),
        "d": now,
        "e": holding * now - holding * after,
    }


def claims_office(public, brokers, on, back, cheap, dear, budget):
    routing = np.array([[0, on / 100], [back / 100, 0]])
    rates = flows([public, brokers], routing)

    def speeds(checking):
        return np.array([checking, (budget - cheap * checking) / dear])

    def minutes(checking):
        """The time still to go from a desk is a visit there, and then what follows it."""
        to_go = np.linalg.solve(np.eye(2) - routing, 60 / (speeds(checking) - rates))
        return np.average(to_go, weights=[public, brokers])

    ends = rates[0] + 1e-6, (budget - dear * rates[1]) / cheap - 1e-6
    even = brentq(lambda checking: np.subtract(*rates / speeds(checking)), *ends)
    best = minimize_scalar(minutes, bounds=ends, method="bounded", options={"xatol": 1e-8})
    return {
        "a": rates[0],
        "b": rates @ [cheap, dear],
        "c": minutes(even),
        "d": best.x,
        "e": best.fun,
    }
