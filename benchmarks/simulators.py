"""Customers per second through `simulate(...).W`, beside Ciw, SimPy and line-solver."""

import io
import math
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from typing import Any

import numpy as np

from benchmarks import peers
from benchmarks.timing import interleaved
from mm1kit import MM1, Jackson, MMc, simulate
from mm1kit.support.tables import Table

WORKSHOP = Jackson([6, 0, 0], [10, 12, 9], [[0, 1, 0], [0.2, 0, 0.8], [0, 0, 0]])
CASES = {
    "M/M/1 FIFO": (MM1(0.9, 1), "fifo"),
    "M/M/4 FIFO": (MMc(3.6, 1, 4), "fifo"),
    "M/M/1 LIFO": (MM1(0.9, 1), "lifo"),
    "M/M/1 processor sharing": (MM1(0.9, 1), "ps"),
    "three stations, feedback": (WORKSHOP, "fifo"),
}
MANY, FEW = 1_000_000, 30_000  # the pure-Python peers get the short run


def with_mm1kit(model: Any, discipline: str, customers: int) -> float:
    with redirect_stdout(io.StringIO()):  # the progress bar
        return simulate(model, customers, seed=1, discipline=discipline).W.value


def checked(run: Callable[..., float], model: Any, discipline: str, customers: int) -> None:
    """A simulator that is quick and wrong does not count."""
    answer = run(model, discipline, customers)
    if not math.isclose(answer, model.W, rel_tol=60 / math.sqrt(customers)):
        raise SystemExit(f"{run.__name__} gave W = {answer} for {model}, and not {model.W}.")


def rates(model: Any, discipline: str) -> dict[str, float]:
    """Customers per second for each simulator that can run this case."""
    network = model
    if not isinstance(model, Jackson):
        network = Jackson([model.arrival_rate], [model.service_rate], [[0]], [model.servers])
    runs = {"mm1kit": (with_mm1kit, model, MANY), "Ciw": (peers.with_ciw, network, FEW)}
    if discipline != "ps":  # SimPy has no such resource
        runs["SimPy"] = (peers.with_simpy, network, FEW)
    if peers.LINE_IS_COMPILED:
        runs["line-solver"] = (peers.with_line, network, MANY)
    tasks = {name: partial(checked, run, it, discipline, n) for name, (run, it, n) in runs.items()}
    return {name: runs[name][2] / taken for name, taken in interleaved(tasks).items()}


def measure() -> Table:
    others, rows = ["Ciw", "SimPy", "line-solver"], []
    for case, job in CASES.items():
        speed = rates(*job)
        ratios = [f"{speed['mm1kit'] / speed[it]:.1f}×" if it in speed else "–" for it in others]
        rows.append([case, speed["mm1kit"] / 1e6, *ratios])
    taken = interleaved(
        {
            "simulate": partial(with_mm1kit, *CASES["M/M/1 FIFO"], MANY),
            "draw": lambda: np.random.default_rng(1).exponential(1, (2, MANY)),
        },
        rounds=21,
    )
    note = (
        f"M/M/1 FIFO takes {taken['simulate'] / taken['draw']:.1f}× as long as its random numbers."
    )
    return Table(["", "million customers/s", *others], rows, "mm1kit's speed ÷ each peer's", note)
