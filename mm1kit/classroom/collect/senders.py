"""Who handed a file in, according to the name that Canvas, Moodle or Blackboard gave it."""

import re
from dataclasses import dataclass

_BLACKBOARD = re.compile(
    r"(?P<account>.+_.+?)_(?:attempt|intento|tentative|versuch|poging|tentativa)"
    r"_(?P<time>\d{4}(?:-\d\d){5})(?P<file>_.*|\.txt)",
    re.IGNORECASE,
)
_MOODLE = re.compile(r"(?P<name>.*?)_(?P<account>\d+)_assignsubmission_[a-z]+.*")
_CANVAS = re.compile(
    r"(?P<name>.*?)_(?P<late>(?:LATE|late)_)?(?P<account>\d+)_(?:(?P<upload>\d+)_.+|(text|link)\..+)"
)


@dataclass(frozen=True)
class Sender:
    """`account` is the LMS's own name for a student. Their later files have a higher `order`.

    Blackboard's account is "assignment_username", and either part may hold an underscore.
    """

    lms: str
    account: str
    name: str = ""
    order: int = 0
    late: bool = False
    receipt: bool = False  # Blackboard's note of an attempt, not the student's work

    @property
    def identity(self) -> str:
        """The same for all of one student's files."""
        return f"{self.lms} {self.account}"


def sender_of(path: str) -> Sender | None:
    """Read the first part of `path` that an LMS has named."""
    parts = [part[:500] for part in path.split("/")]
    for part in parts:
        if found := _MOODLE.fullmatch(part):
            return Sender("Moodle", found["account"], found["name"].replace("_", " "))
    for part in parts:
        if found := _BLACKBOARD.fullmatch(part):
            order, receipt = int(found["time"].replace("-", "")), found["file"] == ".txt"
            return Sender("Blackboard", found["account"], order=order, receipt=receipt)
    for part in parts:
        # Canvas renames files, so a folder such as hw_2026_01_marking is not its work.
        is_file = part is parts[-1] or part.lower().endswith(".zip")
        if is_file and (found := _CANVAS.fullmatch(part)):
            order = int(found["upload"] or 0)
            return Sender("Canvas", found["account"], found["name"], order, bool(found["late"]))
    return None


def name_on_receipt(text: str) -> str:
    """Return "Full Name (username)" from the first line of a Blackboard receipt."""
    found = re.match(r"[^:\n]{1,20}: *(.+\(.+\))", text)
    return found[1] if found else ""
