"""Deciding how much of an endless birth-death chain matters, and whether it settles at all.

No program can look at every state. This one reads the first `FIRST_LOOK` states, spot-checks
further ones up to `FURTHEST`, and reads on for as long as anything is left to count.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mm1kit.models.base import ROUNDING
from mm1kit.models.states import log_weights
from mm1kit.support.checks import Array

FIRST_LOOK = 2048
FURTHEST = 2**19
NEGLIGIBLE = -50  # the log of a weight, relative to the largest, that no longer counts
VANISHED = -750  # and of one that is too small for a float

Ending = Literal["closed", "geometric", "diverges", "too slow"]


@dataclass(frozen=True)
class Survey:
    """The ratios πₙ/πₙ₋₁ that were read, and how the chain goes on from there."""

    ratios: Array
    ending: Ending


def survey(ratio: Callable[[int], float], least: int) -> Survey:
    """Read `ratio(1)`, `ratio(2)`, …: at least `least` of them, unless the chain ends sooner."""
    ratios: list[float] = []
    size = max(FIRST_LOOK, 2 * least)
    while True:
        try:
            while len(ratios) < size and (value := ratio(len(ratios) + 1)) > 0:
                ratios.append(value)
        except OverflowError:  # rates such as 2**n outgrow a float; the trend is plain by then
            return Survey(np.array(ratios), "closed" if ratios[-1] < 1 else "diverges")
        read = np.array(ratios)
        if len(read) < size:
            return Survey(read, "closed")
        onward = np.append(read[size // 2 :], _spot_checks(ratio, size))
        if (onward == read[-1]).all():
            return Survey(read, "geometric" if read[-1] < 1 - ROUNDING else "diverges")
        left = log_weights(read)[-1]
        if (onward < 1).all() and left < (VANISHED if size == FIRST_LOOK else NEGLIGIBLE):
            return Survey(read, "closed")
        if size >= FURTHEST:
            # Raabe's test: the weights have a finite sum if they fall faster than 1/n.
            return Survey(read, "too slow" if size * (1 / read[-1] - 1) > 1.001 else "diverges")
        size *= 2


def _spot_checks(ratio: Callable[[int], float], size: int) -> list[float]:
    found = []
    while (size := 2 * size) <= FURTHEST:
        try:
            found.append(ratio(size))
        except (OverflowError, ValueError):  # perhaps the chain has ended before here
            return [*found, 0.0]
    return found
