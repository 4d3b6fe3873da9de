"""The marks of one submission."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, Self

from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.scoring import Step, Terms, arithmetic, days_late
from mm1kit.exercises.kinds import Problem


@dataclass(frozen=True)
class Mark:
    """One question. `automatic` is None if a person must decide, and `by_hand` outranks it."""

    automatic: float | None
    answer: str = ""  # the student's own text
    message: str = ""  # Markdown
    slip: str = ""
    by_hand: float | None = None
    comment: str = ""
    doubt: str = ""  # for the instructor, following "Question 1"; a mark by hand settles it
    problem: Problem | None = None  # with the numbers that the answer was judged by
    value: Any = None  # the answer as it was judged, to carry into later parts
    carried: bool = False  # it earns its points only by following from a wrong answer

    @property
    def on_a_line(self) -> bool:
        """Is the answer a number or a formula, which is seldom right by luck?"""
        return self.problem is not None and self.problem.entry().control == "line"

    @property
    def points(self) -> float | None:
        """The mark that counts, or None while there is none."""
        return self.automatic if self.by_hand is None else self.by_hand


@dataclass(frozen=True, eq=False)
class Result:
    """`flags` hold the score until accepted, and `notes` only inform. Students see neither."""

    key: Key
    upload: Upload
    marks: Mapping[str, Mark]  # by the question's label
    student: str = ""
    partners: tuple[str, ...] = ()
    terms: Terms = Terms()
    refusal: str = ""  # the status of a file that could not be marked
    reason: str = ""
    reused: bool = False  # its notebook had been run by an earlier command
    errors: tuple[str, ...] = ()  # of the cells that did not finish
    flags: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    page: str = ""
    candidates: tuple["Result", ...] = ()  # the sender's other notebooks that could count instead
    rows: Mapping[int, int] = field(default_factory=dict)  # of the roster, and how sure each is

    def __post_init__(self) -> None:
        object.__setattr__(self, "marks", MappingProxyType(dict(self.marks)))

    def flagged(self, *flags: str) -> Self:
        """Return a copy with more flags."""
        return replace(self, flags=(*self.flags, *flags))

    def noted(self, *notes: str) -> Self:
        """Return a copy with more notes."""
        return replace(self, notes=(*self.notes, *notes))

    @property
    def members(self) -> tuple[str, ...]:
        """The IDs of all who get this score."""
        return tuple(dict.fromkeys(filter(None, (self.student, *self.partners))))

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
    def days_late(self) -> float | None:
        """Before any extension, or None if that is not known."""
        if self.terms.days_late is not None:
            return self.terms.days_late
        if (sender := self.upload.sender) and sender.lms == "Canvas":  # it gives no times
            return None if sender.late else 0
        return days_late(self.key.rules, sender.time if sender else None)

    @property
    def arithmetic(self) -> list[Step]:
        """How the marks come to the score."""
        marks = [self.marks[it.label].points or 0 for it in self.key.questions]
        return arithmetic(self.key, marks, self.terms, self.days_late or 0)

    @property
    def score(self) -> float | None:
        """The score so far. A file that could not be marked has none, rather than 0."""
        unknown = self.refusal and all(mark.points is None for mark in self.marks.values())
        return None if unknown else self.arithmetic[-1].points

    @property
    def unmarked(self) -> float:
        """The points that still wait for a person."""
        waiting = (it.points for it in self.key.questions if self.marks[it.label].points is None)
        return round(sum(waiting), 6)

    @property
    def is_final(self) -> bool:
        """May its score go in the gradebook?"""
        return not (self.unmarked or self.flags)

    @property
    def status(self) -> str:
        """One or two words for the list of marks."""
        usual = "part-marked" if self.unmarked else "marked"
        return self.refusal or ("check" if self.concerns else usual)

    @property
    def concerns(self) -> tuple[str, ...]:
        """Why the instructor should look at this submission, if they should."""
        return (*filter(None, [self.reason]), *self.doubts(waiting=True), *self.flags)

    def doubts(self, waiting: bool) -> list[str]:
        """Return the unsettled doubts about answers that wait for a mark, or that have one."""
        return [
            f"Question {self.key.number(label)} {mark.doubt}"
            for label, mark in self.marks.items()
            if mark.doubt and mark.by_hand is None and (mark.automatic is None) == waiting
        ]
