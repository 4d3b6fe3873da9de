"""What an editor and a type checker see of the library, whose names load lazily."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import jedi

import mm1kit

ROOT = Path(mm1kit.__file__).parent.parent
TYPES = {
    "mm1kit.MM1(1, 2).W": "float",
    "mm1kit.simulate(mm1kit.MM1(1, 2))": "Trace",
    "mm1kit.simulate(mm1kit.Jackson([1], [2], [[0]]))": "NetworkTrace",
    "60 * mm1kit.simulate(mm1kit.MM1(1, 2)).Wq": "Estimate",
    "mm1kit.replay([0], [1]).L / mm1kit.replay([0], [1]).W": "float",
    "mm1kit.fit(mm1kit.read_log('log.csv'))": "Fit",
    "mm1kit.exercise('start.first').check(1)": "Feedback",
}


def completions(code, tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    script = jedi.Script(f"import mm1kit\n{code}", environment=jedi.InterpreterEnvironment())
    return {it.name for it in script.complete()}


def test_an_editor_completes_names_and_members(tmp_path, monkeypatch):
    assert set(mm1kit.__all__) <= completions("mm1kit.", tmp_path, monkeypatch)
    assert {"Wq", "pmf", "rho"} <= completions("mm1kit.MM1(1, 2).", tmp_path, monkeypatch)
    run = "mm1kit.simulate(mm1kit.MM1(1, 2))."
    assert {"Wq", "to_frame"} <= completions(run, tmp_path, monkeypatch)


def test_the_stub_lists_exactly_the_public_names():
    stub = {}
    exec((ROOT / "mm1kit/__init__.pyi").read_text("utf-8"), stub)
    assert sorted(stub.keys() - {"__builtins__"}) == sorted(mm1kit.__all__)
    assert all(stub[name] is getattr(mm1kit, name) for name in mm1kit.__all__)


def test_mypy_sees_real_types_in_a_users_script(tmp_path):
    lines = [f"reveal_type({code})" for code in TYPES]
    (tmp_path / "mine.py").write_text(
        "\n".join(
            [
                "import mm1kit",
                "from mm1kit import *",
                "plots.path(Trace([MM1(1, 2).L]))",
                *lines,
                "mm1kit.MM2",
            ]
        )
    )
    command = [sys.executable, "-m", "mypy", "mine.py"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r'Revealed type is ".*?(\w+)"', said) == list(TYPES.values())
    assert 'has no attribute "MM2"' in said and "Found 1 error" in said


def test_mm1s_source_shows_the_formulas_of_chapter_04():
    source = inspect.getsource(mm1kit.MM1)
    for formula in ("ρ / (1 - ρ)", "1 / (μ - λ)", "ρ / (μ - λ)", "(1 - ρ)ρⁿ", "W ln(1 / (1 - p))"):
        assert formula in source
    assert "super().W" not in source
