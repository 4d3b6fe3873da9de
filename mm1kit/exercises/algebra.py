"""Reading a formula as people type it: `rho^2/(1-rho)`, `λ/(μ−λ)`, `\\frac{1}{2\\mu}`.

SymPy's own parsers run their input as Python, which homework must never get the chance to do.
This one only ever builds arithmetic on the symbols that a problem names.
"""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

import sympy

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.symbols import GREEK, latex_of

LONGEST = 200  # characters
LARGEST_POWER = 100
DEEPEST = 20  # brackets within brackets

_FUNCTIONS = ["exp", "ln", "log", "sqrt", "factorial", "frac"]
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e-?\d{1,2}(?!\d))?"
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n")
_SIGNS = str.maketrans("[]{}−–×·⋅∗÷⁄", "()()--****//", "$\\")


class Term(NamedTuple):
    """Part of a formula: its value in SymPy, and LaTeX that shows how it was read."""

    value: Any
    latex: str
    bracketed: bool = False

    @property
    def enclosed(self) -> str:
        return rf"\left({self.latex}\right)" if self.bracketed else self.latex


def parse(text: str, names: Iterable[str], *, tight: bool = False) -> Term:
    """Read `text`, in the symbols `names`. With `tight`, a/bc means a/(bc) and not (a/b)c."""
    if len(text) > LONGEST:
        raise UnreadableError(f"A formula can have at most {LONGEST} characters.")
    parser = _Parser(_tokens(text.split("=")[-1], list(names)), tight)
    term = parser.sum()
    if parser.tokens:
        raise _unexpected(parser.tokens[0])
    return term


