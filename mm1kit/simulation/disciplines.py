"""Who is next. A discipline is a waiting line: visits go in by `append`, and out by `pop`."""

from collections import deque
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import Protocol

import numpy as np

from mm1kit.simulation.streams import one_by_one


class Line(Protocol):
    def append(self, visit: int, /) -> None: ...
    def pop(self) -> int: ...
    def __len__(self) -> int: ...


class Fifo(deque[int]):
    """First in, first out."""

    pop = deque.popleft


class AtRandom(list[int]):
    """Each of those waiting is as likely as any other to be next."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.uniform = one_by_one(rng.random)

    def pop(self) -> int:  # type: ignore[override]
        k = int(next(self.uniform) * len(self))
        chosen, self[k] = self[k], self[-1]
        del self[-1]
        return chosen


class ByRank:
    """The lowest `rank[visit]` first, such as the most urgent class; among equals, the first in."""

    def __init__(self, rank: Sequence[float]) -> None:
        self.rank, self.joined = rank, 0
        self.heap: list[tuple[float, int, int]] = []

    def append(self, visit: int) -> None:
        self.joined += 1
        heappush(self.heap, (self.rank[visit], self.joined, visit))

    def pop(self) -> int:
        return heappop(self.heap)[-1]

    def __len__(self) -> int:
        return len(self.heap)


LINES: dict[str, Callable[[np.random.Generator], Line]] = {
    "fifo": lambda rng: Fifo(),
    "lifo": lambda rng: [],  # a list gives back its last item first
    "random": AtRandom,
    "ps": lambda rng: Fifo(),  # under processor sharing, nobody waits while a server is on duty
}
