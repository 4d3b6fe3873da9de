"""What running a submitted file gives: its answers and failed cells, or why it was not run."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Self

from mm1kit.classroom.collect.submission import Submission
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.identity import plain_id


@dataclass(frozen=True)
class Answer:
    """One call of `homework.answer`, or with the form "id", of `homework.sign`.

    `student` is the ID whose numbers were showing. An ID's `shown` lists the partners.
    """

    label: str
    form: str
    value: Any = None
    shown: str = ""
    student: str = ""

    def to_dict(self) -> dict[str, Any]:
        """Return the answer as the resume state holds it."""
        what = {"label": self.label, "form": self.form, "value": self.value}
        return what | {"shown": self.shown, "student": self.student}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """Read an answer from the resume state, or from a kernel's log."""
        shown, student = stored.get("shown", ""), stored.get("student", "")
        return cls(stored["label"], stored["form"], stored.get("value"), shown, student)


@dataclass(frozen=True)
class CellFailure:
    """A cell that did not finish, and the questions that it answers."""

    message: str
    stopped: bool
    labels: list[str]
    cell: int = 0

    def to_dict(self) -> dict[str, Any]:
        """Return the failure as the resume state holds it."""
        what = {"message": self.message, "stopped": self.stopped}
        return what | {"labels": self.labels, "cell": self.cell}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """Read a failure from the resume state."""
        return cls(stored["message"], stored["stopped"], stored["labels"], stored.get("cell", 0))


@dataclass
class Run:
    """All that came out of a notebook. In each attempt, later answers outrank earlier ones."""

    attempts: list[list[Answer]] = field(default_factory=list)
    failures: list[CellFailure] = field(default_factory=list)
    numbers: str = ""  # an ID to judge typed answers by, whatever was signed

    @property
    def ids(self) -> list[str]:
        """The IDs typed, in order."""
        for attempt in self.attempts:
            signed = (plain_id(it.value) for it in attempt if it.form == "id")
            if typed := list(filter(None, signed)):
                return list(dict.fromkeys(typed))
        return []

    @property
    def student(self) -> str:
        """The ID under which the most questions were answered, or "" if there is none."""
        answered = {(it.student, it.label) for attempt in self.attempts for it in attempt}
        counts = Counter(student for student, _ in answered)
        return max(self.ids, key=lambda student: counts[student], default="")

    @property
    def partners(self) -> tuple[str, ...]:
        """The IDs signed beside the student's, the last time."""
        student = self.student
        signed = [it for at in self.attempts for it in at if (it.form, it.value) == ("id", student)]
        return tuple(signed[-1].shown.split()) if signed else ()


@dataclass(frozen=True)
class Executed:
    """A file that was run, now or, if `reused`, by an earlier command."""

    upload: Upload
    submission: Submission
    run: Run
    reused: bool
    id_note: str = ""  # where the ID came from, if that needs saying
    as_typed: Run | None = None  # its run before the instructor's ID replaced the student's


@dataclass(frozen=True)
class Refused:
    """A file that could not be run."""

    upload: Upload
    status: str
    reason: str
