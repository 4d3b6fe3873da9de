"""Answers as students type them."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st

from mm1kit import exercise
from mm1kit.exercises import Function, Number, Slip, bank, declare


def status(name, answer):
    return bank.find(name).standard().check(answer).status


@pytest.mark.parametrize(
    "answer",
    [
        *(0.825, "0,825", "82.5%", "82,5 %", "33/40", " ρ = .825 ", "8.25e-1", (0, 825)),
        *(Fraction(33, 40), Decimal("0.825"), sympy.Rational(33, 40)),
        *(np.float32(0.825), np.array([0.825])),
    ],
    ids=repr,
)
def test_spellings_of_a_number(answer):
    assert status("stability.router", answer) == "correct"


@pytest.mark.parametrize(
    "answer", [0.8, 0.83, -0.825, True, float("nan"), "1/0", "many", [1, 2, 3]]
)
def test_other_numbers_are_wrong(answer):
    assert status("stability.router", answer) == "wrong"


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        *(("arrivals.long_gap", text) for text in ("e^-2", "exp(-2)", "1/e²")),
        ("metrics.buffer", "0.8^9"),
        ("stability.backlog", 54 - 51.4),
        ("balking.stay", 12.8),
        ("servers.second", 1.15),
    ],
)
def test_working_as_it_is_done_on_paper(name, answer):
    assert status(name, answer) == "correct"


def test_a_unit_is_converted_or_queried():
    assert [status("metrics.wait", x) for x in ("24 min", "0.4 h", "1440 s")] == ["correct"] * 3
    assert [status("metrics.wait", x) for x in ("24 h", "24 kg")] == ["wrong"] * 2


@given(st.floats(1e-6, 1e6))
def test_three_significant_figures_always_pass(value):
    problem = Number(question="", answer=value, unit="")
    assert problem.check(f"{value:.3g}").status == "correct"
    assert problem.check(1.02 * value).status == "wrong"


@pytest.mark.parametrize(
    "answer",
    [
        *("rho^2/(1-rho)", "rho**2 / (1 - rho)", "ρ²/(1−ρ)", r"\frac{\rho^2}{1-\rho}"),
        *("λ/(μ-λ) - λ/μ", "lambda/(mu-lambda) - rho", "Lq = λ^2/(μ(μ-λ))", "lam*rho/(mu-lam)"),
        sympy.Symbol("rho") ** 2 / (1 - sympy.Symbol("rho")),
    ],
    ids=str,
)
def test_spellings_of_a_formula(answer):
    assert status("metrics.queue_formula", answer) == "correct"


@pytest.mark.parametrize(
    "answer", ["rho^2/1-rho", "rho^2/(1-rho", "x/(1-x)", "1/0", "9^9^9^9", "rho^2/(1.001-rho)", 3.2]
)
def test_other_formulas_are_wrong(answer):
    assert status("metrics.queue_formula", answer) == "wrong"


def test_a_formula_is_never_run_as_python(tmp_path):
    assert status("metrics.queue_formula", f"open('{tmp_path}/x','w')"[:200]) == "wrong"
    assert not (tmp_path / "x").exists()


@given(st.text("rhomulabdλμρ0123456789+-*/^(). ,!e%", max_size=25))
def test_no_text_raises_an_error(text):
    for name in ("metrics.queue_formula", "metrics.wait", "pasta.flaw", "stability.walk"):
        assert status(name, text) in ("wrong", "blank", "correct")


@pytest.mark.parametrize("answer", ["c", "C", "(c)", " c. ", ["c"], "D/M/2"], ids=repr)
def test_spellings_of_a_choice(answer):
    assert status("arrivals.kendall", answer) == "correct"


def test_a_function_is_told_its_first_failing_input():
    feedback = exercise("start.waiting").check(lambda n: abs(n - 1))
    assert "in_queue(in_system=0)` returned `1`, but should return `0`" in feedback.message
    assert "ZeroDivisionError" in exercise("start.waiting").check(lambda n: 1 / 0).message
    assert status("start.waiting", lambda n: None) == "blank"


@pytest.mark.parametrize(
    ("error", "verdict"),
    [(5e-5, "correct"), (-5e-5, "correct"), (2e-4, "wrong"), (-2e-4, "wrong"), (0.01, "wrong")],
)
def test_a_function_may_round_but_not_be_slightly_off(error, verdict):
    def length(rho):
        return rho / (1 - rho)

    problem = Function.from_reference(length, question="", inputs=[(0.3,), (0.85,)])
    assert problem.check(lambda rho: length(rho) * (1 + error)).status == verdict


def test_any_exponential_sampler_passes_and_others_do_not():
    rng = random.Random(4)
    fair = lambda rate, size: [rng.expovariate(rate) for _ in range(size)]  # noqa: E731
    flat = lambda rate, size: [rng.uniform(0, 2 / rate) for _ in range(size)]  # noqa: E731
    assert (status("arrivals.gaps", fair), status("arrivals.gaps", flat)) == ("correct", "wrong")


def test_hints_come_one_at_a_time(capsys):
    router = exercise("stability.router")
    router.hint()
    assert "60,000" not in capsys.readouterr().out
    router.hint()
    assert "60,000" in capsys.readouterr().out


def test_new_numbers_reach_the_check_and_the_solution(capsys):
    barista = exercise("start.barista").another(seed=1)
    minutes = float(capsys.readouterr().out.split("takes ")[-1].split()[0])
    assert minutes != 2
    assert (barista.check(30).status, barista.check(60 / minutes).status) == ("wrong", "correct")
    barista.solution()
    assert f"60/{minutes:g} =" in capsys.readouterr().out


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean 'stability.router'"):
        exercise("stability.rooter")


def test_numbers_that_hide_a_slip_are_never_drawn():
    @declare("own.square", "Square", x=[2, 3])
    def square(x=3):
        return Number(question=f"{x}", answer=x * x, unit="", slips=[Slip("doubled", 2 * x, "No.")])

    assert {square.draw(seed).question for seed in range(20)} == {"3"}
