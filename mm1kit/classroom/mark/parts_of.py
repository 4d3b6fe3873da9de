"""What the other parts of a problem mean for one part's mark."""

from collections.abc import Mapping
from dataclasses import replace

from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.mark.results import Mark

WORK_ONLY = "has no recorded answer, but there is work below it."
_FOLLOWS = "may follow from part"
_BORROWED = (
    "would earn its points by following on, but all that question's answers are right for other "
    "students' numbers. They were copied, or a figure was misread. To allow it, type its mark."
)
_NOT_CARRIED = "Your answers fit other numbers than yours, so they are not carried forward."


def siblings(question: Question, marks: Mapping[str, Mark]) -> dict[str, Mark]:
    """Return those of `marks` that are for parts of the same problem, by part."""
    stem = f"{question.label.partition('.')[0]}."
    return {label.removeprefix(stem): it for label, it in marks.items() if label.startswith(stem)}


def hold_dependent(question: Question, mark: Mark, earlier: Mapping[str, Mark]) -> Mark:
    """Leave a 0 to a person if it may turn on an earlier part that is left to one."""
    if mark.automatic != 0 or not question.whole:
        return mark
    answered = [part for part, it in earlier.items() if it.answer]
    needed = question.whole.versions[0].needs(question.part, answered)
    waiting = [
        it for it in needed if earlier[it].automatic is None and _FOLLOWS not in earlier[it].doubt
    ]
    if mark.answer and waiting:
        doubt = f"{_FOLLOWS} ({waiting[0]}), which has no automatic mark."
    elif not mark.answer and any(it.doubt == WORK_ONLY for it in earlier.values()):
        doubt = "may be answered in the work under an earlier part."
    else:
        return mark
    message = f"This part {doubt} A person marks it."
    return replace(mark, automatic=None, message=message, slip="", doubt=doubt)


def hold_borrowed(key: Key, marks: dict[str, Mark]) -> dict[str, Mark]:
    """Carry nothing forward from a friend's answers, and tell the instructor.

    A wrong answer may fit other numbers by chance, so this takes a second, or two that follow from
    it, and a fit of all the rest.
    """
    held = {}
    for question in key.listed:
        given = {k: it for k, it in siblings(question, marks).items() if it.value is not None}
        carried = {f"{question.label}.{k}": it for k, it in given.items() if it.carried}
        figures = [it for it in given.values() if not _is_a_choice(it)]
        evidence = sum(2 * (it.automatic == 0) + it.carried for it in figures)
        if carried and evidence >= 4 and _fit_one_version(question, given):
            for label, mark in carried.items():
                held[label] = replace(mark, automatic=0, message=_NOT_CARRIED, doubt=_BORROWED)
    return marks | held


def _is_a_choice(mark: Mark) -> bool:
    """A letter says little about whose numbers it was for."""
    return mark.problem is not None and mark.problem.entry().control == "options"


def _fit_one_version(question: Question, given: Mapping[str, Mark]) -> bool:
    versions = [it.split() for it in question.versions]
    for part, mark in sorted(given.items(), key=lambda it: not it[1].on_a_line):  # quickest first
        if not _is_a_choice(mark):
            versions = [it for it in versions if it[part].check(mark.value).status == "correct"]
    return bool(versions)
