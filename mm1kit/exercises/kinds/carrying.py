"""Carrying a wrong answer forward, so that a mistake costs marks only once.

A *rule* is the author's Python expression for a part's answer, in the names of earlier parts.
A student's answers reach it only as numbers, or as functions of numbers.

    An earlier part     stands for
    Number              its value, in the part's unit
    Formula             a function of its symbols, in order: b(8, 10)
    Diagram             the same, returning the steady state as a dict: a(8, 10)[2]
                        That knows the rates too: a(8, 10).rate(2, 1)

    The rule for a      gives
    Number              its value
    Formula             a function of its symbols: lambda lam, mu: a(lam, mu)[2]
    Choice              the place of the right option, from 0: 0 if d < 40 else 1

Commas separate several routes to the answer, any of which a student may take.
"""

import ast
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice, product
from types import CodeType
from typing import Any

from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import Problem, is_blank
from mm1kit.support.tables import in_words

_FUNCTIONS = (math.ceil, math.exp, math.factorial, math.floor, math.log, math.sqrt)
_FUNCTIONS += (abs, len, max, min, next, range, round, sum)  # type: ignore[assignment]
_KNOWN = {"__builtins__": {}, "inf": math.inf} | {it.__name__: it for it in _FUNCTIONS}
_NO_RESULT = (ArithmeticError, LookupError, StopIteration, TypeError, ValueError)

FOLLOWS = (
    "That follows from your own {}, so it earns its marks: "
    "the error is carried forward, and costs you only once."
)
ROUNDED = "That follows from your {}, as rounded."
NEITHER = "Nor does it earn marks by following on from your {}."
ABSURD = "I cannot carry forward your {}: what is impossible or far out earns nothing later."


def sources(rule: str, names: Iterable[str]) -> list[str]:
    """Return those of `names` that a rule uses."""
    used = {node.id for node in ast.walk(ast.parse(rule.strip())) if isinstance(node, ast.Name)}
    return [name for name in names if name in used]


def _routes(rule: str) -> list[str]:
    whole = ast.parse(rule.strip(), mode="eval").body
    return list(map(ast.unparse, whole.elts if isinstance(whole, ast.Tuple) else [whole]))


