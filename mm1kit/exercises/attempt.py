"""A student's work on one question, or on one part of a problem, with one set of numbers.

All of it is kept as steps, and what the card shows is worked out from those.
"""

import hashlib
import inspect
from collections.abc import Callable, Iterable
from string import ascii_lowercase as letters
from typing import Any

from mm1kit.exercises.feedback import Feedback, UnreadableError, as_read
from mm1kit.exercises.kinds.problem import Problem, is_blank
from mm1kit.exercises.kinds.written import gives_up
from mm1kit.exercises.live import LONGEST
from mm1kit.exercises.work import history
from mm1kit.exercises.work.steps import TYPED, Standing, Step, Steps, loses_much

ALL_TICKED = "**✓ Correct**, by your own marking: your answer makes every point."
JUDGED_AGAIN = "*Judged again, as an earlier answer has changed.*"
_FIRST = {"options": "Pick an option", "diagram": "Draw an arrow"}


def digest(texts: Iterable[str]) -> str:
    """Return a short name for the wording of a question."""
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:8]


def solution_of(problem: Problem) -> str:
    return f"**Solution.**\n\n{problem.worked_solution()}"


class Attempt:
    """`judge` gives the verdict on an answer. If it `leans` on other parts, that can change."""

    def __init__(
        self,
        name: str,
        problem: Problem,
        numbers: str,
        judge: Callable[[Any], Feedback],
        record: Callable[..., None],
        leans: bool = False,
    ) -> None:
        self.name, self.problem, self.numbers = name, problem, numbers
        self._judge, self._record, self._leans = judge, record, leans
        self.asked = digest([problem.story + problem.question, *problem.entry().options])
        self.echo = self.remark = ""  # about what is in the box; neither is kept
        self._just_opened = True

    # Acting

    def check(self, answer: Any) -> Feedback:
        """Judge an answer, and keep it if it counts as a try."""
        feedback = self._judge(answer)
        if feedback.self_marked and gives_up(str(answer)):
            return Feedback("blank", "Try a sentence or two, even if unsure. A hint may help.")
        if _is_a_try(feedback):
            self.echo = self.remark = ""
            said = {"text": self._as_text(answer), "verdict": _tone(feedback), "asked": self.asked}
            if not any(said.items() <= step.items() for step in self._repeatable()):
                self._step("answer", **said, message=feedback.card()[0])
        self._just_opened = False
        return feedback

    def check_text(self, text: str) -> None:
        """Judge what is in the card's box."""
        self._step("draft", text=text)
        self._just_opened = False
        feedback, self.echo = self.check(text), ""
        if is_blank(text):
            first = _FIRST.get(self.problem.entry().control, "Type an answer")
            self.remark = f"{first} first. If you are stuck, ask for a hint."
        elif not _is_a_try(feedback):
            self.remark = feedback.card()[0]

    def keep_draft(self, text: str) -> None:
        """Keep what is in the box, and say how it reads. A diagram's picture says that for it."""
        self._step("draft", text=text)
        self.echo = self.remark = ""
        control = self.problem.entry().control
        if control in ("line", "diagram") and not is_blank(text):
            try:
                reading = self.problem.read(text)
                self.echo = as_read(self.problem.echo(reading)) if control == "line" else ""
            except UnreadableError as error:
                self.echo = "I cannot read this yet." if control == "line" else error.message

    def tick(self, points: Iterable[int]) -> None:
        ticks, count = sorted(set(points)), len(self.problem.checklist())
        if not (count and self.standing().last("answer")):
            raise ValueError("There is nothing to tick until you have checked a written answer.")
        if not set(ticks) <= set(range(1, count + 1)):
            raise ValueError(f"The points are numbered from 1 to {count}, not {points}.")
        self._step("ticks", ticks=ticks, verdict="correct" if len(ticks) == count else "compare")

    def take_hint(self) -> None:
        if len(self.hints(self.standing())) < len(self.problem.hints):
            self._step("hint")

    def take_solution(self) -> None:
        if not self.standing().last("solution"):
            self._step("solution", asked=self.asked)

    # Showing

    def standing(self, whole: Standing | None = None) -> Standing:
        """Return the steps that were taken with these numbers."""
        steps = (whole or history.standing(self.name)).steps
        return Standing([step for step in steps if step.get("numbers", "") == self.numbers])

    def hints(self, standing: Standing) -> list[str]:
        hints, taken = self.problem.hints, len(standing.all("hint"))
        return [f"**Hint {n} of {len(hints)}.** {it}" for n, it in enumerate(hints[:taken], 1)]

    def typed(self, steps: Steps) -> str:
        """Return what stands in the box."""
        return self.standing(Standing(steps.get(self.name, []))).last(*TYPED).get("text", "")

    def view(self, whole: Standing) -> dict[str, Any]:
        """Return what the card shows, given every step under this name."""
        entry, standing = self.problem.entry(), self.standing(whole)
        text, judged = standing.last(*TYPED).get("text", ""), self._judged(standing)
        ticked = standing.last("answer", "ticks") if judged else {}
        complete = bool(ticked.get("ticks")) and ticked.get("verdict") == "correct"
        hints, seen = self.hints(standing), bool(standing.last("solution"))
        return {
            "kind": "exercise",
            "control": entry.control,
            "numbers": self.numbers,
            "text": text,
            "earlier": _earlier(whole, text) if entry.control in ("text", "diagram") else [],
            "tone": "" if self.remark else (ticked if complete else judged).get("verdict", ""),
            "ticks": ticked.get("ticks", []),
            "hints_left": len(self.problem.hints) - len(hints),
            "picture": self.problem.picture(text),
            "model_picture": self.problem.model_picture() if seen else "",
            "texts": {
                "question": self.problem.question,
                "instruction": entry.instruction,
                "options": list(entry.options),
                "echo": self.echo,
                "verdict": self.remark or judged.get("message", ""),
                "checklist": list(self.problem.checklist()) if judged.get("message") else [],
                "conclusion": ALL_TICKED if complete else "",
                "hints": hints,
                "solution": solution_of(self.problem) if seen else "",
            },
        }

    def _judged(self, standing: Standing) -> Step:
        """A verdict goes when its answer is edited, but a model answer stays to be worked from."""
        step = standing.last("answer") if self.problem.checklist() else standing.last(*TYPED)
        if step.get("asked") != self.asked:  # it is a draft, or an upgrade changed the question
            return {}
        if self._leans and _is_a_try(now := self._judge(step.get("text", ""))):
            opening = "" if _tone(now) == step.get("verdict") else f"{JUDGED_AGAIN}\n\n"
            return {"verdict": _tone(now), "message": opening + now.card()[0]}
        return step

    # Steps

    def _repeatable(self) -> list[Step]:
        """Run All gives a cell's old answer again, which must not displace a newer in the card."""
        if self._just_opened and not self.problem.runs_code:
            return self.standing().all("answer")
        return [self.standing().last(*TYPED)]

    def _as_text(self, answer: Any) -> str:
        if options := self.problem.entry().options:
            letter = self.problem.read(answer)
            return letter if letter in letters[: len(options)] else str(answer)
        if isinstance(answer, dict | list | tuple):
            answer = self.problem.answer_data(answer)
        try:
            return (inspect.getsource(answer) if callable(answer) else str(answer))[:LONGEST]
        except (OSError, TypeError, ValueError):  # no source, or too many digits to print
            return ""

    def _step(self, did: str, **details: Any) -> None:
        self._record(did, name=self.name, numbers=self.numbers, **details)


def _earlier(standing: Standing, text: str) -> list[str]:
    texts = [step.get("text", "") for step in standing.all(*TYPED)]
    return [old for old in dict.fromkeys(reversed(texts)) if loses_much(old, text)]


def _tone(feedback: Feedback) -> str:
    return "compare" if feedback.self_marked else feedback.status


def _is_a_try(feedback: Feedback) -> bool:
    return feedback.readable and feedback.status != "blank"
