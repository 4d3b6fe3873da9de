"""Chapter 01: the gaps between arrivals."""

import numpy as np

from mm1kit.distributions import with_scv
from mm1kit.plots import GREY, SIMULATION, THEORY
from mm1kit.support.tables import counted
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Frame, menu, slider


def memoryless() -> Frame:
    """How much longer will a gap last, given how long it has lasted?"""
    rng = np.random.default_rng(1)
    size = 400_000
    short_or_long = np.where(rng.random(size) < 0.8, 2.5, 40)
    gaps = {
        "exponential": rng.exponential(10, size),
        "uniform, 0 to 20 minutes": rng.uniform(0, 20, size),
        "mostly short, a few long": rng.exponential(short_or_long),
    }
    for sample in gaps.values():
        sample.sort()
    t = np.linspace(0, 40, 121)

    def draw(whole: Panel, rest: Panel, law: str, waited: float) -> str:
        def longer_than(x: np.ndarray) -> np.ndarray:
            return 1 - np.searchsorted(gaps[law], x, "right") / size

        whole.axes("length t of a gap (minutes)", "share longer than t", (0, 40), (0, 1.02))
        later = np.append(waited, t[t > waited])
        whole.shape([waited, *later, 40], [0, *longer_than(later), 0], SIMULATION, "still going")
        whole.line(t, longer_than(t), GREY, "all gaps")
        rest.axes("further wait t (minutes)", "share longer than t", (0, 40), (0, 1.02))
        share = longer_than(np.array(waited))
        rest.line(t, longer_than(waited + t) / share, SIMULATION, "what is left", linewidth=4)
        rest.line(t, longer_than(t), GREY, "a fresh gap", linestyle="--")
        left = gaps[law][np.searchsorted(gaps[law], waited, "right") :].mean() - waited
        return (
            f"A gap lasts 10 minutes on average. {share:.0%} of gaps last beyond "
            f"{counted(waited, 'minute')}, and those have on average {left:.1f} minutes to run."
        )

    about = "The share of gaps longer than t, for fresh gaps and for those already under way."
    law, waited = menu("kind of gap", list(gaps)), slider("waited (minutes)", 0, 0, 18)
    return Frame(draw, about, law=law, waited=waited).look_ahead()


def bus_stop() -> Frame:
    """The wait for a bus, as the buses go from clockwork to bunched."""

    def draw(day: Panel, curve: Panel, scv: float, seed: int) -> str:
        gaps = with_scv(10, scv).sample(40_000, seed)
        buses = np.append(0, gaps[:200].cumsum())
        top = ceiling(gaps[:200][buses[:-1] < 180].max(), 50)
        day.axes("when you reach the stop (minutes)", "your wait (minutes)", (0, 180), (0, top))
        teeth = np.column_stack([np.zeros(200), gaps[:200]]).ravel()
        day.shape(np.repeat(buses, 2)[:-1], [*teeth, 0], SIMULATION, "wait for the next bus")
        day.dots(buses, 0 * buses, "black", "bus", marker="^", markersize=8)
        wait = (gaps**2 / 2).sum() / gaps.sum()
        curve.axes("variability of gaps (SCV)", "mean wait (minutes)", (-0.1, 3.1), (0, 22))
        curve.line([0, 3], [5, 20], THEORY, "theory")
        curve.dots([scv], [wait], SIMULATION, "simulation", markersize=9)
        kind = {0.0: "clockwork", 1.0: "Poisson"}.get(scv, "bunched" if scv > 1 else "uneven")
        return (
            f"A bus every 10 minutes on average ({kind}). A passenger lands in a gap of "
            f"{2 * wait:.1f} minutes on average, and waits {wait:.1f}."
        )

    about = "Your wait against the time at which you reach a bus stop, and its mean."
    scv = slider("SCV of the gaps", 0, 0, 3, 0.25)
    return Frame(draw, about, (3, 2), scv=scv, seed=Counter()).look_ahead()
