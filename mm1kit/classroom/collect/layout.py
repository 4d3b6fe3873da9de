"""What each column of a class list or gradebook holds, and which LMS wrote it.

Moodle and Blackboard translate their headings, so their columns are known by shape and place.
"""

import re

from mm1kit.classroom.identity import plain_id

# Headings, without case, spaces or punctuation. The likeliest ID comes first.
_IDS = ["studentid", "studentnumber", "studentno", "idnumber", "sid", "sisuserid", "userid", "id"]
_IDS += ["netid", "sisloginid", "loginid", "login", "username", "orgdefinedid"]
_IDS += ["email", "emailaddress"]
_NAMES = ["student", "name", "studentname", "fullname", "firstname", "lastname", "surname"]
_NEEDED = ["section", "integrationid", "rootaccount", "endoflineindicator"]  # for an import
# A column of marks in Blackboard, in Brightspace, and in Moodle's gradebook.
MARKS = re.compile(r"\s*(\[[^\]]*\]\s*\|\d+|(\w+ Grade )?<[^>]*>|\((Real|Percentage|Letter)\))\s*$")


def bare(heading: str) -> str:
    """Return a heading's letters and digits."""
    return re.sub(r"[\W_]", "", plain_id(heading))


def cell(row: list[str], column: int) -> str:
    """Return a cell's text on one line, even if the row stops short of it."""
    return " ".join("".join(row[column : column + 1]).split())


class Layout:
    """`top` is the index of the header. The lists hold indices of columns.

    `accounts` has the LMS's own number for a student, which students do not know. `others` are
    those that an import must not carry back, as they would undo what has changed since the export.
    """

    def __init__(self, rows: list[list[str]], id_column: str) -> None:
        self.top = _find_header(rows, id_column)
        self.header = header = [cell(rows[self.top], k) for k in range(len(rows[self.top]))]
        self.headings = list(map(bare, header))
        self.lms = ""
        self.ids, self.names = self.headed(*_IDS), sorted(self.headed(*_NAMES))
        self.accounts: list[int] = []
        self.groups = self.headed("group")
        self.grade: list[int] = []  # in a worksheet for one assignment, before its maximum
        self.others = [k for k, heading in enumerate(header) if MARKS.search(heading)]
        self.points_rows = [k for k, it in enumerate(rows) if "pointspossible" in map(bare, it[:9])]
        known = self.ids + self.names + self.headed(*_NEEDED)
        unknown = [k for k in range(len(header)) if k not in known]
        is_canvas = self.headings[:2] == ["student", "id"] and self.headed("section")
        if self.headed("id") and (is_canvas or self.points_rows or self.headed("sisloginid")):
            self.lms, self.others, self.accounts = "Canvas", unknown, self.headed("id")
        elif self.headed("endoflineindicator"):
            self.lms, self.others = "Brightspace", unknown
        elif self.headed("identifier"):
            self.lms, self.accounts = "Moodle", self.headed("identifier")
            self.grade, self.others = self.headed("grade"), self.headed("feedbackcomments")
        elif maximum := _worksheet_maximum(rows[self.top :]):
            self._read_worksheet(rows[self.top :], maximum)
        elif any(re.search(r"\]\s*\|\d+$", heading) for heading in header):
            self.lms, self.names = "Blackboard", self.names or [0, 1]
            self.ids = self.ids if self.headed("username") else [2, 3]
        self.ids = [k for k in self.ids if k not in self.accounts]
        if id_column:
            self.ids = self.headed(bare(id_column))
            self.others = [k for k in self.others if k not in self.ids]

    def headed(self, *headings: str) -> list[int]:
        """Return the columns with any of these bare headings, in that order."""
        return [k for heading in headings for k, it in enumerate(self.headings) if it == heading]

    def _read_worksheet(self, rows: list[list[str]], maximum: int) -> None:
        """Moodle has identifier, name, IDs, status, group, grade, maximum, dates, comments."""
        self.lms, self.accounts, self.names, self.grade = "Moodle", [0], [1], [maximum - 1]
        self.groups = list(range(2, maximum - 1))
        values = {k: [it for row in rows[1:] if (it := cell(row, k))] for k in self.groups}
        self.ids = [k for k, found in values.items() if len(set(found)) == len(found)]
        self.others = list(range(_last_dates(rows) + 1, len(rows[0])))


def _worksheet_maximum(rows: list[list[str]]) -> int:
    """Find the maximum grade's column in a Moodle grading worksheet, or return 0."""
    if _all_match(rows, 0, r"\D{3,}\d+"):
        for column in reversed(range(3, _last_dates(rows) - 1)):
            if _all_match(rows, column, r"\d+([.,]\d+)?") and len(_values(rows, column)) == 1:
                return column
    return 0


def _last_dates(rows: list[list[str]]) -> int:
    columns = reversed(range(len(rows[0])))
    return next((k for k in columns if _all_match(rows, k, r"-|.*\d{4}.*\d\W\d\d.*")), 0)


def _all_match(rows: list[list[str]], column: int, pattern: str) -> bool:
    values = _values(rows, column)
    return bool(values) and all(re.fullmatch(pattern, value[:100]) for value in values)


def _values(rows: list[list[str]], column: int) -> set[str]:
    return {cell(row, column) for row in rows[1:] if cell(row, 0) and cell(row, 1)}


def _find_header(rows: list[list[str]], id_column: str) -> int:
    wanted = {bare(id_column)} if id_column else {*_IDS, "identifier"}
    for number, row in enumerate(rows[:20]):
        if wanted & set(map(bare, row)):
            return number
        is_wide = not id_column and len(set(row)) > 4
        if is_wide and (any("] |" in it for it in row) or _worksheet_maximum(rows[number:])):
            return number
    if not (first := max(rows[:20], key=lambda row: sum(map(bool, row)), default=[])):
        raise ValueError("it is empty. Export it again.")
    column = f"headed {id_column!r}" if id_column else "of student IDs that I recognise"
    raise ValueError(
        f"it has no column {column}. Its headings seem to be {first[:12]}. "
        "Name one with --id-column, or add a first row such as: Student ID,Name"
    )
