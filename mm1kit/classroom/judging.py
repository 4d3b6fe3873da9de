"""From the answers that came out of a notebook to marks. This happens outside the kernel."""

import re
from typing import NamedTuple

from mm1kit.classroom.collect import Upload
from mm1kit.classroom.homework import LONGEST_ANSWER
from mm1kit.classroom.identity import LONGEST_ID
from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.results import Mark, Result
from mm1kit.classroom.running.notebook import Answer, Run, Trouble
from mm1kit.classroom.submission import Submission, UnmarkableError
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.kinds import Problem
from mm1kit.exercises.kinds.problem import TRY_A_HINT

MOST_COMPARED = 20  # answers to one question in one attempt
_LACK = re.compile(r"(Memory|ModuleNotFound|Import|FileNotFound)Error")  # on this machine, perhaps
_NO_RETURN = (
    "Your function returns nothing. `print` only shows a value: hand it back with `return`."
)


class _Judged(NamedTuple):
    answer: Answer
    feedback: Feedback

    @property
    def right(self) -> bool:
        return self.feedback.status == "correct"


def refused(key: Key, upload: Upload, digest: str, error: UnmarkableError) -> Result:
    """Return the result for a file that cannot be marked."""
    marks = {question.label: Mark(None) for question in key.questions}
    return Result(key, upload, digest, marks, refusal=error.status, reason=str(error))


def judge(key: Key, upload: Upload, digest: str, submission: Submission, run: Run) -> Result:
    """Mark every question of a notebook that has been run."""
    troubles = [_located(trouble, key, submission) for trouble in run.troubles]
    if not 0 < len(run.student) <= LONGEST_ID:
        raise UnmarkableError("no ID", " ".join([_no_id(upload, submission), *troubles[:1]]))
    result = Result(key, upload, digest, {}, run.student, troubles=troubles[:10])
    for number, question in enumerate(key.questions, start=1):
        mark, doubt = _mark(question, key.problem(question, run.student), submission, run)
        mark.answer = mark.answer.strip("\n").rstrip()[:LONGEST_ANSWER]
        result.marks[question.label] = mark
        result.flags += [f"Question {number} {doubt}"] if doubt else []
    lost = result.flags or any(mark.automatic == 0 for mark in result.marks.values())
    result.troubles_cost_nothing = not lost
    if len(run.ids) > 1:
        result.flags.append(f"It gives several IDs ({', '.join(run.ids[-5:])}); the last counts.")
    if not result.answered:
        result.flags.append("No question is answered. Is it an unsaved or early copy?")
    if lost:
        result.flags += result.troubles  # one of them may be the cause
        if not submission.stamped:
            result.flags.append("Its set-up cell is missing, so it may have had other numbers.")
    else:
        result.notes += [f"{trouble} This cost no marks." for trouble in result.troubles]
    return result


def _no_id(upload: Upload, submission: Submission) -> str:
    fault = "is not in quotes" if submission.unquoted_ids() else "is missing"
    return (
        f"The ID in homework.sign(...) {fault}, so its numbers are unknown. "
        f'To mark it, add --id "{upload.path}=ID" with the student\'s ID.'
    )


def _located(trouble: Trouble, key: Key, submission: Submission) -> str:
    """Say which question a cell is under, as a notebook does not show cells' numbers."""
    labels = [question.label for question in key.questions]
    if (label := submission.question_over(trouble.cell)) not in labels:
        return trouble.message
    cell = f"Cell {trouble.cell}"
    return trouble.message.replace(cell, f"{cell}, under question {labels.index(label) + 1},", 1)


def _mark(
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
        texts = [it.answer.shown.strip() for it in [*filter(None, attempts)][0]]
        # A later wording may be in a cell that has a typing slip.
        own = (it for it in run.troubles if question.label in it.labels)
        failed = [it.cell for it in own if re.search("(Syntax|Indentation)Error", it.message)]
        texts += [cell.source for cell in submission.cells if cell.number in failed]
        return Mark(None, "\n\n".join(dict.fromkeys(texts))), ""
    best = max(finals, key=lambda it: (it.right, it.feedback.readable))
    message = best.feedback.message.replace(TRY_A_HINT, "").strip()
    mark = Mark(
        question.points if best.right else 0, best.answer.shown, message, best.feedback.slip
    )
    if best.right:
        differs = attempts[0] and not finals[0].right and finals[0].feedback.readable
        doubt = (
            "is right in the order run or once its cells are mended, but not from top to bottom."
        )
        return mark, doubt if differs and not problem.runs_code else ""
    if mishap := _mishap(question.label, problem, best, submission, run):
        return mishap
    if problem.runs_code and best.feedback.status == "blank":
        mark.message = _NO_RETURN
        return mark, "has a function that returns nothing. It may print its result."
    if problem.runs_code and "NameError" in message:
        return mark, "failed with NameError, which it may not have done for the student."
    if overruled := [it.answer.shown for given in attempts for it in given if it.right]:
        return mark, f"was also answered rightly ({overruled[0][:60]}), but the last answer counts."
    return mark, "" if best.feedback.readable else "has an answer that could not be read."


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


def _mishap(
    label: str, problem: Problem, best: _Judged, submission: Submission, run: Run
) -> tuple[Mark, str] | None:
    """Leave a wrong answer to a person if it may not be the one that the student gave."""
    own = [it for it in run.troubles if label in it.labels]
    if any(it.stopped for it in own):
        return _cut_short(label, submission)
    if own:
        return _cell_failed(label, problem, submission)
    nearby = [it for it in run.troubles if submission.question_over(it.cell) == label]
    causes = run.troubles if "NameError" in best.feedback.message else nearby
    if lack := _LACK.search(" ".join([best.feedback.message, *(it.message for it in causes)])):
        message = f"Your code stopped with {lack[0]} when it was marked, so a person marks this."
        mark = Mark(None, submission.work_under(label) or best.answer.shown, message)
        return mark, f"failed with {lack[0]}, which it may not have done for the student."
    if (message := problem.missing_quotes(best.answer.shown)) and _is_unquoted(label, submission):
        mark = Mark(None, submission.answer_cells(label), message)
        return mark, f"has a {problem.kind} without quotes."
    return None


def _unanswered(label: str, problem: Problem, submission: Submission, run: Run) -> tuple[Mark, str]:
    left_blank = any(answer.label == label for attempt in run.attempts for answer in attempt)
    own = [trouble for trouble in run.troubles if label in trouble.labels]
    if any(trouble.stopped for trouble in (own if left_blank else run.troubles)):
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
