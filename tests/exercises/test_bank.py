"""What must hold for every exercise, whatever numbers are drawn."""

import ast
import functools
import json
import math
import re
import sys
from pathlib import Path

import pytest

from mm1kit.exercises import Choice, Formula, Function, Number, Parts, bank
from mm1kit.exercises.kinds import problem_from_dict

EXERCISES = bank.everything()
each_exercise = pytest.mark.parametrize("declared", EXERCISES.values(), ids=EXERCISES)


@functools.cache
def wholes(name):
    declared = EXERCISES[name]
    many = {Number: 60, Choice: 60, Parts: 6}.get(
        type(declared.standard()), 3 * bool(declared.choices)
    )
    return [declared.standard(), *(declared.draw(seed) for seed in range(many))]


def draws(declared):
    """Each part counts as a question."""
    found = wholes(declared.name)
    return [it for whole in found for it in whole.split().values()]


@each_exercise
def test_the_solution_passes_and_each_slip_gets_its_own_message(declared):
    for problem in draws(declared):
        assert problem.check(problem.model_answer()).status == "correct"
        assert problem.check(...).status == "blank"
        for slip in problem.slips:
            if isinstance(problem, Function):  # its slips are stored as their results
                feedback = problem.judge([[{"value": value} for value in slip.answer]])
            else:
                feedback = problem.check(slip.answer)
            assert (feedback.status, feedback.slip) == ("wrong", slip.name), problem.question
            assert " ".join(slip.message.split()) in " ".join(feedback.message.split())
        assert len({slip.message for slip in problem.slips}) == len(problem.slips)


@each_exercise
def test_rounding_neither_fails_an_answer_nor_passes_a_slip(declared):
    for problem in draws(declared):
        if isinstance(problem, Number) and not problem.whole:
            assert problem.check(f"{problem.answer:.3g}").status == "correct"
            for slip in problem.slips:
                assert problem.check(f"{slip.answer:.3g}").slip == slip.name
                assert not math.isclose(slip.answer, problem.answer, rel_tol=0.02)
        elif isinstance(problem, Choice):
            letters = "abcdefgh"[: len(problem.options)]
            assert [problem.check(x).status for x in letters].count("correct") == 1
            assert all(option.reason for option in problem.options)


@each_exercise
def test_the_texts_are_tidy(declared):
    for problem in draws(declared):
        assert problem.hints and problem.worked_solution()
        reasons = [option.reason for option in getattr(problem, "options", [])]
        messages = [slip.message for slip in problem.slips]
        for text in [
            problem.story,
            problem.prompt,
            problem.solution,
            *problem.hints,
            *reasons,
            *messages,
        ]:
            assert text.count("$") % 2 == 0, text
            assert not re.search(r"(?m)^(?![-+*\d]).*[^\n:]\n(1[.)]|[-+*>]) ", text), (
                "it wraps into a list"
            )
            assert not re.search(r"\d\.\d{8}|\de[-+]\d|[\a\b\f\r\t\v]", text), text
            for maths in text.split("$")[1::2]:
                assert maths.count("{") == maths.count("}"), text
                assert not re.search(r"[_^]\d\d", maths), text  # needs braces


@each_exercise
def test_a_stored_problem_is_the_same_problem(declared):
    problem = declared.draw(1)
    restored = problem_from_dict(json.loads(json.dumps(problem.to_dict())))
    assert restored.prompt == problem.prompt == problem.without_answers().prompt
    assert restored.check(problem.model_answer()).status == "correct"


@each_exercise
def test_numeric_exercises_have_other_numbers(declared):
    if isinstance(declared.standard(), Number):
        assert len({problem.question for problem in draws(declared)}) >= 5


@pytest.mark.parametrize("chapter", list(bank.CHAPTERS)[1:])
def test_each_chapter_has_six_exercises_of_mixed_kinds(chapter):
    problems = [
        declared.standard()
        for declared in bank.in_chapter(chapter).values()
        if not declared.retired
    ]
    assert len(problems) >= 6
    assert Function in map(type, problems)
    assert {Number, Choice, Formula} & set(map(type, problems))
    assert all(name.startswith(f"{chapter}.") for name in bank.in_chapter(chapter))


@pytest.mark.parametrize(
    "path",
    sorted(Path(bank.__file__).parent.rglob("*.py")),
    ids=lambda it: f"{it.parent.name}/{it.stem}",
)
def test_the_bank_imports_only_the_standard_library_and_the_exercise_kinds(path):
    """NumPy is imported inside the code exercises that need it."""
    ours = ("mm1kit.exercises", "mm1kit.support.tables")
    for node in ast.parse(path.read_bytes()).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            name = getattr(node, "module", node.names[0].name)
            assert name.partition(".")[0] in sys.stdlib_module_names or name.startswith(ours)
