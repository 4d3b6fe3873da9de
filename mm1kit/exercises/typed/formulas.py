"""Reading a formula as people write it: "Lq = ρ²/(1−ρ)", "it is 60/lambda minutes"."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.typed.algebra import Term
from mm1kit.exercises.typed.grammar import parse, unexpected
from mm1kit.exercises.typed.spelling import tidy
from mm1kit.exercises.typed.symbols import GREEK
from mm1kit.exercises.typed.tokens import split
from mm1kit.exercises.typed.units import asked_unit, factor, typed_unit
from mm1kit.exercises.typed.wording import HARMLESS, Wording

# What goes without saying: the queue is stable, and the symbols carry the units.
_UNDERSTOOD = re.compile(
    r"[, (]+(for|if|when|provided|assuming) (rho|lambda) ?< ?(1|mu)\)?\.?$"
    r"|[, (]+(where|with) rho ?= ?lambda ?/ ?mu\)?\.?$"
    r"| ((times )?per )?(units? (of )?time|time units?)\.?$"
)


@lru_cache(maxsize=1024)
def read_formula(text: str, names: tuple[str, ...], question: str, *, tight: bool = False) -> Term:
    """Read an answer to `question` in the symbols `names`. With `tight`, a/bc means a/(bc)."""
    wording = Wording(question)
    last = wording.sides(_UNDERSTOOD.sub("", tidy(text)), names)[-1]
    with suppress(UnreadableError):  # letters that spell a word may be symbols all the same
        return _in_unit(*parse(last, names, tight=tight), names, wording)
    shorter = wording.without_opening(last, names)
    return _in_unit(*parse(shorter, names, tight=tight), names, wording)


def asked_time(question: str) -> str:
    """Return the unit that a question asks for with the likes of "in minutes", or ""."""
    found = re.findall(r"\bin \*{0,2}([a-z]+s)\b", Wording(question).asking)
    times = {word for word in found if asked_unit(word).is_time}
    return times.pop() if len(times) == 1 else ""


def _in_unit(term: Term, rest: str, names: tuple[str, ...], wording: Wording) -> Term:
    """Take account of the words after a formula, converting from any other unit of time."""
    if not rest:
        return term
    tokens, time = split(rest, names), asked_time(wording.question)
    asked = asked_unit(time or "customers")
    with suppress(UnreadableError):
        unit = typed_unit(rest, asked, HARMLESS - {"a", "i"}, wording.topic - {*GREEK.values()})
        scale = factor(unit, asked)
        if scale and any(token.text.isalpha() for token in tokens):
            return _scaled(term, scale)
        if time and unit.dimensions:
            return Term("unit", (term,), " ".join(unit.words))
    stray = next((token for token in tokens if token.role == "word"), tokens[0])
    raise unexpected(stray.text, names)


def _scaled(term: Term, scale: float) -> Term:
    if scale == 1:
        return term
    sign, number = ("*", scale) if scale > 1 else ("/", 1 / scale)
    term = replace(term, bracketed=term.operation in ("+", "-"))
    return Term(sign, (term, Term("number", text=f"{number:.12g}")))
