"""The marks and comments that a person has entered, and which answer each belongs to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from mm1kit.classroom.identity import digest
from mm1kit.classroom.key import Question
from mm1kit.classroom.mark.results import Result


class Ref(NamedTuple):
    """Digests that tie an entry to one answer, so that a mark never passes to a different one."""

    student: str
    question: str
    answer: str
    owner: str

    @classmethod
    def of(cls, result: Result, question: Question) -> Self:
        """Return the ref of a submission's answer to a question."""
        return cls(
            student=_short_digest(result.student or result.digest),
            question=_short_digest(question.label),
            answer=_short_digest(result.marks[question.label].answer or result.digest),
            owner=_short_digest(result.owner),
        )

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """Read a ref as the sheet holds it, or return None if `text` is not one."""
        match text.lower().split("-"):
            case [_, student, question, answer, owner]:
                return cls(student=student, question=question, answer=answer, owner=owner)
        return None

    def __str__(self) -> str:
        return f"r-{self.student}-{self.question}-{self.answer}-{self.owner}"


@dataclass(frozen=True)
class HandMark:
    """What a person typed in the row `number` of the sheet."""

    number: int
    mark: float | None = None
    comment: str = ""

    @property
    def filled(self) -> bool:
        """Did they type anything?"""
        return self.mark is not None or bool(self.comment)


Entries = Mapping[Ref, HandMark]


def add_hand_marks(results: list[Result], entries: Entries) -> list[Result]:
    """Add the marks entered by hand, and flag answers that have changed since they were marked."""
    lost = uncounted(entries, results)
    return [_flag_changes(_with_entries(result, entries), lost) for result in results]


def mark_for(entries: Entries, result: Result, question: Question) -> float | None:
    """Return the mark entered for an answer, even one that does not count."""
    entry = entries.get(Ref.of(result, question))
    return entry.mark if entry else None


def uncounted(entries: Entries, results: list[Result]) -> list[Ref]:
    """Return the refs of the filled entries that belong to no present answer."""
    present = {Ref.of(result, question) for result in results for question in result.key.questions}
    return [ref for ref, entry in entries.items() if entry.filled and ref not in present]


def _with_entries(result: Result, entries: Entries) -> Result:
    marks = dict(result.marks)
    for question in result.key.questions:
        if entry := entries.get(Ref.of(result, question)):
            mark = marks[question.label]
            marks[question.label] = replace(mark, by_hand=entry.mark, comment=entry.comment)
    return replace(result, marks=marks)


def _flag_changes(result: Result, lost: list[Ref]) -> Result:
    numbers = [
        str(number)
        for number, question in enumerate(result.key.questions, start=1)
        if result.marks[question.label].by_hand is None
        and _supersedes_any(Ref.of(result, question), lost)
    ]
    if len(numbers) > 1:
        listed = f"{', '.join(numbers[:-1])} and {numbers[-1]}"
        return result.flagged(f"Questions {listed} have changed since you marked them by hand.")
    if numbers:
        return result.flagged(f"Question {numbers[0]} has changed since you marked it by hand.")
    return result


def _supersedes_any(new: Ref, lost: list[Ref]) -> bool:
    return any(
        new.question == old.question and (new.student == old.student or new.owner == old.owner)
        for old in lost
    )


def _short_digest(text: str) -> str:
    return digest(text)[:10]
