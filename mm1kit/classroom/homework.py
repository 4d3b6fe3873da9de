"""A handout as the student meets it. It knows the questions and none of the answers."""

import base64
import dis
import json
import sys
import zlib
from functools import cached_property
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.identity import LONGEST_ID, plain_id, version_for
from mm1kit.classroom.key import Key
from mm1kit.classroom.typed_cells import as_python
from mm1kit.exercises.cards import (
    BLUE,
    GREY,
    ORANGE,
    part_heading,
    quoted,
    running_shell,
    show_card,
    show_picture,
)
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.kinds import Problem, problem_from_dict
from mm1kit.exercises.kinds.problem import is_blank
from mm1kit.exercises.watchdog import StoppedError, watched

VERSION = 2
LONGEST_ANSWER = 20_000  # characters

_SIGN_FIRST = "Type your student ID in the `homework.sign` cell near the top, and run that first."
_DO_NOTHING = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST"}


def pack(key: Key) -> str:
    """Return the key's questions, without answers, as the text that `Homework` takes."""
    questions = {
        question.label: [
            it.worth(question.points).without_answers().to_dict() for it in question.versions
        ]
        for question in key.listed
    }
    text = stored.dump("handout", VERSION, {"questions": questions})
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def _by_label(name: str, problem: Problem) -> dict[str, Problem]:
    return {f"{name}.{part}" if part else name: it for part, it in problem.split().items()}


class Homework:
    """Shows a student their own questions, and confirms the form of each answer."""

    def __init__(self, name: str, edition: str, questions: str) -> None:
        try:
            data = zlib.decompress(base64.b64decode(questions))
        except (ValueError, zlib.error):
            raise ValueError(
                "This cell has been changed. Undo that, or copy it from a fresh handout."
            ) from None
        fields = stored.load("handout", VERSION, data, name)
        self._questions, self._has_typed_cells = fields["questions"], fields["version"] > 1
        self._edition = edition
        self._student = ""
        self._recorded: dict[str, str] = {}
        self._unreadable: dict[str, str] = {}  # why, by label
        _accept_typed_cells()

    def sign(self, student_id: Any = "", *partners: Any) -> None:
        """Say who you are. Your numbers depend on the first ID; case and spaces do not matter."""
        student = plain_id(student_id)
        if not 0 < len(student) <= LONGEST_ID:
            show_card("Type your student ID between the quotes, and run this cell again.", ORANGE)
            return
        message = f"Your ID is {quoted(student)}. Check it now: your numbers depend on it."
        if "," in student:
            message += " **If that is two IDs, give each its own quotes.**"
        if others := [quoted(it) for it in map(plain_id, partners) if it]:
            message += f" You are handing in with {' and '.join(others)}."
        if self._student not in ("", student):
            self._recorded, self._unreadable = {}, {}
            message += " **It has changed, and so have your questions.** Run every cell again."
        self._student = student
        show_card(message, BLUE)

    def show(self, label: str) -> None:
        """Show a question with your numbers."""
        problem = self._problem(label)
        prompt = problem.typed_prompt if self._has_typed_cells else problem.prompt
        name, _, part = label.partition(".")
        if part:
            shares = self._whole(name).shares()
            story = problem.story if part == next(iter(shares)) else ""
            prompt = f"{story}\n\n**{part_heading(part, shares[part])}**\n\n{prompt}".strip()
        show_card(*((prompt, BLUE) if self._student else (_SIGN_FIRST, ORANGE)))
        if self._student:
            show_picture(problem.picture(""))

    def answer(self, label: str, answer: Any = ..., *more: Any) -> None:
        """Record an answer. This checks its form, and cannot tell whether it is right."""
        problem = self._problem(label)
        answer = (answer, *more) if more else answer  # as in 0,825
        self._recorded.pop(label, None)  # marking will meet the cell as it now stands
        self._unreadable.pop(label, None)
        if is_blank(answer) or does_nothing(answer):
            show_card("Not answered yet. Put your answer in place of `...` and run the cell.", GREY)
        elif not self._student:
            show_card(f"**Not recorded.** {_SIGN_FIRST}", ORANGE)
        else:
            try:
                self._recorded[label] = watched(problem, answer, lambda: _as_read(problem, answer))
            except (StoppedError, UnreadableError) as error:
                self._unreadable[label] = why = _why_not(error, label, answer)
                show_card(f"**Not recorded.** {why}", ORANGE)
            else:
                show_card(f"**Recorded:** {self._recorded[label]}", BLUE)
                show_picture(problem.picture(answer))

    def summary(self) -> None:
        """List what has been recorded, and what is missing or unreadable."""
        if not self._student:
            show_card(_SIGN_FIRST, ORANGE)
            return
        said = {label: f"**Unreadable.** {why}" for label, why in self._unreadable.items()}
        said |= self._recorded
        lines = []
        for number, name in enumerate(self._questions, start=1):
            labels = _by_label(name, self._whole(name))
            answers = {it: said.get(it, "**No answer recorded.**") for it in labels}
            parts = "\n".join(f"    - ({k.partition('.')[2]}) {it}" for k, it in answers.items())
            lines.append(f"{number}. " + (answers.get(name) or f"In parts:\n{parts}"))
        total = len(self._labels)
        count = f"{len(self._recorded)} of {total} answers recorded for"
        colour = BLUE if len(self._recorded) == total else ORANGE
        show_card(f"**{count}** {quoted(self._student)}\n\n" + "\n".join(lines), colour)

    def _problem(self, label: str) -> Problem:
        if label not in self._labels:
            known = ", ".join(map(json.dumps, self._labels))
            raise ValueError(f"Begin with the question's name, one of {known}; not {label!r}.")
        name = label.partition(".")[0]
        return _by_label(name, self._whole(name))[label]

    @cached_property
    def _labels(self) -> list[str]:
        """They are the same whatever the numbers."""
        return [label for name in self._questions for label in _by_label(name, self._whole(name))]

    def _whole(self, name: str) -> Problem:
        versions = self._questions[name]
        index = version_for(self._edition, name, self._student, len(versions))
        return problem_from_dict(versions[index])


def _accept_typed_cells() -> None:
    """A cell magic would refuse an empty cell, or one with a line of working above it."""
    shell = running_shell()
    if shell and _python_lines not in shell.input_transformers_cleanup:
        shell.input_transformers_cleanup.insert(0, _python_lines)


def _python_lines(lines: list[str]) -> list[str]:
    return as_python("".join(lines)).splitlines(keepends=True)


def _why_not(error: Exception, label: str, answer: Any) -> str:
    why = error.message if isinstance(error, UnreadableError) else str(error)
    name = answer if isinstance(answer, str) and answer.isidentifier() else ""
    if name and hasattr(sys.modules["__main__"], name):
        why += f' To hand in your variable, make the cell `homework.answer("{label}", {name})`.'
    return why


def _as_read(problem: Problem, answer: Any) -> str:
    """Say in Markdown how an answer was understood, or raise `UnreadableError`."""
    if isinstance(answer, str) and len(answer) > LONGEST_ANSWER:
        raise UnreadableError(f"An answer can have at most {LONGEST_ANSWER} characters.")
    return problem.echo(problem.read(answer))


def does_nothing(answer: Any) -> bool:
    """Is this a function whose body is still `...`?"""
    code = getattr(answer, "__code__", None)
    return code is not None and all(
        step.opname in _DO_NOTHING and (step.opname == "RESUME" or step.argval in (None, ...))
        for step in dis.get_instructions(code)
    )
