"""Every part of every problem, against an answer found by another route, over many draws.

For "balking.lay_by", `lay_by` in `routes/balking.py` takes the numbers, and gives each part's
answer: a value for a Number; the opening words of the right option for a Choice; and for a Formula
or a Diagram, a function of its symbols that returns the value, or the arrows.

Set the variable DRAWS for a longer run.
"""

import functools
import os
import random
from collections import Counter
from importlib import import_module

import pytest

from mm1kit.exercises import Choice, Diagram, Formula, Parts, bank
from mm1kit.exercises.declaration import UnsuitableNumbersError
from mm1kit.exercises.state_diagrams.arrows import state_name

DRAWS = int(os.environ.get("DRAWS", 25))
PROBLEMS = {name: it for name, it in bank.everything().items() if isinstance(it.build(), Parts)}
each_problem = pytest.mark.parametrize("name", PROBLEMS)


@functools.cache
def draws(name):
    """The printed numbers and then others, each with its problem."""
    declared, rng = PROBLEMS[name], random.Random(1)
    defaults = dict(zip(declared.build.__annotations__, declared.build.__defaults__, strict=False))
    found = [(defaults, declared.standard())]
    for _ in range(100 * DRAWS):
        numbers = defaults | {key: rng.choice(pool) for key, pool in declared.choices.items()}
        try:
            if not (problem := declared.build(**numbers)).clash():
                found.append((numbers, problem))
        except UnsuitableNumbersError:
            continue
        if len(found) > DRAWS:
            return found
    raise AssertionError("Too few of the numbers make a fair problem.")


def assert_agrees(part, expected):
    if isinstance(part, Choice):
        assert [it.right for it in part.options] == [
            it.text.startswith(expected) for it in part.options
        ]
    elif isinstance(part, Formula):
        function = part.function(part.read(part.answer)[0])
        for point in part.points()[:2]:
            assert function(*point) == pytest.approx(expected(*point), rel=1e-6)
    elif isinstance(part, Diagram):
        point = Formula(question="", answer="", symbols=part.symbols).points()[0]
        arrows = {tuple(map(state_name, pair)): it for pair, it in expected(*point).items()}
        drawn = {pair: rates[0].at(*point) for pair, rates in part.read(part.answer).items()}
        assert drawn == pytest.approx(arrows, rel=1e-5)
    else:
        assert part.answer == pytest.approx(expected, rel=1e-5)


@each_problem
def test_each_answer_is_found_another_way(name):
    module, _, function = name.partition(".")
    route = getattr(import_module(f"tests.problems.routes.{module}"), function)
    for numbers, problem in draws(name):
        expected = route(**numbers)
        assert expected.keys() == problem.parts.keys()
        for part, question in problem.parts.items():
            assert_agrees(question, expected[part])


@each_problem
def test_a_problem_is_three_to_five_linked_parts(name):
    problems = [problem for _, problem in draws(name)]
    shapes = {(*it.points.items(), *(part.kind for part in it.parts.values())) for it in problems}
    assert len(shapes) == 1 and 3 <= len(problems[0].parts) <= 5
    assert problems[0].carry and problems[0].solution
    assert len({it.prompt for it in problems}) > 12


@each_problem
def test_a_decision_depends_on_the_numbers(name):
    problems = [problem for _, problem in draws(name)]
    for part in problems[0].carry:
        if isinstance(problems[0].parts[part], Choice):
            assert len({it.parts[part].model_answer() for it in problems}) > 1


def is_personal(versions):
    """Would one student's answer pass for another's less than one time in four?"""
    if isinstance(versions[0], Choice):
        return False
    copied = Counter(
        theirs.check(mine.model_answer()).status
        for gap in (1, 2, 3)
        for mine, theirs in zip(versions, versions[gap:] + versions[:gap], strict=True)
    )
    return copied["correct"] < copied.total() / 4


@pytest.mark.parametrize("name", [it for it in PROBLEMS if it.partition(".")[0] in bank.PAPERS])
def test_four_fifths_of_a_papers_points_differ_between_students(name):
    problems = [problem for _, problem in draws(name)]
    points = problems[0].points
    personal = [part for part in points if is_personal([it.parts[part] for it in problems])]
    assert sum(map(points.get, personal)) >= 0.8 * sum(points.values())
