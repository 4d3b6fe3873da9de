"""A problem answered with a formula."""

import math
import random
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import Feedback, UnreadableError, as_read
from mm1kit.exercises.kinds.problem import TRY_A_HINT, Entry, Problem, Slip
from mm1kit.exercises.typed.algebra import Term
from mm1kit.exercises.typed.formulas import asked_time, read_formula
from mm1kit.exercises.typed.symbols import latex_of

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
        return f"*Answer with a formula in quotes. You may use* {self.listed()}."

    def entry(self) -> Entry:
        unit = f", in {time}" if (time := asked_time(self.question)) else ""
        return Entry("line", f"*Answer with an exact formula{unit}. You may use* {self.listed()}.")

    def read(self, answer: Any) -> list[Term]:
        """Return both readings of the formula: people mean a/bc either way."""
        if callable(answer) and not hasattr(answer, "free_symbols"):
            raise UnreadableError(f"{quoted(answer)} is not a formula. {self.instruction()}")
        if isinstance(answer, int) and abs(answer) > 1e200:  # it may be too long to print
            raise UnreadableError("That number is too large. Give a formula.")
        return [self._parse(str(answer), tight) for tight in (False, True)]

    def judge(self, reading: list[Term]) -> Feedback:
        if reading[0].operation == "unit":
            asked = asked_time(self.question)
            return Feedback("wrong", f"That unit is no time, and the question asks for {asked}.")
        typed = [(term, self._values(term)) for term in reading]
        for known in (None, *self.slips):
            expected = self._values(self._parse(known.answer if known else self.answer))
            for term, values in typed:
                if _agree(values, expected):
                    echo = self.echo([term])
                    opening = as_read(echo)
                    feedback = known.feedback(opening) if known else Feedback("correct", opening)
                    return replace(feedback, echo=echo)
        advice = "If that is what you meant, test it on a case whose answer you know."
        return Feedback("wrong", f"{as_read(self.echo(reading))} {advice} {TRY_A_HINT}")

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

    def carried(self, reading: list[Term]) -> list[Callable[..., float]]:
        """A constant or a lone symbol leaves a later part nothing to work out."""
        feedback, term = self.judge(reading), reading[0]
        known = feedback.status == "correct" or feedback.slip
        varies = not _agree(values := self._values(term), [values[0]] * POINTS)
        return list(map(self.function, reading)) if known or (varies and term.parts) else []

    def follows(
        self, reading: list[Term], result: Callable[..., float], trivial: Sequence[Any] = ()
    ) -> bool:
        expected = [result(*point) for point in self.points()]
        return bool(self.carried(reading)) and any(
            _agree(self._values(term), expected) for term in reading
        )

    def missing_quotes(self, value: str | None) -> str:
        if value is None:
            return "Your answer is not in quotes, and a formula needs them."
        if _PLAIN_NUMBER.fullmatch(value):
            return "Your formula is not in quotes, so Python turned it into a number."
        return ""

    def echo(self, reading: list[Term]) -> str:
        return " or ".join(dict.fromkeys(rf"$\displaystyle {term.latex}$" for term in reading))

    def answer_data(self, answer: Any) -> str:
        self.read(answer)
        return str(answer)

    def listed(self) -> str:
        """Name the symbols, as they are typed and as they are set."""
        return ", ".join(
            f"`{name}`" if latex_of(name) == name else f"`{name}` (${latex_of(name)}$)"
            for name in (*self.symbols, *self.defined)
        )

    def _parse(self, text: str, tight: bool = False) -> Term:
        return read_formula(text, (*self.symbols, *self.defined), self.question, tight=tight)

    def _values(self, term: Term) -> list[float]:
        function = self.function(term)
        return [function(*point) for point in self.points()]

    def function(self, term: Term) -> Callable[..., float]:
        """Return a formula as a function of the `symbols`, in order. NaN means no value."""

        def at(*values: float) -> float:
            point = dict(zip(self.symbols, values, strict=True))
            defined = {name: self._parse(text).at(point) for name, text in self.defined.items()}
            return term.at(point | defined)

        return at

    def points(self) -> list[list[float]]:
        """Return the values of the symbols at which formulas are compared."""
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


def _agree(first: list[float], second: list[float]) -> bool:
    pairs = zip(first, second, strict=True)
    return all(math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-13) for a, b in pairs)
