"""Reading, judging, solving and drawing a state diagram."""

import json
import random
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, strategies as st

from mm1kit.exercises import Diagram, Slip, birth_death
from mm1kit.exercises.kinds import problem_from_dict
from mm1kit.exercises.state_diagrams.equations import weights
from tests.problems.routes.chains import solve

SYMBOLS = {"lambda": (0.5, 3.0), "mu": (0.5, 3.0)}
RIGHT = "0 -> 1: lambda\n1 -> 2: lambda\n1 -> 0: mu\n2 -> 1: 2*mu"
TWO = Diagram(question="Draw it.", states=range(4), answer=RIGHT, symbols=SYMBOLS)
NUMERIC = Diagram(
    question="Draw it.", states=range(3), answer=birth_death([8, 8], [60 / 7, 120 / 7])
)
ENDLESS = Diagram(
    question="",
    states=range(3),
    answer=birth_death(["lambda"] * 2, ["mu"] * 2),
    symbols=SYMBOLS,
    endless=True,
)


@pytest.mark.parametrize(
    "answer",
    [
        "2→1: μ+μ\n1→0: μ\n0→1: λ\n1→2: λ",
        "0->1 lambda; 1->2 lambda; 1->0 mu; 2->1 2mu;",
        "0 -> 1: lambda, 1 -> 2: lambda, 1 -> 0: mu, 2 -> 1: 2 mu",
        "from 0 to 1 at rate lambda\nstate 1 to state 2, rate λ\n0 <- 1 = mu\n2 --> 1 (2*mu)",
        "```\n- 0 => 1: lam  # arrivals\n\n* 1 -> 2: lambda\r\n3. 1 -> 0: mu.\n`2 -> 1: mu*2`\n```",
        "$0 \\to 1: \\lambda$\n$1 \to 2: \\lambda$\n1 \\rightarrow 0: \\mu\n2 –> 1: 2\\mu",
        f"...\n{RIGHT}\n2 -> 3: 0\n3 -> 2: 0*mu",
        "\ufeff" + RIGHT.replace(" ", "\xa0"),
        {(0, 1): "lambda", (1, 2): "lambda", (1, 0): "mu", (2, 1): "2*mu"},
        [(0, 1, "lambda"), (1, 2, "lambda"), "1 -> 0: mu", (2, 1, "2*mu")],
    ],
)
def test_a_right_diagram_passes_however_it_is_typed(answer):
    assert TWO.check(answer).status == "correct"


@pytest.mark.parametrize(
    ("old", "new", "slip", "place"),
    [
        ("\n1 -> 2: lambda", "", "an arrow missing", "out of state 1"),
        ("2*mu", "2*mu\n2 -> 0: mu", "an arrow that cannot happen", "from 2 to 0"),
        ("2*mu", "2*mu\n2 -> 3: lambda", "an arrow that cannot happen", "from 2 to 3"),
        ("2*mu", "2*mu\n2 -> 2: lambda", "an arrow from a state to itself", "State 2"),
        ("2*mu", "mu", "one rate where several add", "from 2 to 1"),
        ("0: mu", "0: 2*mu", "a rate counted too often", "from 1 to 0"),
        ("0: mu", "0: lambda", "a rate the wrong way round", "from 1 to 0"),
        ("0: mu", "0: 1/mu", "a mean time for a rate", "from 1 to 0"),
        ("0: mu", "0: mu/(lambda+mu)", "a chance for a rate", "from 1 to 0"),
        ("2*mu", "mu^2", "a wrong rate", "from 2 to 1"),
        ("2*mu", "mu/(mu-mu)", "a wrong rate", "from 2 to 1"),
    ],
)
def test_a_mistake_is_named_and_placed_but_not_corrected(old, new, slip, place):
    feedback = TWO.check(RIGHT.replace(old, new))
    assert (feedback.status, feedback.slip) == ("wrong", slip) and place in feedback.message
    assert not any(word in feedback.message for word in ("mu ", "lambda", "μ", "λ", "$"))


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        ("lambda", "cannot read the line"),
        (RIGHT + "\n2 -> 7: mu", "no state `7`"),
        (RIGHT + "\n2 -> 1: mu", "twice"),
        ("0 -> 1:", "a rate"),
        ("0 -> 1: nu", "from 0 to 1: I do not know `nu`"),
        ("0 -> 1: 8\n1 -> 0: 10", "in symbols"),
        ("0 -> 1 -> 2: lambda", "one arrow to a line"),
        ("0 -> 1: 0", "no arrows"),
        (42, "as text"),
        ({0: 1}, "as text"),
        ("0 -> 1: mu\n" * 101, "at most 100"),
        (" " * 19_000 + "x" * 900, "cannot read"),
    ],
)
def test_what_cannot_be_read_is_not_judged(answer, why):
    feedback = TWO.check(answer)
    assert not feedback.readable and why in feedback.message


