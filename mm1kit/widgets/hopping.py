"""Chapter 03: one shop as a token on its state diagram."""

import numpy as np

from mm1kit.models import MM1
from mm1kit.plots import GREEN, PURPLE, SIMULATION, THEORY
from mm1kit.simulation import simulate
from mm1kit.support.checks import Array
from mm1kit.widgets.canvas import Panel
from mm1kit.widgets.frame import Counter, Film, Frame, slider
from mm1kit.widgets.picture import Clock, Picture

MU, HOURS = 20, 24
TOP = 8  # the last circle stands for this state and all above it
PACE, HOP = 1 / 15, 1 / 50  # hours: in a second, and for a hop


def hops() -> Frame:
    """A token hops from state to state, while the crossings of a cut are counted each way."""

    def draw(picture: Picture, cut: int, lam: int, seed: int) -> str:
        times, number = simulate(MM1(lam, MU), duration=HOURS, seed=seed + 11).path()
        times, number = np.append(times[times < HOURS], HOURS), number[times < HOURS]
        number = np.append(number, number[-1])
        picture.clock = Clock(0, HOURS, PACE, times, "hours")
        [diagram] = picture.add(1, 130)
        _draw_diagram(diagram, times, np.minimum(number, TOP), cut)
        above = (number >= cut).astype(int)
        for name, step, state in (("up", 1, cut - 1), ("down", -1, cut)):
            [tally] = picture.add(0.5, 0)
            count = np.cumsum(np.diff(above, prepend=0) == step)
            hours = np.append(0, np.cumsum(np.diff(times) * (number[:-1] == state)))
            _draw_tally(tally, f"Crossings {name}", state, times, count, hours)
        return f"The cut lies between states {cut - 1} and {cut}. λ = {lam} and μ = {MU} an hour."

    return Film(
        draw,
        "A token hopping on the state diagram, with a count of the crossings of a cut each way.",
        cut=slider("cut just below state", 2, 1, TOP - 1),
        lam=slider("arrivals λ (per hour)", 12, 4, 19),
        seed=Counter(),
    ).look_ahead()


def _draw_tally(
    panel: Panel, title: str, state: int, times: Array, count: Array, hours: Array
) -> None:
    panel.title = title
    rate = np.divide(count, hours, out=np.full(len(times), np.nan), where=hours > 0.25)
    panel.caption("so far: {0:,.0f}").move(times, values=count)
    panel.caption(f"hours spent in state {state}: {{0:,.2f}}").move(times, True, values=hours)
    panel.caption("crossings for each hour there: {0:,.1f}").move(times, values=rate)


def _draw_diagram(panel: Panel, times: Array, state: Array, cut: int) -> None:
    panel.axes("", "", (-0.5, TOP + 0.5), (-1, 1))
    arc, gaps = np.append(np.linspace(0, np.pi, 12), np.nan), np.arange(TOP) + 0.5
    for sign, colour, label in ((1, THEORY, "arrival, λ"), (-1, GREEN, "departure, μ")):
        x, y = np.add.outer(gaps, -sign * 0.33 * np.cos(arc)), sign * (0.4 + 0.25 * np.sin(arc))
        panel.line(x, np.tile(y, TOP), colour, label, linewidth=1.4)
        panel.dots(gaps + sign * 0.33, sign * 0.4, colour, marker="v" if sign > 0 else "^")
    panel.line([cut - 0.5] * 2, [-1, 1], PURPLE, "the cut", linestyle="--", linewidth=2.5)
    panel.dots(range(TOP + 1), 0, "#e4e4e4", markersize=32)
    # Each hop ends at its event, so that the token lands just as it is counted.
    lead = np.minimum(np.diff(times), HOP)
    moments = np.column_stack([times[1:] - lead, times[1:] - lead / 2, times[1:]])
    x = np.column_stack([state[:-1], (state[:-1] + state[1:]) / 2, state[1:]])
    y = np.outer(np.diff(state), [0, 0.65, 0])
    token = panel.dots(0, 0, SIMULATION, "the shop", markersize=27, alpha=0.65)
    token.move(moments, True, x=x, y=y)
    for n in range(TOP + 1):
        panel.text(n, 0, f"{n}+" if n == TOP else str(n), fontsize=11)
