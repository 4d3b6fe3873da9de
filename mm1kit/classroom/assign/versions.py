"""Choosing the numbers for each version of a question, and keeping those already handed out."""

import inspect
import json
import random
import re
import secrets
from dataclasses import fields, replace

from mm1kit.classroom.assign.spec import Spec, describe
from mm1kit.classroom.key import Key, Question
from mm1kit.exercises import kinds
from mm1kit.exercises.declaration import Declaration
from mm1kit.exercises.kinds.problem import KINDS, Problem

DRAWS = 100  # per question; repeats are dropped


def make_key(spec: Spec, earlier: Key | None, update: bool) -> tuple[Key, list[str]]:
    """Return the key, and what the instructor should be told about it.

    A question in `earlier` stays as it is, except that `update` takes corrected answers.
    """
    key = earlier or Key("", "", secrets.token_hex(5), secrets.token_hex(16), [])
    kept = {question.exercise: question for question in key.listed}
    labels = {question.label for question in key.listed}
    questions, notices = [], []
    for declaration, points, extra_credit, rubric in spec.questions:
        if old := kept.get(declaration.name):
            label = old.label
            versions, notice = _revised(old, declaration, key.seed, update)
        else:
            label = _new_label(declaration.name, labels)
            versions = _draw(declaration, key.seed)
            notice = "is new, so earlier copies of the handout lack it." if earlier else ""
        labels.add(label)
        name, title = declaration.name, declaration.title
        questions += Question(label, name, title, points, versions, extra_credit, rubric).split()
        unstored = max(map(_not_stored, [versions[0], *versions[0].split().values()]))
        notices += [f"{name} {it}" for it in (notice, unstored) if it]
    dropped = kept.keys() - {question.exercise for question in questions}
    notices += [f"{name} is no longer listed, and will not be marked." for name in sorted(dropped)]
    key = replace(key, name=spec.name, title=spec.title, questions=questions, rules=spec.rules)
    return key, notices


def _revised(
    old: Question, declaration: Declaration, seed: str, update: bool
) -> tuple[list[Problem], str]:
    new = _draw(declaration, seed)
    if list(map(_text, new)) == list(map(_text, old.versions)):
        return old.versions, ""
    if [it.prompt for it in new] != [it.prompt for it in old.versions]:
        return old.versions, (
            "now reads differently, but is kept as handed out. If nobody has the handout yet, "
            "use a new --out folder."
        )
    if update:
        return new, "has its corrected answers. Run `mm1kit grade` again."
    return old.versions, "now has other answers or solutions. To put them in the key, add --update."


def _draw(declaration: Declaration, seed: str) -> list[Problem]:
    versions: dict[str, Problem] = {}
    for draw in range(DRAWS):
        problem = _draw_one(declaration, f"{seed} {declaration.name} {draw}")
        first = versions.setdefault(problem.prompt, problem)
        if first != problem and first.check(problem.model_answer()).status != "correct":
            raise ValueError(
                f"Exercise {declaration.name!r} asks the same question with different answers. "
                "Put every number that it draws into the question."
            )
        if _shape(problem) != _shape(next(iter(versions.values()))):
            raise ValueError(
                f"Exercise {declaration.name!r} must have the same parts, of the same kinds and "
                "points, whatever its numbers."
            )
        if not declaration.choices and problem.shuffled(random.Random(0)) is problem:
            break  # every draw would be the same
    return list(versions.values())


def _shape(problem: Problem) -> list[tuple[str, str, float]]:
    return [
        (name, part.kind, problem.shares()[name]) for name, part in problem.split().items() if name
    ]


def _draw_one(declaration: Declaration, seed: str) -> Problem:
    try:
        problem = declaration.draw(seed)
        _text(problem)
    except Exception as error:
        cause = describe(error, inspect.getsourcefile(declaration.build))
        raise ValueError(f"Exercise {declaration.name!r} stopped with {cause}") from None
    return problem


def _not_stored(problem: Problem) -> str:
    """Warn of an instructor's own class that handouts and marking could not rebuild."""
    kind = KINDS.get(problem.kind, Problem)
    same_fields = {it.name for it in fields(kind)} == {it.name for it in fields(problem)}
    if same_fields and kind.__module__.startswith(f"{kinds.__name__}."):
        return ""
    return (
        f"is a {type(problem).__name__}, which handouts and marking cannot load in full. "
        "Make it a kind, in a module of mm1kit/exercises/kinds."
    )


def _text(problem: Problem) -> str:
    return json.dumps(problem.to_dict())


def _new_label(exercise: str, taken: set[str]) -> str:
    stem = label = re.sub(r"[^\w-]+", "_", exercise.rpartition(".")[2]) or "question"
    copy = 1
    while label in taken:
        copy += 1
        label = f"{stem}_{copy}"
    return label
