"""Marking one question of a notebook, and deciding when a person should mark it instead."""

import re
from dataclasses import replace
from typing import NamedTuple

from mm1kit.classroom.collect.submission import Submission
from mm1kit.classroom.key import Question
from mm1kit.classroom.mark.results import Mark
from mm1kit.classroom.run.records import Answer, Run
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.kinds.problem import TRY_A_HINT, Problem

MOST_COMPARED = 20  # answers to one question in one attempt
# Errors that may come from the marking machine, and not from the student.
_MACHINE_ERROR = re.compile(r"(Memory|ModuleNotFound|Import|FileNotFound)Error")
_NO_RETURN = (
    "Your function returns nothing. `print` only shows a value: hand it back with `return`."
)


class _Judged(NamedTuple):
    answer: Answer
    feedback: Feedback

    @property
    def right(self) -> bool:
        return self.feedback.status == "correct"


def mark_question(
    question: Question, problem: Problem, submission: Submission, run: Run
) -> tuple[Mark, str]:
    """Return the mark, and any reason for a person to doubt it."""
    attempts = [_given(problem, question.label, attempt) for attempt in run.attempts]
    finals = [
        max(reversed(given), key=lambda it: it.feedback.readable) for given in attempts if given
    ]
    if not finals:
        return _unanswered(question.label, problem, submission, run)
    if problem.marked_by_hand:
        return _for_a_person(question.label, attempts, submission, run), ""
    best = max(finals, key=lambda it: (it.right, it.feedback.readable))
    message = best.feedback.message.replace(TRY_A_HINT, "").strip()
    mark = Mark(
        question.points if best.right else 0, best.answer.shown, message, best.feedback.slip
    )
    if best.right:
        differs = attempts[0] and not finals[0].right and finals[0].feedback.readable
        doubt = (
            "is right in the order run or once its cells are repaired, but not from top to bottom."
        )
        return mark, doubt if differs and not problem.runs_code else ""
    if held := _held_back(question.label, problem, best, submission, run):
        return held
    if problem.runs_code and best.feedback.status == "blank":
        mark = replace(mark, message=_NO_RETURN)
        return mark, "has a function that returns nothing. It may print its result."
    if problem.runs_code and "NameError" in message:
        return mark, "failed with NameError, which it may not have done for the student."
    if overruled := [it.answer.shown for given in attempts for it in given if it.right]:
        return mark, f"was also answered rightly ({overruled[0][:60]}), but the last answer counts."
    return mark, "" if best.feedback.readable else "has an answer that could not be read."


def _for_a_person(
    label: str, attempts: list[list[_Judged]], submission: Submission, run: Run
) -> Mark:
    """Show every wording of an answer that is marked by hand, even in a cell with a typo."""
    texts = [it.answer.shown.strip() for it in next(filter(None, attempts))]
    own = (it for it in run.failures if label in it.labels)
    failed = [it.cell for it in own if re.search("(Syntax|Indentation)Error", it.message)]
    texts += [cell.source for cell in submission.cells if cell.number in failed]
    return Mark(None, "\n\n".join(dict.fromkeys(texts)))


def _given(problem: Problem, label: str, attempt: list[Answer]) -> list[_Judged]:
    """Judge one attempt's answers to a question. A blank never displaces an answer."""
    answers = [it for it in attempt if it.label == label and it.form not in ("blank", "id")]
    judged = (_Judged(answer, _feedback(problem, answer)) for answer in answers[-MOST_COMPARED:])
    return [it for it in judged if it.feedback.status != "blank" or it.answer.form == "outcomes"]


def _feedback(problem: Problem, answer: Answer) -> Feedback:
    try:
        if problem.runs_code:
            if answer.form == "outcomes":
                return problem.judge(answer.value)
        elif answer.form == "value":
            return problem.check(answer.value)
    except Exception:  # the record came from the student's process, and may have any shape
        pass
    message = f"This is not the form of answer asked for.\n\n{problem.instruction()}"
    return Feedback("wrong", message, readable=False)


def _held_back(
    label: str, problem: Problem, best: _Judged, submission: Submission, run: Run
) -> tuple[Mark, str] | None:
    """Leave a wrong answer to a person if it may not be the one that the student gave."""
    own = [it for it in run.failures if label in it.labels]
    if any(it.stopped for it in own):
        return _cut_short(label, submission)
    if own:
        return _cell_failed(label, problem, submission)
    nearby = [it for it in run.failures if submission.question_over(it.cell) == label]
    causes = run.failures if "NameError" in best.feedback.message else nearby
    if error := _MACHINE_ERROR.search(
        " ".join([best.feedback.message, *(it.message for it in causes)])
    ):
        message = f"Your code stopped with {error[0]} when it was marked, so a person marks this."
        mark = Mark(None, submission.work_under(label) or best.answer.shown, message)
        return mark, f"failed with {error[0]}, which it may not have done for the student."
    if (message := problem.missing_quotes(best.answer.shown)) and _is_unquoted(label, submission):
        mark = Mark(None, submission.answer_cells(label), message)
        return mark, f"has a {problem.kind} without quotes."
    return None


def _unanswered(label: str, problem: Problem, submission: Submission, run: Run) -> tuple[Mark, str]:
    left_blank = any(answer.label == label for attempt in run.attempts for answer in attempt)
    own = [failure for failure in run.failures if label in failure.labels]
    if any(failure.stopped for failure in (own if left_blank else run.failures)):
        return _cut_short(label, submission)
    if own:
        return _cell_failed(label, problem, submission)
    if work := submission.work_under(label):
        message = "No answer was recorded, so this is what you wrote under the question."
        return Mark(None, work, message), "has no recorded answer, but has work under it."
    if left_blank:
        return Mark(0, "", "Not answered."), ""
    cause = "no cell hands one in"
    return Mark(0, "", f"No answer was recorded: {cause}."), f"has no answer: {cause}."


def _cell_failed(label: str, problem: Problem, submission: Submission) -> tuple[Mark, str]:
    message = "Its cell stopped with an error, so this could not be marked automatically."
    if (advice := problem.missing_quotes(None)) and _is_unquoted(label, submission):
        message += f" {advice}"
    mark = Mark(None, submission.work_under(label) or submission.answer_cells(label), message)
    return mark, "is left unmarked, because its cell stopped with an error."


def _is_unquoted(label: str, submission: Submission) -> bool:
    call = rf"""answer\(\s*["']{re.escape(label)}["']\s*,\s*(?![rf]?["']|\.\.\.)\S"""
    return bool(re.search(call, submission.answer_cells(label)))


def _cut_short(label: str, submission: Submission) -> tuple[Mark, str]:
    message = "A cell was stopped, so this could not be marked automatically."
    mark = Mark(None, submission.work_under(label) or submission.answer_cells(label), message)
    return mark, "is left unmarked, because a cell was stopped."
