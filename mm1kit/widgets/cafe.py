"""Chapter 00: a café queue that runs live."""

from collections import deque

import ipywidgets
import numpy as np

from mm1kit.plots import GREEN, GREY, SIMULATION
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Frame, slider

TICK = 0.25  # minutes of café time per picture
MEMORY = 120  # minutes of history on show
SEATS = 24  # waiting customers who are drawn


class Cafe:
    """An M/M/1 queue whose rates may change as it runs, since its times are memoryless."""

    def __init__(self) -> None:
        self.rng = np.random.default_rng(11)
        self.now, self.arrived, self.served = 0.0, 0, 0
        self.last_in = self.last_out = -np.inf
        self.history = deque([(0.0, 0)], maxlen=1000)

    def run(self, minutes: float, lam: float, mu: float) -> None:
        """Move on by `minutes`, with rates per hour."""
        end = self.now + minutes
        while True:
            total = lam + (mu if self.present else 0)
            self.now = min(self.now + self.rng.exponential(60 / total), end)
            if self.now == end:
                return
            if self.rng.random() < lam / total:
                self.arrived, self.last_in = self.arrived + 1, self.now
            else:
                self.served, self.last_out = self.served + 1, self.now
            self.history.append((self.now, self.present))

    @property
    def present(self) -> int:
        return self.arrived - self.served


def live_queue() -> Frame:
    """A café counter that runs while you change its rates."""
    cafe = Cafe()
    lam = slider("arrivals λ (per hour)", 24, 3, 60, 3)
    mu = slider("service μ (per hour)", 30, 3, 60, 3)
    play = ipywidgets.Play(max=10**6, interval=100, show_repeat=False, tooltip="Play or pause")
    skip = Counter("Skip ahead an hour")
    cafe.run(MEMORY, lam.value, mu.value)

    def tick(change: dict[str, int]) -> None:
        nonlocal cafe
        if change["new"] == 0:  # the stop button
            cafe = Cafe()
        cafe.run(TICK, lam.value, mu.value)

    play.observe(tick, "value")
    skip.observe(lambda _: cafe.run(60, lam.value, mu.value), "value")

    def draw(floor: Panel, chart: Panel, lam: float, mu: float, **_: int) -> str:
        _draw_floor(floor, cafe)
        times, number = np.transpose([*cafe.history, (cafe.now, cafe.present)])
        top = ceiling(number[times > cafe.now - MEMORY].max() + 1, 15)
        chart.axes("minutes before now", "number in the café", (MEMORY, 0), (0, top))
        chart.steps(cafe.now - times, number, SIMULATION)
        return (
            f"After {cafe.now:.0f} minutes: {cafe.served} served, {cafe.present} in the café.\n"
            f"In minutes, the mean gap is {60 / lam:.3g} and the mean service {60 / mu:.3g}."
        )

    about = "Customers lining up at a café counter, beside a chart of their number over time."
    return Frame(draw, about, lam=lam, mu=mu, play=play, skip=skip)


def _draw_floor(floor: Panel, cafe: Cafe) -> None:
    floor.axes("", "", (-1, 12), (-1.2, 3.6))
    floor.shape([8.3, 9.7, 9.7, 8.3], [-0.45, -0.45, 0.45, 0.45], "#dddddd")
    floor.text(9, -0.8, "counter")
    waiting = max(cafe.present - 1, 0)
    seat = np.arange(min(waiting, SEATS))
    row, column = np.divmod(seat, 8)
    x, y = np.where(row % 2, column, 7 - column).astype(float), row.astype(float)  # the line snakes
    if waiting:
        x[-1] -= 1.2 * max(0, 1 - (cafe.now - cafe.last_in) / 0.75) * (-1) ** row[-1]  # walking in
    floor.dots(x, y, SIMULATION, "waiting", markersize=13)
    floor.dots(
        [9] * min(cafe.present, 1), [0] * min(cafe.present, 1), GREEN, "being served", markersize=13
    )
    floor.dots([10.2 + 2 * min(cafe.now - cafe.last_out, 2)], [0], GREY, markersize=13, alpha=0.4)
    if waiting > SEATS:
        floor.text(3.5, 2.9, f"and {waiting - SEATS} more outside")
