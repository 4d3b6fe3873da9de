"""The tabs of the marking sheet: their columns, and reading and writing their rows.

A column is found by its heading and a row by its ref, so either may be moved or added.
"""

import re
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Font, PatternFill

from mm1kit.classroom.mark import refs
from mm1kit.classroom.mark.ledger import CONFLICT, Entries
from mm1kit.classroom.mark.scoring import figure

Rows = Mapping[str, Mapping[str, Any]]  # by ref, then by column

LAST = "last"  # not a column: a row in which this is true is kept below the others
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_WRAPPED = Alignment(vertical="top", wrap_text=True)
_YELLOW = PatternFill("solid", fgColor="FFF8DC")
_NUMBERS = {"mark": "points", "days late": "days", "extension": "days", "extra points": "points"}
_YES = {"yes", "y", "x", "ok", "true", "1", "✓", "accept", "accepted"}


class Design(NamedTuple):
    """People type in the columns `typed`. A row whose subject has gone gets the state `gone`."""

    widths: Mapping[str, int]
    typed: tuple[str, ...]
    gone: str = "not counted"
    key: str = "ref"


_WHO = {"student": 11, "name": 16}
_MARKS = _WHO | {"question": 14, "answer": 52, "state": 11, "out of": 8, "automatic": 11, "mark": 8}
_MARKS |= {"comment": 26, "ref": 5, "alike": 7, "model answer and rubric": 75}
_CHECKS = _WHO | {"concern": 80, "score": 8, "state": 12, "accept": 10, "file": 40, "ref": 5}
_TERMS = {"days late": 11, "extension": 12, "extra points": 14, "partners": 14, "comment": 50}
_STUDENTS = _WHO | {"score": 8, "state": 14, "late by": 9} | _TERMS | {"ref": 5}
DESIGNS = {
    "Marks": Design(_MARKS, ("mark", "comment")),
    "Checks": Design(_CHECKS, ("accept",), gone="settled"),
    "Students": Design(_STUDENTS, tuple(_TERMS)),
    "Comments": Design({"shorthand": 16, "text": 100}, ("text",), gone="", key="shorthand"),
}


