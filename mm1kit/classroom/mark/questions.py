"""Marking one question of a notebook, and deciding when a person should mark it instead."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any, NamedTuple

from mm1kit.classroom.collect.submission import END, Submission
from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.mark.parts_of import WORK_ONLY
from mm1kit.classroom.mark.results import Mark
from mm1kit.classroom.run.records import Answer, Run
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.kinds.problem import TRY_A_HINT, Problem

MOST_COMPARED = 20  # answers to one question in one attempt
# Errors that may come from the marking machine, and not from the student.
_MACHINE_ERROR = re.compile(r"(Memory|ModuleNotFound|Import|FileNotFound)Error")
_NO_RETURN = "Your function returns nothing. `print` only shows a value: use `return`."
_OTHER_ORDER = "is right in the order run, or with its cells repaired, but not from top to bottom."
_MIXED_UP = "may be mixed up with another, as an answer stands under the wrong question."
_NOT_FOR_THE_STUDENT = "failed with {}, which may not have happened where it was written."


class _Judged(NamedTuple):
    answer: Answer
    problem: Problem
    feedback: Feedback

    @property
    def right(self) -> bool:
        return self.feedback.status == "correct"


def mark_question(
    key: Key, question: Question, submission: Submission, run: Run, earlier: Mapping[str, Mark]
) -> Mark:
    """Return the automatic mark, with any reason to doubt it. `earlier` has the parts above."""
    values = {part: mark.value for part, mark in earlier.items()}
    judged = [_given(key, question, attempt, run, values) for attempt in run.attempts]
    attempts = list(filter(None, judged))
    label, problem = question.label, key.problem(question, run.numbers or run.student)
    if not attempts:
        mark = _cell_failed(label, problem, submission, run) or _unanswered(label, submission, run)
        return replace(mark, problem=problem)
    finals = [max(reversed(given), key=lambda it: it.feedback.readable) for given in attempts]
    best = max(finals, key=lambda it: (it.right, it.feedback.readable))
    every = [it for given in attempts for it in given]
    if problem.marked_by_hand:
        mark = _for_a_person(label, attempts[0], submission, run)
    elif label in submission.mixed_up and not all(it.right for it in every):
        mark = _left(label, submission, _MIXED_UP)
    elif best.right:
        differs = judged[0] and not (problem.runs_code or finals[0].right)
        doubt = _OTHER_ORDER if differs and finals[0].feedback.readable else ""
        mark = _as_judged(best, question.points, doubt)
    else:
        mark = _held_back(label, best, submission, run) or _not_right(best, every)
    return replace(mark, problem=best.problem)


def hold_swapped(marks: dict[str, Mark]) -> dict[str, Mark]:
    """Leave two questions to a person if the answer to one is right only for the other."""
    typed = {k: it for k, it in marks.items() if it.on_a_line and not it.automatic}
    held = set()
    for (one, given), (other, asked) in permutations(typed.items(), 2):
        # Parts are many, so some fit by chance; and W for Wq is a slip even if W is asked next.
        same_problem = one.partition(".")[0] == other.partition(".")[0]
        if "." in one + other and (given.slip or not same_problem):
            continue
        if asked.problem and asked.problem.check(given.answer).status == "correct":
            held |= {one, other}
    left = {k: Mark(None, marks[k].answer, doubt=_MIXED_UP, problem=marks[k].problem) for k in held}
    return marks | left


def _as_judged(it: _Judged, points: float | None, doubt: str = "") -> Mark:
    message = it.feedback.message.replace(TRY_A_HINT, "").strip()
    value = it.answer.value if it.answer.form == "value" else None
    mark = Mark(points, it.answer.shown, message, it.feedback.slip, doubt=doubt)
    return replace(mark, value=value, carried=it.feedback.carried)


def _not_right(best: _Judged, every: list[_Judged]) -> Mark:
    """Give 0, unless any answer could not be read: it may be the right one."""
    if unread := [it for it in every if not it.feedback.readable]:
        mark = _as_judged(unread[-1], None, "has an answer that could not be read.")
        return replace(mark, answer="\n\n".join(dict.fromkeys(it.answer.shown for it in every)))
    if best.problem.runs_code and best.feedback.status == "blank":
        doubt = "has a function that returns nothing. It may print its result."
        return replace(_as_judged(best, 0, doubt), message=_NO_RETURN)
    if best.problem.runs_code and "NameError" in best.feedback.message:
        return _as_judged(best, 0, _NOT_FOR_THE_STUDENT.format("NameError"))
    if right := [it.answer.shown[:60] for it in every if it.right]:
        doubt = f"was also answered rightly ({right[0]}), but the last answer counts."
        return _as_judged(best, 0, doubt)
    return _as_judged(best, 0)


def _for_a_person(label: str, given: list[_Judged], submission: Submission, run: Run) -> Mark:
    """Show every wording of an answer that is marked by hand, even in a cell with a typo."""
    texts = [it.answer.shown.strip() for it in given]
    own = (it for it in run.failures if label in it.labels)
    failed = [it.cell for it in own if re.search("(Syntax|Indentation)Error", it.message)]
    texts += [cell.source for cell in submission.cells if cell.number in failed]
    return Mark(None, "\n\n".join(dict.fromkeys([*texts, submission.work_for(label, code=False)])))


def _given(
    key: Key, question: Question, attempt: list[Answer], run: Run, earlier: Mapping[str, Any]
) -> list[_Judged]:
    """Judge one attempt's answers, each by the numbers that were showing.

    Neither a blank nor an answer to a friend's numbers displaces the student's own.
    """
    answers = [it for it in attempt if it.label == question.label and it.form != "blank"]
    student, ids = run.student, run.ids
    own = [it for it in answers if it.student == student or it.student not in ids]
    judged = []
    for answer in (own or answers)[-MOST_COMPARED:]:
        numbers = answer.form != "outcomes" and run.numbers  # code was run on the signed ID's
        whose = numbers or (student if own else answer.student)
        whole = key.problem(question.whole or question, whose)
        problem = whole.split()[question.part]
        check = partial(whole.check_part, question.part, earlier=earlier)
        judged.append(_Judged(answer, problem, _feedback(problem, answer, check)))
    return [it for it in judged if it.feedback.status != "blank" or it.answer.form == "outcomes"]


def _feedback(problem: Problem, answer: Answer, check: Callable[[Any], Feedback]) -> Feedback:
    try:
        if problem.runs_code:
            if answer.form == "outcomes":
                return problem.judge(answer.value)
        elif answer.form == "value":
            return check(answer.value)
    except Exception:  # the record came from the student's process, and may have any shape
        pass
    message = f"This is not the form of answer asked for.\n\n{problem.instruction()}"
    return Feedback("wrong", message, readable=False)


def _left(label: str, submission: Submission, doubt: str, advice: str = "") -> Mark:
    """Leave a question to a person, with all that the student wrote for it."""
    message = f"This question {doubt} A person marks it. {advice}"
    return Mark(None, submission.work_for(label) or submission.work_for(END), message, doubt=doubt)


def _held_back(label: str, best: _Judged, submission: Submission, run: Run) -> Mark | None:
    """Leave a wrong answer to a person if it may not be the one that the student gave."""
    problem, message = best.problem, best.feedback.message
    nearby = [it for it in run.failures if submission.question_over(it.cell) == label]
    causes = [it.message for it in (run.failures if "NameError" in message else nearby)]
    if mark := _cell_failed(label, problem, submission, run):
        return mark
    if error := _MACHINE_ERROR.search(" ".join([message, *causes])):
        return _left(label, submission, _NOT_FOR_THE_STUDENT.format(error[0]))
    if (advice := problem.missing_quotes(best.answer.shown)) and submission.is_unquoted(label):
        return _left(label, submission, f"has a {problem.kind} without quotes.", advice)
    return None


def _cell_failed(label: str, problem: Problem, submission: Submission, run: Run) -> Mark | None:
    if not any(label in failure.labels for failure in run.failures):
        return None
    advice = problem.missing_quotes(None) if submission.is_unquoted(label) else ""
    return _left(label, submission, "has a cell that did not finish.", advice)


def _unanswered(label: str, submission: Submission, run: Run) -> Mark:
    left_blank = any(answer.label == label for attempt in run.attempts for answer in attempt)
    if not left_blank and any(failure.stopped for failure in run.failures):
        return _left(label, submission, "may have lost its answer when a cell was stopped.")
    if submission.work_for(label) or submission.work_for(END):
        return _left(label, submission, WORK_ONLY)
    return Mark(0, "", "Not answered.", doubt="" if left_blank else "has no cell that answers it.")
