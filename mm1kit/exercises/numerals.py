"""Reading a number as people write it: 0.825, "82,5%", "about 1 h 30 min", "0.2 x 0.8^5"."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from mm1kit.exercises.algebra import Term
from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.grammar import parse
from mm1kit.exercises.instability import says_no_steady_state
from mm1kit.exercises.spelling import tidy
from mm1kit.exercises.units import UNITLESS, Unit, asked_unit, factor, measure_of, typed_unit
from mm1kit.exercises.wording import HARMLESS, Wording
from mm1kit.support.tables import figures

ROUNDED_WORKING = 0.05  # how far the sides of an equals sign may differ
RESTATED = 0.005  # and how far the two halves of "24 min (0.4 h)" may

_NEXT_TIME = re.compile(r"([a-z]+)\.?,? ?(and |\+ ?)?(?=[\d(])", re.IGNORECASE)
_RESTATEMENT = re.compile(r"(.+?)(?: ?\([=≈]?(.+)\)|,? (?:or|i\.e\.,?) (.+))")


class Quantity(NamedTuple):
    """One meaning of an answer."""

    value: float  # in the unit asked for; NaN if it has another dimension
    typed: float  # in its own unit
    unit: Unit
    shown: str  # with its own unit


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
    if says_no_steady_state(tidy(answer)):
        return Reading([_bare(math.inf)])
    readers = [_NumberReader(unit, Wording(question), thousands) for thousands in (False, True)]
    return Reading(_meanings(answer, readers))


def _meanings(answer: str, readers: list["_NumberReader"]) -> list[Quantity]:
    found, errors = [], []
    for reader in readers if "," in answer else readers[:1]:
        try:
            found.append(reader.answer(answer))
        except UnreadableError as error:
            errors.append(error)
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
        result = _bare(math.inf) if says_no_steady_state(last) else self.side(last)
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
        """Working with no unit may be in any usual one, as in 0.8/2 = 24 min."""
        meanings = [working.value]
        if not working.unit.words or math.isnan(result.value):
            scales = (1, 60, 1000, 3600) if self.asked.dimensions else (1, 100)
            meanings += [working.typed * scale**power for scale in scales for power in (1, -1)]
        targets = [result.typed if math.isnan(result.value) else result.value]
        if not result.unit.words:
            meanings.append(working.typed if math.isnan(working.value) else math.nan)
        return any(math.isclose(a, b, rel_tol=ROUNDED_WORKING) for a in meanings for b in targets)

    def side(self, text: str) -> Quantity:
        """Read a quantity, which may be given twice, as in "0.825 or 82.5%"."""
        try:
            return self.quantity(text)
        except UnreadableError:
            if parts := _RESTATEMENT.fullmatch(text):
                with suppress(UnreadableError):
                    one, other = (self.quantity(it.strip()) for it in parts.groups() if it)
                    margin = (
                        1e-9 if one.unit.size == other.unit.size and "/" not in text else RESTATED
                    )
                    if math.isclose(one.value, other.value, rel_tol=margin):
                        return one
            raise

    def quantity(self, text: str) -> Quantity:
        text = self.wording.without_opening(text)
        if self.asked.is_time:
            text = re.sub(r"(?i)^half(?= an? )", "1/2", text)
            text = re.sub(r"(/ ?\d+\)?) an? ", r"\1 ", text)  # "1/2 an hour" is no rate
        text = re.sub(r"^(\d+) in (\d+)\b", r"\1/\2", text)
        currency = re.match(r"(?i)(€|£|eur|gbp|usd)?", text)
        assert currency
        term, rest = parse(text[currency.end() :], thousands=self.thousands)
        value = _value_of(term)
        if (times := self.compound_time(value, rest)) is not None:
            return times
        if _is_range(term):
            raise UnreadableError("That looks like a range. Give one number.")
        return self.converted(value, f"{currency[0]} {rest}".strip())

    def compound_time(self, value: float, rest: str) -> Quantity | None:
        """Read on after the 1 of "1 h 30 min", "1h30" or "15 min + 400 s"."""
        joint = _NEXT_TIME.match(rest)
        measure = joint and measure_of(joint[1].casefold())
        if not (joint and measure and measure[0] == "time"):
            return None
        first, tail = self.converted(value, joint[1]), rest[joint.end() :]
        if re.fullmatch(r"\d\d", tail) and measure[1] in (60, 3600):
            tail += " s" if measure[1] == 60 else " min"
        second = self.quantity(tail)
        smaller = 0 <= second.typed * second.unit.size < first.unit.size > second.unit.size
        in_order = smaller and value.is_integer() and value >= 0
        if not (second.unit.is_time and (in_order or "+" in joint[0])):
            raise UnreadableError("I see more than one number there. Give just one.")
        typed = first.typed + second.typed * second.unit.size / first.unit.size
        shown = f"{first.shown} {'+ ' * (not in_order)}{second.shown}"
        return Quantity(_trimmed(first.value + second.value), typed, first.unit, shown)

    def converted(self, value: float, unit_text: str) -> Quantity:
        if unit_text.casefold() == tidy(self.name[:100]).casefold():
            unit, scale = (self.asked if unit_text else Unit()), 1.0
        else:
            unit, scale = self.unit_and_scale(unit_text)
        words = " ".join(unit.words)
        if value == 1 and unit.is_time:
            words = words.removesuffix("s")
        size = 1 if words else unit.size
        shown = f"{figures(value * size, 6)} {words}".replace(" per cent", "%").strip()
        return Quantity(value if scale == 1 else _trimmed(value * scale), value, unit, shown)

    def unit_and_scale(self, text: str) -> tuple[Unit, float]:
        try:
            unit = typed_unit(text, self.asked, HARMLESS, self.wording.topic)
            scale = factor(unit, self.asked)
        except UnreadableError as error:
            form = "with no unit" if self.name in UNITLESS else f"in {self.name}"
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
    return found[1] if found and (measure_of(found[1]) or [""])[0] == "time" else ""


def _trimmed(value: float) -> float:
    """Drop the error that a conversion leaves in the last digits."""
    return float(f"{value:.15g}")
