"""An assignment as an nbgrader source notebook, in which everyone has the same numbers."""

import json
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell

from mm1kit.classroom.assign.handout import heading, notebook_text
from mm1kit.classroom.key import Key, Question
from mm1kit.exercises.kinds import Problem

STUDENT = "nbgrader"  # the ID whose numbers the whole class gets

_TEST = """\
# This cell marks your answer after you hand in.
### BEGIN HIDDEN TESTS
import json as _json

from mm1kit.exercises.kinds import problem_from_dict as _problem

_feedback = _problem(_json.loads({problem!r})).check({variable})
assert _feedback.status == "correct", _feedback.message
### END HIDDEN TESTS"""


def nbgrader_source(key: Key, instructions: str) -> str:
    """Return the text of the notebook for nbgrader's `source` folder."""
    cells = [new_markdown_cell(f"# {key.title}\n\n{instructions}".strip())]
    for number, question in enumerate(key.questions, start=1):
        cells += _cells(number, question, key.problem(question, STUDENT))
    return notebook_text(cells)


def _cells(number: int, question: Question, problem: Problem) -> list[Any]:
    name, worth = f"q{number}", question.points
    title = heading(number, question)
    if problem.marked_by_hand:
        return [
            new_markdown_cell(f"{title}\n\n{problem.question}", metadata=_role(name)),
            new_markdown_cell(problem.solution, metadata=_role(f"{name}-answer", True, worth)),
        ]
    code = problem.answer_code(solved=True)
    if code.definition:
        variable, todo = code.expression, f"# Define {code.signature} here."
        model = code.definition
    else:
        variable, todo = f"answer_{number}", f"# Give your answer as: answer_{number} = ..."
        model = f"{variable} = {code.expression}"
    solution = f"{todo}\n### BEGIN SOLUTION\n{model}\n### END SOLUTION"
    test = _TEST.format(problem=json.dumps(problem.to_dict()), variable=variable)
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
