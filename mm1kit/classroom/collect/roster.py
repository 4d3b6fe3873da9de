"""A class list or a gradebook, as an LMS exports it, indexed by ID and by sender."""

import re
import unicodedata
from collections import defaultdict
from pathlib import Path

from mm1kit.classroom.collect.layout import Layout, bare, cell
from mm1kit.classroom.collect.senders import Sender
from mm1kit.classroom.identity import plain_id
from mm1kit.support.delimited import check_western, detect, numbered_rows, unclosed_quote
from mm1kit.support.inputs import read_limited

MOST_ROWS = 20_000
_NOT_STUDENTS = {"pointspossible", "studenttest", "teststudent"}  # rows that Canvas adds


class Roster:
    """`rows` is the whole file, and `students` has the indices of the class's."""

    def __init__(self, path: Path, id_column: str = "", encoding: str = "") -> None:
        self.path = path
        self.rows: list[list[str]] = []
        self.students: list[int] = []
        self._lines: list[int] = []  # on which each row begins
        self._index: dict[tuple[str, str], set[int]] = defaultdict(set)
        self._ids: dict[int, list[str]] = {}
        self.data = read_limited(path, 20, "a class list")
        try:
            self._read(self.data, encoding)
            self.layout = Layout(self.rows, id_column)
            for row in range(self.layout.top + 1, len(self.rows)):
                self._add(row)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None
        if not self.students:
            raise ValueError(f"{path} lists no students under its headings. Export it again.")

    def cells(self, row: int, columns: list[int]) -> list[str]:
        """Return what a row holds in any of `columns`."""
        return [text for column in columns if (text := cell(self.rows[row], column))]

    def name(self, row: int) -> str:
        """Return a student's name."""
        return " ".join(self.cells(row, self.layout.names))

    def email(self, row: int) -> str:
        """Return a student's e-mail address, or ""."""
        cells = (it.strip("# ") for it in self.rows[row])
        return next((it for it in cells if re.fullmatch(r"[^\s@]+@[^\s@]+\.\w+", it)), "")

    def describe(self, row: int) -> str:
        """Name a student as the file does."""
        name, ids = self.name(row), self.cells(row, self.layout.ids + self.layout.accounts)
        return f"{name} ({ids[0].lstrip('#')})" if name else ids[0].lstrip("#")

    def rows_with_id(self, student: str) -> set[int]:
        """Return the rows that fit an ID as a student typed it."""
        # A spreadsheet drops leading zeros, and so may a student.
        return self._find("id", student) or self._find("number", student.lstrip("0"))

    def about(self, sender: Sender) -> tuple[tuple[str, ...], str]:
        """Return the IDs that a sender has here, and when Moodle says that they last handed in."""
        rows = sorted(self.rows_of_sender(sender))
        ids = self._ids[rows[0]] if len(rows) == 1 else []
        times = self.cells(rows[0], self.layout.headed("lastmodifiedsubmission")) if rows else []
        return tuple(ids), "".join(times).strip("-")

    def rows_of_group(self, sender: Sender) -> set[int]:
        """Return the rows of all those in whose name the LMS says that a file was sent."""
        rows = set(self._find("group", bare(sender.name))) if sender.lms == "Moodle" else set()
        for ids in sender.members:
            found = (self.rows_with_id(plain_id(it)) for it in ids)
            rows |= next((it for it in found if len(it) == 1), set())
        return rows

    def rows_of_sender(self, sender: Sender) -> set[int]:
        """Return the rows that fit the LMS's name for whoever sent a file, or for their group."""
        if group := self.rows_of_group(sender):
            return group
        if sender.lms == "Blackboard":
            parts = plain_id(sender.account).split("_")
            usernames = ("_".join(parts[start:]) for start in range(1, len(parts)))
            return next(filter(None, (self._find("id", it) for it in usernames)), set())
        named = self._find("name", _letters(sender.name))
        numbered = self._find(sender.lms, sender.account)
        if sender.lms == "Moodle":  # a group's number may be some participant's too
            numbered = numbered & (named | self._find("anonymous", bare(sender.name)))
        return numbered or named

    def _find(self, kind: str, value: str) -> set[int]:
        return self._index.get((kind, value), set()) if value else set()

    def _add(self, row: int) -> None:
        layout, cells = self.layout, self.rows[row]
        swallowed = re.compile(rf"[\r\n].*{re.escape(self.dialect.separator)}")  # by stray quotes
        if any(swallowed.search(cells[k]) for k in layout.names + layout.ids if k < len(cells)):
            raise ValueError(unclosed_quote(self._lines[row]))
        accounts = self.cells(row, layout.accounts)
        ids = self.cells(row, layout.ids) or accounts
        is_header = list(map(bare, cells)) == layout.headings
        is_canvas_own = layout.lms == "Canvas" and bare(self.name(row)) in _NOT_STUDENTS
        if is_header or is_canvas_own or not any(map(plain_id, ids)):
            return
        self.students.append(row)
        keys = [("name", _letters(self.name(row)))]
        keys += [("group", bare(it)) for it in self.cells(row, layout.groups)]
        for account in accounts:  # such as "Participant 501", the name in blind marking
            keys.append((layout.lms, re.sub(r"\D", "", account)))
            keys.append(("anonymous", re.sub(r"\d", "", bare(account))))
        for text in map(plain_id, ids):
            if re.fullmatch(r"\d[.,]\d+e\+\d+", text):
                raise ValueError(
                    f"in row {row + 1}, a spreadsheet has rounded an ID to {text}. "
                    "Export the file again, and use it without saving it from the spreadsheet."
                )
            text = re.sub(r"""^="(.*)"$|^['#](.*)""", r"\1\2", text)  # ways to keep it as text
            keys += [("id", text), ("id", text.partition("@")[0])]
            if number := re.fullmatch(r"0*(\d+)([.,]0+)?", text):
                keys.append(("number", number[1]))
        self._ids[row] = [value for kind, value in keys if kind == "id"]
        for key in keys:
            self._index[key].add(row)

    def _read(self, data: bytes, encoding: str) -> None:
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise ValueError("it is a workbook. Export it, or save it, as CSV.")
        self.dialect = detect(data, encoding)
        if not encoding and not self.dialect.encoding.startswith("utf"):
            check_western(data, self.dialect.encoding)
        for line, row in numbered_rows(data, self.dialect, strict=True):
            self._lines.append(line)
            self.rows.append(row)
            if len(self.rows) > MOST_ROWS:
                raise ValueError(f"it has over {MOST_ROWS} rows. Export one class.")


def _letters(name: str) -> str:
    """Reduce a name so that "Doe, Zoë", "Zoe Doe" and Canvas's "doezoe" agree."""
    plain = unicodedata.normalize("NFKD", name).casefold()
    return "".join(sorted(filter(str.isalnum, plain)))
