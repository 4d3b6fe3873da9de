"""Reading a number as people write it: 0.825, "82,5%", "about 1 h 30 min", "0.2 x 0.8^5"."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.typed.algebra import Term
from mm1kit.exercises.typed.grammar import parse
from mm1kit.exercises.typed.instability import says_no_steady_state
from mm1kit.exercises.typed.spelling import LONGEST, tidy
from mm1kit.exercises.typed.units import (
    UNITLESS,
    Unit,
    asked_unit,
    factor,
    is_time_unit,
    typed_unit,
)
from mm1kit.exercises.typed.wording import HARMLESS, Wording
from mm1kit.support.tables import figures

ROUNDED_WORKING = 0.05  # how far the sides of an equals sign may differ
RESTATED = 0.005  # and how far the two halves of "24 min (0.4 h)" may
NUMBER_OR_NONE = (
    "I am not sure what that means. Give one number in digits, or say “no steady state”."
)

_NEXT_TIME = re.compile(r"([a-z]+)\.?,? ?(and |[+&] ?)?(?=\d)", re.IGNORECASE)
_RESTATEMENT = re.compile(r"(.+?)(?:(?: |(?<=[a-z%]))\([=≈]?(.+)\)|,? (?:or|i\.e\.,?) (.+))")
_IDIOMS = {
    r"^half\b": "1/2",
    r"^(\d+) in (\d+)\b": r"\1/\2",
    r"(/\d+)(th|rd)s?\b": r"\1",
    r"^([\d.]{2,})!$": r"\1",  # an exclamation, and no factorial
}
_IDIOMS_OF_TIME = {
    r"^hour(?= and a half$)": "1 hour",  # its "an" has gone with the opening words
    r"^(\d+)( [a-z]+)? and a half\b": r"\1.5\2",
    r"^(\d+)' ?(\d\d?)('')?$": r"\1 min \2 s",
    r"(?<=\d)'$": " min",
    r"(/ ?\d+\)?) an? ": r"\1 ",  # "1/2 an hour" is no rate
    r"^(\d+):(\d\d):(\d\d)( ?h[a-z]*)?$": r"\1 h \2 min \3 s",
    r"^(\d+):(\d\d) ?(h|hrs?|hours?|mins?|minutes?)$": r"\1 \3 \2",
}


class Quantity(NamedTuple):
    """One meaning of an answer."""

    value: float  # in the unit asked for; NaN if it has another dimension
    typed: float  # in its own unit
    unit: Unit
    shown: str  # with its own unit
    converted: bool = False


class Reading(list[float]):
    """What an answer could mean, in the unit asked for. Only the likes of 1,250 mean two things."""

    def __init__(self, meanings: Iterable[Quantity]) -> None:
        self.meanings = list({it.shown: it for it in meanings}.values())
        super().__init__(it.value for it in self.meanings)


def readings(answer: Any, unit: str, question: str = "") -> Reading:
    """Read `answer` to a `question` that asks for a number of `unit`."""
    if isinstance(answer, list | tuple):
        if len(answer) == 2 and all(type(part) is int and abs(part) < 1e99 for part in answer):
            answer = f"{answer[0]},{answer[1]}"  # a decimal comma, as Python reads it
        elif len(answer) == 1:
            return readings(answer[0], unit, question)
    if not isinstance(answer, str):
        return Reading([_bare(_from_object(answer))])
    wording = Wording(question)
    if says_no_steady_state(tidy(answer), wording.topic):
        return Reading([_bare(math.inf)])
    readers = [_NumberReader(unit, wording, thousands) for thousands in (False, True)]
    return Reading(_meanings(answer, readers))


def _meanings(answer: str, readers: list["_NumberReader"]) -> list[Quantity]:
    found, errors = [], []
    for reader in readers if "," in answer else readers[:1]:
        try:
            found.append(reader.answer(answer))
        except UnreadableError as error:
            errors.append(error)
    if not found and re.search(r"(?i)steady|stab|infin|equilib|bound|^\D*$", answer):
        raise UnreadableError(NUMBER_OR_NONE)
    if not found:
        raise errors[0]
    return found


def _from_object(answer: Any) -> float:
    # NumPy's dates and durations would pass as nanoseconds, and True as 1.
    with suppress(TypeError, ValueError, ArithmeticError):
        if getattr(getattr(answer, "dtype", None), "kind", "") not in ("m", "M"):
            item = answer.item() if getattr(answer, "size", None) == 1 else answer
            if not isinstance(item, bool) and not math.isnan(float(item)):
                return float(item)
    shown = "that"
    with suppress(ValueError):  # too many digits to print
        shown = quoted(answer)
    raise UnreadableError(f"I cannot read {shown} as one number. Write it like `2.5` or `5/2`.")


def _bare(value: float) -> Quantity:
    return Quantity(value, value, Unit(), figures(value, 12))


class _NumberReader:
    """Reads text from the outside in: an answer, one side of an equation, a quantity."""

    def __init__(self, unit: str, wording: Wording, thousands: bool) -> None:
        self.name, self.asked = unit, asked_unit(unit)
        self.wording, self.thousands = wording, thousands

    def answer(self, text: str) -> Quantity:
        """Read the last side, and check that any numbers before it come to the same."""
        *earlier, last = self.wording.sides(text)
        endless = says_no_steady_state(last, self.wording.topic)
        result = _bare(math.inf) if endless else self.side(last)
        for side in earlier:
            try:
                working = self.side(side)
            except UnreadableError:  # a name or a formula
                if (unit := _unit_in_name(side)) and not result.unit.words:
                    result = self.side(f"{last} {unit}")
                continue
            if not self.leads_to(working, result):
                raise UnreadableError("The sides of your equals sign differ. Give just the result.")
        return result

    def leads_to(self, working: Quantity, result: Quantity) -> bool:
        """Does some working come to the result, give or take rounding?"""
        if math.isnan(result.value):
            return True  # its unit is the greater fault
        if working.unit.dimensions or (working.unit.words and not math.isnan(working.value)):
            return math.isclose(working.value, result.value, rel_tol=ROUNDED_WORKING)
        number = working.typed * working.unit.size
        if self.asked.sort == "a count" and result.value == math.ceil(number):
            return True  # rounded up
        # With no unit of its own it may be in any usual one, as in 0.8/2 = 24 min.
        scales = (1, 60, 1000, 3600) if self.asked.dimensions else (1, 100)
        meanings = [number * scale**power for scale in scales for power in (1, -1)]
        targets = (result.value, result.typed)
        return any(math.isclose(a, b, rel_tol=ROUNDED_WORKING) for a in meanings for b in targets)

    def side(self, text: str) -> Quantity:
        """Read a quantity, which may be given twice, as in "0.825 or 82.5%" or "0.4 (2/5)"."""
        if parts := _RESTATEMENT.fullmatch(text):
            with suppress(UnreadableError):
                one, other = (self.quantity(half.strip()) for half in parts.groups() if half)
                # "200 or 201" is a hedge, however close: the second must take another form.
                another_unit = not math.isclose(one.typed, other.typed, rel_tol=2 * RESTATED)
                one_fraction = len(re.findall(r"\d ?/ ?\d", text)) == 1
                same = math.isclose(one.value, other.value, rel_tol=RESTATED)
                if same and (another_unit or one_fraction):
                    return one
        return self.quantity(text)

    def quantity(self, text: str) -> Quantity:
        """Read a number and the unit after it, or a currency before it."""
        text = self.without_idioms(self.wording.without_opening(text))
        number = re.sub(r"(?i)^(€|£|eur|gbp|usd)", "", text)
        term, rest = parse(number, thousands=self.thousands)
        if _is_range(term):
            raise UnreadableError("That looks like a range. Give one number.")
        value, currency = _value_of(term), text.removesuffix(number)
        return self.compound_time(value, rest) or self.in_unit(value, f"{currency} {rest}".strip())

    def without_idioms(self, text: str) -> str:
        """Write set phrases as arithmetic."""
        idioms = _IDIOMS | (_IDIOMS_OF_TIME if self.asked.is_time else {})
        for pattern, meaning in idioms.items():
            text = re.sub(pattern, meaning, text, flags=re.IGNORECASE)
        if self.name in UNITLESS and re.search(r"% ?[+*/x]|^(1|100 ?%) ?- ?\d\d", text):
            text = re.sub(r"([\d.,]+) ?%", r"(\1/100)", text)  # arithmetic on percentages
        return text

    def compound_time(self, value: float, rest: str) -> Quantity | None:
        """Read on after the 1 of "1 h 30 min", "1h30" or "15 min + 400 s"."""
        joint = _NEXT_TIME.match(rest)
        if not (joint and is_time_unit(joint[1])):
            return None
        first, tail = self.in_unit(value, joint[1]), rest[joint.end() :]
        if re.fullmatch(r"\d\d", tail):
            tail += {60: " s", 3600: " min"}.get(round(first.unit.size), "")
        second = self.quantity(tail)
        part = second.typed * second.unit.size / first.unit.size
        in_order = second.unit.size < first.unit.size and 0 <= part < 1 and value.is_integer()
        if not (second.unit.is_time and ((in_order and value >= 0) or "+" in joint[0])):
            raise UnreadableError("I see more than one number there. Give just one.")
        shown = f"{first.shown}{' ' if in_order else ' + '}{second.shown}"
        return Quantity(_trimmed(first.value + second.value), value + part, first.unit, shown, True)

    def in_unit(self, value: float, unit_text: str) -> Quantity:
        """Convert `value` from the unit typed to the unit asked for."""
        if unit_text.casefold() == tidy(self.name[:LONGEST]).casefold():
            unit, scale = self.asked, 1.0
        else:
            unit, scale = self.unit_and_scale(unit_text)
        if not unit.words:
            return _bare(value * scale)
        words = " ".join(unit.words)
        words = words.removesuffix("s") if value == 1 and unit.is_time else words
        shown = f"{figures(value * unit.multiple, 6)} {words}".replace(" per cent", "%")
        return Quantity(_trimmed(value * scale), value, unit, shown, not math.isclose(scale, 1))

    def unit_and_scale(self, text: str) -> tuple[Unit, float]:
        try:
            unit = typed_unit(text, self.asked, HARMLESS, self.wording.topic)
            scale = factor(unit, self.asked)
        except UnreadableError as error:
            form = "with no unit" if self.name in UNITLESS else f"in {self.name}"
            form = form.replace("in per ", "as a rate per ")
            raise UnreadableError(f"{error.message} Give one number, {form}.") from None
        return unit, math.nan if scale is None else scale


def _value_of(term: Term) -> float:
    value = term.at({})
    if not abs(value) < 1e200:
        raise UnreadableError("That has no value, or is too large. Does it divide by zero?")
    return value


def _is_range(term: Term) -> bool:
    """Is this the likes of 20-30, which nobody means as a subtraction?"""
    plain = term.operation == "-" and all(part.operation == "number" for part in term.parts)
    return plain and term.at({}) < 0


def _unit_in_name(name: str) -> str:
    """Return the unit of time in a name such as "wait in hours" or "Wq (h)"."""
    found = re.search(r"(?:^(?=...)|\bin | \()([a-z]+)\)?$", name.casefold())
    return found[1] if found and is_time_unit(found[1]) else ""


def _trimmed(value: float) -> float:
    """Drop the error that a conversion leaves in the last digits."""
    return float(f"{value:.15g}")
