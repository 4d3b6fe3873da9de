"""An assignment as an nbgrader source notebook, in which everyone has the same numbers."""

import json
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell

from mm1kit.classroom.assign.handout import heading, how_parts_count, notebook_text
from mm1kit.classroom.key import Key
from mm1kit.exercises.cards import part_heading
from mm1kit.exercises.kinds import Problem

STUDENT = "nbgrader"  # the ID whose numbers the whole class gets

_TEST = """\
# This cell marks your answer after you hand in.
### BEGIN HIDDEN TESTS
import json as _json

from mm1kit.exercises.kinds import problem_from_dict as _problem

_feedback = _problem(_json.loads({problem!r})).check({arguments})
assert _feedback.status == "correct", _feedback.message
### END HIDDEN TESTS"""


def nbgrader_source(key: Key, instructions: str) -> str:
    """Return the text of the notebook for nbgrader's `source` folder."""
    opening = "\n\n".join(filter(None, [f"# {key.title}", instructions, how_parts_count(key)]))
    cells = [new_markdown_cell(opening)]
    for number, whole in enumerate(key.listed, start=1):
        problem, title = key.problem(whole, STUDENT), heading(number, whole)
        if "" not in problem.split():
            cells += _cells_of_parts(number, title, problem.worth(whole.points))
        else:
            variable = _variable(str(number), problem)
            test = _TEST.format(problem=json.dumps(problem.to_dict()), arguments=variable)
            cells += _cells(str(number), title, whole.points, problem, test)
    return notebook_text(cells)


def _cells_of_parts(number: int, opening: str, whole: Problem) -> list[Any]:
    """Each part's test is given the earlier answers, so that it can carry them forward."""
    cells = [new_markdown_cell(f"{opening}\n\n{whole.question}", metadata=_role(f"q{number}"))]
    variables = {name: _variable(f"{number}_{name}", it) for name, it in whole.split().items()}
    for name, part in whole.split().items():
        earlier = ", ".join(f"{it!r}: globals().get({variables[it]!r})" for it in whole.needs(name))
        arguments = f"{variables[name]}, {name!r}, {{{earlier}}}"
        test = _TEST.format(problem=json.dumps(whole.to_dict()), arguments=arguments)
        title = f"### {part_heading(name, whole.shares()[name])}"
        cells += _cells(f"{number}_{name}", title, whole.shares()[name], part, test)
    return cells


def _variable(number: str, problem: Problem) -> str:
    code = problem.answer_code(solved=True)
    return code.expression if code.definition else f"answer_{number}"


def _cells(number: str, title: str, worth: float, problem: Problem, test: str) -> list[Any]:
    name = f"q{number}"
    if problem.marked_by_hand:
        return [
            new_markdown_cell(f"{title}\n\n{problem.question}", metadata=_role(name)),
            new_markdown_cell(problem.solution, metadata=_role(f"{name}-answer", True, worth)),
        ]
    code = problem.answer_code(solved=True)
    if code.definition:
        todo, model = f"# Define {code.signature} here.", code.definition
    else:
        todo = f"# Give your answer as: answer_{number} = ..."
        model = f"answer_{number} = {code.expression}"
    solution = f"{todo}\n### BEGIN SOLUTION\n{model}\n### END SOLUTION"
    return [
        new_markdown_cell(f"{title}\n\n{problem.prompt}", metadata=_role(name)),
        new_code_cell(solution, metadata=_role(f"{name}-answer", True)),
        new_code_cell(test, metadata=_role(f"{name}-test", False, worth)),
    ]


def _role(name: str, solution: bool = False, points: float = 0) -> dict[str, Any]:
    role: dict[str, Any] = {
        "grade_id": name,
        "solution": solution,
        "locked": not solution,
        "grade": points > 0,
    }
    if points:
        role["points"] = points
    return {"nbgrader": {**role, "task": False, "schema_version": 3}}
