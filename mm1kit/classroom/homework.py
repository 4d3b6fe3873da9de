"""A handout as the student meets it. It knows the questions and none of the answers."""

import base64
import dis
import json
import zlib
from typing import Any

from mm1kit.classroom import stored
from mm1kit.classroom.identity import LONGEST_ID, plain_id, version_for
from mm1kit.classroom.key import Key
from mm1kit.exercises.cards import BLUE, GREY, ORANGE, quoted, show_card
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.kinds import Problem, problem_from_dict
from mm1kit.exercises.kinds.problem import is_blank
from mm1kit.exercises.watchdog import StoppedError, watched

VERSION = 1
LONGEST_ANSWER = 20_000  # characters

_SIGN_FIRST = "Type your student ID in the `homework.sign` cell near the top, and run that first."
_DO_NOTHING = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST"}


def pack(key: Key) -> str:
    """Return the key's questions, without answers, as the text that `Homework` takes."""
    questions = {
        question.label: [problem.without_answers().to_dict() for problem in question.versions]
        for question in key.questions
    }
    text = stored.dump("handout", VERSION, {"questions": questions})
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


class Homework:
    """Shows a student their own questions, and confirms the form of each answer."""

    def __init__(self, name: str, edition: str, questions: str) -> None:
        try:
            data = zlib.decompress(base64.b64decode(questions))
        except (ValueError, zlib.error):
            raise ValueError(
                "This cell has been changed. Undo that, or copy it from a fresh handout."
            ) from None
        self._questions = stored.load("handout", VERSION, data, name)["questions"]
        self._edition = edition
        self._student = ""
        self._recorded: dict[str, str] = {}

    def sign(self, student_id: Any = "") -> None:
        """Say who you are. Your numbers depend on it; case and spaces do not matter."""
        student = plain_id(student_id)
        if not 0 < len(student) <= LONGEST_ID:
            show_card("Type your student ID between the quotes, and run this cell again.", ORANGE)
            return
        message = f"Your ID is {quoted(student)}. Check it now: your numbers depend on it."
        if self._student not in ("", student):
            self._recorded.clear()
            message += " **It has changed, and so have your questions.** Run every cell again."
        self._student = student
        show_card(message, BLUE)

    def show(self, label: str) -> None:
        """Show a question with your numbers."""
        problem = self._problem(label)
        show_card(*((problem.prompt, BLUE) if self._student else (_SIGN_FIRST, ORANGE)))

    def answer(self, label: str, answer: Any = ..., *more: Any) -> None:
        """Record an answer. This checks its form, and cannot tell whether it is right."""
        problem = self._problem(label)
        answer = (answer, *more) if more else answer  # as in 0,825
        if is_blank(answer) or does_nothing(answer):
            show_card("Not answered yet. Put your answer in place of `...` and run the cell.", GREY)
        elif not self._student:
            show_card(f"**Not recorded.** {_SIGN_FIRST}", ORANGE)
        else:
            try:
                self._recorded[label] = watched(problem, answer, lambda: _as_read(problem, answer))
            except StoppedError as error:
                self._recorded.pop(label, None)  # marking will meet this function, not the last
                show_card(f"**Not recorded.** {error}", ORANGE)
            except UnreadableError as error:
                show_card(f"**Not recorded.** {error.message}", ORANGE)
            else:
                show_card(f"**Recorded:** {self._recorded[label]}", BLUE)

    def summary(self) -> None:
        """List what has been recorded, and what is missing."""
        if not self._student:
            show_card(_SIGN_FIRST, ORANGE)
            return
        lines = [
            f"{number}. {self._recorded.get(label, '**No answer recorded.**')}"
            for number, label in enumerate(self._questions, start=1)
        ]
        count = f"{len(self._recorded)} of {len(lines)} answers recorded for"
        colour = BLUE if len(self._recorded) == len(lines) else ORANGE
        show_card(f"**{count}** {quoted(self._student)}\n\n" + "\n".join(lines), colour)

    def _problem(self, label: str) -> Problem:
        if not isinstance(label, str) or label not in self._questions:
            known = ", ".join(map(json.dumps, self._questions))
            raise ValueError(f"Begin with the question's name, one of {known}; not {label!r}.")
        versions = self._questions[label]
        index = version_for(self._edition, label, self._student, len(versions))
        return problem_from_dict(versions[index])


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
