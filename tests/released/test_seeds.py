"""A seed gives the trace that it gave at release, to rounding.

`frozen/traces.json` holds what `fingerprints` returned then.
"""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from mm1kit import (
    GG1,
    MG1,
    MM1,
    BirthDeath,
    Deterministic,
    Empirical,
    Exponential,
    Gamma,
    Jackson,
    MMc,
    replay,
    simulate,
)

FROZEN = json.loads((Path(__file__).parent / "frozen/traces.json").read_text("utf-8"))
DISCIPLINES = ["fifo", "lifo", "random", "ps"]
ROUTING = [[0, 0.7, 0.2], [0.2, 0.1, 0.5], [0.1, 0, 0]]
MODELS = {
    "M/M/1": MM1(8, 10),
    "M/M/1, unstable": MM1(12, 10),
    "M/M/1/4": MM1(1.2, 1, 4),
    "M/M/3": MMc(2.7, 1, 3),
    "M/M/2/5": MMc(4, 2, 2, 5),
    "M/M/inf": MMc(3, 1, math.inf),
    "M/G/1": MG1(0.7, Gamma(mean=1, scv=2)),
    "M/D/1": MG1(0.7, Deterministic(1)),
    "M/G/1, from SciPy": MG1(0.4, stats.uniform(1, 2)),
    "G/G/1": GG1(Gamma(mean=1, scv=0.5), Empirical([0.2, 0.5, 1.7])),
    "D/M/1": GG1(Deterministic(1.25), Exponential(mean=1)),
    "balking": BirthDeath(lambda n: 2 / (n + 1), lambda n: 1),
    "chain": BirthDeath([3, 2, 2, 1], [1, 2, 2.5, 3], servers=2),
    "chain, rising births": BirthDeath([1, 2, 3], [2, 2, 4]),
    "network": Jackson([1, 0.2, 0], [2, 0.7, 1.3], ROUTING, [1, 2, 1]),
    "tandem": Jackson([6, 0], [8, 7], [[0, 1], [0, 0]]),
}
LENGTHS = {"long": {"customers": 17_000}, "timed": {"duration": 60}}  # long spans two chunks


def fingerprint(times):
    """The count, the first and last of `times`, and a sum that notices a change of order."""
    weights = np.arange(len(times)) % 7 + 1
    return [len(times), *times[:1].tolist(), *times[-1:].tolist(), float(times @ weights)]


def fingerprints(trace):
    found = fingerprint(trace.arrival) + fingerprint(trace.sojourn)
    found += [trace.W.value, trace.W.low, trace.W.high, trace.L.value]
    if hasattr(trace, "stations"):
        return found + [value for station in trace.stations for value in fingerprints(station)]
    return found + fingerprint(trace.wait) + fingerprint(trace.service) + fingerprint(trace.blocked)


def simulated(model, discipline, length):
    return simulate(MODELS[model], seed=7, discipline=discipline, **LENGTHS[length])


def replayed(servers, capacity, discipline):
    rng = np.random.default_rng(7)  # whole numbers, so that many events coincide
    arrival, service = np.cumsum(rng.integers(0, 4, 400)), rng.integers(0, 3 * servers + 1, 400)
    return replay(arrival, service, servers, capacity=capacity, discipline=discipline, seed=7)


@pytest.mark.parametrize("length", LENGTHS)
@pytest.mark.parametrize("discipline", DISCIPLINES)
@pytest.mark.parametrize("model", MODELS)
def test_a_simulation(model, discipline, length):
    then = FROZEN[f"{model}; {discipline}; {length}"]
    assert fingerprints(simulated(model, discipline, length)) == pytest.approx(then, 1e-8, 1e-9)


@pytest.mark.parametrize("discipline", DISCIPLINES)
@pytest.mark.parametrize(("servers", "capacity"), [(1, None), (2, None), (1, 3), (2, 3)])
def test_a_replay(servers, capacity, discipline):
    then = FROZEN[f"replay; {servers}; {capacity}; {discipline}"]
    assert fingerprints(replayed(servers, capacity, discipline)) == pytest.approx(then, 1e-8, 1e-9)
