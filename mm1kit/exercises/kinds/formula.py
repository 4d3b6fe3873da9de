"""A problem answered with a formula."""

import math
import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import TYPE_CHECKING, Any

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import TRY_A_HINT, Problem, Slip
from mm1kit.exercises.symbols import latex_of

if TYPE_CHECKING:
    from mm1kit.exercises.algebra import Term

POINTS = 16  # two formulas are the same if they agree at this many scattered points

_PLAIN_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")


@dataclass(kw_only=True)
class Formula(Problem):
    """`answer` and each slip are formulas in text, such as "rho/(1-rho)".

    `symbols` gives each symbol's range, as in {"rho": (0.1, 0.9), "n": (1, 8)}; two ints mean
    whole numbers only. `defined` adds shorthands that may be used, as in {"rho": "lambda/mu"}.
    """

    kind = "formula"
    answer: str
    symbols: Mapping[str, Sequence[float]]
    defined: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.symbols = {name: list(bounds) for name, bounds in self.symbols.items()}

    def instruction(self) -> str:
        names = [
            f"`{name}`" if latex_of(name) == name else f"`{name}` (${latex_of(name)}$)"
            for name in (*self.symbols, *self.defined)
        ]
        return f"*Answer with a formula in quotes. You may use* {', '.join(names)}."

    def read(self, answer: Any) -> "list[Term]":
        """Return both readings of the formula: people mean a/bc either way."""
        if callable(answer) and not hasattr(answer, "free_symbols"):
            raise UnreadableError(f"{quoted(answer)} is not a formula. {self.instruction()}")
        return [self._parse(str(answer), tight) for tight in (False, True)]

    def judge(self, reading: "list[Term]") -> Feedback:
        typed = [(term, self._values(term)) for term in reading]
        for known in (None, *self.slips):
            expected = self._values(self._parse(known.answer if known else self.answer))
            for term, values in typed:
                if _agree(values, expected):
                    opening = _as_read(term)
                    return known.feedback(opening) if known else Feedback("correct", opening)
        advice = "If that is what you meant, test it on a case whose answer you know."
        return Feedback("wrong", f"{_as_read(reading[0])} {advice} {TRY_A_HINT}")

    def model_answer(self) -> str:
        return self.answer

    def clash(self) -> str:
        named = [Slip("the answer", self.answer, ""), *self.slips]
        values = [(slip.name, self._values(self._parse(slip.answer))) for slip in named]
        if not all(map(math.isfinite, values[0][1])):
            return "the answer has no value somewhere in the ranges of its symbols"
        for (one, first), (other, second) in combinations(values, 2):
            if _agree(first, second):
                return f"{one} and {other} are the same formula"
        return ""

    def missing_quotes(self, value: str | None) -> str:
        if value is None:
            return "Your answer is not in quotes, and a formula needs them."
        if _PLAIN_NUMBER.fullmatch(value):
            return "Your formula is not in quotes, so Python turned it into a number."
        return ""

    def echo(self, reading: "list[Term]") -> str:
        return _typeset(reading[0])

    def answer_data(self, answer: Any) -> str:
        self.read(answer)
        return str(answer)

    def _parse(self, text: str, tight: bool = False) -> "Term":
        from mm1kit.exercises.algebra import parse  # SymPy is slow to load

        return parse(text, [*self.symbols, *self.defined], tight=tight)

    def _values(self, term: "Term") -> list[float]:
        """Evaluate a formula at each of the points, giving NaN where it has no value."""
        import sympy

        meanings = {sympy.Symbol(name): self._parse(it).value for name, it in self.defined.items()}
        formula = term.value.xreplace(meanings)
        if formula.has(sympy.zoo, sympy.nan):
            return [math.nan] * POINTS
        function = sympy.lambdify([*map(sympy.Symbol, self.symbols)], formula, "math", dummify=True)
        return [_value_at(function, point) for point in self._points()]

    def _points(self) -> list[list[float]]:
        rng = random.Random(0)  # Python promises that this stream never changes
        ranges = self.symbols.values()
        return [[_within(low, high, rng) for low, high in ranges] for _ in range(POINTS)]

    def _to_stored(self) -> dict[str, Any]:
        return {"answer": self.answer, "symbols": self.symbols, "defined": self.defined}

    @classmethod
    def _from_stored(cls, stored: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "answer": stored["answer"],
            "symbols": stored["symbols"],
            "defined": stored.get("defined", {}),
        }

    def _blanked(self) -> dict[str, Any]:
        return {"answer": "", "defined": dict.fromkeys(self.defined, "")}


def _within(low: float, high: float, rng: random.Random) -> float:
    if isinstance(low, int) and isinstance(high, int):
        return float(low + math.floor(rng.random() * (high - low + 1)))
    return low + rng.random() * (high - low)


def _value_at(function: Any, point: list[float]) -> float:
    try:
        return float(function(*point))
    except (ArithmeticError, ValueError, TypeError, NameError):
        return math.nan


def _agree(first: list[float], second: list[float]) -> bool:
    pairs = zip(first, second, strict=True)
    return all(math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-13) for a, b in pairs)


def _typeset(term: "Term") -> str:
    return rf"$\displaystyle {term.latex}$"


def _as_read(term: "Term") -> str:
    return f"I read your answer as {_typeset(term)}."
