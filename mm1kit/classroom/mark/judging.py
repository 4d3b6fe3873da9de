"""From what came out of a notebook to its result. This happens outside the kernel."""

from dataclasses import replace

from mm1kit.classroom.collect.submission import Submission, UnmarkableError
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.homework import LONGEST_ANSWER
from mm1kit.classroom.identity import LONGEST_ID
from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.questions import mark_question
from mm1kit.classroom.mark.results import Mark, Result
from mm1kit.classroom.run.records import CellFailure, Executed, Refused

MOST_ERRORS = 10  # reported for one notebook


def judge(key: Key, file: Executed | Refused) -> Result:
    """Return a file's automatic marks, or why it has none."""
    if isinstance(file, Refused):
        return _unmarked(key, file, file.status, file.reason)
    try:
        result = _with_warnings(_marked(key, file), file)
    except Exception as error:
        refusal = UnmarkableError.caused_by(error)
        result = _unmarked(key, file, refusal.status, str(refusal))
    return replace(result, reused=file.reused)


def _unmarked(key: Key, file: Executed | Refused, status: str, reason: str) -> Result:
    marks = {question.label: Mark(None) for question in key.questions}
    return Result(key, file.upload, file.digest, marks, refusal=status, reason=reason)


def _marked(key: Key, file: Executed) -> Result:
    submission, run = file.submission, file.run
    errors = tuple(_located(failure, key, submission) for failure in run.failures[:MOST_ERRORS])
    if not 0 < len(run.student) <= LONGEST_ID:
        raise UnmarkableError("no ID", " ".join([_no_id(file.upload, submission), *errors[:1]]))
    marks, flags = {}, []
    for number, question in enumerate(key.questions, start=1):
        mark, doubt = mark_question(question, key.problem(question, run.student), submission, run)
        answer = mark.answer.strip("\n").rstrip()[:LONGEST_ANSWER]
        marks[question.label] = replace(mark, answer=answer)
        if doubt:
            flags.append(f"Question {number} {doubt}")
    result = Result(key, file.upload, file.digest, marks, run.student, errors=errors)
    return replace(result.flagged(*flags), errors_cost_nothing=not (flags or result.has_zero))


def _with_warnings(result: Result, file: Executed) -> Result:
    """Add what concerns the whole notebook: a flag if it may have cost a mark, or else a note."""
    flags, notes = [], []
    if len(ids := file.run.ids) > 1:
        flags.append(f"It gives several IDs ({', '.join(ids[-5:])}); the last counts.")
    if not result.answered:
        flags.append("No question is answered. Is it an unsaved or early copy?")
    if result.errors_cost_nothing:
        notes += [f"{error} This cost no marks." for error in result.errors]
    else:
        flags += result.errors
        if not file.submission.stamped:
            flags.append("Its set-up cell is missing, so it may have had other numbers.")
    if file.id_note:  # a lost mark may mean that the student had other numbers
        (flags if result.has_zero else notes).append(file.id_note)
    return result.flagged(*flags).noted(*notes)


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
    return failure.message.replace(cell, f"{cell}, under question {labels.index(label) + 1},", 1)
