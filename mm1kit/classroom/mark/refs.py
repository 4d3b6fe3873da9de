"""The `ref` of each row of the sheet: digests of a student, a question, an answer and a sender.

So a mark never passes to a different answer, wherever its row is moved.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from typing import TypeVar

from mm1kit.classroom.identity import digest
from mm1kit.classroom.key import Question
from mm1kit.classroom.mark.results import Result

T = TypeVar("T")
SHORTHAND = re.compile(r"(?<!\w)#[^\W\d]\w*")  # for a comment on the Comments tab


def of_answer(result: Result, question: Question) -> str:
    """Return the ref of a submission's answer to a question."""
    file, answer = result.upload.digest, result.marks[question.label].answer
    return _ref(result.student or file, question.label, answer or file, result.owner)


def of_flag(result: Result, flag: str) -> str:
    """Return the ref of one flag on one file."""
    return _ref(_person(result), "a flag", flag + result.upload.digest, "")


def of_student(result: Result) -> str:
    """Return the ref of a submission as a whole, which outlasts a resubmission."""
    return _ref(_person(result), "a student", "", "")


def of_shorthand(text: str) -> str:
    """Return the ref of a reusable comment, or "" if `text` cannot name one."""
    found = SHORTHAND.fullmatch(f"#{text.lstrip('#')}")
    return found[0].casefold() if found else ""


def parse(text: str) -> str:
    """Read a ref as the sheet holds it, or return "" if `text` is not one."""
    parts = text.lower().split("-")
    return "-".join(["r", *parts[1:]]) if len(parts) == 5 else ""


def supersedes(new: str, old: str) -> bool:
    """Are these one student's answers to one question?"""
    same = [a == b for a, b in zip(new.split("-"), old.split("-"), strict=True)]
    _, student, question, _, owner = same
    return question and (student or owner)


def following_renames(by_ref: Mapping[str, T], present: Collection[str]) -> dict[str, T]:
    """Let a row follow its answer to a file with another name, if no other could claim it."""
    moved = dict(by_ref)
    claims = Counter(map(_ownerless, present))
    spare = {_ownerless(ref): ref for ref in by_ref if ref not in present}
    for ref in present:
        answer = _ownerless(ref)
        if ref not in moved and claims[answer] == 1 and answer in spare:
            moved[ref] = moved.pop(spare[answer])
    return moved


def _ownerless(ref: str) -> str:
    return ref.rpartition("-")[0]


def _person(result: Result) -> str:
    return result.owner if result.upload.sender else result.student or result.upload.digest


def _ref(*parts: str) -> str:
    return "-".join(["r", *(digest(part)[:10] for part in parts)])
