"""The list of marks, `grades.csv`."""

from dataclasses import replace

from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.scoring import figure
from mm1kit.support.delimited import spreadsheet


def grades_csv(key: Key, results: list[Result]) -> bytes:
    """Return a row for each submission and partner. A mark that is not known is left empty."""
    questions = [f"q{key.number(it.label)} {it.label}" for it in key.questions]
    totals = ["student", "score", "status", "out_of", "unmarked"]
    header = [*totals, *questions, "name", "late", "notes", "file", "feedback"]
    signed = {result.student for result in results}
    partners = {p: replace(it, student=p) for it in results for p in it.partners if p not in signed}
    return spreadsheet([header, *map(_row, [*results, *partners.values()])])


def _row(result: Result) -> list[str]:
    sender = result.upload.sender
    return [
        result.student,
        figure(result.score),
        result.status,
        figure(result.key.out_of),
        figure(result.unmarked),
        *(figure(mark.points) for mark in result.marks.values()),
        result.name,
        "late" if result.days_late or (sender and sender.late) else "",
        " ".join([*result.concerns, *result.notes]),
        result.upload.path,
        result.page,
    ]
