"""Chapter 00: a café whose customers are sent by the reader, or by chance."""

from copy import deepcopy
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
        self.settings: dict[str, Any] = {}  # the values of the controls
        self.jump: float | None = None  # this and `play` are for the film's `Clock`
        self.play: bool | None = None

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

    def follow(self, settings: dict[str, Any]) -> None:
        """Do whatever the controls ask for that they did not ask for before."""
        changed = {name for name, old in self.settings.items() if settings[name] != old}
        if not changed:
            return
        minutes = 60 * ("skip" in changed) + TICK * ("play" in changed)
        self.settings, self.now, closing = settings, self.now + minutes, self.closing
        if not minutes or closing - self.now < 60:
            self.plan(settings["lam"] * settings["chance"], settings["mu"], "send" in changed)
        self.jump = self.now if minutes or closing != self.closing else None
        self.play = True if changed & {"chance", "send"} else None

    def draw(self, picture: Picture, **settings: Any) -> str:
        """Draw a copy that has followed the settings, since the browser may only be asking."""
        cafe = deepcopy(self)
        cafe.follow(settings)
        begin = max(cafe.closing - 3 * DAY, 0)
        clock = stage(picture, as_lanes(cafe.trace), begin, cafe.closing, "minutes", PACE).clock
        clock.jump, clock.play, clock.poster, clock.reports = cafe.jump, cafe.play, cafe.now, True
        gap, service = (counted(60 / settings[it], "minute", ".3g") for it in ("lam", "mu"))
        takes = f"A service takes {service} on average"
        if not settings["chance"]:
            return f"You have sent {counted(cafe.sent, 'customer')}.\n{takes}."
        inside = counted(cafe.trace.number_at(cafe.now), "customer")
        return (
            f"After {counted(cafe.now, 'minute', ',.0f')}, the café held {inside}.\n"
            f"{takes}, and a gap between arrivals {gap}."
            + (f" The chart and the counts begin at minute {begin:,}." if begin else "")
        )


def live_queue(by_hand: bool = False) -> Frame:
    """A café that runs while you change it. With `by_hand`, it waits for you to send people."""
    chance = menu("customers sent by", {"you": False, "chance": True})
    chance.value = not by_hand
    lam = slider("arrivals λ (per hour)", 24, 3, 60, 3)
    mu = slider("service μ (per hour)", 30, 3, 60, 3)
    send, skip = Counter("Send a customer"), Counter("Skip ahead an hour")
    play = ipywidgets.Play(max=10**6, layout={"display": "none"})  # the browser has its own
    controls = {"lam": lam, "mu": mu, "chance": chance, "send": send, "skip": skip, "play": play}

    def settings() -> dict[str, Any]:
        return {name: control.value for name, control in controls.items()}

    cafe = Cafe()
    cafe.plan(lam.value * chance.value, mu.value)
    cafe.now = cafe.jump = 0 if by_hand else 120
    cafe.settings, cafe.play = settings(), not by_hand
    for control in controls.values():
        control.observe(lambda _: cafe.follow(settings()), "value")
    about = "Customers lining up at a café counter, above a chart of their number over time."
    film = Film(cafe.draw, about, **controls)
    film.tell_time = lambda now: setattr(cafe, "now", now)
    return film.look_ahead()
