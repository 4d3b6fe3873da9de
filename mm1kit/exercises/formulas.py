"""Reading a formula as people write it: "Lq = ρ²/(1−ρ)", "it is 60/lambda minutes"."""

import re

from mm1kit.exercises.algebra import Term
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.grammar import parse, unexpected
from mm1kit.exercises.tokens import split
from mm1kit.exercises.units import asked_unit, factor, typed_unit
from mm1kit.exercises.wording import HARMLESS, Wording


def read_formula(text: str, names: tuple[str, ...], question: str, *, tight: bool = False) -> Term:
    """Read an answer to `question` in the symbols `names`. With `tight`, a/bc means a/(bc)."""
    wording = Wording(question)
    last = wording.sides(text)[-1]
    try:
        term, rest = parse(last, names, tight=tight)
        return _in_unit(term, rest, names, wording)
    except UnreadableError:
        if (shorter := wording.without_opening(last, names)) == last:
            raise
    term, rest = parse(shorter, names, tight=tight)
    return _in_unit(term, rest, names, wording)


def asked_time(question: str) -> str:
    """Return the unit that a question asks for with the likes of "in minutes", or ""."""
    found = re.findall(r"\bin \*{0,2}([a-z]+s)\b", Wording(question).asking)
    times = {word for word in found if asked_unit(word).is_time}
    return times.pop() if len(times) == 1 else ""


def _in_unit(term: Term, rest: str, names: tuple[str, ...], wording: Wording) -> Term:
    """Take account of the words after a formula, converting from any other unit of time."""
    if not rest:
        return term
    tokens = split(rest, names)
    if tokens[0].kind == "word" and (scale := _scale(rest, wording)):
        if scale == 1:
            return term
        sign, number = ("*", scale) if scale > 1 else ("/", 1 / scale)
        bracketed = Term(term.operation, term.parts, term.text, term.operation in "+-")
        return Term(sign, (bracketed, Term("number", text=f"{number:.12g}")))
    stray = next((token for token in tokens if token.kind == "word"), tokens[0])
    raise unexpected(stray.text, names)


def _scale(words: str, wording: Wording) -> float | None:
    """Return the factor that `words` stand for, or None if they may mean something else."""
    time = asked_time(wording.question)
    asked = asked_unit(time or "customers")
    if not time:  # the symbols carry the units, whichever they are
        words = re.sub(r"(?i)(per )?(units? (of )?time|time units?)", "", words)
    try:
        topic = wording.topic - {"lambda", "mu", "rho"}
        return factor(typed_unit(words, asked, HARMLESS - {"a", "i"}, topic), asked)
    except UnreadableError:
        return None
