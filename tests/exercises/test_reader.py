"""What holds of the reader whatever is typed."""

import math
import random
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings, strategies as st

from mm1kit.exercises import Feedback, Formula, Number, bank
from mm1kit.exercises.feedback import UnreadableError

seeded = settings(derandomize=True, deadline=None, max_examples=150)

SECONDS = {"ms": Fraction(1, 1000), "s": 1, "secs": 1, "min": 60, "Minutes": 60, "hr": 3600}
FIGURES = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7}
PIECES = [
    *("1", "24", "0", "0,5", "1,200", "1e999", "½", "²", "⁻", "٣", "e", "x", "rho", "λ", "mu", "k"),
    *("min", "h", "m", "per", "an", "of", "customers", "€", "%", "or", "not", "is", "so", "inf"),
    *("\\frac", "\\text{", "pow(", "ln", "sqrt", "squared", "\f", *"+-*/^()[]{}!,.:=≈≥'$_   "),
]
LOAD = Formula(question="In minutes?", answer="rho", symbols={"rho": (0.1, 0.9), "mu": (1.0, 2.0)})


def number(answer=1, unit="", **options):
    return Number(question="", answer=answer, unit=unit, **options)


def joined(parts):
    """Pair the ways of writing each operation with what it comes to, in exact fractions."""
    operations = st.sampled_from(
        [
            *((form, Fraction.__add__) for form in ("({} + {})", "[{} plus {}]")),
            *((form, Fraction.__mul__) for form in ("({} x {})", r"({}\cdot{})", "(({})({}))")),
            *((form, Fraction.__truediv__) for form in ("({} ÷ {})", r"(\frac{{{}}}{{{}}})")),
        ]
    )
    return st.tuples(operations, parts, parts).map(
        lambda it: (it[0][0].format(it[1][0], it[2][0]), it[0][1](it[1][1], it[2][1]))
    )


@seeded
@given(st.recursive(st.integers(1, 99).map(lambda n: (str(n), Fraction(n))), joined, max_leaves=8))
def test_numbers_and_formulas_do_the_same_arithmetic(written):
    text, value = written
    assert number().read(text) == [pytest.approx(value)]
    assert LOAD.read(text)[0].value == sympy.Rational(value)


@seeded
@given(
    st.lists(st.tuples(st.sampled_from("+-*/"), st.sampled_from(["mu", "rho^2", "-3", "2^-mu"])))
)
def test_precedence_is_as_sympy_has_it(steps):
    text = "rho" + "".join(f" {sign} {operand}" for sign, operand in steps[:12])
    point = {"rho": 0.37, "mu": 1.9}
    assert LOAD.read(text)[0].at(point) == pytest.approx(float(sympy.sympify(text).subs(point)))


@seeded
@given(st.integers(1, 999), st.sampled_from(list(SECONDS)), st.sampled_from(["", "about ", "W = "]))
def test_times_and_rates_are_converted_and_never_confused(count, unit, opening):
    time = number(count * SECONDS[unit] / 60, "minutes")
    rate = number(count * 3600 / SECONDS[unit], "jobs per hour")
    as_time, as_rate = f"{opening}{count} {unit}", f"{opening}{count} jobs/{unit}"
    assert time.check(as_time).status == rate.check(as_rate).status == "correct"
    for feedback in (time.check(as_rate), rate.check(as_time)):
        assert (feedback.status, feedback.readable) == ("wrong", True)


@seeded
@given(st.integers(0, 99), st.integers(0, 59), st.integers(0, 59))
def test_compound_times_and_mixed_fractions(hours, minutes, seconds):
    total = 3600 * hours + 60 * minutes + seconds
    for text in (f"{hours}h {minutes}m {seconds}s", f"{hours}:{minutes:02}:{seconds:02}"):
        assert number(unit="seconds").read(text) == [pytest.approx(total)]
    assert number().read(f"{hours} {minutes}/60") == [pytest.approx(hours + minutes / 60)]


@seeded
@given(
    st.integers(2, 500),
    st.sampled_from(["not {0}", "{0} or {1}", "{1} or {0}", "{0}-{1}", "{0} to {1}", "{0} zorks"]),
    st.sampled_from(["", " min"]),
)
def test_doubt_is_never_judged(count, form, unit):
    assert not number(count, "minutes").check(form.format(count, count + 1) + unit).readable


def test_no_text_raises_an_error_as_an_answer_or_as_a_unit():
    rng = random.Random(0)
    for _ in range(3000):
        text, unit = ("".join(rng.choices(PIECES, k=rng.randint(1, 7))) for _ in range(2))
        for problem in (number(24, "minutes"), number(24, unit), LOAD):
            feedback = problem.check(text)
            assert feedback.echo or not feedback.readable or feedback.status == "blank"


@pytest.mark.parametrize(
    "answer",
    ["9^9^9", "9" * 10**6, "(" * 90 + "1" + ")" * 90, "(99!)!", "9^999", "2^" * 99 + "2", 10**5000],
    ids=range(7),
)
def test_huge_answers_are_refused(answer):
    assert not number().check(answer).readable and not LOAD.check(answer).readable


@pytest.mark.parametrize("text", ["-" * 199 + "1", "√" * 199 + "1", "1h+" * 66 + "1h", "e" * 200])
def test_long_chains_do_not_exhaust_the_stack(text):
    assert number(7, "hours").check(text).status == LOAD.check(text).status == "wrong"


def test_sympy_is_not_loaded():
    script = """
import sys
from mm1kit.exercises import bank
assert bank.find("metrics.wait").standard().check("2/5 h").status == "correct"
assert bank.find("start.gap").standard().check("60/λ").status == "correct"
assert not {"sympy", "numpy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def allowed_figures(instruction):
    (count,) = (count for word, count in FIGURES.items() if f"{word} significant" in instruction)
    return count


@pytest.mark.parametrize(
    "name", [name for name, it in bank.everything().items() if isinstance(it.standard(), Number)]
)
def test_an_answer_rounded_as_stated_passes(name):
    for problem in map(bank.find(name).draw, range(40)):
        for instruction in (problem.entry().instruction, problem.instruction()):
            assert not any(map(str.isdigit, instruction.replace("from 0 to 1", "")))
            assert problem.unit in instruction or problem.unit == "fraction"
            digits = 15 if problem.whole else allowed_figures(instruction)
            assert problem.check(f"{problem.answer:.{digits}g}").status == "correct"


@seeded
@given(st.floats(1e-3, 1e3) | st.sampled_from([1.05, 1.005, 1.00049]), st.floats(1e-6, 0.2))
def test_the_figures_stated_follow_the_tolerance(answer, tolerance):
    problem = number(answer, tolerance=tolerance)
    digits = allowed_figures(problem.entry().instruction)
    assert problem.check(f"{answer:.{digits}g}").status == "correct"


def test_no_tolerance_allows_no_rounding():
    assert "Do not round" in number(tolerance=0).entry().instruction


def test_a_subclass_may_read_or_judge_plain_lists():
    class Roman(Number):
        def read(self, answer):
            if set(answer) != {"I"}:
                raise UnreadableError("Use I.")
            return [float(len(answer))]

    class Near(Number):
        def judge(self, reading):
            return Feedback("correct" if math.isclose(reading[0], 3, abs_tol=1) else "wrong", "")

    assert Roman(question="", answer=3, unit="jobs").check("III").echo == "3 jobs"
    near = Near(question="", answer=3, unit="jobs")
    assert [near.check(it).status for it in ("3 1/2 jobs", "3 hours")] == ["correct", "wrong"]
