"""The marking sheet's file: making, opening and saving the workbook, and its cells.

It is a workbook, not CSV, because Excel turns the ID 007 into 7 and the answer 1/2 into a date
when it opens CSV. A column is found by its heading, so columns may be moved or added.
"""

import io
import re
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Alignment, Font, PatternFill

from mm1kit.classroom.inputs import read_limited
from mm1kit.classroom.key import Key
from mm1kit.classroom.stored import check_version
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
_HELP = (
    "Type in the mark and comment columns, save, and run mm1kit grade again. A mark overrides "
    "the automatic one. Sort or filter as you like, but leave the ref column as it is."
)
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_YELLOW = PatternFill("solid", fgColor="FFF8DC")


class SheetFile:
    """The workbook at `path`, or a blank one. Rows go by their numbers in the spreadsheet."""

    def __init__(self, path: Path, key: Key) -> None:
        self._path, self._key = path, key
        self._changed = not path.exists()
        self._refuse_other_formats()
        self._book = _blank(key) if self._changed else self._load(data_only=False)
        self._page, self._top, self._columns = self._find_table()
        self._values = None  # what formulas came to, loaded if there are any
        self._check_about()
        self.rows = range(self._top + 1, self._page.max_row + 1)  # those under the headings

    def ref(self, number: int) -> str:
        """Return the text in a row's ref column."""
        return _words(self._page.cell(number, self._columns["ref"]).value)

    def comment(self, number: int) -> str:
        """Return the comment typed in a row."""
        return str(self._value(number, "comment") or "").strip()

    def mark(self, number: int) -> float | None:
        """Return the points typed in a row, or refuse what is not clearly points."""
        typed = self._value(number, "mark")
        if not (text := _words(typed)) or not self.names_a_question(number) and text.isalpha():
            return None
        per_cent = "%" in self._page.cell(number, self._columns["mark"]).number_format
        if per_cent or not re.fullmatch(r"\+?(\d+[.,]?\d*|[.,]\d+)", text):
            shown = "a percentage" if per_cent else repr(text)
            raise self.error_at(number, f"the mark is {shown}. Type points, such as 0 or 1.5.")
        return float(text.replace(",", "."))

    def names_a_question(self, number: int) -> bool:
        """Is this a row for an answer, and not one of totals?"""
        column = self._columns.get("question")
        return column is None or self._page.cell(number, column).value is not None

    def put(self, number: int, column: str, value: Any) -> None:
        """Write `value` under the heading `column`."""
        if column not in self._columns:  # the instructor has deleted it
            return
        cell = self._page.cell(number, self._columns[column])
        value = (_UNWRITABLE.sub("", value) or None) if isinstance(value, str) else value
        if cell.value != value:
            self._changed = True
            _write(cell, value)
            cell.alignment = Alignment(vertical="top") if column == "ref" else _WRAPPED

    def style_for_entry(self, number: int) -> None:
        """Show where to type in a row."""
        self._page.cell(number, self._columns["mark"]).fill = _YELLOW
        self._page.cell(number, self._columns["comment"]).alignment = _WRAPPED

    def insert_rows(self, at: int, count: int) -> None:
        """Add empty rows from the number `at`, and move down any that are there."""
        if count and at in self.rows:
            self._page.insert_rows(at, count)
        self.rows = range(self.rows.start, self.rows.stop + count)

    def save(self) -> None:
        """Write the workbook, unless nothing in it has changed."""
        if not self._changed:
            return
        corner = self._page.cell(self.rows.stop - 1, self._page.max_column).coordinate
        self._page.auto_filter.ref = f"A{self._top}:{corner}"
        file = io.BytesIO()
        self._book.save(file)
        try:
            write_atomically(self._path, file.getvalue())
        except PermissionError:
            raise ValueError(f"{self._path} cannot be written. Close it and run again.") from None

    def error_at(self, number: int, message: str) -> ValueError:
        """Return an error that names the file and a row."""
        return ValueError(f"{self._path}, row {number}: {message}")

    def _value(self, number: int, column: str) -> Any:
        cell = self._page.cell(number, self._columns[column])
        if cell.data_type != "f":
            return cell.value
        if not self.names_a_question(number):
            return None
        self._values = self._values or self._load(data_only=True)[self._page.title]
        worked_out = self._values.cell(number, cell.column)
        if worked_out.value is None and worked_out.data_type == "n":
            raise self.error_at(number, f"the formula under {column} has no value. Type the value.")
        cell.value = worked_out.value  # saving would keep the formula but lose its value
        return cell.value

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
