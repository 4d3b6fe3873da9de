"""A problem answered with a Python function."""

import inspect
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from textwrap import dedent
from typing import Any, Self

from mm1kit.exercises.calls import CallResult, call, plain, run_cases
from mm1kit.exercises.cards import quoted
from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import AnswerCode, Entry, Problem, Slip

SMALLEST_SAMPLE = 40_000
SAMPLE_MARGIN = 0.13  # in standard deviations: six standard errors for an exponential sample

_IMPORTS = {"heapq": "import heapq", "math": "import math", "np": "import numpy as np"}
_NO_ROUNDING = "Have your function `return` its result, and **do not round it**."


@dataclass(kw_only=True)
class Function(Problem):
    """Make one with `Function.from_reference`. It keeps results and source, not live code."""

    kind = "function"
    runs_code = True
    name: str
    parameters: Sequence[str]
    source: str
    inputs: Sequence[Sequence[Any]]
    expected: Sequence[Any]
    tolerance: float = 1e-4
    sample: bool = False

    @classmethod
    def from_reference(
        cls,
        reference: Callable[..., Any],
        *,
        inputs: Sequence[Sequence[Any]],
        slips: Sequence[Slip] = (),
        sample: bool = False,
        **fields: Any,
    ) -> Self:
        """Make the problem "write `reference`". Each slip's answer is a faulty function.

        `inputs` holds a tuple of arguments for each test. `reference` is shown as the solution,
        so it may rely on `heapq`, `math` and `np` only. With `sample=True` it returns 40,000
        random values or more, and any sample from the same distribution passes.
        """
        cases = plain(inputs)

        def results(function: Callable[..., Any]) -> list[Any]:
            return [call(function, plain(case), sample).get("value") for case in cases]

        return cls(
            name=reference.__name__,
            parameters=list(inspect.signature(reference).parameters),
            source=_with_imports(dedent(inspect.getsource(reference))),
            inputs=cases,
            expected=results(reference),
            slips=[replace(slip, answer=results(slip.answer)) for slip in slips],
            sample=sample,
            **fields,
        )

    @property
    def signature(self) -> str:
        """How the function is called, as in `load(rate, mean)`."""
        return f"{self.name}({', '.join(self.parameters)})"

    def instruction(self) -> str:
        return f"*Write the function* `{self.signature}`*. It will be tried on several inputs.*"

    def entry(self) -> Entry:
        return Entry("cell", f"*Write* `{self.signature}` *in the cell below, and run it.*")

    def read(self, answer: Any) -> list[list[CallResult]]:
        if not callable(answer):
            raise UnreadableError(
                f"Hand in the function itself: `{self.name}`, with no quotes or brackets."
            )
        try:
            inspect.signature(answer).bind(*self.parameters)
        except TypeError:
            raise UnreadableError(f"The function must be callable as `{self.signature}`.") from None
        except ValueError:  # some built-in functions do not tell their signature
            pass
        return run_cases(answer, self.inputs, self.sample)

    def judge(self, reading: list[list[CallResult]]) -> Feedback:
        if len(reading) > 2:
            raise ValueError("A function is tried at most twice: with lists, then with arrays.")
        best = min(reading, key=lambda outcomes: len(self._failures(outcomes, self.expected)))
        failures = self._failures(best, self.expected)
        if not failures:
            return Feedback("correct", f"Your function passed all {len(self.inputs)} tests.")
        if all(outcome == {"value": None} for outcome in best):
            fix = "Write its body in place of any `...`, and end with `return`, not `print`."
            return Feedback("blank", f"Not answered yet: `{self.name}` returns nothing. {fix}")
        report = self._report(failures[0], best[failures[0]])
        for slip in self.slips:
            if any(not self._failures(outcomes, slip.answer) for outcomes in reading):
                return slip.feedback(report)
        return Feedback("wrong", report)

    def model_answer(self) -> Callable[..., Any]:
        namespace: dict[str, Any] = {}
        exec(self.source, namespace)
        return namespace[self.name]

    def worked_solution(self) -> str:
        return f"{self.solution}\n\n```python\n{self.source.strip()}\n```".strip()

    def clash(self) -> str:
        if not self.inputs:
            return "it has no inputs to test with"
        feedback = self.check(self.model_answer())
        if feedback.status != "correct" or None in self.expected:
            return f"the reference function fails when run by itself. {feedback.message}"
        if self.sample and min(result["size"] for result in self.expected) < SMALLEST_SAMPLE:
            return f"a sample needs at least {SMALLEST_SAMPLE} values to be judged fairly"
        for slip in self.slips:
            if self.judge([[{"value": value} for value in slip.answer]]).slip != slip.name:
                return f"the inputs do not tell the slip {slip.name!r} from the other answers"
        return ""

    def echo(self, reading: list[list[CallResult]]) -> str:
        return f"your function `{self.signature}`"

    def answer_code(self, solved: bool) -> AnswerCode:
        definition = self.source.strip() if solved else f"def {self.signature}:\n    ..."
        return AnswerCode(self.name, definition, self.signature, _NO_ROUNDING)

    def for_kernel(self) -> Self:
        return replace(self.without_answers(), inputs=self.inputs)

    def _failures(self, outcomes: list[CallResult], wanted: Sequence[Any]) -> list[int]:
        return [
            index
            for index, (outcome, value) in enumerate(zip(outcomes, wanted, strict=True))
            if "value" not in outcome or not self._agrees(outcome["value"], value)
        ]

    def _agrees(self, got: Any, wanted: Any) -> bool:
        if not (self.sample and _is_summary(got) and _is_summary(wanted)):
            return _close(got, wanted, self.tolerance, 1e-9)
        margin = SAMPLE_MARGIN * wanted["sd"] + 1e-9
        return (
            got["size"] == wanted["size"]
            and _close(got["mean"], wanted["mean"], 0, margin / 3)
            and _close(got["fifths"], wanted["fifths"], 0, margin)
        )

    def _report(self, index: int, outcome: CallResult) -> str:
        """Describe the first test that failed."""
        pairs = zip(self.parameters, self.inputs[index], strict=False)
        arguments = ", ".join(f"{name}={_brief(value, 12)}" for name, value in pairs)
        attempt = quoted(f"{self.name}({arguments})", 400)
        if "value" not in outcome:
            place = f", at the line {quoted(outcome['line'])}" if outcome.get("line") else ""
            return f"{attempt} stopped with {quoted(outcome.get('error'), 200)}{place}."
        got, wanted = self._describe(outcome["value"]), self._describe(self.expected[index])
        return f"{attempt} returned {got}, but should return {wanted}."

    def _describe(self, value: Any) -> str:
        if self.sample and _is_summary(value):
            size, mean, sd, fifths = (_brief(value[key], digits=3) for key in _SUMMARY)
            return (
                f"{quoted(size)} values with mean {quoted(mean)} and standard deviation "
                f"{quoted(sd)} (from lowest to highest, each fifth averages {quoted(fifths)})"
            )
        return quoted(_brief(value, 12), 200)

    def _to_stored(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "parameters": self.parameters,
            "source": self.source,
            "inputs": self.inputs,
            "expected": self.expected,
            "tolerance": self.tolerance,
            "sample": self.sample,
        }

    @classmethod
    def _from_stored(cls, stored: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "name": stored["name"],
            "parameters": stored["parameters"],
            "source": stored["source"],
            "inputs": stored["inputs"],
            "expected": stored["expected"],
            "tolerance": stored.get("tolerance", cls.tolerance),
            "sample": stored.get("sample", False),
        }

    def _blanked(self) -> dict[str, Any]:
        return {"source": "", "inputs": [], "expected": []}


