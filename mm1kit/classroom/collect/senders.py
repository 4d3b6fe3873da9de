"""Who handed a file in, according to the name that the LMS gave it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

import yaml
from dateutil import parser

_BLACKBOARD = re.compile(
    r"(?P<account>.+_.+?)_(?:attempt|intento|tentative|versuch|poging|tentativa)"
    r"_(?P<time>\d{4}(?:-\d\d){5})(?P<file>_.*|\.txt)",
    re.IGNORECASE,
)
_MOODLE = re.compile(r"(?P<address>(?P<name>.*?)_(?P<account>\d+))_assignsubmission_[a-z]+.*")
_BRIGHTSPACE = re.compile(r"(?P<account>\d+)-\d+ - (?P<name>.+?) - (?P<time>.*?\d{4}.*?)( - .*)?")
_CANVAS = re.compile(
    r"(?:(?:LATE_)?(?P<anonymous>anon_[^_]+)|(?P<name>.*?)_(?:LATE_|late_)?(?P<account>\d+))"
    r"_(?:(?P<upload>\d+)_.+|(text|link)\..+)"
)


@dataclass(frozen=True)
class Sender:
    """`account` is the LMS's own name for a student. Their later files have a higher `order`.

    Blackboard's account is "assignment_username", and either part may hold an underscore.
    Moodle's is a group's number, if a group handed in.
    """

    lms: str
    account: str
    name: str = ""
    order: float = 0
    late: bool = False
    time: datetime | None = None  # of handing in
    receipt: bool = False  # Blackboard's note of an attempt, not the student's work
    address: str = ""  # the part of the name by which the LMS takes feedback back
    members: tuple[tuple[str, str], ...] = ()  # Gradescope's ID and e-mail address of each

    @property
    def identity(self) -> str:
        """The same for all of one student's files."""
        return f"{self.lms} {self.account}"


def sender_of(path: str) -> Sender | None:
    """Read the first part of `path` that an LMS has named."""
    parts = [part[:500] for part in path.split("/")]
    for part in parts:
        if found := _MOODLE.fullmatch(part):
            name = found["name"].replace("_", " ")
            return Sender("Moodle", found["account"], name, address=found["address"])
    for part in parts:
        if found := _BLACKBOARD.fullmatch(part):
            digits, receipt = found["time"].replace("-", ""), found["file"] == ".txt"
            time = moment(digits)
            return Sender("Blackboard", found["account"], "", int(digits), False, time, receipt)
        if found := _BRIGHTSPACE.fullmatch(part):  # it writes 9:00 as 900
            time = moment(re.sub(r"(?<= )(\d\d?)(\d\d)(\s*[AP]M)?$", r"\1:\2\3", found["time"]))
            return Sender("Brightspace", found["account"], found["name"], _order(time), time=time)
    for part in parts:
        # Canvas renames files, so a folder such as hw_2026_01_marking is not its work.
        is_file = part is parts[-1] or part.lower().endswith(".zip")
        if is_file and (found := _CANVAS.fullmatch(part)):
            account, order = found["account"] or found["anonymous"], int(found["upload"] or 0)
            late = bool(re.search(rf"(^|_)(LATE|late)_{re.escape(account)}_", part))
            address = part if order else ""
            return Sender("Canvas", account, found["name"] or "", order, late, address=address)
    return None


def name_on_receipt(text: str) -> str:
    """Return "Full Name (username)" from the first line of a Blackboard receipt."""
    found = re.match(r"[^:\n]{1,20}: *(.+\(.+\))", text)
    return found[1] if found else ""


def gradescope_senders(metadata: str) -> dict[str, Sender]:
    """Read Gradescope's submission_metadata.yml, and return the sender of each folder."""
    senders = {}
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # these make only text, lists and dicts
    try:
        for folder, about in yaml.load(metadata, loader).items():
            people, time = about[":submitters"], moment(about.get(":created_at", ""))
            members = tuple((it.get(":sid", "") + "", it.get(":email", "") + "") for it in people)
            account = " ".join(sorted(email or sid for sid, email in members)) or folder
            name = " and ".join(it.get(":name", "") for it in people)
            sender = Sender("Gradescope", account, name, _order(time), time=time)
            senders[folder] = replace(sender, members=members)
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, RecursionError):
        raise ValueError("submission_metadata.yml is damaged. Export the class again.") from None
    return senders


def _order(time: datetime | None) -> float:
    return time.timestamp() if time and time.year > 1970 else 0


def moment(text: str) -> datetime | None:
    """Read a date and time, unless it is not in English or is ambiguous, as 01/10/2026 is."""
    if re.search(r"\d{4}", text) and not re.search(r"(?<![\d-])\d\d?[./-]\d\d?[./-]", text):
        with suppress(ValueError, OverflowError):
            return parser.parse(text)
    return None
