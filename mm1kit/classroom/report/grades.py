"""The list of marks, `grades.csv`."""

import codecs
import re

from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.results import Result
from mm1kit.support.delimited import Dialect, write_rows


def grades_csv(key: Key, results: list[Result]) -> bytes:
    """Return a row for each submission. A mark that is not known is left empty."""
    questions = [f"q{number} {it.label}" for number, it in enumerate(key.questions, start=1)]
    totals = ["student", "score", "status", "out_of", "unmarked"]
    header = [*totals, *questions, "name", "late", "notes", "file", "feedback"]
    data = write_rows([header, *map(_row, results)], Dialect())
    return data if data.isascii() else codecs.BOM_UTF8 + data  # or Excel garbles accents


def figure(points: float | None) -> str:
    """Write points with no needless digits."""
    return "" if points is None else f"{points:.6f}".rstrip("0").rstrip(".")


def as_text(cell: str) -> str:
    """Stop a spreadsheet from taking a name for a formula."""
    harmless = re.fullmatch(r"\s*[-+]?[\d.,]*%?\s*", cell)
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@")) and not harmless else cell


def _row(result: Result) -> list[str]:
    sender = result.upload.sender
    cells = [
        result.student,
        figure(result.score),
        result.status,
        figure(result.key.total),
        figure(result.unmarked),
        *(figure(mark.points) for mark in result.marks.values()),
        result.name,
        "late" if sender and sender.late else "",
        " ".join([*result.concerns, *result.notes]),
        result.upload.path,
        result.page,
    ]
    return [as_text(re.sub(r"[\x00-\x1f]", " ", cell)) for cell in cells]
