"""A problem as a key holds it. `frozen/problems-1.json` is version 1: never regenerate it."""

import json
from pathlib import Path

import pytest

from mm1kit.exercises import Choice, Formula, Function, Number, Option, Slip, Written
from mm1kit.exercises.kinds import problem_from_dict

FROZEN = Path(__file__).parent / "frozen/problems-1.json"
TEXTS = {"question": "What is ρ?", "hints": ["One.", "Two."], "solution": "So."}

# No field has its default, so a field that is dropped or swapped shows.
PROBLEMS = [
    Number(**TEXTS, answer=3, unit="jobs", whole=True, tolerance=0.02, slips=[Slip("a", 4, "b")]),
    Choice(**TEXTS, options=[Option("Yes", "It is.", right=True), Option("No", "It is not.")]),
    Formula(
        **TEXTS,
        answer="rho^n",
        symbols={"lambda": (0.1, 0.9), "n": (1, 8)},
        defined={"rho": "lambda/2"},
        slips=[Slip("a", "rho", "b")],
    ),
    Function(
        **TEXTS,
        name="pair",
        parameters=["x"],
        source="def pair(x):\n    return [x, x]\n",
        inputs=[[1.5]],
        expected=[[1.5, 1.5]],
        tolerance=0.03,
        sample=True,
        slips=[Slip("a", [[1.5]], "b")],
    ),
    Written(**TEXTS),
]


def test_each_kind_writes_version_1():
    written = [[it.to_dict(), it.without_answers().to_dict()] for it in PROBLEMS]
    assert json.dumps(written) == json.dumps(json.loads(FROZEN.read_bytes()))  # in order, too


def test_each_kind_reads_version_1():
    assert [problem_from_dict(whole) for whole, _ in json.loads(FROZEN.read_bytes())] == PROBLEMS


def test_a_field_left_out_has_its_default_and_an_unknown_one_is_refused():
    stored = {"kind": "number", "question": "?", "slips": [], "answer": 2, "unit": ""}
    assert problem_from_dict(stored) == Number(question="?", answer=2, unit="")
    with pytest.raises(ValueError, match="tolerence"):
        problem_from_dict({**stored, "tolerence": 0.1})


def test_an_unknown_kind_asks_for_an_upgrade():
    with pytest.raises(ValueError, match="'essay'.*Upgrade"):
        problem_from_dict({**Written(**TEXTS).to_dict(), "kind": "essay"})
