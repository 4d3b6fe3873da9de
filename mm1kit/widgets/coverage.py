"""Chapter 10: how often confidence intervals cover the truth."""

import numpy as np

from mm1kit.estimate import BATCHES, STUDENT_T
from mm1kit.plots import PURPLE, SIMULATION, THEORY
from mm1kit.widgets.canvas import Panel
from mm1kit.widgets.frame import Frame, menu, slider

RUNS, LONGEST = 40, 16_000


def intervals() -> Frame:
    """Forty runs of M/M/1, each with two 95% intervals. How many cover the truth?"""
    rng = np.random.default_rng(3)
    work, gaps = (rng.standard_exponential((RUNS, LONGEST)).cumsum(axis=1) for _ in range(2))

    def draw(naive: Panel, batched: Panel, rho: float, customers: int) -> str:
        walk = work[:, :customers] - gaps[:, :customers] / rho
        waits = (walk - np.fmin.accumulate(walk, axis=1)) / (rho / (1 - rho))  # truth is now 1
        batches = waits.reshape(RUNS, BATCHES, -1).mean(axis=2)
        means = batches.mean(axis=1)
        spread = np.sqrt(np.einsum("ij,ij->i", waits, waits) / customers - means**2)
        plain = 1.96 * spread / np.sqrt(customers)
        honest = STUDENT_T[BATCHES - 2] * batches.std(axis=1, ddof=1) / np.sqrt(BATCHES)
        first = _draw_intervals(naive, means, plain, "Waits taken as independent")
        second = _draw_intervals(batched, means, honest, "Batch means")
        return (
            f"Of {RUNS} intervals at 95%, about 38 should cover the true Wq.\n"
            f"Taking the waits as independent: {first}. With batch means: {second}."
        )

    sizes = {f"{size:,}": size for size in (LONGEST, 4000, 800)}
    about = "Confidence intervals from forty runs, by two methods, against the true mean wait."
    return Frame(
        draw,
        about,
        rho=slider("load ρ", 0.8, 0.05, 0.95, 0.05),
        customers=menu("customers in each run", sizes),
    ).look_ahead()


def _draw_intervals(panel: Panel, means: np.ndarray, margins: np.ndarray, title: str) -> int:
    panel.axes("run", "estimate ÷ true Wq", (0, RUNS + 1), (0, 2), title)
    panel.line([0, RUNS + 1], [1, 1], THEORY, linewidth=1)
    covers = np.abs(means - 1) <= margins
    x = np.repeat(np.arange(1, RUNS + 1), 3).reshape(-1, 3)
    y = np.column_stack([means - margins, means + margins, np.full(RUNS, np.nan)])
    panel.line(x[covers].ravel(), y[covers].ravel(), SIMULATION, "covers", linewidth=1.5)
    panel.line(x[~covers].ravel(), y[~covers].ravel(), PURPLE, "misses", linewidth=3.5)
    return int(covers.sum())
