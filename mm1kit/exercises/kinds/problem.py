"""What every kind of problem has: a question, hints, a solution and known slips."""

import json
import math
import random
from collections.abc import Container, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from inspect import cleandoc
from typing import Any, ClassVar, Literal, NamedTuple, Self

from mm1kit.exercises.calls import plain
from mm1kit.exercises.cards import Printable, lettered, quoted
from mm1kit.exercises.feedback import Feedback, UnreadableError

BLANK = (
    "Not answered yet. Put your answer in place of `...` and run the cell again, "
    "or swap `.check(...)` for `.hint()`."
)
TRY_A_HINT = "A hint may help."

KINDS: dict[str, type["Problem"]] = {}  # by their `kind`


@dataclass
class Slip(Printable):
    """A known mistake: a short name, the answer it leads to, and what to tell the student."""

    name: str
    answer: Any
    message: str

    def feedback(self, opening: str = "") -> Feedback:
        """Return what a student who made this slip is told."""
        return Feedback("wrong", f"{opening} {cleandoc(self.message)}".strip(), slip=self.name)


class AnswerCode(NamedTuple):
    """An answer as Python in a notebook: `expression`, after any `definition` that it needs."""

    expression: str
    definition: str = ""
    signature: str = ""  # of what `definition` defines
    advice: str = ""  # Markdown, for a handout to show above the cell


class Entry(NamedTuple):
    """How a card takes an answer. Texts are Markdown."""

    control: Literal["line", "options", "text", "cell", "diagram", "parts"]
    instruction: str = ""
    options: Sequence[str] = ()  # picking the first gives the answer "a", and so on


