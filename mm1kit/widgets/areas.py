"""Chapter 04: Little's law, as bars that drop into the area under N(t)."""

import numpy as np

from mm1kit.models import MM1
from mm1kit.plots import GREEN, PURPLE, SIMULATION, THEORY
from mm1kit.simulation import simulate
from mm1kit.support.checks import Array
from mm1kit.support.tables import counted
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Film, Frame, slider
from mm1kit.widgets.picture import Clock, Picture

CUSTOMERS, COLOURS = 14, (SIMULATION, THEORY, GREEN, PURPLE)
PACE, FALL = 3, 1.2  # minutes: in a second, and for a bar to fall through one panel


def little() -> Frame:
    """One area, counted by customers and counted by moments."""

    def draw(picture: Picture, until: int, seed: int) -> str:
        trace = simulate(MM1(0.2, 0.3), CUSTOMERS, seed=seed + 2)
        seen = trace.arrival < until
        came, left = trace.arrival[seen], np.minimum(trace.departure[seen], until)
        times = np.unique([0, *came, *left, until])
        number = trace.number_at(times)
        picture.clock = Clock(max(times[1] - PACE, 0), until, PACE, times, "minutes")
        rows, columns = picture.add(1, 210, 190)
        top = ceiling(trace.seen_on_arrival.max() + 1.5, 6)
        rows.axes("time (minutes)", "customer", (0, 100), (0, CUSTOMERS + 1))
        columns.axes("time (minutes)", "number inside, N(t)", (0, 100), (0, top))
        for k in range(len(came)):
            _drop(rows, columns, came, left, k, min(left[k], until - 2 * FALL))
        columns.steps(times, number, "black").unfold()
        stays = np.clip(times[:, None] - came, 0, left - came).sum(axis=1)
        area = np.append(0, np.cumsum(number[:-1] * np.diff(times)))
        rows.caption("The stays so far, added up: {0:,.1f}").move(times, True, values=stays)
        columns.caption("The area under N(t) so far: {0:,.1f}").move(times, True, values=area)
        return (
            f"Up to minute {until}, the stays add up to {stays[-1]:.1f} minutes, and the area "
            f"under the count is {area[-1]:.1f} customer-minutes.\n"
            f"The clock stops with {counted(number[-1], 'customer')} inside."
        )

    about = "Each customer's stay as a bar, which drops into the area under the number inside."
    return Film(
        draw, about, until=slider("stop at (minutes)", 50, 5, 100), seed=Counter()
    ).look_ahead()


def _drop(rows: Panel, columns: Panel, came: Array, left: Array, k: int, at: float) -> None:
    """Customer k's bar falls out of one panel, and lands on the earlier bars in the other."""
    colour, ends = COLOURS[k % len(COLOURS)], [came[k], left[k]]
    rows.line(ends, [k + 1] * 2, colour, linewidth=6, alpha=0.45).unfold()
    fall = np.add.outer([k + 1, -1], [-0.42, -0.42, 0.42, 0.42])
    rows.shape([*ends, *ends[::-1]], 0, colour).unfold().move([at, at + FALL], True, y=fall)
    edges = np.unique(np.clip([*ends, *left[:k]], *ends))
    beneath = np.repeat([np.sum(left[:k] > edge) for edge in edges[:-1]], 2)
    x, y = np.repeat(edges, 2)[1:-1], np.append(beneath, beneath[::-1] + 1)
    above = np.repeat([1, 2], len(x)) + columns.views[0][3]
    landing = columns.shape(np.append(x, x[::-1]), y, colour).unfold()
    landing.move([at + FALL, at + 2 * FALL], True, y=[above, y])
