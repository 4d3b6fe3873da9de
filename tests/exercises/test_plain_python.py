"""Exercises where Python has little: no NumPy, no widgets, or an output without Greek letters."""

import os
import subprocess
import sys
from pathlib import Path

FROZEN = Path(__file__).parent / "frozen/problems-1.json"

WITHOUT_NUMPY = """
import json, sys
sys.modules.update(numpy=None, ipywidgets=None, matplotlib=None)  # importing them now fails
import mm1kit.exercises
from mm1kit.exercises.kinds import problem_from_dict

stored = json.load(open(sys.argv[1]))
problems = {whole["kind"]: problem_from_dict(whole) for whole, _ in stored}
for kind, answer in [
    ("number", "3 jobs"), ("number", "sqrt(9)"), ("number", 4),
    ("choice", "yes"), ("choice", "b"),
    ("formula", "(lambda/2)^n"), ("formula", "rho"),
    ("written", "Because."),
]:
    print(problems[kind].check(answer).status)
"""

PRINTING = """
from mm1kit.exercises import Choice, Option, Slip, declare, exercise, progress

@declare("own.load", "The load ρ")
def load():
    options = [Option("λ/μ", "So ρ ≤ 1.", right=True), Option("μ/λ", "No.")]
    return Choice(question="What is ρ?", options=options)

opened = exercise(load)
print(opened.check("a"), opened, opened.problem, load, Slip("ρ", 1, "ρ"), progress(), sep="\\n")
try:
    opened.problem.read("σ")
except ValueError as error:
    print(error)
assert "σ" in opened.problem.check("σ").message  # pages keep the symbol
"""


def python(*arguments, encoding="utf-8"):
    command = [sys.executable, "-c", *arguments]
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    done = subprocess.run(command, env=environment, capture_output=True, encoding=encoding)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_typed_answers_are_judged_without_numpy():
    verdicts = ["correct", "correct", "wrong", "correct", "wrong", "correct", "wrong", "correct"]
    assert python(WITHOUT_NUMPY, FROZEN).split() == verdicts


def test_symbols_are_spelled_out_where_they_cannot_be_printed():
    shown = python(PRINTING, encoding="cp1252")
    for text in ("What is rho?", "(a)** lambda/mu", "message='So rho <= 1.'", "option `sigma`"):
        assert text in shown
    assert "??" not in shown and "\\u" not in shown
