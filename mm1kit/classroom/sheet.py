"""The workbook in which a person marks written answers and overrides marks.

It is a workbook, not CSV, because Excel turns the ID 007 into 7 and the answer 1/2 into a date
when it opens CSV. A row is found by its `ref`, so rows and columns may be sorted, moved or added.
"""

import io
import re
from collections import Counter
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Alignment, Font, PatternFill

from mm1kit.classroom.identity import digest
from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.results import Result
from mm1kit.classroom.stored import check_version, read_limited
from mm1kit.support.files import write_atomically

VERSION = 1
WIDTHS = {
    "student": 14,
    "name": 20,
    "question": 18,
    "answer": 70,
    "state": 12,
    "out of": 9,
    "automatic": 12,
    "mark": 9,
    "comment": 40,
    "ref": 12,
}
UNMARKABLE = "bad file"  # the state of the rows for a file that could not be marked
_HELP = (
    "Type in the mark and comment columns, save, and run mm1kit grade again. A mark overrides "
    "the automatic one. Sort or filter as you like, but leave the ref column as it is."
)
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_YELLOW = PatternFill("solid", fgColor="FFF8DC")


class Ref(NamedTuple):
    """Digests that tie a row to one answer, so that a mark never passes to a different one."""

    student: str
    question: str
    answer: str
    owner: str

    def __str__(self) -> str:
        return "r-" + "-".join(self)


@dataclass
class _Row:
    number: int
    mark: float | None = None
    comment: str = ""

    @property
    def filled(self) -> bool:
        return self.mark is not None or bool(self.comment)