_SUMMARY = ("size", "mean", "sd", "fifths")


def _is_summary(value: Any) -> bool:
    return isinstance(value, dict) and set(value) == set(_SUMMARY)


def _close(got: Any, wanted: Any, relative: float, absolute: float) -> bool:
    if isinstance(got, dict) and isinstance(wanted, dict) and set(got) == set(wanted):
        got, wanted = [got[key] for key in wanted], list(wanted.values())
    if isinstance(got, list) and isinstance(wanted, list) and len(got) == len(wanted):
        return all(_close(*pair, relative, absolute) for pair in zip(got, wanted, strict=True))
    if isinstance(got, int | float) and isinstance(wanted, int | float):
        if isinstance(wanted, int):  # a count is right or wrong
            relative = 0
        return got == wanted or (
            abs(got) < 1e300 and math.isclose(got, wanted, rel_tol=relative, abs_tol=absolute)
        )
    if isinstance(got, str) and isinstance(wanted, str):
        return got.strip().casefold() == wanted.strip().casefold()
    return bool(got == wanted)


def _brief(value: Any, items: int = 5, digits: int = 6) -> str:
    if isinstance(value, list):
        shown = [_brief(item, items, digits) for item in value[:items]]
        if len(value) > items:
            shown.append(f"… {len(value)} in all")
        return f"[{', '.join(shown)}]"
    return f"{value:.{digits}g}" if isinstance(value, float) else repr(value)


def _with_imports(source: str) -> str:
    needed = [line for name, line in _IMPORTS.items() if re.search(rf"\b{name}\.", source)]
    return "\n".join([*needed, "", "", source]) if needed else source
