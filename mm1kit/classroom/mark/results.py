"""The marks of one submission."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Self

from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.key import Key

MOST_NAMED = 30


@dataclass(frozen=True)
class Mark:
    """One question. `automatic` is None if a person must decide, and `by_hand` outranks it."""

    automatic: float | None
    answer: str = ""  # the student's own text
    message: str = ""  # Markdown
    slip: str = ""
    by_hand: float | None = None
    comment: str = ""

    @property
    def points(self) -> float | None:
        """The mark that counts, or None while there is none."""
        return self.automatic if self.by_hand is None else self.by_hand


@dataclass(frozen=True, eq=False)
class Result:
    """`flags` ask the instructor to look; `notes` only inform. Students see neither."""

    key: Key
    upload: Upload
    digest: str
    marks: Mapping[str, Mark]  # by the question's label
    student: str = ""
    refusal: str = ""  # the status of a file that could not be marked
    reason: str = ""
    reused: bool = False  # its notebook had been run by an earlier command
    errors: tuple[str, ...] = ()  # of the cells that did not finish
    errors_cost_nothing: bool = False
    flags: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    page: str = ""
    candidates: tuple["Result", ...] = ()  # the sender's other notebooks that could count instead
    undecided: bool = False  # one of them would score more
    row: int | None = None  # in the roster
    row_confirmed: bool = False  # by both the ID and the sender

    def __post_init__(self) -> None:
        object.__setattr__(self, "marks", MappingProxyType(dict(self.marks)))

    def flagged(self, *flags: str) -> Self:
        """Return a copy with more flags."""
        return replace(self, flags=(*self.flags, *flags))

    def noted(self, *notes: str) -> Self:
        """Return a copy with more notes."""
        return replace(self, notes=(*self.notes, *notes))

    @property
    def has_zero(self) -> bool:
        """Was any question given 0 automatically?"""
        return any(mark.automatic == 0 for mark in self.marks.values())

    @property
    def answered(self) -> bool:
        """Does it answer any question at all?"""
        return any(mark.answer for mark in self.marks.values())

    @property
    def who(self) -> str:
        """The student, for a message to the instructor."""
        if self.name and self.student:
            return f"{self.name} ({self.student})"
        return self.name or self.student or self.upload.path

    @property
    def name(self) -> str:
        """The student's name according to the LMS, if the file came through one."""
        return self.upload.sender.name if self.upload.sender else ""

    @property
    def owner(self) -> str:
        """Who handed this in, as far as the file's name can tell."""
        return self.upload.sender.identity if self.upload.sender else self.upload.path

    @property
    def score(self) -> float | None:
        """The points so far. A file that could not be marked has no score, rather than 0."""
        known = [mark.points for mark in self.marks.values() if mark.points is not None]
        return None if self.refusal and not known else round(sum(known), 6)

    @property
    def unmarked(self) -> float:
        """The points that still wait for a person."""
        waiting = (it.points for it in self.key.questions if self.marks[it.label].points is None)
        return round(sum(waiting), 6)

    @property
    def status(self) -> str:
        """One or two words for the list of marks."""
        usual = "part-marked" if self.unmarked else "marked"
        return self.refusal or ("check" if self.flags else usual)

    @property
    def concerns(self) -> tuple[str, ...]:
        """Why the instructor should look at this submission, if they should."""
        return (self.reason, *self.flags) if self.reason else self.flags


def listed(names: list[str]) -> str:
    """Join names into one line that is safe to print."""
    more = f"; and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return "".join(filter(str.isprintable, "; ".join(names[:MOST_NAMED]))) + more
