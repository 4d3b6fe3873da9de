"""The one grammar of numbers and formulas: `0.2 x 0.8^5`, `3 1/5`, `λ/(μ−λ)`, `\\frac{1}{2\\mu}`.

    sum     = product {("+" | "-") product}
    product = signed {["*" | "/"] signed}
    signed  = ("+" | "-") signed | power
    power   = atom ["!" | "squared"] ["^" signed]
    atom    = number | mixed fraction | symbol | "e" | function atom | "(" sum ")"

SymPy's own parsers run their input as Python, which homework must never get the chance to do.
This one only ever builds arithmetic on the symbols that a problem names.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.typed.algebra import Term
from mm1kit.exercises.typed.tokens import FUNCTIONS, Token, split

DEEPEST = 20  # brackets within brackets
LARGEST_POWER = 1000

_END = Token("sign", "", 0)
_PROPER = re.compile(r"(?:and )?(?:(\d+) / (\d+)|frac \( (\d+) \) \( (\d+) \))(?![\d.e]| [!^])")


def parse(
    text: str, names: Sequence[str] = (), *, tight: bool = False, thousands: bool = False
) -> tuple[Term, str]:
    """Read the arithmetic that tidied `text` starts with. Return it, and the text left over.

    With `tight`, a/bc means a/(bc) and not (a/b)c. With `thousands`, 1,250 is not 1.25.
    """
    parser = _Parser(split(text, names, thousands=thousands), names, tight)
    term = parser.sum()
    return term, text[parser.tokens[0].start :] if parser.tokens else ""


def unexpected(text: str, names: Sequence[str] = ()) -> UnreadableError:
    """Return the request to rephrase for a token that does not belong where it stands."""
    if not text:
        return UnreadableError("The answer ends too soon. Is something missing at the end?")
    if text in ("(", ")"):
        return UnreadableError("The brackets do not pair up, or one pair is empty. Count them.")
    if text.isalpha():
        allowed = ", ".join(f"`{name}`" for name in names)
        advice = f"Use only {allowed}." if names else "Give one number in digits, such as `2.5`."
        return UnreadableError(f"I do not know {quoted(text)} here. {advice}")
    return UnreadableError(
        f"I lost my way at {quoted(text)}. Give one answer, "
        "with `*` to multiply, `/` to divide and `^` for a power."
    )


class _Parser:
    """One method for each rule of the grammar, loosest first."""

    def __init__(self, tokens: list[Token], names: Sequence[str], tight: bool) -> None:
        self.tokens, self.names, self.tight, self.depth = tokens, names, tight, 0

    def sum(self) -> Term:
        total = self.product()
        while sign := self.take_operator("+", "-"):
            total = Term(sign, (total, self.product()))
        return total

    def product(self) -> Term:
        result = self.signed()
        while True:
            if self.take_operator("/"):
                divisor = self.signed()
                while self.tight and self.factor_follows():
                    divisor = Term("*", (divisor, self.signed()))
                result = Term("/", (result, divisor))
            elif self.take_operator("*") or self.factor_follows():
                result = Term("*", (result, self.signed()))
            else:
                return result

    def signed(self) -> Term:
        if sign := self.take("+", "-"):
            term = self.signed()
            return term if sign == "+" else Term("negative", (term,))
        return self.power()

    def power(self) -> Term:
        base = self.atom()
        if self.take("!"):
            base = _applied("factorial", base)
        elif self.take("squared"):
            base = _raised(base, Term("number", text="2"))
        return _raised(base, self.signed()) if self.take("^") else base

    def atom(self) -> Term:
        if self.take("("):
            return self.bracket(")")
        if self.take("e"):
            return Term("e")
        if self.take("frac"):
            return Term("/", (self.atom(), self.atom()), bracketed=True)
        if self.take("pow") and self.expect("("):
            return replace(_raised(self.bracket(","), self.bracket(")")), bracketed=True)
        if function := self.take(*FUNCTIONS):
            return _applied(function, self.atom())
        if self.peek().role not in ("number", "symbol"):
            raise unexpected(self.peek().text, self.names)
        token = self.tokens.pop(0)
        term = Term(token.role, text=token.text)
        return self.mixed_fraction(term) if token.text.isdigit() else term

    def bracket(self, closing: str) -> Term:
        self.depth += 1
        if self.depth > DEEPEST:
            raise UnreadableError("The brackets are nested too deeply. Simplify the answer.")
        inside = self.sum()
        self.expect(closing)
        self.depth -= 1
        return replace(inside, bracketed=True)

    def mixed_fraction(self, whole: Term) -> Term:
        """Add to a whole number any proper fraction that follows it, as in 3 1/5."""
        match = _PROPER.match(" ".join(token.text for token in self.tokens[:9]))
        if not match:
            return whole
        top, bottom = (Term("number", text=digits) for digits in match.groups() if digits)
        if top.at({}) >= bottom.at({}):
            return whole
        del self.tokens[: len(match[0].split())]
        return Term("+", (whole, Term("/", (top, bottom))), bracketed=True)

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[ahead] if ahead < len(self.tokens) else _END

    def take(self, *signs: str) -> str:
        """Remove and return the next token if it is one of `signs`."""
        found = self.peek().role == "sign" and self.peek().text in signs
        return self.tokens.pop(0).text if found else ""

    def expect(self, sign: str) -> bool:
        if not self.take(sign):
            raise unexpected(self.peek().text or "(", self.names)
        return True

    def take_operator(self, *signs: str) -> str:
        """Take a sign only if there is something for it to work on: not in 30/hour or 100x."""
        return self.take(*signs) if self.operand_at(1) else ""

    def operand_at(self, ahead: int) -> bool:
        while self.peek(ahead).text in ("(", "+", "-"):
            ahead += 1
        token = self.peek(ahead)
        return token.role in ("number", "symbol") or token.text in ("e", *FUNCTIONS)

    def factor_follows(self) -> bool:
        """Is a multiplication implied, as in 2μ? Not before a number: rho2 may mean rho^2."""
        token = self.peek()
        return token.role != "number" and token.text not in ("+", "-") and self.operand_at(0)


def _applied(function: str, argument: Term) -> Term:
    if function == "exp":
        return _raised(Term("e"), argument)
    if function == "factorial":
        return _bounded(Term("!", (argument,)))
    return Term("sqrt" if function == "sqrt" else "ln", (argument,))


def _raised(base: Term, exponent: Term) -> Term:
    return _bounded(Term("^", (base, exponent)))


def _bounded(term: Term) -> Term:
    """Refuse the likes of 9^9^9."""
    if abs(term.parts[-1].at({})) > LARGEST_POWER or (term.constant and math.isnan(term.at({}))):
        raise UnreadableError("A power in the answer is too large, or has no value. Simplify it.")
    return term