@dataclass(kw_only=True)
class Problem(Printable):
    """One question with its numbers fixed. Texts are Markdown, with LaTeX between `$` signs.

    A kind sets `kind`, and writes `instruction`, `read`, `judge` and `model_answer`. If it has
    fields of its own, it also writes `_to_stored`, `_from_stored` and `_blanked`. The rest have
    defaults, which suit an answer that is one typed value.
    """

    kind: ClassVar[str]  # its name in keys and handouts
    marked_by_hand: ClassVar[bool] = False  # in homework, against `solution`
    runs_code: ClassVar[bool] = False  # `read` runs the answer, and returns what JSON can hold
    names_slips: ClassVar[bool] = True  # a slip's name is worth showing to the student
    key_version: ClassVar[int] = 1  # the first version of a key that can hold this kind

    question: str
    hints: Sequence[str] = ()
    solution: str = ""
    slips: Sequence[Slip] = ()
    story: str = field(default="", compare=False, repr=False)  # `Parts` sets it, for each part

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if hasattr(cls, "kind"):  # a subclass that keeps its parent's name is stored as its parent
            KINDS.setdefault(cls.kind, cls)

    def __post_init__(self) -> None:
        self.question = cleandoc(self.question)
        self.solution = cleandoc(self.solution)
        self.hints = [cleandoc(hint) for hint in self.hints]
        self.slips = list(self.slips)

    # Reading and judging

    def check(self, answer: Any) -> Feedback:
        """Judge whatever a student typed. No answer makes this raise an error."""
        if is_blank(answer):
            return Feedback("blank", BLANK)
        try:
            reading = self.read(answer)
            feedback = self.judge(reading)
        except UnreadableError as error:
            return Feedback("wrong", error.message, readable=False)
        if self.entry().control == "line" and not feedback.echo:
            feedback.echo = self.echo(reading)
        return feedback

    def read(self, answer: Any) -> Any:
        """Make sense of an answer without judging it, or raise `UnreadableError`."""
        raise NotImplementedError

    def judge(self, reading: Any) -> Feedback:
        """Judge what `read` returned."""
        raise NotImplementedError

    def model_answer(self) -> Any:
        """Return an answer that passes `check`."""
        raise NotImplementedError

    def clash(self) -> str:
        """Say why these numbers make an unfair problem, or return "" if they are fine."""
        return ""

    def missing_quotes(self, value: str | None) -> str:
        """Explain a wrong answer that has no quotes, or return "" if they would not have helped.

        `value` is what Python made of the answer, or None if its cell stopped with an error.
        """
        return ""

    # Parts. A problem that has none is its own one part, named "".

    def split(self) -> Mapping[str, "Problem"]:
        """Return the parts, by name."""
        return {"": self}

    def shares(self) -> Mapping[str, float]:
        """Return the points for each part."""
        return {"": 1}

    def worth(self, total: float) -> Self:
        """Return a copy whose parts share `total` points, or the problem itself if it has none."""
        return self

    def needs(self, part: str, answered: Container[str] = ()) -> list[str]:
        """Return the parts that can be carried into this one, back as far as any `answered`."""
        return []

    def check_part(self, part: str, answer: Any, earlier: Mapping[str, Any]) -> Feedback:
        """Judge the answer to one part, given the `earlier` answers."""
        return self.check(answer)

    # Carrying an answer forward, from one part to a later one

    def carried(self, reading: Any) -> list[Any]:
        """Return the values that a later part may work from, or none if the answer is absurd."""
        return []

    def extremes(self) -> list[Any]:
        """Return the values that would make a later part trivial."""
        return []

    def follows(self, reading: Any, result: Any, trivial: Sequence[Any] = ()) -> bool:
        """Would the answer pass if `result` were right? The `trivial` results took no work."""
        return False

    # Showing

    @property
    def prompt(self) -> str:
        """The question, and the form that the answer should take."""
        return f"{self.question}\n\n{self.instruction()}"

    @property
    def typed_prompt(self) -> str:
        """The same for an answer that is typed as in a card, with no word of Python's quotes."""
        if self.runs_code:
            return self.prompt
        entry = self.entry()
        instruction = entry.instruction or "*Answer with one letter.*"
        return "\n\n".join([self.question, *lettered(entry.options), instruction])

    @property
    def paper_prompt(self) -> str:
        """The same for an answer that is written by hand."""
        return self.typed_prompt

    def instruction(self) -> str:
        """Say what form the answer should take, as Python in a cell."""
        raise NotImplementedError

    def entry(self) -> Entry:
        """Say how a card takes the answer."""
        return Entry("cell" if self.runs_code else "line", self.instruction())

    def checklist(self) -> Sequence[str]:
        """Return the points to tick, where students judge their own answers."""
        return ()

    def echo(self, reading: Any) -> str:
        """Say in Markdown how an answer was read, without saying whether it is right."""
        return quoted(reading, 80)

    def picture(self, answer: Any) -> str:
        """Return SVG that shows an answer, even a blank one, or "" if words will do."""
        return ""

    def model_picture(self) -> str:
        """Return the same for the model answer."""
        return "" if self.runs_code else self.picture(self.model_answer())

    def worked_solution(self) -> str:
        """Return the solution in full."""
        return self.solution

    def typed_answer(self) -> str:
        """Return the model answer as a student would type it, or "" if it must be Python."""
        answer = None if self.runs_code else self.model_answer()
        return str(answer) if isinstance(answer, str | int | float) else ""

    def answer_code(self, solved: bool) -> AnswerCode:
        """Return Python for the model answer if `solved`, and otherwise for a blank to fill in."""
        if not solved:
            return AnswerCode("...")
        answer = self.model_answer()
        if isinstance(answer, float) and math.isinf(answer):
            return AnswerCode(f'float("{answer}")')
        if isinstance(answer, str):
            return AnswerCode(json.dumps(answer, ensure_ascii=False))
        return AnswerCode(repr(plain(answer)))

    def shuffled(self, rng: random.Random) -> Self:
        """Return a copy in a random order, or the problem itself if it has nothing to shuffle."""
        return self

    # Storing

    def without_answers(self) -> Self:
        """Return a copy that can show the question and `read` an answer, and knows no more."""
        return replace(self, hints=(), solution="", slips=(), **self._blanked())

    def for_kernel(self) -> Self:
        """Return what the kernel that runs a submission may know, in order to `read` an answer."""
        return self.without_answers()

    def answer_data(self, answer: Any) -> Any:
        """Reduce an answer that is not text to data that JSON can hold, and that reads the same."""
        self.read(answer)
        return plain(answer)

    def to_dict(self) -> dict[str, Any]:
        """Return the problem as data that JSON can hold. Keys in use rely on these names."""
        slips = [{"name": it.name, "answer": it.answer, "message": it.message} for it in self.slips]
        shared = {
            "kind": self.kind,
            "question": self.question,
            "hints": self.hints,
            "solution": self.solution,
            "slips": slips,
        }
        return deepcopy(shared | self._to_stored())

    def _to_stored(self) -> dict[str, Any]:
        """Return this kind's own fields, under their stored names."""
        return {}

    @classmethod
    def _from_stored(cls, stored: Mapping[str, Any]) -> dict[str, Any]:
        """Return this kind's own arguments, from what `_to_stored` returned."""
        return {}

    def _blanked(self) -> dict[str, Any]:
        """Return empty values for this kind's own fields that would give the answer away."""
        return {}


def problem_from_dict(stored: dict[str, Any]) -> Problem:
    """Rebuild a problem from what its `to_dict` returned."""
    kind = KINDS.get(stored["kind"])
    if kind is None:
        raise ValueError(f"This mm1kit has no {stored['kind']!r} questions. Upgrade mm1kit.")
    problem = kind(
        question=stored["question"],
        hints=stored.get("hints", ()),
        solution=stored.get("solution", ""),
        slips=[Slip(it["name"], it["answer"], it["message"]) for it in stored["slips"]],
        **kind._from_stored(stored),
    )
    if unknown := stored.keys() - problem.to_dict().keys():
        raise ValueError(f"A {problem.kind} question has no field {min(unknown)!r}.")
    return problem


def is_blank(answer: Any) -> bool:
    """Is this still the placeholder, or as good as?"""
    if isinstance(answer, str):
        return not answer.strip(" \t\r\n.…?")
    if isinstance(answer, list | tuple):
        return len(answer) == 0 or (len(answer) == 1 and answer[0] is ...)
    return answer is None or answer is ...
