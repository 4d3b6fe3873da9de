"""Chapter 03: how probability moves between states."""

import numpy as np

from mm1kit.models import MM1
from mm1kit.plots import GREEN, PURPLE, THEORY
from mm1kit.support.tables import counted
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Frame, slider

MU = 20  # services an hour


def flows() -> Frame:
    """Move probability between the states until the flows balance."""

    def draw(panel: Panel, lam: int, one: int, two: int, three: int) -> str:
        copies = np.array([1000, one, two, three])
        ups, downs = lam * copies[:-1], MU * copies[1:]
        panel.axes("", "", (-0.4, 3.4), (-1.1, 1.1), "Copies of the shop in each state")
        arc = np.linspace(0, np.pi, 30)
        for n, (up, down) in enumerate(zip(ups, downs, strict=True)):
            for sign, flow, colour in ((1, up, THEORY), (-1, down, GREEN)):
                label = "" if n else f"{'arrivals' if sign > 0 else 'departures'} per hour"
                x, y = n + 0.5 - sign * 0.3 * np.cos(arc), sign * (0.3 + 0.3 * np.sin(arc))
                panel.line(x, y, colour, linewidth=flow / 2000, solid_capstyle="butt")
                panel.line([], [], colour, label)
                panel.dots(x[-1:], y[-1:], colour, marker="v" if sign > 0 else "^", markersize=13)
                panel.text(n + 0.5, sign * 0.88, f"{flow:,}", fontsize=11)
            panel.text(n + 0.5, 0, "balanced" if up == down else "▶" if up > down else "◀")
        panel.dots(range(4), [0] * 4, "#e4e4e4", markersize=52)
        for n, count in enumerate(copies):
            panel.text(n, 0.09, f"state {n}", fontsize=10)
            panel.text(n, -0.09, str(count), fontsize=10)
        if (ups == downs).all():
            return f"Balanced. From each state to the next, the ratio is {lam / MU:g}."
        n = int(np.argmax(ups != downs))
        net = f"{abs(ups[n] - downs[n]):,} more an hour go {'up' if ups[n] > downs[n] else 'down'}"
        return f"Not steady: between states {n} and {n + 1}, {net} than come back."

    return Frame(
        draw,
        "States 0 to 3 joined by arrows, whose widths show the flow in each direction.",
        (1,),
        lam=slider("arrivals λ (per hour)", 12, 4, 20, 4),
        one=slider("copies in state 1", 400, 0, 1000, 8),
        two=slider("copies in state 2", 400, 0, 1000, 8),
        three=slider("copies in state 3", 400, 0, 1000, 8),
    ).look_ahead()


def forgetting() -> Frame:
    """The distribution at time t, on its way from any start to the same steady state."""

    def draw(panel: Panel, minutes: int, start: int, lam: int) -> str:
        model, n = MM1(lam, MU), np.arange(31)
        chances = model.transient(minutes / 60, start)
        top = min(ceiling(max(chances.max(), 1 - model.rho), 0.14), 1.12)
        panel.axes("number in the shop, n", "probability", (-0.7, 30.7), (0, top))
        panel.bars(n, chances[n], PURPLE, "at the chosen time")
        limit = model.pmf(n) if model.stable else np.full(len(n), np.nan)
        panel.dots(n, limit, THEORY, "steady state")
        number = chances @ np.arange(len(chances))
        mean = f"After {counted(minutes, 'minute')} the mean number is {number:.2f}."
        if not model.stable:
            return f"{mean}\n{model.why_unstable()}"
        gap = np.abs(chances - model.pmf(np.arange(len(chances)))).sum() / 2
        return f"{mean}\n{gap:.1%} of the probability has yet to move to its steady-state place."

    return Frame(
        draw,
        "The chance of each number in the shop at a chosen time, against the steady state.",
        (1,),
        minutes=slider("time (minutes)", 20, 0, 480, 10),
        start=slider("customers at the start", 15, 0, 25),
        lam=slider("arrivals λ (per hour)", 12, 4, 24),
    ).look_ahead()
