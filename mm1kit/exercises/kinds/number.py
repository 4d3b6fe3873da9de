"""A problem answered with a number."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context
from itertools import combinations
from typing import Any

from mm1kit.exercises.calls import plain
from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import TRY_A_HINT, Entry, Problem, Slip
from mm1kit.exercises.typed.numerals import Quantity, Reading, readings
from mm1kit.exercises.typed.units import UNITLESS, asked_unit
from mm1kit.exercises.typed.wording import Wording
from mm1kit.support.tables import figures

SEVERAL_STEPS = 0.01  # a tolerance that also admits rounding on the way to the answer
NEAR = 0.03  # an answer this close was probably rounded too soon
ABSURD = 100  # an answer that is this many times too large or too small is not carried forward
CLOSE = "Close. Keep every digit until the last step, and then give three significant figures."

_FIGURES = ("two", "three", "four", "five", "six", "seven", "eight", "nine")
_USUAL_TIMES = ("millisecond", "second", "minute", "hour")


@dataclass(kw_only=True)
class Number(Problem):
    """`unit` is a plural such as "minutes", "fraction" for a share or chance, or "" for none.

    An answer passes within `tolerance`, which by default admits three significant figures.
    With `whole=True` it must be exact. `answer` may be `math.inf`, for "no steady state".
    """

    kind = "number"
    answer: float
    unit: str
    whole: bool = False
    tolerance: float = 0.005

    def __post_init__(self) -> None:
        super().__post_init__()
        self.answer = float(self.answer)
        self.slips = [replace(slip, answer=float(slip.answer)) for slip in self.slips]

    def instruction(self) -> str:
        if self.whole:
            return f"*Answer with a whole number{f' of {self.unit}' if self.unit else ''}.*"
        rounding = f"to {self._figures()}" if self._figures() else "without rounding"
        return f"*Answer {self._form()}, {rounding}.*"

    def entry(self) -> Entry:
        if self.whole:
            return Entry("line", self.instruction())
        form = self._form() + ", or a percentage" * (self.unit == "fraction")
        rounding = f"You may round to {self._figures()}" if self._figures() else "Do not round"
        return Entry("line", f"*Answer {form}. {rounding}.*")

    def read(self, answer: Any) -> list[float]:
        """Return what the answer could mean, in `unit`: NaN if it has the wrong dimension."""
        wording = f"{self.story} {self.question}"
        try:
            reading = readings(answer, self.unit, wording)
        except UnreadableError:  # a story has many names for what it counts
            if not (self.story and isinstance(answer, str)):
                raise
            reading = readings(Wording(wording).without_topic(answer), self.unit, wording)
        whole = [it for it in reading.meanings if it.value.is_integer()]
        return Reading(whole) if self.whole and whole else reading

    def judge(self, reading: list[float]) -> Feedback:
        typed = reading.meanings[0] if isinstance(reading, Reading) else None
        if typed and math.isnan(typed.value):
            return Feedback("wrong", self._other_dimension(typed))
        converted = typed is not None and typed.converted
        slips = [*self.slips, *([] if converted else self._unit_slips())]
        if right := [value for value in reading if self._passes_for(value, self.answer)]:
            self._refuse_ambiguity(reading, right[0], slips)
            if math.isinf(self.answer):
                return Feedback("correct", "There is no steady state.")
            return Feedback("correct", f"The answer is {self._with_unit(self.answer)}.")
        for slip in slips:
            if any(self._passes_for(value, slip.answer) for value in reading):
                return slip.feedback()
        value = reading[0]
        if typed and converted and self._passes_for(typed.typed, self.answer):
            read = self._with_unit(value)
            return Feedback(
                "wrong", f"With the unit that you gave, that is {read}. Check the unit."
            )
        if not self.whole and value == _rounded(self.answer, 2):
            return Feedback("wrong", self._close())
        for slip in slips:
            if value == _rounded(slip.answer, 2):
                return slip.feedback()
        return Feedback("wrong", self._advice(value))

    def model_answer(self) -> float:
        return int(self.answer) if self.whole else self.answer

    def clash(self) -> str:
        if math.isnan(self.answer) or (self.whole and not self.answer.is_integer()):
            return f"the answer is {self.answer}"
        margin = 0 if self.whole else 3 * self.tolerance + 0.01
        for one, other in combinations([Slip("the answer", self.answer, ""), *self.slips], 2):
            if math.isclose(one.answer, other.answer, rel_tol=margin, abs_tol=1e-12):
                return f"{one.name} and {other.name} both come to about {figures(one.answer)}"
        return ""

    def carried(self, reading: list[float]) -> list[float]:
        """A student who has typed three figures may have worked on with them all."""
        if self.whole:
            reading = [int(it) if it.is_integer() else it for it in reading]
        for known in [self.answer, *(slip.answer for slip in (*self.slips, *self._unit_slips()))]:
            if typed := [value for value in reading if self._passes_for(value, known)]:
                return [*typed, known] if known in (self.answer, 0) or self._possible(known) else []
        usable = (it for it in reading if self._possible(it) and not self._far_out(it))
        return [near for it in usable for near in ([it] if self.whole else _before_rounding(it))]

    def extremes(self) -> list[float]:
        return [0, 1] if self.unit == "fraction" else [0]

    def follows(self, reading: list[float], result: float, trivial: Sequence[Any] = ()) -> bool:
        if not (math.isclose(result, self.answer) or self._possible(result)):
            return False
        free = [] if self.whole else trivial
        worked = (it for it in reading if not any(math.isclose(it, f, rel_tol=1e-4) for f in free))
        return any(self._passes_for(value, float(result)) for value in worked)

    def _far_out(self, value: float) -> bool:
        nearly_certain = self.unit == "fraction" and 1 - value < (1 - self.answer) / ABSURD
        return nearly_certain or not 1 / ABSURD < value / self.answer < ABSURD

    def _possible(self, value: float) -> bool:
        """Is it finite, of the right sign, and short of certainty if it is a chance?"""
        most = 1 if self.unit == "fraction" else math.inf
        return value * self.answer > 0 and abs(value) < most

    def echo(self, reading: list[float]) -> str:
        if math.inf in reading:
            return "“no steady state”"
        if not isinstance(reading, Reading):
            return " or ".join(self._with_unit(value, 6) for value in reading)
        return " or ".join(map(self._as_read, reading.meanings))

    def answer_data(self, answer: Any) -> Any:
        reading = self.read(answer)  # a pair such as 1,250 has two readings
        single = len(reading) == 1 and not math.isnan(reading[0])
        return reading[0] if single else plain(answer)

    def _passes_for(self, value: float, target: float) -> bool:
        if self.whole and target.is_integer():
            return math.isclose(value, target, abs_tol=1e-9)
        close = math.isclose(value, target, rel_tol=self.tolerance, abs_tol=1e-12 * (target == 0))
        return close or value == _rounded(target, 3, ROUND_DOWN)

    def _form(self) -> str:
        forms = {"": "with a pure number (no unit)", "fraction": "with a number from 0 to 1"}
        opening = "with a rate" if self.unit.startswith("per ") else "in"
        return forms.get(self.unit, f"{opening} {self.unit}")

    def _figures(self) -> str:
        """Say how few figures always pass, or "" if rounding may fail.

        The tolerance itself is not shown, as an author may have worked it out from the answer.
        """
        for count, word in enumerate(_FIGURES, start=2):
            if float(f"5e-{count}") <= self.tolerance:  # the most that such rounding can change
                return f"{word} significant figures"
        return ""

    def _close(self) -> str:
        return CLOSE.replace("three significant figures", self._figures() or "them all")

    def _as_read(self, typed: Quantity) -> str:
        if math.isnan(typed.value):
            return typed.shown
        result = self._with_unit(typed.value, 6)
        return f"{typed.shown} = {result}" if typed.converted else result

    def _other_dimension(self, typed: Quantity) -> str:
        asked = asked_unit(self.unit).sort
        if typed.unit.sort == asked or "" in (typed.unit.sort, asked):
            return f"That unit measures something else. Answer {self._form()}."
        return (
            f"That is {typed.unit.sort}, and the question asks for {asked}. Answer {self._form()}."
        )

    def _refuse_ambiguity(self, reading: list[float], right: float, slips: list[Slip]) -> None:
        """Ask again about 1,200 if its other meaning is a known slip, or is much the likelier."""
        others = [value for value in reading if not self._passes_for(value, self.answer)]
        padded = right == min(reading) == round(right, 1)  # few write 1.2 with three decimals
        for other in others:
            if padded or any(self._passes_for(other, slip.answer) for slip in slips):
                raise UnreadableError(
                    f"That could be {' or '.join(figures(value, 6) for value in reading)}. "
                    "Write it without the comma."
                )

    def _unit_slips(self) -> list[Slip]:
        """Return the slips of giving the right answer in the wrong unit."""
        if self.unit in UNITLESS:
            message = "That looks like a percentage. Write it as a fraction, or add the `%`."
            return [Slip("per cent for a fraction", 100 * self.answer, message)]
        asked = asked_unit(self.unit)
        if asked.is_time:
            others = [f"{time}s" for time in _USUAL_TIMES]
        elif asked.dimensions == {"time": -1}:
            others = [f"per {time}" for time in _USUAL_TIMES[1:]]
        else:
            return []
        return [
            Slip(
                f"{other} for {self.unit}",
                self.answer * asked.size / asked_unit(other).size,
                f"That looks like {'' if asked.is_time else 'a rate '}{other}, "
                f"and the question asks for {self.unit}.",
            )
            for other in others
            if asked_unit(other).size != asked.size
        ]

    def _advice(self, value: float) -> str:
        if value < 0 <= self.answer:
            return "This quantity cannot be negative. Does the formula that you used apply here?"
        if self.whole and not value.is_integer() and math.isfinite(value):
            return "The answer is a whole number. Think about which way to round."
        if not self.whole and math.isclose(value, self.answer, rel_tol=NEAR):
            return self._close()
        if math.isinf(value):
            return f"This one has a finite answer. {TRY_A_HINT}"
        return f"It is not {self._with_unit(value)}. {TRY_A_HINT}"

    def _with_unit(self, value: float, digits: int = 4) -> str:
        number = figures(value, digits)
        if self.unit in UNITLESS:
            return number
        singular = number == "1" and self.unit[:-1] in _USUAL_TIMES
        return f"{number} {self.unit[:-1] if singular else self.unit}"

    def _to_stored(self) -> dict[str, Any]:
        return {
            "answer": self.answer,
            "unit": self.unit,
            "whole": self.whole,
            "tolerance": self.tolerance,
        }

    @classmethod
    def _from_stored(cls, stored: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "answer": stored["answer"],
            "unit": stored["unit"],
            "whole": stored.get("whole", False),
            "tolerance": stored.get("tolerance", cls.tolerance),
        }

    def _blanked(self) -> dict[str, Any]:
        return {"answer": 0}


def _before_rounding(value: float) -> list[float]:
    """Return a value, and if it has just three figures, some that it may be rounded from."""
    last_place = 10.0 ** (math.floor(math.log10(abs(value))) - 2)
    shifts = (0, -0.4, -0.2, 0.2, 0.4) if value == _rounded(value, 3) else (0,)
    return [value + shift * last_place for shift in shifts]


def _rounded(value: float, digits: int, rounding: str = ROUND_HALF_UP) -> float:
    return float(Context(prec=digits, rounding=rounding).create_decimal(f"{value:.12g}"))
