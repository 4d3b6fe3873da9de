"""From what came out of a notebook to its result. This happens outside the kernel."""

from dataclasses import replace

from mm1kit.classroom.collect.submission import Submission, UnmarkableError
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.homework import LONGEST_ANSWER
from mm1kit.classroom.identity import LONGEST_ID
from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.parts_of import hold_borrowed, hold_dependent, siblings
from mm1kit.classroom.mark.questions import hold_swapped, mark_question
from mm1kit.classroom.mark.results import Mark, Result
from mm1kit.classroom.run.records import CellFailure, Executed, Refused, Run

MOST_ERRORS = 10  # reported for one notebook
MOST_IDS_TRIED = 10


def judge(key: Key, file: Executed | Refused) -> Result:
    """Return a file's automatic marks, or why it has none."""
    if isinstance(file, Refused):
        return _unmarked(key, file.upload, file.status, file.reason)
    try:
        result = _with_warnings(_by_best_numbers(key, file), file)
    except Exception as error:
        refusal = UnmarkableError.caused_by(error)
        result = _unmarked(key, file.upload, refusal.status, str(refusal))
    return replace(result, reused=file.reused)


def _unmarked(key: Key, upload: Upload, status: str, reason: str) -> Result:
    marks = {question.label: Mark(None) for question in key.questions}
    return Result(key, upload, marks, upload.given_id, refusal=status, reason=reason)


def _by_best_numbers(key: Key, file: Executed) -> Result:
    """The numbers showing may have been another ID's: one typed, a partner's or the sender's."""
    run, typed, listed = file.run, file.as_typed or file.run, file.upload.listed_ids
    best = first = _marked(key, file, run)
    others = sorted({*typed.ids, *typed.partners, *listed})[:MOST_IDS_TRIED]
    runs = {it: replace(run, numbers=it) for it in others if _would_be_right(key, first, it)}
    for student, other in (runs if typed is run else runs | {typed.student: typed}).items():
        if ((result := _marked(key, file, other)).score or 0) > (best.score or 0):
            flag = f"Its answers fit the numbers of {student} best, and are marked by those."
            whose = student if student in run.ids else run.student
            best = replace(result, student=whose, flags=(flag,))
    whose = next((it for it in run.ids if it in listed), best.student)
    return replace(best, student=whose, partners=typed.partners)


def _would_be_right(key: Key, result: Result, student: str) -> bool:
    """Is any wrong number or formula right for `student`'s numbers?"""
    marks = ((key.problem(it, student), result.marks[it.label]) for it in key.questions)
    wrong = ((problem, it) for problem, it in marks if it.automatic == 0 and it.on_a_line)
    return any(problem.check(mark.answer).status == "correct" for problem, mark in wrong)


def _marked(key: Key, file: Executed, run: Run) -> Result:
    submission, upload = file.submission, file.upload
    errors = tuple(_located(failure, key, submission) for failure in run.failures[:MOST_ERRORS])
    if not 0 < len(run.student) <= LONGEST_ID:
        raise UnmarkableError("no ID", " ".join([_no_id(upload, submission), *errors[:1]]))
    marks: dict[str, Mark] = {}
    for question in key.questions:
        earlier = siblings(question, marks)
        mark = hold_dependent(
            question, mark_question(key, question, submission, run, earlier), earlier
        )
        answer = mark.answer.strip("\n").rstrip()[:LONGEST_ANSWER]
        marks[question.label] = replace(mark, answer=answer)
    marks = hold_borrowed(key, hold_swapped(marks))
    return Result(key, upload, marks, run.student, run.partners, errors=errors)


def _with_warnings(result: Result, file: Executed) -> Result:
    """Add what concerns the whole notebook: a flag if it may have cost a mark, or else a note."""
    if len(ids := file.run.ids) > 1 and not file.upload.given_id:
        result = result.flagged(
            f"It gives several IDs ({', '.join(ids[:5])}), and is taken as {result.student}'s. "
            f'If it is not, add --id "{file.upload.path}=ID".'
        )
    if file.upload.outdated:
        result = result.flagged("The worksheet shows another time of handing in. Download again.")
    if not result.answered:
        result = result.flagged("No question is answered. Is it an unsaved or early copy?")
    remarks = [" ".join(result.errors), file.id_note]
    if result.has_zero and not file.submission.stamped:
        remarks.append("Its set-up cell is missing, so it may have had other numbers.")
    add = result.flagged if result.has_zero else result.noted
    return add(*filter(None, remarks))


def _no_id(upload: Upload, submission: Submission) -> str:
    fault = "is not in quotes" if submission.unquoted_ids() else "is missing"
    return (
        f"The ID in homework.sign(...) {fault}, so its numbers are unknown. "
        f'To mark it, add --id "{upload.path}=ID" with the student\'s ID.'
    )


def _located(failure: CellFailure, key: Key, submission: Submission) -> str:
    """Say which question a cell is under, as a notebook does not show cells' numbers."""
    labels = [question.label for question in key.questions]
    if (label := submission.question_over(failure.cell)) not in labels:
        return failure.message
    cell = f"Cell {failure.cell}"
    return failure.message.replace(cell, f"{cell}, under question {key.number(label)},", 1)
