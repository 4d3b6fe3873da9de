"""An assignment on paper, in several versions, each with its worked solutions."""

from collections.abc import Iterator
from string import ascii_uppercase as LETTERS
from typing import Any

from mm1kit.classroom.assign.handout import points
from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.outputs import Outputs
from mm1kit.classroom.templating import TEMPLATES
from mm1kit.exercises.kinds import Problem


def print_papers(key: Key, instructions: str, count: int, files: Outputs) -> list[str]:
    """Write `count` versions, and any more that are there already, so that none goes stale."""
    stems = {letter: f"private/print/{key.name}-{letter}" for letter in LETTERS}
    there = [n for n, it in enumerate(stems.values(), 1) if (files.folder / f"{it}.html").exists()]
    orders, lines = [_unlike_first(question) for question in key.listed], []
    for letter in LETTERS[: max([count, *there])]:
        chosen = [(it, next(order)) for it, order in zip(key.listed, orders, strict=True)]
        fields = {"key": key, "instructions": instructions, "letter": letter, "chosen": chosen}
        paper, solutions = (
            files.write(f"{stems[letter]}{ending}.html", _page(solved=bool(ending), **fields))
            for ending in ("", "-solutions")
        )
        lines.append(f"Print     {paper} (and {solutions.name})")
    return lines


def _page(**fields: object) -> str:
    return TEMPLATES.get_template("paper.html").render(points=points, written=_written, **fields)


def _written(problem: Problem, answer: Any) -> str:
    """Return Markdown for an answer that fits on a line. A number keeps four figures."""
    return problem.echo(
        problem.read(float(f"{answer:.4g}") if isinstance(answer, float) else answer)
    )


def _unlike_first(question: Question) -> Iterator[int]:
    """Yield places in its versions: each time, the one that repeats the fewest answers so far."""
    parts = question.split()
    answers = [[_answer(it.versions[n]) for it in parts] for n in range(len(question.versions))]
    repeats = [0] * len(answers)
    while True:
        yield (place := repeats.index(min(repeats)))
        for other, listed in enumerate(answers):
            repeats[other] += sum(a == b for a, b in zip(listed, answers[place], strict=True))
        repeats[place] += len(parts) * len(LETTERS)  # it comes round again only if all have


def _answer(problem: Problem) -> str:
    answer = None if problem.runs_code else problem.model_answer()
    return f"{answer:.2g}" if isinstance(answer, float) else problem.typed_answer()
