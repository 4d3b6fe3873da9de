"""Declaring an exercise once, for practice, homework, marking and tests alike."""

import inspect
import random
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from types import ModuleType
from typing import Any

from mm1kit.exercises.cards import Printable
from mm1kit.exercises.kinds import Problem

ATTEMPTS = 2000  # draws to try before deciding that no numbers will do


class UnsuitableNumbersError(ValueError):
    """The numbers drawn would make an unrealistic or unfair problem."""


def require(condition: Any) -> None:
    """Inside a declaration, ask for other numbers unless `condition` holds."""
    if not condition:
        line = sys._getframe(1).f_lineno
        raise UnsuitableNumbersError(f"a require(...) does not hold, on line {line}")


@dataclass(frozen=True)
class Declaration(Printable):
    """An exercise: a function from numbers to a problem, and the numbers to draw from."""

    name: str
    title: str
    build: Callable[..., Problem]
    choices: Mapping[str, Sequence[Any]]
    retired: bool = False

    def standard(self) -> Problem:
        """Return the problem with the function's default numbers, as printed in the chapter."""
        return self._fair({})

    def draw(self, seed: int | str | None = None) -> Problem:
        """Return the problem with new numbers. The same seed gives the same numbers."""
        rng = random.Random(seed)
        for _ in range(ATTEMPTS if self.choices else 1):
            try:
                problem = self._fair({key: rng.choice(pool) for key, pool in self.choices.items()})
            except UnsuitableNumbersError as error:
                reason = error
            else:
                return problem.shuffled(rng)
        raise ValueError(f"{reason} No other numbers did better: widen or change its choices.")

    def _fair(self, numbers: dict[str, Any]) -> Problem:
        try:
            problem = self.build(**numbers)
            if not isinstance(problem, Problem):
                kinds = "Number, Choice, Formula, Function, Written, Diagram or Parts"
                raise ValueError(f"Exercise {self.name!r} must return a {kinds}, not {problem!r}.")
            if clash := problem.clash():
                raise UnsuitableNumbersError(clash)
        except UnsuitableNumbersError as error:
            raise UnsuitableNumbersError(f"Exercise {self.name!r} is unfit: {error}.") from None
        return problem


def declare(
    name: str, title: str, /, **choices: Sequence[Any]
) -> Callable[[Callable[..., Problem]], Declaration]:
    """Turn a function that returns a problem into an exercise.

    Each keyword lists the values that the function's argument of that name may take.
    Numbers for which a slip would pass as the right answer are never drawn.
    """

    def decorate(build: Callable[..., Problem]) -> Declaration:
        pools = {key: list(pool) for key, pool in choices.items()}
        for key, pool in pools.items():
            if key not in inspect.signature(build).parameters or not pool:
                raise ValueError(
                    f"Exercise {name!r}: {key}= must name an argument of {build.__name__}() "
                    "and list at least one value for it."
                )
        return Declaration(name, title, build, pools)

    return decorate


def retired(declaration: Declaration) -> Declaration:
    """Mark an exercise that its chapter does not set. Homework and old notebooks may still."""
    return replace(declaration, retired=True)


def declared_in(module: ModuleType) -> dict[str, Declaration]:
    """Return a module's exercises by name, in the order written."""
    found: dict[str, Declaration] = {}
    for item in vars(module).values():
        if isinstance(item, Declaration) and found.setdefault(item.name, item) is not item:
            raise ValueError(f"Two exercises are called {item.name!r}. Rename one of them.")
    return found
