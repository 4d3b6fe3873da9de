"""A problem answered with a number."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context
from itertools import combinations
from typing import Any

from mm1kit.exercises.calls import plain
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.kinds.problem import TRY_A_HINT, Problem, Slip
from mm1kit.exercises.numerals import PER_CENT, SECONDS_IN, UNITLESS, readings
from mm1kit.support.tables import figures

SEVERAL_STEPS = 0.01  # a tolerance that also admits rounding on the way to the answer
NEAR = 0.03  # an answer this close was probably rounded too soon
CLOSE = "Close. Keep every digit until the last step, and then give three significant figures."


@dataclass(kw_only=True)
class Number(Problem):
    """`unit` is a plural such as "minutes", "fraction" for a share or chance, or "" for none.

    An answer passes within `tolerance`, which admits any rounding to three significant figures.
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
        forms = {"": "with a pure number (no unit)", "fraction": "with a number from 0 to 1"}
        return f"*Answer {forms.get(self.unit, f'in {self.unit}')}, to three significant figures.*"

    def read(self, answer: Any) -> list[float]:
        return readings(answer, self.unit)

    def check(self, answer: Any) -> Feedback:
        feedback = super().check(answer)
        guessed = feedback.slip in [slip.name for slip in self._unit_slips()]
        if guessed and self._names_another_unit(answer):
            read = self._with_unit(self.read(answer)[0])
            return Feedback(
                "wrong", f"With the unit that you gave, that is {read}. Check the unit."
            )
        return feedback

    def judge(self, reading: list[float]) -> Feedback:
        if any(self._passes_for(value, self.answer) for value in reading):
            if math.isinf(self.answer):
                return Feedback("correct", "There is no steady state.")
            return Feedback("correct", f"The answer is {self._with_unit(self.answer)}.")
        slips = [*self.slips, *self._unit_slips()]
        for slip in slips:
            if any(self._passes_for(value, slip.answer) for value in reading):
                return slip.feedback()
        value = reading[0]
        if not self.whole and value == _rounded(self.answer, 2):
            return Feedback("wrong", CLOSE)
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

    def echo(self, reading: list[float]) -> str:
        unit = "" if self.unit == "fraction" else self.unit
        return f"{' or '.join(f'{value:.6g}' for value in reading)} {unit}".strip()

    def answer_data(self, answer: Any) -> Any:
        reading = self.read(answer)  # a pair such as 1,250 has two readings
        return reading[0] if len(reading) == 1 else plain(answer)

    def _passes_for(self, value: float, target: float) -> bool:
        if self.whole and target.is_integer():
            return math.isclose(value, target, abs_tol=1e-9)
        close = math.isclose(value, target, rel_tol=self.tolerance, abs_tol=1e-12 * (target == 0))
        return close or value == _rounded(target, 3, ROUND_DOWN)

    def _names_another_unit(self, answer: Any) -> bool:
        """Was the answer typed with another unit? It has then been converted, not mistaken."""
        text = answer.casefold().strip(" .") if isinstance(answer, str) else ""
        unit = re.split(r"\d", text)[-1].strip()
        return unit in PER_CENT or SECONDS_IN.get(unit) not in (None, SECONDS_IN.get(self.unit))

    def _unit_slips(self) -> list[Slip]:
        """Return the slips of giving the right answer in the wrong unit."""
        if self.unit in UNITLESS:
            message = "That looks like a percentage. Write it as a fraction, or in quotes with `%`."
            return [Slip("per cent for a fraction", 100 * self.answer, message)]
        if self.unit not in SECONDS_IN:
            return []
        seconds = self.answer * SECONDS_IN[self.unit]
        return [
            Slip(
                f"{other} for {self.unit}",
                seconds / SECONDS_IN[other],
                f"That looks like {other}, and the question asks for {self.unit}.",
            )
            for other in ("milliseconds", "seconds", "minutes", "hours")
        ]

    def _advice(self, value: float) -> str:
        if value < 0 <= self.answer:
            return "This quantity cannot be negative. Does the formula that you used apply here?"
        if self.whole and not value.is_integer() and math.isfinite(value):
            return "The answer is a whole number. Think about which way to round."
        if not self.whole and math.isclose(value, self.answer, rel_tol=NEAR):
            return CLOSE
        if math.isinf(value):
            return f"This one has a finite answer. {TRY_A_HINT}"
        return f"It is not {self._with_unit(value)}. {TRY_A_HINT}"

    def _with_unit(self, value: float) -> str:
        return figures(value) if self.unit in UNITLESS else f"{figures(value)} {self.unit}"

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


def _rounded(value: float, digits: int, rounding: str = ROUND_HALF_UP) -> float:
    return float(Context(prec=digits, rounding=rounding).create_decimal(f"{value:.12g}"))