@dataclass(frozen=True)
class Carrier:
    """Works a problem out again from one student's `answers`."""

    parts: Mapping[str, Problem]
    rules: Mapping[str, str]
    answers: Mapping[str, Any]
    _known: dict[str, list[Any]] = field(default_factory=dict)
    _right: dict[str, bool] = field(default_factory=dict)

    def revise(self, name: str, answer: Any, feedback: Feedback) -> Feedback:
        """Return the verdict on an answer that is wrong, unless it follows from earlier ones."""
        for route, _ in self._followed(name, self.parts[name].read(answer)):
            errors = self._errors(route)
            message = (FOLLOWS if errors else ROUNDED).format(_listed(errors or self._given(route)))
            return Feedback("correct", message, echo=feedback.echo, carried=bool(errors))
        wrong = self._errors(self.rules[name])
        absurd = [it for it in wrong if not self._values(it)]
        remark = (ABSURD if absurd else NEITHER).format(_listed(absurd or wrong)) if wrong else ""
        joint = "\n\n" if "\n" in feedback.message else " "
        return replace(feedback, message=f"{feedback.message}{joint}{remark}".strip())

    def check_rule(self, name: str) -> None:
        """Raise an error unless the right answers lead, by each route, to this part's."""
        try:
            fault = self._fault_in(name)
        except (SyntaxError, NameError, *_NO_RESULT) as error:
            fault = f"stopped with {type(error).__name__}: {error}. Write numbers into its text"
        if fault:
            raise ValueError(f"The carry rule for part ({name}) {fault}.")

    def _fault_in(self, name: str) -> str:
        part, order = self.parts[name], list(self.parts)
        used = sources(self.rules[name], order)
        if not used or order.index(used[-1]) >= order.index(name):
            return "must use earlier parts, and only those"
        values = {it: found[0] for it in used if (found := self._model(it))}
        if len(values) < len(used):
            return "can use only a Number, a Formula or a Diagram"
        right = part.read(part.model_answer())
        for number, route in enumerate(_routes(self.rules[name]), start=1):
            if not all(part.follows(right, it) for it in _evaluate(route, values)):
                return (
                    f"does not lead from the right answers to its own, by route {number}: {route}"
                )
        return ""

    def _followed(self, name: str, reading: Any) -> Iterator[tuple[str, Any]]:
        """Yield each route that leads from the student's answers to this one, and its result."""
        for route in filter(self._given, _routes(self.rules[name]) if name in self.rules else []):
            results = self._results(route, {})
            trivial = self._trivial(route, results[:1])
            for result in results:
                with suppress(*_NO_RESULT):
                    if self.parts[name].follows(reading, result, trivial):
                        yield route, result

    def _trivial(self, route: str, honest: list[Any]) -> list[Any]:
        """Return what a wrong number gives for no work: itself, or the result of having it 0."""
        extremes = {it: ends for it in self._errors(route) if (ends := self.parts[it].extremes())}
        found = [value for it in extremes for value in self._values(it)]
        found += self._results(route, extremes) if extremes else []
        return [it for it in found if _as_typed(it) not in map(_as_typed, honest)]

    def _errors(self, rule: str) -> list[str]:
        return [it for it in self._given(rule) if not self._is_right(it)]

    def _is_right(self, name: str) -> bool:
        if name not in self._right:
            self._right[name] = self.parts[name].check(self.answers[name]).status == "correct"
        return self._right[name]

    def _given(self, rule: str) -> list[str]:
        """Return the answered parts that a rule works from, passing through any blank ones."""
        found = []
        for source in sources(rule, self.parts):
            blank = self._reading(source) is None
            found += self._given(self.rules.get(source, "")) if blank else [source]
        return [it for it in self.parts if it in found]

    def _reading(self, name: str) -> Any:
        answer = self.answers.get(name)
        with suppress(UnreadableError):
            return None if is_blank(answer) else self.parts[name].read(answer)
        return None

    def _model(self, name: str) -> list[Any]:
        part = self.parts[name]
        return part.carried(part.read(part.model_answer()))[:1]

    def _values(self, name: str) -> list[Any]:
        if name not in self._known:
            self._known[name] = self._worked_from(name)
        return self._known[name]

    def _worked_from(self, name: str) -> list[Any]:
        """Return what the student may have used. A blank part was worked out, and not typed."""
        if (reading := self._reading(name)) is not None:
            # An answer that follows on is never absurd, and may have been kept unrounded.
            exact = [result for _, result in islice(self._followed(name, reading), 1)]
            return self.parts[name].carried(reading) + exact
        if not self._given(rule := self.rules.get(name, "")):
            return self._model(name)
        return [result for route in _routes(rule) for result in self._results(route, {})]

    def _results(self, route: str, instead: Mapping[str, list[Any]]) -> list[Any]:
        used, results = sources(route, self.parts), []
        for values in product(*(instead.get(it) or self._values(it) for it in used)):
            with suppress(*_NO_RESULT):
                results += _evaluate(route, dict(zip(used, values, strict=True)))
        return list(dict.fromkeys(results))


@lru_cache(maxsize=256)
def _compiled(route: str) -> CodeType:
    return compile(route, "<rule>", "eval")


def _evaluate(route: str, values: Mapping[str, Any]) -> list[Any]:
    result = eval(_compiled(route), {**_KNOWN, **values})
    return list(result) if isinstance(result, tuple) else [result]


def _as_typed(value: Any) -> Any:
    return f"{value:.3g}" if isinstance(value, int | float) else value


def _listed(names: list[str]) -> str:
    s = "s" * (len(names) > 1)
    return f"answer{s} to part{s} {in_words(f'({name})' for name in names)}"