class Tab:
    """One table on `page`, under the row `top`. `worked_out` gives a formula cell's value."""

    def __init__(
        self, page: Any, top: int, design: Design, where: str, worked_out: Callable[[Any], Any]
    ) -> None:
        self._page, self._top, self._design, self._where = page, top, design, where
        self._worked_out = worked_out
        self._columns = headings(page, top)
        self._end = max(top, page.max_row) + 1
        self.changed = False
        self.numbers: dict[str, int] = {}  # of the rows, by ref
        self.typed: dict[str, dict[str, str]] = {}
        self._copies: list[int] = []  # rows that repeat another
        for number in range(top + 1, self._end):
            self._read_row(number)
        if {"student", "question"} <= self._columns.keys():
            shown = {it: words(self._cell(at, "student").value) for it, at in self.numbers.items()}
            if strays := refs.shuffled(shown)[1:]:
                fix = "Was it sorted without its ref column? Undo that."
                raise self.error_at(self.numbers[strays[0]], f"its ref is another student's. {fix}")

    def rename(self, renames: Mapping[str, str]) -> None:
        """Give rows the refs that their answers now have."""
        for old, new in renames.items():
            self.numbers[new], self.typed[new] = self.numbers.pop(old), self.typed.pop(old)

    def counted(self) -> set[str]:
        """Return the refs of the rows that counted when the tab was written."""
        column, gone = self._columns.get("state", 1), self._design.gone
        return {it for it, at in self.numbers.items() if self._page.cell(at, column).value != gone}

    def error_at(self, number: int, message: str) -> ValueError:
        """Return an error that names the file and a row."""
        return ValueError(f"{self._where}, row {number}: {message}")

    def update(self, rows: Rows, entries: Entries) -> None:
        """Write `rows` with their entries. No row is ever removed."""
        design = self._design
        for copy, column in product(self._copies, design.typed):  # or old entries would come back
            self._put(copy, column, None)
        self._add_columns()
        self._add_rows(rows)
        for ref, number in self.numbers.items():
            cells = rows.get(ref) or ({"state": design.gone} if design.gone else {})
            self._put(number, design.key, ref)
            for column in cells.keys() - {LAST}:
                self._put(number, column, cells[column])
            for column in design.typed:
                self._put_entry(number, column, entries.get(ref, {}).get(column, ""), ref)
            self._fit_height(number)
        corner = self._page.cell(self._end - 1, self._page.max_column).coordinate
        self._page.auto_filter.ref = f"A{self._top}:{corner}"

    def _read_row(self, number: int) -> None:
        key, typed = self._design.key, self._design.typed
        text = words(self._cell(number, key).value)
        if not (ref := refs.parse(text) if key == "ref" else refs.of_shorthand(text)):
            if "question" in self._columns:  # a row of totals has none
                typed = typed[:1] if self._cell(number, "question").value else ()
            if any(words(self._cell(number, it).value) for it in typed):
                fix = "Use the row made for it." if key == "ref" else "Give it one, such as #units."
                raise self.error_at(number, f"it has no {key}. {fix}")
            return
        row = {it: self._entry(number, it) for it in self._design.typed}
        first, earlier = self.numbers.setdefault(ref, number), self.typed.setdefault(ref, row)
        if first != number:
            if any(row.values()) and any(earlier.values()) and row != earlier:
                raise self.error_at(number, f"it repeats row {first} with another entry.")
            if any(row.values()):
                self.numbers[ref], self.typed[ref], number = number, row, first
            self._copies.append(number)

    def _entry(self, number: int, column: str) -> str:
        """Return what was typed in a cell, in one spelling, or refuse what is unclear."""
        cell = self._cell(number, column)
        if cell.data_type == "f":
            if (value := self._worked_out(cell)) is None:
                raise self.error_at(number, f"the formula for {column} has no value. Type one.")
            cell.value = value  # saving would keep the formula but lose its value
        text = "" if cell.value is None else str(cell.value).replace("_x000D_", "").strip()
        if not text or text.startswith(CONFLICT):
            return text
        if column == "accept":
            if text.casefold() not in _YES | {"no", "n", "false", "0"}:
                raise self.error_at(number, f"accept is {text!r}. Type yes, or leave it empty.")
            return "yes" if text.casefold() in _YES else "no"
        if column not in _NUMBERS:
            return text
        sign, per_cent = "[-+]?" if column == "extra points" else r"\+?", "%" in cell.number_format
        if per_cent or not re.fullmatch(sign + r"(\d{1,6}([.,]\d*)?|[.,]\d+)", text):
            shown = "a percentage" if per_cent else repr(text)
            fix = f"Type {_NUMBERS[column]}, such as 0 or 1.5."
            raise self.error_at(number, f"the {column} is {shown}. {fix}")
        return figure(float(text.replace(",", ".")))

    def _add_columns(self) -> None:
        for heading, width in self._design.widths.items():
            if heading not in self._columns:
                at = self._page.max_column + 1 if self._columns else 1
                self._columns[heading] = at
                cell = self._page.cell(self._top, at, heading)
                cell.font, self.changed = Font(name="Calibri", bold=True), True
                self._page.column_dimensions[cell.column_letter].width = width

    def _add_rows(self, rows: Rows) -> None:
        last, at = {self.numbers.get(ref) for ref in rows if rows[ref].get(LAST)}, self._end
        while at - 1 in last:
            at -= 1
        new = [ref for ref in rows if ref not in self.numbers]
        self._insert([ref for ref in new if not rows[ref].get(LAST)], at)
        self._insert([ref for ref in new if ref not in self.numbers], self._end)

    def _insert(self, new: list[str], at: int) -> None:
        if new and at < self._end:
            self._page.insert_rows(at, len(new))
            self.numbers = {ref: n + len(new) * (n >= at) for ref, n in self.numbers.items()}
        self.numbers |= {ref: number for number, ref in enumerate(new, start=at)}
        self._end += len(new)

    def _fit_height(self, number: int) -> None:
        """Not every spreadsheet makes room for wrapped text by itself."""
        texts = ((str(self._cell(number, k).value), it) for k, it in self._design.widths.items())
        lines = (sum(len(it) // w + 1 for it in text.split("\n")) for text, w in texts if w > 20)
        self._page.row_dimensions[number].height = min(400, 15 * max(lines) + 3)

    def _put_entry(self, number: int, column: str, text: str, ref: str) -> None:
        if text != self.typed.get(ref, {}).get(column):
            is_number = column in _NUMBERS and text and not text.startswith(CONFLICT)
            self._put(number, column, float(text) if is_number else text)
            cell = self._cell(number, column)
            cell.fill, cell.alignment = _YELLOW, _WRAPPED

    def _put(self, number: int, column: str, value: Any) -> None:
        self.changed |= write(self._cell(number, column), value, wrap=column != "ref")

    def _cell(self, number: int, column: str) -> Any:
        return self._page.cell(number, self._columns[column])


def headings(page: Any, number: int) -> dict[str, int]:
    """Return the column of each heading in a row."""
    cells = (it for row in page.iter_rows(number, number) for it in reversed(row))
    return {words(it.value).casefold(): it.column for it in cells if it.value is not None}


def words(value: Any) -> str:
    """Return a cell's value as text on one line."""
    return "" if value is None else " ".join(str(value).split())


def write(cell: Any, value: Any, wrap: bool = True) -> bool:
    """Say whether that changed the cell. Text stays text, even if it begins with =."""
    value = (_UNWRITABLE.sub("", value)[:32_000] or None) if isinstance(value, str) else value
    if cell.value == value:
        return False
    cell.value, cell.alignment = value, _WRAPPED if wrap else Alignment("fill", "top")
    if isinstance(value, str):
        cell.data_type, cell.quotePrefix = "s", True
    return True
