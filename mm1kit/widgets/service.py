"""Chapter 09: the variability and the order of service."""

import numpy as np

from mm1kit.distributions import with_scv
from mm1kit.models import MG1
from mm1kit.plots import GREY, SIMULATION, THEORY
from mm1kit.simulation import simulate
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Frame, menu, slider


def variability() -> Frame:
    """The same load, with service times that vary more or less."""

    def draw(path: Panel, curve: Panel, scv: float, rho: float, seed: int) -> str:
        model = MG1(rho, with_scv(1, scv))
        t = np.linspace(0, 200, 800)
        work = simulate(model, duration=200, seed=seed).workload_at(t)
        top = ceiling(work.max(), 40)
        path.axes("time (minutes)", "work left (minutes)", (0, 200), (0, top))
        path.shape([0, *t, 200], [0, *work, 0], SIMULATION, "simulation")
        loads = np.linspace(0, 0.99, 150)
        curve.axes("load ρ", "mean wait Wq (minutes)", (0, 1.05), (0, 30))
        curve.line(loads, loads / (1 - loads) * (1 + scv) / 2, THEORY, "theory")
        curve.line(loads, loads / (1 - loads), GREY, "M/M/1", linestyle=":")
        if not model.stable:
            return model.why_unstable()
        curve.dots([rho], [model.Wq], THEORY, markersize=9)
        return (
            f"A job takes 1 minute on average, with standard deviation {scv**0.5:.2f}. "
            f"The mean wait is {model.Wq:.2f} minutes: {(1 + scv) / 2:.0%} of that in M/M/1."
        )

    return Frame(
        draw,
        "The unfinished work over time, and the mean wait against the load.",
        (3, 2),
        scv=slider("SCV of the services", 0, 0, 8, 0.5),
        rho=slider("load ρ", 0.8, 0.1, 1.05, 0.05),
        seed=Counter(),
    ).look_ahead()


def disciplines() -> Frame:
    """The same customers, served in a different order."""

    def draw(each: Panel, tail: Panel, order: str, scv: float) -> str:
        model = MG1(0.8, with_scv(1, scv))
        fifo, other = (
            simulate(model, 20_000, seed=7, discipline=d).sojourn for d in ("fifo", order)
        )
        each.axes("customer", "time in the system (minutes)", (0, 300), (0, 80))
        each.line(range(300), fifo[:300], GREY, "first come", linewidth=1)
        each.dots(range(300), other[:300], SIMULATION, "your order", markersize=2.5)
        t = np.linspace(0, 60, 121)
        tail.axes("time t (minutes)", "share who stay longer than t", (0, 60), (0, 1))
        lines = []
        yours = 1 / (1 - model.rho) if order == "ps" else model.W
        runs = (other, yours, SIMULATION, "Your order"), (fifo, model.W, GREY, "First come")
        for stays, exact, colour, name in runs:
            stays = np.sort(stays)
            tail.line(t, 1 - np.searchsorted(stays, t, "right") / len(stays), colour, name.lower())
            lines.append(
                f"{name}: exact mean {exact:.0f}. In this run, mean {stays.mean():.1f}, "
                f"median {stays[len(stays) // 2]:.1f}, 99th percentile "
                f"{stays[-len(stays) // 100]:.0f}, longest {stays[-1]:.0f} minutes."
            )
        return "\n".join(lines)

    orders = {
        "last come, first served": "lifo",
        "random order": "random",
        "processor sharing": "ps",
    }
    return Frame(
        draw,
        "Each customer's time in the system under two orders of service, and its distribution.",
        order=menu("order of service", orders),
        scv=slider("SCV of the services", 1, 0, 4, 0.5),
    ).look_ahead()
