"""A new kind is one module in `kinds/`. Here one is added to a copy of the package."""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mm1kit as package
from mm1kit.classroom.key import read_key

EXERCISES = """
from mm1kit.exercises import declare
from mm1kit.exercises.kinds.ranking import Ranking

@declare("own.rank", "Smallest first")
def rank():
    order = ["Wq", "W", "forever"]
    return Ranking(question="Rank them.", items=sorted(order), order=order, solution="Add service.")
"""
SPEC = 'exercises_from = "own.py"\n[[question]]\nexercise = "own.rank"\npoints = 3'
MODEL = "['Wq', 'W', 'forever']"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("toy")
    shutil.copytree(Path(package.__file__).parent, home / "lib/mm1kit")
    kinds = home / "lib/mm1kit/exercises/kinds"
    shutil.copy(Path(__file__).with_name("toy_kind.py"), kinds / "ranking.py")
    (home / "own.py").write_text(EXERCISES)
    (home / "toy.toml").write_text(SPEC)
    said = python(home, "-m", "mm1kit", "assign", "toy.toml", "--solved", "s1", "--nbgrader")
    assert "Note" not in said
    return home


def python(home, *arguments):
    """Run a fresh Python, which has imported nothing, on the copy."""
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=home,
        env={**os.environ, "PYTHONPATH": str(home / "lib"), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    return done.stdout + done.stderr


def code_of(path):
    cells = json.loads(path.read_bytes())["cells"]
    return "\n".join("".join(it["source"]) for it in cells if it["cell_type"] == "code")


def test_it_is_practised(home):
    script = "import mm1kit, own; it = mm1kit.exercise(own.rank); it.check('Wq W forever')"
    shown = python(home, "-c", f"{script}; it.check('W Wq forever')")
    assert "Rank them." in shown and "Correct." in shown and "Look again at W." in shown


def test_its_handout_shows_it_and_echoes_an_answer(home):
    shown = python(home, "-c", code_of(home / "toy/private/toy.s1.ipynb"))
    assert "Rank them." in shown and "**Recorded:** Wq then W then forever" in shown
    assert 'homework.answer("rank", ...)' in code_of(home / "toy/handout/toy.ipynb")
    (question,) = json.loads((home / "toy/private/toy.key.json").read_bytes())["questions"]
    assert len(question["versions"]) == 6  # every order of three items


def test_it_is_marked_and_explained(home):
    solved = (home / "toy/private/toy.s1.ipynb").read_text("utf-8")
    (home / "in").mkdir()
    for student, answer in {"s1": MODEL, "s2": "'W Wq forever'", "s3": "7"}.items():
        text = solved.replace(MODEL, answer).replace(r"\"s1\"", rf"\"{student}\"")
        (home / f"in/{student}.ipynb").write_text(text, "utf-8")
    said = python(home, "-m", "mm1kit", "grade", "toy/private/toy.key.json", "in", "--out", "out")
    assert "Submissions: 3" in said, said
    with (home / "out/grades.csv").open(encoding="utf-8-sig") as file:
        marks = [(row["q1 rank"], row["status"]) for row in csv.DictReader(file)]
    assert marks == [("3", "marked"), ("0", "marked"), ("", "check")]
    page = (home / "out/feedback/s2.html").read_text("utf-8")
    for text in ("Rank them.", "<pre>W Wq forever</pre>", "Look again at W.", "Add service."):
        assert text in page


def test_its_nbgrader_export_passes_only_the_right_answer(home):
    code = code_of(home / "toy/private/source/toy/toy.ipynb")
    assert python(home, "-c", code) == ""
    wrong = code.replace(f"answer_1 = {MODEL}", "answer_1 = 'W Wq forever'")
    assert "AssertionError: Look again at W." in python(home, "-c", wrong)


def with_subclass(spec, body):
    own = spec.with_name("own_exercises.py")
    subclass = (
        f"import dataclasses\n@dataclasses.dataclass(kw_only=True)\nclass Mine(Number):\n {body}\n"
    )
    text = own.read_text("utf-8").replace("return Number(", "return Mine(")
    own.write_text(text.replace("@declare", f"{subclass}@declare", 1), "utf-8")
    return spec


def test_an_instructors_subclass_is_stored_as_its_parent(mm1kit, spec, tmp_path):
    done = mm1kit("assign", with_subclass(spec, "tolerance: float = 0.1"), "--out", tmp_path)
    assert done.status == 0 and "Note" not in done.out
    problem = read_key(tmp_path / "private/week.key.json").questions[0].versions[0]
    assert (type(problem).__name__, problem.tolerance) == ("Number", 0.1)


@pytest.mark.parametrize("body", ["bonus: int = 1", "kind = 'mine'"])
def test_a_subclass_that_a_key_cannot_hold_is_reported(mm1kit, spec, tmp_path, body):
    done = mm1kit("assign", with_subclass(spec, body), "--out", tmp_path)
    assert "own.wait is a Mine, which handouts and marking cannot load" in done.out
