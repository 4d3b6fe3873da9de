"""A marking sheet's file: making, opening and saving the workbook.

It is a workbook, not CSV, because Excel turns the ID 007 into 7 and the answer 1/2 into a date
when it opens CSV.
"""

import io
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook

from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.ledger import Entries
from mm1kit.classroom.mark.tabs import DESIGNS, Rows, Tab, headings, words, write
from mm1kit.classroom.stored import check_version
from mm1kit.support.files import write_atomically
from mm1kit.support.inputs import read_limited

VERSION = 2
_HELP = """\
Type in the yellow cells, save, and run mm1kit grade again. Sort or filter, but leave ref alone.
Marks: a mark overrides the automatic one. Identical answers are together, so fill down.
Checks: a score is held until you type yes beside each concern, or settle it with a mark.
Students: days late replaces late by, and an extension is in days. Partners are IDs, or none.
Comments: give a comment a shorthand, such as #units, and type that in any comment."""


class SheetFile:
    """The workbook at `path`, or a blank one. `revision` is the ledger's when it was written."""

    def __init__(self, path: Path, key: Key) -> None:
        self.path, self._key = path, key
        self._refuse_other_formats()
        self._book = self._load(data_only=False) if path.exists() else Workbook()
        pages = [page for page in self._book.worksheets if page.title == "About"]
        rows = (row for page in pages for row in page.iter_rows(max_col=2, values_only=True))
        about = {words(heading): words(value) for heading, value in rows}
        version = check_version(about.get("version", 1), VERSION, path)
        if about.get("edition", key.edition) != key.edition:
            raise ValueError(f"{path} belongs to another assignment. Use a new --out folder.")
        self.revision = int(it) if (it := about.get("revision", "")).isdecimal() else 0
        self.tabs: dict[str, Tab] = {}
        if not path.exists():
            self._book.remove(self._book.active)
            return
        for title, design in DESIGNS.items():
            # Before version 2, a tab with one of the later titles was the instructor's own.
            expected = title == "Marks" or (version > 1 and title in self._book)
            if not self._find_tab(title, columns := [*design.typed, design.key]) and expected:
                raise ValueError(f"{path} needs its {title} columns {columns}. Restore them.")

    def save(self, tables: Mapping[str, Rows], entries: Entries, revision: int) -> None:
        """Bring the tabs named in `tables` up to date, and write the file if that changed it."""
        for title, rows in tables.items():
            if title not in self.tabs:
                page = self._book.create_sheet(title)
                page.freeze_panes = "A2"
                self._add_tab(title, page, 1)
            self.tabs[title].update(rows, entries)
        if not any([self._write_about(revision), *(tab.changed for tab in self.tabs.values())]):
            return
        file = io.BytesIO()
        self._book.save(file)
        try:
            self.path.parent.mkdir(exist_ok=True)
            write_atomically(self.path, file.getvalue())
        except PermissionError:
            raise ValueError(f"{self.path} cannot be written. Close it and run again.") from None

    def _write_about(self, revision: int) -> bool:
        key, book = self._key, self._book
        page = book["About"] if "About" in book else book.create_sheet("About")
        page.column_dimensions["A"].width, page.column_dimensions["B"].width = 24, 120
        about = {"how": _HELP, "assignment": key.name, "edition": key.edition, "version": VERSION}
        about["revision"] = revision
        numbers = {words(it.value): it.row for it in page["A"] if it.value is not None}
        changed = False
        for heading, value in about.items():
            number = numbers.setdefault(heading, max(numbers.values(), default=0) + 1)
            write(page.cell(number, 1), heading)
            page.row_dimensions[number].height = 90 if len(str(value)) > 100 else None
            changed |= write(page.cell(number, 2), value)
        return changed

    def _find_tab(self, title: str, columns: list[str]) -> bool:
        for page in sorted(self._book.worksheets, key=lambda it: it.title != title):
            for top in range(1, min(20, page.max_row) + 1):
                if set(columns) <= headings(page, top).keys():
                    self._add_tab(title, page, top)
                    return True
        return False

    def _add_tab(self, title: str, page: Any, top: int) -> None:
        where = f"{self.path}, {page.title} tab"
        self.tabs[title] = Tab(page, top, DESIGNS[title], where, self._worked_out)

    def _worked_out(self, cell: Any) -> Any:
        """Return what a formula came to, or None if no spreadsheet has worked it out."""
        found = self._values[cell.parent.title].cell(cell.row, cell.column)
        return "" if found.value is None and found.data_type != "n" else found.value

    @cached_property
    def _values(self) -> Any:
        return self._load(data_only=True)

    def _refuse_other_formats(self) -> None:
        saved = self.path.stat().st_mtime if self.path.exists() else 0
        for suffix in (".csv", ".xls", ".xlsm", ".ods", ".numbers"):
            other = self.path.with_suffix(suffix)
            if other.exists() and other.stat().st_mtime > saved:
                raise ValueError(
                    f"{other} is newer than {self.path.name}, the only sheet that is read. "
                    "Save it under that name as an Excel workbook, or move it away."
                )

    def _load(self, data_only: bool) -> Any:
        data = read_limited(self.path, 50, "a marking sheet")
        try:
            return load_workbook(io.BytesIO(data), data_only=data_only)
        except Exception:
            raise ValueError(
                f"{self.path} cannot be read. Open it and save it as an Excel workbook (.xlsx)."
            ) from None
