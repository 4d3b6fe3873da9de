import numpy as np
from scipy import stats


def mean_wait(lam, mean, square, room=160):
    """Solve the chain of the numbers left behind by departures, with gamma services."""
    shape = mean**2 / (square - mean**2)
    arrivals = stats.nbinom.pmf(np.arange(room), shape, shape / (shape + lam * mean))
    steps = np.zeros((room, room))
    for n in range(room):
        left = max(n - 1, 0)
        steps[n, left:] = arrivals[: room - left]
    balance = steps.T - np.eye(room)
    balance[-1] = 1
    return np.linalg.solve(balance, np.eye(room)[-1]) @ np.arange(room) / lam - mean


def library_desk(days, early, late, serving, squares, target):
    minutes = days * (17 - 13) * 60
    mean, square = serving / (early + late), squares / (early + late)
    most = late + 2 * stats.poisson.std(late)
    wait, worst = (mean_wait(count / minutes, mean, square) for count in (late, most))
    return {
        "a": late * mean / minutes,
        "b": wait,
        "c": 60 * most / minutes,
        "d": worst,
        "e": "The desk meets" if worst < target else "It meets" if wait < target else "It misses",
    }