def test_a_right_diagram_shows_its_balance_equations():
    assert TWO.check(RIGHT).message.splitlines()[2:] == [
        r"- State 0: $\lambda\,\pi_{0} = \mu\,\pi_{1}$",
        r"- State 1: $(\lambda + \mu)\,\pi_{1} = \lambda\,\pi_{0} + 2\,\mu\,\pi_{2}$",
        r"- State 2: $2\,\mu\,\pi_{2} = \lambda\,\pi_{1}$",
    ]


def test_an_endless_chain_may_be_drawn_further_and_has_no_last_equation():
    feedback = ENDLESS.check(birth_death(["lambda"] * 4, ["mu"] * 4))
    assert feedback.status == "correct" and "State 2" not in feedback.message
    (chances,) = ENDLESS.carried(ENDLESS.read(ENDLESS.answer))
    assert chances(8, 10) == pytest.approx({0: 0.2, 1: 0.16, 2: 0.128})


def test_numbers_may_be_rounded_or_have_units():
    assert (
        NUMERIC.check("0->1: 8/h\n1->2: 2 per 15 min\n1->0: 8,57\n2->1: 2*60/7").status == "correct"
    )
    assert NUMERIC.check(birth_death([8, 8], [8.57, 8.57])).slip == "one rate where several add"
    assert NUMERIC.check(birth_death([8, 8], [7, 17.1])).slip == "a mean time for a rate"
    assert NUMERIC.check(birth_death([8, 8], ["1/7", 17.1])).slip == "a rate in another unit"
    assert not NUMERIC.check(birth_death([8, 8], ["7 minutes", 17.1])).readable


def test_states_may_be_words_or_pairs():
    arrows = {("up", (0, 1)): "lambda", ((0, 1), "both down"): "mu", ("both down", "up"): "mu"}
    states = ["up", (0, 1), "both down"]
    diagram = Diagram(question="", states=states, answer=arrows, symbols=SYMBOLS)
    typed = "Up -> (0, 1): λ, 0,1 to both down: μ\nboth down to up μ"
    assert r"\pi_{\text{both down}}" in diagram.check(typed).message


def test_the_authors_slip_comes_before_the_general_one():
    slip = Slip("one server", RIGHT.replace("2*mu", "mu"), "There are two.")
    diagram = Diagram(question="", states=range(3), answer=RIGHT, symbols=SYMBOLS, slips=[slip])
    assert diagram.check(slip.answer).message == "There are two."


def test_a_handout_can_read_and_draw_but_holds_no_arrow():
    stored = json.dumps(TWO.without_answers().to_dict())
    blank = problem_from_dict(json.loads(stored))
    assert "->" not in stored and blank.picture(RIGHT) == TWO.picture(RIGHT)
    shorthand = replace(TWO, defined={"rho": "lambda/mu"}).without_answers()
    assert shorthand.read("0 -> 1: rho*mu")
    assert blank.echo(blank.read("0 to 1: 2 lambda")) == r"0 → 1 at $2\,\lambda$"


@pytest.mark.parametrize("seed", range(20))
def test_elimination_agrees_with_a_linear_solve(seed):
    rng, states = random.Random(seed), list("abcdef")
    rates = {(a, b): rng.uniform(0.1, 9) for a in states for b in states if a != b}
    rates = {(a, b): it for (a, b), it in rates.items() if a + b in "abcdefa" or rng.random() < 0.3}
    found = weights(states, rates)
    expected = solve(lambda state: {b: it for (a, b), it in rates.items() if a == state}, "a")
    assert {k: it / sum(found.values()) for k, it in found.items()} == pytest.approx(expected)


PIECES = ["0", "1", "2", "9", " -> ", "<-", ":", "\n", ",", "mu", "*", "<b>", '"', "&", "\0", "("]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_judged_and_drawn_as_text(text):
    for typed in (text, f"0 -> 1: {text}"):
        assert TWO.check(typed).status != "correct"
        tags = {
            it.tag.partition("}")[2] for it in ElementTree.fromstring(TWO.picture(typed)).iter()
        }
        assert tags <= {"svg", "g", "circle", "text", "path", "polygon"}
