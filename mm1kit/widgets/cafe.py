"""Chapter 00: a café whose customers are sent by the reader, or by chance."""

from typing import Any

import ipywidgets
import numpy as np

from mm1kit.simulation import replay
from mm1kit.support.tables import counted
from mm1kit.trace import Trace
from mm1kit.widgets.animator.lanes import as_lanes
from mm1kit.widgets.animator.stage import stage
from mm1kit.widgets.frame import Counter, Film, Frame, menu, slider
from mm1kit.widgets.picture import Picture

DAY, PACE = 480, 1.5  # minutes: in a day, and in each second of the film
TICK = 0.25  # minutes by which a program moves the café on, with each change of `play`


class Cafe:
    """An M/M/1 queue whose rates may change as it runs. Its times are memoryless, so whatever
    has yet to happen can be drawn afresh at any moment."""

    def __init__(self) -> None:
        self.rng = np.random.default_rng(11)
        self.now, self.sent, self.closing = 0.0, 0, DAY
        self.trace = Trace([], [], [], spells=[(0, DAY)])

    def plan(self, lam: float, mu: float, send: bool = False) -> None:
        """Keep the past, and draw the rest of the day with these rates per hour."""
        while self.closing - self.now < 60:
            self.closing += DAY
        past, hours = self.trace.arrival <= self.now, (self.closing - self.now) / 60
        future = np.sort(self.rng.uniform(self.now, self.closing, self.rng.poisson(lam * hours)))
        arrival = np.concatenate([self.trace.arrival[past], [self.now] * send, future])
        start, left = self.trace.start[past], self.trace.departure[past]
        service = self.rng.exponential(60 / mu, len(arrival))
        so_far = np.clip(self.now - start, 0, None) + service[: len(start)]
        service[: len(start)] = np.where(left <= self.now, left - start, so_far)
        day = replay(arrival, service) if len(arrival) else Trace([], [], [])
        times = day.arrival, day.start, day.departure
        self.trace, self.sent = Trace(*times, spells=[(0, self.closing)]), self.sent + send


def live_queue(by_hand: bool = False) -> Frame:
    """A café that runs while you change it. With `by_hand`, it waits for you to send people."""
    cafe = Cafe()
    chance = menu("customers sent by", {"you": False, "chance": True})
    chance.value = not by_hand
    lam = slider("arrivals λ (per hour)", 24, 3, 60, 3)
    mu = slider("service μ (per hour)", 30, 3, 60, 3)
    send, skip = Counter("Send a customer"), Counter("Skip ahead an hour")
    play = ipywidgets.Play(max=10**6)  # never shown: the browser has its own
    cue: dict[str, Any] = {"jump": 0 if by_hand else 120, "play": not by_hand}

    def change(minutes: float = 0, send: bool = False, **new_cue: Any) -> None:
        cafe.now, closing = cafe.now + minutes, cafe.closing
        if not minutes or closing - cafe.now < 60:
            cafe.plan(lam.value * chance.value, mu.value, send)
        jump = cafe.now if minutes or closing != cafe.closing else None
        cue.update({"jump": jump, "play": None}, **new_cue)

    def draw(picture: Picture, chance: bool, lam: int, mu: int, **_: int) -> str:
        begin = max(cafe.closing - 3 * DAY, 0)
        clock = stage(picture, as_lanes(cafe.trace), begin, cafe.closing, "minutes", PACE).clock
        clock.jump, clock.play = cue["jump"], cue["play"]
        clock.poster, clock.reports = cafe.now, True
        service = f"A service takes {counted(60 / mu, 'minute', '.3g')} on average"
        if not chance:
            return f"You have sent {counted(cafe.sent, 'customer')}.\n{service}."
        inside = counted(cafe.trace.number_at(cafe.now), "customer")
        return (
            f"After {counted(cafe.now, 'minute', ',.0f')}, the café held {inside}.\n"
            f"{service}, and a gap between arrivals {counted(60 / lam, 'minute', '.3g')}."
            + (f" The chart and the counts begin at minute {begin:,}." if begin else "")
        )

    cafe.plan(lam.value * chance.value, mu.value)
    cafe.now = cue["jump"]
    for rate in (lam, mu):
        rate.observe(lambda _: change(), "value")
    chance.observe(lambda _: change(play=True), "value")
    send.observe(lambda _: change(send=True, play=True), "value")
    skip.observe(lambda _: change(60), "value")
    play.observe(lambda _: change(TICK), "value")
    about = "Customers lining up at a café counter, above a chart of their number over time."
    film = Film(draw, about, lam=lam, mu=mu, chance=chance, send=send, skip=skip)
    film.controls["play"] = play
    play.observe(film.refresh, "value")
    film.tell_time = lambda now: setattr(cafe, "now", now)
    return film
