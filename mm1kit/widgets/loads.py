"""Chapters 02 and 04: what the load does to a queue."""

import numpy as np

from mm1kit.models import MM1
from mm1kit.plots import GREEN, GREY, SIMULATION, THEORY
from mm1kit.simulation import simulate
from mm1kit.support.tables import counted
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Frame, menu, slider


def stability() -> Frame:
    """Sample paths below, at and above ρ = 1."""

    def draw(panel: Panel, lam: float, mu: float, hours: int, seed: int) -> str:
        model = MM1(lam, mu)
        trace = simulate(model, duration=hours, seed=seed)
        t = np.linspace(0, hours, 1001)
        number = trace.number_at(t)
        top = ceiling(max(number.max(), (lam - mu) * hours), 40)
        panel.axes("time (hours)", "orders in the kitchen", (0, hours), (0, top))
        panel.steps(t, number, SIMULATION, "simulation")
        drift = [0, max(lam - mu, 0) * hours]
        panel.line([0, hours], drift, THEORY, "steady flow, with no randomness", linestyle="--")
        if model.stable:
            verdict = f"Stable: whenever there is a backlog, it shrinks by {mu - lam} an hour."
        elif lam == mu:
            verdict = "No steady state: nothing pushes the backlog up, and nothing pulls it back."
        else:
            verdict = f"No steady state: the backlog grows by {lam - mu} an hour, without end."
        lucky = counted(np.sum(trace.start == trace.arrival), "order")
        return f"ρ = {model.rho:.3f}. {verdict}\nIn this run, {lucky} found the kitchen empty."

    return Frame(
        draw,
        "The number of orders in a kitchen over time, for the chosen rates.",
        (1,),
        lam=slider("arrivals λ (per hour)", 40, 20, 70),
        mu=slider("service μ (per hour)", 50, 20, 70),
        hours=menu("watch for", {"10 hours": 10, "100 hours": 100, "1000 hours": 1000}),
        seed=Counter(),
    ).look_ahead()


def hockey_stick() -> Frame:
    """The mean and the percentiles of the sojourn, as the load nears 1."""

    def draw(curve: Panel, tail: Panel, lam: float, mu: float) -> str:
        rates = np.linspace(0, mu - 0.05, 200)
        curve.axes("arrival rate λ (per hour)", "mean time W (minutes)", (0, 16), (0, 180))
        curve.line(rates, 60 / (mu - rates), THEORY, "W")
        curve.line([mu, mu], [0, 180], GREY, "λ = μ", linestyle=":")
        tail.axes("time t (minutes)", "share who stay longer than t", (0, 360), (0, 1.02))
        model, t = MM1(lam, mu), np.linspace(0, 360, 200)
        tail.line(t, np.exp(-max(mu - lam, 0) * t / 60), THEORY)
        slow = 60 * model.sojourn_quantile(0.95) if model.stable else np.nan
        tail.dots([slow], [0.05], GREEN, "95th percentile", markersize=8)
        if not model.stable:
            return f"{model.why_unstable()}\nIn the long run, a stay outlasts any time you name."
        curve.dots([lam], [60 * model.W], THEORY, markersize=9)
        return (
            f"ρ = {model.rho:.3f}: L = {counted(model.L, 'patient', '.3g')}, "
            f"W = {counted(60 * model.W, 'minute', '.3g')}, "
            f"Wq = {counted(60 * model.Wq, 'minute', '.3g')}.\n"
            f"One patient in twenty stays over {slow:.0f} minutes."
        )

    return Frame(
        draw,
        "The mean time in the system against the arrival rate, and the chance of a long stay.",
        lam=slider("arrivals λ (per hour)", 5, 0.5, 15, 0.25),
        mu=slider("service μ (per hour)", 7.5, 5, 15, 0.25),
    ).look_ahead()
