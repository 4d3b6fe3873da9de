"""Chapter 05: a queue as arrivals see it, and as it looks in reverse."""

import numpy as np

from mm1kit.distributions import Exponential, with_scv
from mm1kit.models import GG1
from mm1kit.plots import PURPLE, SIMULATION
from mm1kit.simulation import replay, simulate
from mm1kit.trace import Trace
from mm1kit.widgets.animator.lanes import as_lanes
from mm1kit.widgets.animator.stage import stage
from mm1kit.widgets.canvas import Panel, ceiling
from mm1kit.widgets.frame import Counter, Film, Frame, menu, slider
from mm1kit.widgets.picture import Picture

FILM = 60  # minutes in a round of the game


def snapshots() -> Frame:
    """Each arrival notes how many she finds, while a camera watches all the time."""

    def draw(picture: Picture, scv: float, seed: int) -> str:
        trace = simulate(GG1(with_scv(5, scv), Exponential(mean=4)), 400, seed=seed + 3)
        staged = stage(picture, as_lanes(trace), 0, trace.arrival[-1], "minutes", 2.5, means=False)
        found, taken = trace.seen_on_arrival, np.append(0, trace.arrival)
        dots = staged.charts[0].dots(trace.arrival, found, PURPLE, "a snapshot", markersize=4)
        staged.key.marks.append(dots.unfold().sample())
        times, number = trace.path()
        n, before = np.arange(9), np.searchsorted(times, trace.arrival) - 1
        spent = np.cumsum(np.diff(times)[:, None] * (number[:-1, None] == n), axis=0)[before]
        by_clock = spent / trace.arrival[:, None]
        by_arrivals = np.cumsum(found[:, None] == n, axis=0) / np.arange(1, len(found) + 1)[:, None]
        [shares] = picture.add(1, 170)
        shares.axes("number in the system, n", "share so far", (-0.6, 8.6), (0, 1))
        shares.bars(n - 0.2, 0, SIMULATION, "of the time", 0.4).move(taken, y=[0 * n, *by_clock])
        shares.bars(n + 0.2, 0, PURPLE, "of snapshots", 0.4).move(taken, y=[0 * n, *by_arrivals])
        words = "The desk has been idle {0:.0f}% of the time, and in {1:.0f}% of the snapshots."
        idle = 100 * np.column_stack([by_clock[:, 0], by_arrivals[:, 0]])
        shares.caption(words).move(taken, values=[[np.nan] * 2, *idle])
        return "On average a visitor comes every 5 minutes, and a service takes 4."

    about = "Visitors at a desk, each noting how many she finds, beside the shares of the time."
    kinds = {"by appointment": 0, "at random": 1, "in bunches": 3}
    return Film(draw, about, scv=menu("visitors come", kinds), seed=Counter()).look_ahead()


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
    ).look_ahead()


def reversal_game() -> Frame:
    """Is this film of a queue running forwards or backwards?"""
    kind = menu("the queue", ["customers come in fours", "M/M/1"])
    forwards, backwards = Counter("It runs forwards"), Counter("It runs backwards")
    made: dict[str, list[bool]] = {name: [] for name in kind.options}  # "backwards" is True

    def guesses(kind: str, forwards: int, backwards: int) -> list[bool]:
        """Those made for this queue, and any press that is not among them yet."""
        said = [guess for each in made.values() for guess in each]
        new = [False] * (forwards - said.count(False)) + [True] * (backwards - said.count(True))
        return made[kind] + new

    def record(_: object) -> None:
        made[kind.value] = guesses(kind.value, forwards.value, backwards.value)

    def draw(picture: Picture, kind: str, **presses: int) -> str:
        said, party = guesses(kind, **presses), 1 if kind == "M/M/1" else 4
        *ran, coin = np.random.default_rng([5, party]).random(len(said) + 1) < 0.5
        trace = _film(party, len(said), bool(coin))
        clock = stage(picture, as_lanes(trace), 0, FILM, "minutes", pace=4, means=False).clock
        clock.jump, clock.play, clock.poster = 0, True, FILM
        if not said:
            return "A coin decided which way this film runs. Press a button to guess."
        right = np.equal(said, ran)
        return (
            f"{'Right' if right[-1] else 'Wrong'}: it ran {'backwards' if ran[-1] else 'forwards'}."
            f" For this queue you have {right.sum()} right of {len(said)}. Here is another."
        )

    forwards.observe(record, "value")
    backwards.observe(record, "value")
    about = "A film of a queue, which may be running forwards or backwards."
    return Film(draw, about, kind=kind, forwards=forwards, backwards=backwards).look_ahead()


def _film(party: int, seed: int, backwards: bool) -> Trace:
    """The middle of a long run. Backwards, those who left come in, and those who came go out."""
    luck = np.random.default_rng(seed)
    came = np.repeat(luck.exponential(party / 0.7, 800 // party).cumsum(), party)
    came, left = came - 500, replay(came, luck.exponential(1, 800)).departure - 500
    if backwards:
        came, left = FILM - left[::-1], FILM - came[::-1]
    shown = (left > 0) & (came < FILM)
    start = np.maximum(came, np.append(-np.inf, left[:-1]))
    return Trace(came[shown], start[shown], left[shown], spells=[(came[0], left[-1])])
