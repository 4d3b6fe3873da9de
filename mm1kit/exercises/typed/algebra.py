"""A piece of arithmetic as a tree, which can be worked out and typeset."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from mm1kit.exercises.typed.symbols import latex_of

_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negative": operator.neg,
}
_ON_FLOATS: dict[str, Callable[..., float]] = _ARITHMETIC | {
    "unit": lambda value: math.nan,
    "e": lambda: math.e,
    "^": math.pow,
    "ln": math.log,
    "sqrt": math.sqrt,
    "!": lambda value: math.gamma(value + 1),
}


@dataclass(frozen=True)
class Term:
    """An `operation` on `parts`, or else a "number" or "symbol" that is written as `text`.

    The operation "unit" marks a formula given in a unit of the wrong dimension, which is `text`.
    """

    operation: str
    parts: tuple["Term", ...] = ()
    text: str = ""
    bracketed: bool = False

    def at(self, symbols: Mapping[str, float]) -> float:
        """Work the term out in floats, so that even 9^9^9 takes no time. NaN means no value."""
        if self.operation == "number":
            value = float(self.text)
        elif self.operation == "symbol":
            value = symbols.get(self.text, math.nan)
        else:
            parts = [part.at(symbols) for part in self.parts]
            if any(map(math.isnan, parts)):
                return math.nan
            try:
                value = _ON_FLOATS[self.operation](*parts)
            except (ArithmeticError, ValueError):
                return math.nan
        return value if math.isfinite(value) else math.nan

    @property
    def constant(self) -> bool:
        """Is the term free of symbols?"""
        return self.operation != "symbol" and all(part.constant for part in self.parts)

    @property
    def latex(self) -> str:
        """LaTeX that shows how the term was read."""
        bare = [part.latex for part in self.parts]
        enclosed = [
            rf"\left({latex}\right)" if part.bracketed else latex
            for part, latex in zip(self.parts, bare, strict=True)
        ]
        match self.operation:
            case "number":
                return self.text
            case "symbol":
                return latex_of(self.text)
            case "+" | "-":
                return f" {self.operation} ".join(enclosed)
            case "*":
                return _side_by_side(*enclosed)
            case "/":
                return rf"\frac{{{bare[0]}}}{{{bare[1]}}}"
            case "^":
                return f"{{{enclosed[0]}}}^{{{bare[1]}}}"
            case "negative":
                return f"-{enclosed[0]}"
            case "!":
                return f"{enclosed[0]}!"
            case "unit":
                return rf"{bare[0]}\ \text{{{self.text}}}"
            case "sqrt":
                return rf"\sqrt{{{bare[0]}}}"
            case "ln":
                return rf"\ln\left({bare[0]}\right)"
        return self.operation

    @property
    def value(self) -> Any:
        """The term in SymPy, for a subclass of `Formula` that judges in its own way."""
        import sympy

        if self.operation in ("number", "symbol"):
            return (sympy.Rational if self.operation == "number" else sympy.Symbol)(self.text)
        operations: dict[str, Callable[..., Any]] = _ARITHMETIC | {
            "unit": lambda value: sympy.nan,
            "e": lambda: sympy.E,
            "^": operator.pow,
            "ln": sympy.log,
            "sqrt": sympy.sqrt,
            "!": lambda value: sympy.gamma(value + 1),
        }
        return operations[self.operation](*[part.value for part in self.parts])


def _side_by_side(left: str, right: str) -> str:
    if right.startswith("-"):
        right = rf"\left({right}\right)"
    looks_like_a_number = right.lstrip("{").startswith((*"0123456789.", r"\frac"))
    return left + (r" \cdot " if looks_like_a_number else r"\,") + right
