"""A class list or a gradebook, as an LMS exports it, indexed by ID and by sender."""

import re
import unicodedata
from collections import defaultdict
from pathlib import Path

from mm1kit.classroom.collect.senders import Sender
from mm1kit.classroom.identity import plain_id
from mm1kit.classroom.inputs import read_limited
from mm1kit.support.delimited import NotDelimitedError, detect, numbered_rows, unclosed_quote

MOST_ROWS = 20_000

# Headings, without case, spaces or punctuation.
_IDS = {
    *("id", "studentid", "studentnumber", "studentno", "idnumber", "userid", "netid"),
    *("sisuserid", "sisloginid", "loginid", "login", "username", "email", "emailaddress"),
}
_NAMES = {"student", "name", "studentname", "fullname", "firstname", "lastname", "surname"}
_NOT_STUDENTS = {"pointspossible", "studenttest", "teststudent"}  # rows that Canvas adds


def bare(heading: str) -> str:
    """Return a heading's letters and digits."""
    return re.sub(r"[\W_]", "", plain_id(heading))


class Roster:
    """`rows` is the whole file; `top` is the index of its header, and `students` of the class."""

    def __init__(self, path: Path, id_column: str = "") -> None:
        self.path = path
        self.rows: list[list[str]] = []
        self._lines: list[int] = []  # on which each row begins
        self._read(read_limited(path, 20, "a class list"))
        self._ids = {bare(id_column)} if id_column else _IDS
        self.top = self._find_header(id_column)
        self.headings = [bare(cell) for cell in self.rows[self.top]]
        self.is_canvas = self.headings[:2] == ["student", "id"] and bool(
            {"section", "sisuserid", "sisloginid"} & set(self.headings)
        )
        self.students: list[int] = []
        self._index: dict[tuple[str, str], set[int]] = defaultdict(set)
        for row in range(self.top + 1, len(self.rows)):
            self._add(row)
        if not self.students:
            raise ValueError(f"{path} lists no students under its headings. Export it again.")

    def cells(self, row: int, headings: set[str]) -> list[str]:
        """Return what a row holds under any of `headings`."""
        pairs = zip(self.headings, self.rows[row], strict=False)
        return [cell.strip() for heading, cell in pairs if heading in headings and cell.strip()]

    def names(self, row: int) -> list[str]:
        """Return the parts of a student's name."""
        return self.cells(row, _NAMES)

    def describe(self, row: int) -> str:
        """Name a student as the file does."""
        name = " ".join(self.names(row))
        ids = self.cells(row, self._ids - {"id"}) or self.cells(row, self._ids | {"identifier"})
        return f"{name} ({ids[0]})" if name and ids else name or ids[0]

    def rows_with_id(self, student: str) -> set[int]:
        """Return the rows that fit an ID as a student typed it."""
        # A spreadsheet drops leading zeros, and so may a student.
        return self._find("id", student) or self._find("number", student.lstrip("0"))

    def rows_of_sender(self, sender: Sender | None) -> set[int]:
        """Return the rows that fit the LMS's name for whoever sent a file."""
        if sender is None:
            return set()
        if sender.lms == "Blackboard":
            parts = plain_id(sender.account).split("_")
            usernames = ("_".join(parts[start:]) for start in range(1, len(parts)))
            return next(filter(None, (self._find("id", it) for it in usernames)), set())
        return self._find(sender.lms, sender.account) or self._find("name", _letters(sender.name))

    def _find(self, kind: str, value: str) -> set[int]:
        return self._index.get((kind, value), set()) if value else set()

    def _add(self, row: int) -> None:
        names, ids = self.names(row), self.cells(row, self._ids)
        if any(re.search(r"[\r\n]", cell) for cell in names + ids):  # two stray quotes pair up
            raise ValueError(f"{self.path}: {unclosed_quote(self._lines[row])}")
        participant = self.cells(row, {"identifier"})  # Moodle's worksheet: "Participant 123"
        is_header = [bare(cell) for cell in self.rows[row]] == self.headings
        is_canvas_own = self.is_canvas and bare("".join(names)) in _NOT_STUDENTS
        if is_header or is_canvas_own or not any(map(plain_id, ids + participant)):
            return
        self.students.append(row)
        keys = [("Moodle", re.sub(r"\D", "", it)) for it in participant]
        if self.is_canvas:  # its ID is its own number for a student, which students do not know
            keys += [("Canvas", it) for it in self.cells(row, {"id"})]
            ids = self.cells(row, self._ids - {"id"}) or ids
        for cell in map(plain_id, ids):
            if re.fullmatch(r"\d[.,]\d+e\+\d+", cell):
                raise ValueError(
                    f"{self.path}, row {row + 1}: a spreadsheet has rounded an ID to {cell}. "
                    "Export the file again, and use it without saving it from the spreadsheet."
                )
            cell = re.sub(r"""^="(.*)"$|^'(.*)""", r"\1\2", cell)  # ways to keep a number as text
            keys += [("id", cell), ("id", cell.partition("@")[0])]
            if number := re.fullmatch(r"0*(\d+)([.,]0+)?", cell):
                keys.append(("number", number[1]))
        for key in [*keys, ("name", _letters(" ".join(names)))]:
            self._index[key].add(row)

    def _read(self, data: bytes) -> None:
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise ValueError(f"{self.path} is a workbook. Export it, or save it, as CSV.")
        try:
            self.dialect = detect(data)
            for line, row in numbered_rows(data, self.dialect, strict=True):
                self._lines.append(line)
                self.rows.append(row)
                if len(self.rows) > MOST_ROWS:
                    raise ValueError(f"{self.path} has over {MOST_ROWS} rows. Export one class.")
        except NotDelimitedError as error:
            raise ValueError(f"{self.path}: {error}") from None

    def _find_header(self, id_column: str) -> int:
        for number, row in enumerate(self.rows[:20]):
            if set(map(bare, row)) & (self._ids if id_column else self._ids | {"identifier"}):
                return number
        first = max(self.rows[:20], key=lambda row: sum(map(bool, row)), default=[])
        wanted = f"headed {id_column!r}" if id_column else "of student IDs that I recognise"
        raise ValueError(
            f"{self.path} has no column {wanted}. Its headings seem to be {first[:12]}. "
            "Name one with --id-column, or add a first row such as: Student ID,Name"
        )


def _letters(name: str) -> str:
    """Reduce a name so that "Doe, Zoë", "Zoe Doe" and Canvas's "doezoe" agree."""
    plain = unicodedata.normalize("NFKD", name).casefold()
    return "".join(sorted(filter(str.isalnum, plain)))
