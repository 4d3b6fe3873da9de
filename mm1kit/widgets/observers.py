"""Chapter 05: a queue as arrivals see it, and as it looks in reverse."""

import numpy as np

from mm1kit.distributions import Exponential, with_scv
from mm1kit.models import GG1
from mm1kit.plots import PURPLE, SIMULATION
from mm1kit.simulation import replay, simulate
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Frame, menu, slider


def arrivals_see() -> Frame:
    """What arrivals find, beside what a clock finds."""

    def draw(panel: Panel, scv: float, rho: float, seed: int) -> str:
        trace = simulate(GG1(with_scv(1 / rho, scv), Exponential(mean=1)), 40_000, seed=seed)
        n, moments = np.arange(11), np.linspace(0, trace.arrival[-1], 40_000)
        by_clock = np.bincount(trace.number_at(moments), minlength=11)[n] / len(moments)
        by_arrivals = np.bincount(trace.seen_on_arrival, minlength=11)[n] / len(trace)
        top = ceiling(max(by_clock.max(), by_arrivals.max()), 0.5)
        panel.axes("number in the system, n", "share", (-0.6, 10.6), (0, top))
        panel.bars(n - 0.2, by_clock, SIMULATION, "of the time", 0.4)
        panel.bars(n + 0.2, by_arrivals, PURPLE, "of arrivals, just before they join", 0.4)
        kind = {0.0: "Clockwork", 1.0: "Poisson"}.get(scv, "Bunched" if scv > 1 else "Uneven")
        return (
            f"{kind} arrivals. In this run the server was idle {by_clock[0]:.0%} of the time, "
            f"and {by_arrivals[0]:.0%} of arrivals found it idle."
        )

    return Frame(
        draw,
        "The share of time with n in the system, beside the share of arrivals who find n.",
        (1,),
        scv=slider("SCV of the gaps", 0, 0, 3, 0.25),
        rho=slider("load ρ", 0.8, 0.2, 0.9, 0.05),
        seed=Counter(),
    )


def reversal_game() -> Frame:
    """Is this film of a queue running forwards or backwards?"""
    kind = menu("the queue", ["customers come in fours", "M/M/1"])
    forwards, backwards = Counter("It runs forwards"), Counter("It runs backwards")
    rng = np.random.default_rng(5)
    scores: dict[str, list[bool]] = {name: [] for name in kind.options}
    film = {"seed": 1, "backwards": True}

    def guess(said_backwards: bool) -> None:
        scores[kind.value].append(said_backwards == film["backwards"])
        next_film()

    def next_film() -> None:
        film.update(seed=int(rng.integers(10**9)), backwards=bool(rng.integers(2)))

    forwards.observe(lambda _: guess(False), "value")
    backwards.observe(lambda _: guess(True), "value")
    kind.observe(lambda _: next_film(), "value")

    def draw(panel: Panel, kind: str, **_: int) -> str:
        party, luck = 1 if kind == "M/M/1" else 4, np.random.default_rng(film["seed"])
        arrival = np.repeat(luck.exponential(party / 0.7, 800 // party).cumsum(), party)
        t = np.linspace(0, 80, 1200)
        number = replay(arrival, luck.exponential(1, 800)).number_at(500 + t)  # well warmed up
        panel.axes("time in the film (minutes)", "number in the system", (0, 80), (0, 25))
        panel.steps(t, number[::-1] if film["backwards"] else number, SIMULATION)
        if not (score := scores[kind]):
            return "A coin decided which way this film runs. Press a button to guess."
        last = "Right" if score[-1] else "Wrong"
        return (
            f"{last}. For this queue you have {sum(score)} right of {len(score)}. Here is another."
        )

    about = "A film of a queue's length, which may be running forwards or backwards."
    return Frame(draw, about, (1,), kind=kind, forwards=forwards, backwards=backwards)
