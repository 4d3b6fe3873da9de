"""What running a submitted file gives: its answers and failed cells, or why it was not run."""

from dataclasses import dataclass, field
from typing import Any, Self

from mm1kit.classroom.collect.submission import Submission
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.identity import plain_id


@dataclass(frozen=True)
class Answer:
    """One call of `homework.answer`, or with the form "id", of `homework.sign`."""

    label: str
    form: str
    value: Any = None
    shown: str = ""
    version: int = 0

    def to_dict(self) -> dict[str, Any]:
        """Return the answer as the resume state holds it."""
        return {
            "label": self.label,
            "form": self.form,
            "value": self.value,
            "shown": self.shown,
            "version": self.version,
        }

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """Read an answer from the resume state, or from a kernel's log."""
        return cls(
            label=stored["label"],
            form=stored["form"],
            value=stored.get("value"),
            shown=stored.get("shown", ""),
            version=stored.get("version", 0),
        )


@dataclass(frozen=True)
class CellFailure:
    """A cell that did not finish, and the questions that it answers."""

    message: str
    stopped: bool
    labels: list[str]
    cell: int = 0

    def to_dict(self) -> dict[str, Any]:
        """Return the failure as the resume state holds it."""
        return {
            "message": self.message,
            "stopped": self.stopped,
            "labels": self.labels,
            "cell": self.cell,
        }

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """Read a failure from the resume state."""
        return cls(stored["message"], stored["stopped"], stored["labels"], stored.get("cell", 0))


@dataclass
class Run:
    """All that came out of a notebook. In each attempt, later answers outrank earlier ones."""

    attempts: list[list[Answer]] = field(default_factory=list)
    failures: list[CellFailure] = field(default_factory=list)

    @property
    def ids(self) -> list[str]:
        """The IDs typed, ending with the one that counts."""
        for attempt in self.attempts:
            signed = (plain_id(it.value) for it in attempt if it.form == "id")
            if typed := list(filter(None, signed)):
                return list(dict.fromkeys(reversed(typed)))[::-1]
        return []

    @property
    def student(self) -> str:
        """The ID that counts, or "" if there is none."""
        return "".join(self.ids[-1:])


@dataclass(frozen=True)
class Executed:
    """A file that was run, now or, if `reused`, by an earlier command."""

    upload: Upload
    digest: str
    submission: Submission
    run: Run
    reused: bool
    id_note: str = ""  # where the ID came from, if that needs saying


@dataclass(frozen=True)
class Refused:
    """A file that could not be run."""

    upload: Upload
    digest: str
    status: str
    reason: str
