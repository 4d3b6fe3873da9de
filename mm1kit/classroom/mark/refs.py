"""The `ref` of each row of the sheet: digests of a student, a question, an answer and a sender.

So a mark never passes to a different answer, wherever its row is moved.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping

from mm1kit.classroom.identity import digest
from mm1kit.classroom.key import Question
from mm1kit.classroom.mark.results import Result

STUDENT, QUESTION, ANSWER, OWNER = range(1, 5)  # the parts of a ref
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
    return same[QUESTION] and (same[STUDENT] or same[OWNER])


def shuffled(students: Mapping[str, str]) -> list[str]:
    """Given the student shown beside each ref, return the refs that are beside another's."""
    owners = {ref: ref.split("-")[STUDENT] for ref in students}
    shown = {ref: digest(it.partition(" ")[0])[:10] for ref, it in students.items()}
    return [ref for ref, it in shown.items() if it != owners[ref] and it in owners.values()]


def renames(old: Collection[str], present: Collection[str], *changed: int) -> dict[str, str]:
    """Pair old refs with new ones that differ only in the parts `changed`, if just one does."""

    def rest(ref: str) -> tuple[str, ...]:
        return tuple(part for at, part in enumerate(ref.split("-")) if at not in changed)

    claims = Counter(map(rest, present))
    spare = {rest(ref): ref for ref in old if ref not in present}
    new = (ref for ref in present if ref not in old and claims[rest(ref)] == 1)
    return {spare[rest(ref)]: ref for ref in new if rest(ref) in spare}


def _person(result: Result) -> str:
    return result.owner if result.upload.sender else result.student or result.upload.digest


def _ref(*parts: str) -> str:
    return "-".join(["r", *(digest(part)[:10] for part in parts)])
