"""A general solver, which knows nothing of cuts, weights or queueing formulas."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


def arrows(moves, start):
    """Follow `moves(state) -> {next state: rate}` from `start`, and return every arrow."""
    found, seen, waiting = {}, {start}, [start]
    while waiting:
        state = waiting.pop()
        for end, rate in moves(state).items():
            if rate:
                found[state, end] = rate
                waiting += {end} - seen
                seen.add(end)
    return found


def solve(moves, start=0):
    """Return each state's chance, from a linear solve of πQ = 0."""
    rates = arrows(moves, start)
    states = list(dict.fromkeys(state for pair in rates for state in pair))
    place = {state: index for index, state in enumerate(states)}
    starts, ends = ([place[pair[end]] for pair in rates] for end in (0, 1))
    flows = sparse.csr_array((list(rates.values()), (ends, starts)), (len(states),) * 2, float)
    equations = flows - sparse.diags_array(flows.sum(axis=0))
    equations = sparse.vstack([equations[:-1], np.ones((1, len(states)))], format="csc")
    return dict(zip(states, spsolve(equations, np.eye(len(states))[-1]), strict=True))


def queue(lam, mu, servers=1, room=250):
    """Return the moves of an M/M/c/K queue. The default room is as good as endless to ρ = 0.93."""
    return lambda n: {n + 1: lam * (n < room), n - 1: mu * min(n, servers)}


def stay(rate, arrivals):
    """Return W under FIFO, from the chances of 0, 1, 2, … `arrivals` during one service."""
    more = np.cumsum(arrivals[::-1])[::-1][1:]  # the chance of more than 0, 1, 2, …
    left = np.ones(len(more))  # the weight of leaving so many behind
    for n in range(len(left) - 1):
        left[n + 1] = (more[n] + left[1 : n + 1] @ more[n:0:-1]) / arrivals[0]
    return left @ np.arange(len(left)) / left.sum() / rate


def mean(chances, value=lambda state: state):
    return sum(chance * value(state) for state, chance in chances.items())
