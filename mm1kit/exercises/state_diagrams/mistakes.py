"""Saying what kind of mistake a diagram has, and where, without giving the answer."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mm1kit.exercises.state_diagrams.equations import Pair
from mm1kit.support.tables import in_words

Values = Sequence[float]  # a rate's value at each of the points where formulas are compared


class Mistake(NamedTuple):
    name: str
    message: str


def mistakes(
    drawn: Mapping[Pair, Sequence[Values]], right: Mapping[Pair, Values], tolerance: float
) -> Iterator[Mistake]:
    """Yield the mistakes in the arrows, and then in their rates, which may read two ways."""
    for start, end in drawn:
        if start == end:
            yield Mistake(
                "an arrow from a state to itself",
                f"State {start} has an arrow to itself. An event that changes nothing needs none.",
            )
        elif (start, end) not in right:
            yield Mistake(
                "an arrow that cannot happen",
                f"The arrow from {start} to {end} cannot happen. What one event would cause it?",
            )
    if lacking := list(dict.fromkeys(start for start, end in right if (start, end) not in drawn)):
        where = f"{'each of states' if lacking[1:] else 'state'} {in_words(lacking)}"
        advice = "List everything that can happen there."
        yield Mistake("an arrow missing", f"An arrow is missing out of {where}. {advice}")
    for pair, readings in drawn.items():
        if pair in right and not any(_same(it, right[pair], tolerance) for it in readings):
            name, advice = _wrong_rate(pair, readings[0], right, tolerance)
            yield Mistake(name, f"The rate from {pair[0]} to {pair[1]} {advice}")


def _wrong_rate(
    pair: Pair, rate: Values, right: Mapping[Pair, Values], tolerance: float
) -> Mistake:
    (start, end), wanted = pair, right[pair]
    leaving = [sum(it) for it in zip(*(right[it] for it in right if it[0] == start), strict=True)]
    chance = [part / whole for part, whole in zip(wanted, leaving, strict=True)]
    if any(_same(rate, [unit / it for it in wanted], tolerance) for unit in (1, 60)):
        return Mistake("a mean time for a rate", "is a mean time. An arrow carries a rate.")
    for count in range(2, 10):
        if _same([count * it for it in rate], wanted, tolerance):
            advice = (
                f"is too low. If state {start} has several servers at work, or several ways to "
                "make that move, their rates add."
            )
            return Mistake("one rate where several add", advice)
        if _same(rate, [count * it for it in wanted], tolerance):
            advice = f"is too high. In state {start}, count only what really causes that move."
            return Mistake("a rate counted too often", advice)
    if _same(rate, right.get((end, start), [0] * len(rate)), tolerance):
        return Mistake("a rate the wrong way round", "belongs to a move in the other direction.")
    for factor in (24, 60, 3600, 1 / 24, 1 / 60, 1 / 3600):
        if _same([factor * it for it in rate], wanted, tolerance):
            return Mistake("a rate in another unit", "is in another unit of time than is asked.")
    if _same(rate, chance, tolerance):
        return Mistake("a chance for a rate", "is a chance. An arrow carries a rate.")
    return Mistake("a wrong rate", f"is not right. In state {start}, what causes that move?")


def _same(one: Values, other: Values, tolerance: float) -> bool:
    return all(math.isclose(a, b, rel_tol=tolerance) for a, b in zip(one, other, strict=True))