class Sheet:
    """Reads the workbook at `path`, if there is one, and refuses anything in it that is unclear."""

    def __init__(self, path: Path, key: Key) -> None:
        self._path, self._key = path, key
        self._rows: dict[Ref, _Row] = {}
        self._changed = not path.exists()
        self._refuse_other_formats()
        self._book = _blank(key) if self._changed else self._load(data_only=False)
        self._page, self._top, self._columns = self._find_table()
        self._values = None  # what formulas came to, loaded if there are any
        self._check_about()
        for number in range(self._top + 1, self._page.max_row + 1):
            self._read_row(number)
        self._last = self._page.max_row

    def apply(self, results: list[Result]) -> int:
        """Put the sheet's marks in `results`, and new answers in the sheet.

        Return the number of filled rows that belong to no present answer.
        """
        wanted = [(_ref(it, q), it, q) for q in self._key.questions for it in results]
        wanted.sort(key=lambda item: _urgency(*item[1:]))
        self._follow_renamed([ref for ref, _, _ in wanted])
        for ref, result, question in wanted:
            if ref in self._rows:
                self._take_mark(self._rows[ref], result, question)
        self._add_rows(wanted)
        present = {ref for ref, _, _ in wanted}
        old = {ref: row for ref, row in self._rows.items() if ref not in present}
        lost = [ref for ref, row in old.items() if row.filled]
        for ref, result, question in wanted:
            self._write_row(ref, result, question)
        for result in results:
            self._flag_changes(result, lost)
        for row in old.values():
            self._put(row.number, "state", "not counted")
        return len(lost)

    def mark_for(self, result: Result, label: str) -> float | None:
        """Return the mark typed for an answer, even one that does not count."""
        question = next(it for it in self._key.questions if it.label == label)
        row = self._rows.get(_ref(result, question))
        return row.mark if row else None

    def save(self) -> None:
        """Write the workbook, unless nothing in it has changed."""
        if not self._changed:
            return
        corner = self._page.cell(self._last, self._page.max_column).coordinate
        self._page.auto_filter.ref = f"A{self._top}:{corner}"
        file = io.BytesIO()
        self._book.save(file)
        try:
            write_atomically(self._path, file.getvalue())
        except PermissionError:
            raise ValueError(f"{self._path} cannot be written. Close it and run again.") from None

    def _add_rows(self, wanted: list[tuple[Ref, Result, Question]]) -> None:
        """Give each new answer a row, above any closing rows for files that cannot be marked."""
        new = {ref: result for ref, result, _ in wanted if ref not in self._rows}
        markable = [ref for ref, result in new.items() if not result.refusal]
        closing = {self._rows[ref].number for ref, it, _ in wanted if it.refusal and ref not in new}
        at = self._last + 1
        while at - 1 in closing:
            at -= 1
        if markable and at <= self._last:
            self._page.insert_rows(at, len(markable))
            for row in self._rows.values():
                row.number += len(markable) if row.number >= at else 0
        self._rows |= {ref: _Row(number) for number, ref in enumerate(markable, start=at)}
        self._last += len(markable)
        for ref in new:
            if ref not in self._rows:
                self._last += 1
                self._rows[ref] = _Row(self._last)

    def _take_mark(self, row: _Row, result: Result, question: Question) -> None:
        if row.mark is not None and row.mark > question.points:
            where = f"{result.who}, question {self._key.questions.index(question) + 1}"
            excess = f"{row.mark:g} is over {question.points:g} points"
            raise self._refusal(row.number, f"{excess} ({where}).")
        mark = result.marks[question.label]
        mark.by_hand, mark.comment = row.mark, row.comment

    def _flag_changes(self, result: Result, lost: list[Ref]) -> None:
        numbers = [
            str(number)
            for number, question in enumerate(self._key.questions, start=1)
            if result.marks[question.label].by_hand is None
            and any(map(partial(_supersedes, _ref(result, question)), lost))
        ]
        if len(numbers) > 1:
            listed = f"{', '.join(numbers[:-1])} and {numbers[-1]}"
            result.flags.append(f"Questions {listed} have changed since you marked them by hand.")
        elif numbers:
            result.flags.append(f"Question {numbers[0]} has changed since you marked it by hand.")

    def _refuse_other_formats(self) -> None:
        saved = self._path.stat().st_mtime if self._path.exists() else 0
        for suffix in (".csv", ".xls", ".xlsm", ".ods", ".numbers"):
            other = self._path.with_suffix(suffix)
            if other.exists() and other.stat().st_mtime > saved:
                raise ValueError(
                    f"{other} is newer than {self._path.name}, the only sheet that is read. "
                    "Save it under that name as an Excel workbook, or move it away."
                )

    def _load(self, data_only: bool) -> Any:
        data = read_limited(self._path, 50, "a marking sheet")
        try:
            return load_workbook(io.BytesIO(data), data_only=data_only)
        except Exception:
            raise ValueError(
                f"{self._path} cannot be read. Open it and save it as an Excel workbook (.xlsx)."
            ) from None

    def _find_table(self) -> tuple[Any, int, dict[str, int]]:
        for page in sorted(self._book.worksheets, key=lambda page: page.title != "Marks"):
            for number, row in enumerate(page.iter_rows(max_row=min(20, page.max_row)), start=1):
                columns = {_words(cell.value).casefold(): cell.column for cell in reversed(row)}
                if {"ref", "mark", "comment"} <= columns.keys():
                    return page, number, columns
        raise ValueError(
            f"{self._path} needs its columns headed mark, comment and ref. Restore them."
        )

    def _check_about(self) -> None:
        pages = [page for page in self._book.worksheets if page.title == "About"]
        rows = (row for page in pages for row in page.iter_rows(max_col=2, values_only=True))
        about = {_words(heading): value for heading, value in rows}
        check_version(about.get("version", VERSION), VERSION, self._path)
        if _words(about.get("edition", self._key.edition)) != self._key.edition:
            raise ValueError(f"{self._path} belongs to another assignment. Use a new --out folder.")

    def _read_row(self, number: int) -> None:
        row = _Row(number, self._mark(number), str(self._entry(number, "comment") or "").strip())
        parts = _words(self._page.cell(number, self._columns["ref"]).value).lower().split("-")
        if len(parts) != 5:
            if row.mark is not None and self._names_a_question(number):
                raise self._refusal(number, "it has a mark but no ref. Use the row made for it.")
            return
        twin = self._rows.setdefault(Ref(*parts[1:]), row)
        if row.filled and not twin.filled:
            self._rows[Ref(*parts[1:])] = row
        elif row.filled and (twin.mark, twin.comment) != (row.mark, row.comment):
            raise self._refusal(
                number, f"it repeats row {twin.number} with another mark or comment."
            )

    def _names_a_question(self, number: int) -> bool:
        """Unlike a row of totals."""
        column = self._columns.get("question")
        return column is None or self._page.cell(number, column).value is not None

    def _entry(self, number: int, column: str) -> Any:
        cell = self._page.cell(number, self._columns[column])
        if cell.data_type != "f":
            return cell.value
        if not self._names_a_question(number):
            return None
        self._values = self._values or self._load(data_only=True)[self._page.title]
        worked_out = self._values.cell(number, cell.column)
        if worked_out.value is None and worked_out.data_type == "n":
            raise self._refusal(number, f"the formula under {column} has no value. Type the value.")
        cell.value = worked_out.value  # saving would keep the formula but lose its value
        return cell.value

    def _mark(self, number: int) -> float | None:
        typed = self._entry(number, "mark")
        if not (text := _words(typed)) or not self._names_a_question(number) and text.isalpha():
            return None
        per_cent = "%" in self._page.cell(number, self._columns["mark"]).number_format
        if per_cent or not re.fullmatch(r"\+?(\d+[.,]?\d*|[.,]\d+)", text):
            shown = "a percentage" if per_cent else repr(text)
            raise self._refusal(number, f"the mark is {shown}. Type points, such as 0 or 1.5.")
        return float(text.replace(",", "."))

    def _follow_renamed(self, wanted: list[Ref]) -> None:
        """Let a row follow its answer to a file with another name, if no other could claim it."""
        present, claims = set(wanted), Counter(ref[:3] for ref in wanted)
        spare = {ref[:3]: ref for ref in self._rows if ref not in present}
        for ref in wanted:
            if ref not in self._rows and claims[ref[:3]] == 1 and ref[:3] in spare:
                self._rows[ref] = self._rows.pop(spare[ref[:3]])

    def _write_row(self, ref: Ref, result: Result, question: Question) -> None:
        mark, number = result.marks[question.label], self._rows[ref].number
        by_hand = "by hand" if mark.by_hand is not None else "automatic"
        waiting = UNMARKABLE if result.refusal else "TO MARK"
        cells = {
            "student": result.student,
            "name": result.name or result.upload.path,
            "question": f"{self._key.questions.index(question) + 1} {question.label}",
            "answer": f"({result.reason})" if result.refusal else mark.answer,
            "state": waiting if mark.points is None else by_hand,
            "out of": question.points,
            "automatic": mark.automatic,
            "ref": str(ref),
        }
        for column, value in cells.items():
            self._put(number, column, value)
        self._page.cell(number, self._columns["mark"]).fill = _YELLOW
        self._page.cell(number, self._columns["comment"]).alignment = _WRAPPED

    def _put(self, number: int, column: str, value: Any) -> None:
        if column not in self._columns:  # the instructor has deleted it
            return
        cell = self._page.cell(number, self._columns[column])
        value = (_UNWRITABLE.sub("", value) or None) if isinstance(value, str) else value
        if cell.value != value:
            self._changed = True
            _write(cell, value)
            cell.alignment = Alignment(vertical="top") if column == "ref" else _WRAPPED

    def _refusal(self, number: int, message: str) -> ValueError:
        return ValueError(f"{self._path}, row {number}: {message}")


