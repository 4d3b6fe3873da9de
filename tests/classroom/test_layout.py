"""Rules about how classroom/ and exercises/ are put together."""

import ast
import re
import subprocess
import sys
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

import mm1kit
from mm1kit.classroom.collect.uploads import Upload
from mm1kit.classroom.mark.results import Mark, Result
from mm1kit.exercises.kinds.problem import KINDS

PACKAGE = Path(mm1kit.__file__).parent
STAGES = ["assign", "collect", "run", "mark", "report"]


def files(*folders):
    found = (path for it in folders for path in (PACKAGE / it).rglob("*"))
    return [path for path in found if path.suffix in (".py", ".html")]


def depth(name):
    """Shared modules come first, then the stages, then the module that lists them."""
    order = [*STAGES, "marking"]
    return order.index(name) if name in order else -1


def test_imports_between_stages_run_one_way():
    for path in (PACKAGE / "classroom").rglob("*.py"):
        part = path.relative_to(PACKAGE / "classroom").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                names = " ".join(start + alias.name for alias in node.names)
                for other in re.findall(r"mm1kit\.classroom\.(\w+)", names):
                    assert depth(other) <= depth(part), f"{path} imports {other}"


def asks_for_a_kind(text):
    kinds = [kind for kind in KINDS.values() if kind.__module__.startswith("mm1kit.exercises")]
    classes = "|".join(kind.__name__ for kind in kinds)
    return re.findall(
        rf"(?:isinstance|issubclass|type)\(.*\b(?:{classes})\b|case (?:{classes})\("
        r"|\.kind\s*(?:[=!]=|in\b|not in\b|\]|:$)|[=!]=\s*[\w.]+\.kind\b"
        rf"|^from mm1kit\.exercises\S* import .*\b(?:{classes})\b",
        text,
        re.MULTILINE,
    )


def test_nothing_outside_kinds_asks_for_a_kind():
    makers = [*files("exercises/kinds", "exercises/bank"), PACKAGE / "exercises/__init__.py"]
    for path in set(files("classroom", "commands", "exercises")) - set(makers):
        assert not asks_for_a_kind(path.read_text("utf-8")), path


@pytest.mark.parametrize(
    "line",
    [
        "if isinstance(problem, Formula | Choice):",
        '{% if problem.kind != "choice" %}',
        "advice = ADVICE[problem.kind]",
        "from mm1kit.exercises.kinds import Problem, Written",
    ],
)
def test_asking_for_a_kind_is_noticed(line):
    assert asks_for_a_kind(line)


def test_no_stored_format_follows_the_names_of_attributes():
    for path in files("classroom", "exercises"):
        implicit = r"asdict|astuple|vars\(self\)|__dict__|\b[A-Z]\w+\(\*"
        assert not re.findall(implicit, path.read_text("utf-8")), path


def test_a_handout_loads_none_of_the_marking_tools():
    script = "from mm1kit.classroom import Homework; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    heavy = {"psutil", "jupyter_client", "openpyxl", "pandas", "matplotlib", "numpy", "sympy"}
    assert not heavy & set(loaded)


def test_a_stage_cannot_change_a_result(course):
    result = Result(course.key, Upload("a.ipynb", bytes), {"wait": Mark(1)})
    assert (result.flagged("Look.").flags, result.flags) == (("Look.",), ())
    with pytest.raises(FrozenInstanceError):
        result.page = "a.html"
    with pytest.raises(FrozenInstanceError):
        result.marks["wait"].by_hand = 0
    with pytest.raises(TypeError):
        result.marks["wait"] = Mark(0)
