"""One line with an endless room: arrival and service times in, start or departure times out.

The loops read arrays through `memoryview`, which yields plain floats and is much faster than
indexing a NumPy array.
"""

import math
from collections.abc import Callable
from heapq import heappop, heappush, heapreplace
from typing import Any

import numpy as np

from mm1kit.simulation.limits import chunks
from mm1kit.support.checks import Array


def view(array: Any) -> Any:
    """The items of `array` as Python numbers, to read or to write."""
    return memoryview(array)


def lindley(arrival: Array, service: Array) -> tuple[Array, Array]:
    """Starts and departures for one server, first come first served, with no loop over customers.

    Lindley's recursion says: next wait = max(0, wait + service - gap). Without the max the waits
    would be a running sum. With it, they are that sum's height above its lowest point so far.
    """
    start, departure = np.empty_like(arrival), np.empty_like(arrival)
    free = -math.inf
    for part in chunks(len(arrival)):
        came, needs, begins, leaves = arrival[part], service[part], start[part], departure[part]
        walk = np.empty_like(came)
        walk[0] = 0
        np.add(came[:-1], needs[:-1], out=walk[1:])
        walk[1:] -= came[1:]
        np.cumsum(walk, out=walk)
        walk[0] = -max(free - came[0], 0)  # a first customer who waits lowers the floor
        floor = np.fmin.accumulate(walk)
        walk[0] = 0
        walk -= floor
        np.add(came, walk, out=begins)
        np.add(begins, needs, out=leaves)
        # Rounding must not let two services overlap, or one end before it begins.
        np.minimum(leaves[:-1], begins[1:], out=leaves[:-1])
        np.maximum(leaves, begins, out=leaves)
        free = leaves[-1]
    return start, departure


def first_free_server(arrival: Array, service: Array, servers: int) -> Array:
    """Starts for several servers, first come first served."""
    start = arrival.copy()
    free = [-math.inf] * servers  # a heap of the times at which the servers come free
    for part in chunks(len(arrival)):
        begins = []
        for came, needs in zip(view(arrival[part]), view(service[part]), strict=True):
            now = free[0]
            if now < came:
                now = came
            heapreplace(free, now + needs)
            begins.append(now)
        start[part] = begins
    return start


def out_of_turn(arrival: Array, service: Array, pick: Callable[[list[int]], int]) -> Array:
    """Starts for one server who, on coming free, removes `pick(waiting)` and serves them."""
    start = arrival.copy()
    begins, needs = view(start), view(service)
    waiting: list[int] = []
    free = -math.inf
    for part in chunks(len(arrival)):
        for newcomer, came in enumerate(view(arrival[part]), part.start):
            while free <= came:
                if not waiting:
                    free = came + needs[newcomer]
                    break
                chosen = pick(waiting)
                begins[chosen] = free
                free += needs[chosen]
            else:
                waiting.append(newcomer)
    while waiting:
        chosen = pick(waiting)
        begins[chosen] = free
        free += needs[chosen]
    return start


def sharing(arrival: Array, service: Array) -> Array:
    """Departures from one server who is shared equally by all present.

    Everyone present is served at the same speed, so one `odometer` counts the service that each
    has had. A customer leaves when it has gone up by their demand.
    """
    departure = np.empty_like(arrival)
    leaves, needs = view(departure), view(service)
    targets: list[float] = []  # a heap of the odometer readings at which someone leaves
    owner: dict[float, int] = {}
    now = odometer = 0.0
    present = 0
    for part in chunks(len(arrival)):
        for newcomer, came in enumerate(view(arrival[part]), part.start):
            while present:
                finish = now + (targets[0] - odometer) * present
                if finish > came:
                    odometer += (came - now) / present
                    break
                odometer = heappop(targets)
                leaves[owner.pop(odometer)] = now = finish
                present -= 1
            else:
                odometer = 0.0
            now, target = came, odometer + needs[newcomer]
            while target in owner:  # a tie, broken by the smallest step that a float can take
                target = math.nextafter(target, math.inf)
            owner[target] = newcomer
            heappush(targets, target)
            present += 1
    for target in sorted(targets):
        leaves[owner[target]] = now = now + (target - odometer) * present
        odometer, present = target, present - 1
    return np.maximum(departure, arrival, out=departure)