def _ref(result: Result, question: Question) -> Ref:
    answer = result.marks[question.label].answer or result.digest
    parts = (result.student or result.digest, question.label, answer, result.owner)
    return Ref(*(digest(part)[:10] for part in parts))


def _urgency(result: Result, question: Question) -> tuple[bool, bool]:
    return bool(result.refusal), result.marks[question.label].automatic is not None


def _supersedes(new: Ref, old: Ref) -> bool:
    return new.question == old.question and (new.student == old.student or new.owner == old.owner)


def _words(value: Any) -> str:
    return "" if value is None else " ".join(str(value).split())


def _write(cell: Any, value: Any) -> None:
    """Keep text as text, even if it begins with = and somebody edits the cell."""
    cell.value = value
    if isinstance(value, str):
        cell.data_type, cell.quotePrefix = "s", True


def _blank(key: Key) -> Workbook:
    book = Workbook()
    page = book.active
    page.title, page.freeze_panes = "Marks", "A2"
    for column, (heading, width) in enumerate(WIDTHS.items(), start=1):
        cell = page.cell(1, column, heading)
        cell.font = Font(bold=True)
        page.column_dimensions[cell.column_letter].width = width
    about = book.create_sheet("About")
    about.column_dimensions["A"].width, about.column_dimensions["B"].width = 24, 100
    rows = {"how": _HELP, "assignment": key.name, "edition": key.edition, "version": VERSION}
    for question in key.questions:
        if question.marked_by_hand:
            rows[f"model answer: {question.label}"] = question.versions[0].solution
    for number, (heading, value) in enumerate(rows.items(), start=1):
        about.cell(number, 1, heading).alignment = about.cell(number, 2).alignment = _WRAPPED
        _write(about.cell(number, 2), value)
    return book