def _plain(text: str) -> str:
    """Spell Greek letters, superscripts, subscripts and LaTeX in plain ASCII."""
    text = re.sub("[⁰¹²³⁴-⁹⁺⁻ⁿ]{2,}", lambda raised: f"^({raised[0].translate(_RAISED)})", text)
    text = re.sub("[⁰¹²³⁴-⁹ⁿ]", lambda raised: f"^{raised[0].translate(_RAISED)} ", text)
    text = re.sub("([¼-¾⅐-⅞])", r"(\1)", text)
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"\\(left|right|[,;!])|\b(np|numpy|math|sympy|sp)\.", " ", text)
    text = re.sub(r"\\(cdot|times)", "*", re.sub(r"\\[dt]frac", "frac", text))
    text = re.sub(r"_\{(\w+)\}|_", r"\1", text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    for letter, name in {**GREEK, "√": "sqrt"}.items():
        text = text.replace(letter, f" {name}")
    text = re.sub("lambda|lamda|lmbda|lam", "lambda", text)
    return text.translate(_SIGNS).replace("**", "^").strip()


def _tokens(text: str, names: list[str]) -> list[Term | str]:
    """Split a formula into symbols and numbers (as Terms), functions and signs (as text)."""
    words: dict[str, Term | str] = {"e": Term(sympy.E, "e"), **{name: name for name in _FUNCTIONS}}
    words |= {_plain(name): Term(sympy.Symbol(name), latex_of(name)) for name in names}
    rest = _plain(text)
    tokens: list[Term | str] = []
    while rest:
        if found := _word_at(rest, words):
            tokens.append(words[found[0]])
            rest = rest[found[1] :]
        elif number := re.match(_NUMBER, rest):
            tokens.append(Term(sympy.Rational(number[0]), number[0]))
            rest = rest[number.end() :]
        elif rest[0] in "+-*/^()!":
            tokens.append(rest[0])
            rest = rest[1:]
        else:
            allowed = ", ".join(f"`{name}`" for name in names)
            unknown = re.findall(r"\w+|.", rest)[0]
            raise UnreadableError(f"I do not know {quoted(unknown)}. Use only {allowed}.")
        rest = rest.lstrip()
    return tokens


def _word_at(text: str, words: Iterable[str]) -> tuple[str, int] | None:
    """Find the longest word that `text` starts with, and where it ends. Case breaks a tie."""
    found = []
    for word in words:
        pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", word)))
        if match := re.match(pattern, text, re.IGNORECASE):
            found.append((match.end(), bool(re.match(pattern, text)), word != "e", word))
    return (max(found)[-1], max(found)[0]) if found else None


class _Parser:
    """One method for each level of precedence, loosest first."""

    def __init__(self, tokens: list[Term | str], tight: bool) -> None:
        self.tokens, self.tight, self.depth = tokens, tight, 0

    def sum(self) -> Term:
        total = self.product()
        while sign := self.take("+", "-"):
            term = self.product()
            value = total.value + term.value if sign == "+" else total.value - term.value
            total = Term(value, f"{total.enclosed} {sign} {term.enclosed}")
        return total

    def product(self) -> Term:
        result = self.signed()
        while True:
            if self.take("/"):
                divisor = self.signed()
                while self.tight and self.factor_follows():
                    divisor = _times(divisor, self.signed())
                result = _over(result, divisor)
            elif self.take("*") or self.factor_follows():
                result = _times(result, self.signed())
            else:
                return result

    def signed(self) -> Term:
        if sign := self.take("+", "-"):
            term = self.signed()
            return term if sign == "+" else Term(-term.value, f"-{term.enclosed}")
        return self.power()

    def power(self) -> Term:
        base = self.atom()
        if self.take("!"):
            base = _apply("factorial", base)
        return _raised(base, self.signed()) if self.take("^") else base

    def atom(self) -> Term:
        if not self.tokens:
            raise UnreadableError("The formula ends too soon. Is something missing at the end?")
        token = self.tokens.pop(0)
        if isinstance(token, Term):
            return token
        if token == "frac":
            return _over(self.atom(), self.atom())._replace(bracketed=True)
        if token in _FUNCTIONS:
            return _apply(token, self.atom())
        if token != "(":
            raise _unexpected(token)
        self.depth += 1
        if self.depth > DEEPEST:
            raise UnreadableError("The brackets are nested too deeply. Simplify the formula.")
        inside = self.sum()
        if not self.take(")"):
            raise _unexpected(self.tokens[0] if self.tokens else "(")
        self.depth -= 1
        return inside._replace(bracketed=True)

    def take(self, *signs: str) -> str:
        """Remove and return the next token if it is one of `signs`."""
        return str(self.tokens.pop(0)) if self.tokens and self.tokens[0] in signs else ""

    def factor_follows(self) -> bool:
        """Is a multiplication implied, as in 2μ? Not before a number: rho2 may mean rho^2."""
        token = self.tokens[0] if self.tokens else ""
        return (
            not token.value.is_Rational if isinstance(token, Term) else token in ["(", *_FUNCTIONS]
        )


def _times(left: Term, right: Term) -> Term:
    if right.enclosed[0] == "-":
        right = right._replace(bracketed=True)
    gap = r" \cdot " if right.enclosed[0] in "0123456789." else r"\,"
    return Term(left.value * right.value, left.enclosed + gap + right.enclosed)


def _over(top: Term, bottom: Term) -> Term:
    return Term(top.value / bottom.value, rf"\frac{{{top.latex}}}{{{bottom.latex}}}")


def _raised(base: Term, exponent: Term) -> Term:
    value = _bounded(base.value) ** _bounded(exponent.value, LARGEST_POWER)
    return Term(_bounded(value), f"{{{base.enclosed}}}^{{{exponent.latex}}}")


def _apply(function: str, argument: Term) -> Term:
    if function == "exp":
        return _raised(Term(sympy.E, "e"), argument)
    if function == "sqrt":
        return Term(sympy.sqrt(_bounded(argument.value)), rf"\sqrt{{{argument.latex}}}")
    if function == "factorial":
        value = sympy.gamma(_bounded(argument.value, LARGEST_POWER) + 1)
        return Term(value, f"{argument.enclosed}!")
    return Term(sympy.log(_bounded(argument.value)), rf"\ln\left({argument.latex}\right)")


def _bounded(value: Any, limit: float = 1e30) -> Any:
    """Refuse the likes of 9^9^9 before SymPy sets about working it out exactly."""
    parts = value.atoms(sympy.Rational)
    huge = any(abs(part) > limit or part.q > 1e30 for part in parts)
    if huge or (
        value.is_number and abs(value.evalf()).is_comparable and abs(value.evalf()) > limit
    ):
        raise UnreadableError("A number or power in the formula is too large. Simplify it.")
    return value


def _unexpected(token: Term | str) -> UnreadableError:
    if token in ("(", ")"):
        return UnreadableError("The brackets do not pair up, or one pair is empty. Count them.")
    shown = token.latex if isinstance(token, Term) else token
    return UnreadableError(
        f"I lost my way at {quoted(shown)}. Use `*` to multiply, `/` to divide and `^` for a power."
    )
