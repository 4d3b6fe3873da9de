"""Problems in parts: what is carried forward, what is not, and what the card keeps."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, strategies as st

from mm1kit import exercise, progress
from mm1kit.exercises import Choice, Number, Option, Parts, Slip, Written, bank, declare
from mm1kit.exercises.kinds import problem_from_dict

# λ = 8 and μ = 10 an hour.
DESK = Parts(
    question="Lorries come at 8 an hour to a desk that can clear 10.",
    parts={
        "a": Number(question="Load?", answer=0.8, unit="fraction", slips=[Slip("up", 1.25, "No.")]),
        "b": Number(question="How many are there?", answer=4, unit="", hints=["One.", "Two."]),
        "c": Number(question="How long does one stay?", answer=30, unit="minutes"),
        "d": Number(question="And if it then takes 6 to leave?", answer=36, unit="minutes"),
        "e": Choice(
            question="Is that under 25?", options=[Option("Yes", "No."), Option("No", "So.", True)]
        ),
    },
    points={"b": 2, "c": 3},
    carry={"b": "a / (1 - a)", "c": "60 * b / 8", "d": "c + 6", "e": "0 if d < 25 else 1"},
    solution="The moral.",
)
LAY_BY = bank.find("balking.lay_by").standard()  # λ = 4 and μ = 5 an hour, and 15 euros a van
declared = declare("own.desk", "The desk")(lambda: DESK)


def marks(problem, **answers):
    """A letter for each answer: right, carried, or wrong."""
    verdicts = (problem.check(answer, part, answers) for part, answer in answers.items())
    return "".join("c" if it.carried else "r" if it.status == "correct" else "w" for it in verdicts)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"a": 0.8, "b": 4, "c": 30, "d": 36, "e": "b"}, "rrrrr"),
        ({"a": 0.6, "b": 1.5, "c": 11.25, "d": 17.25, "e": "a"}, "wcccc"),
        ({"a": "60%", "b": "3/2", "c": "0.1875 h"}, "wcc"),
        ({"a": 0.6, "b": 4, "c": 30}, "wrr"),  # the right answer is always right
        ({"a": 0.6, "b": 2, "c": 15}, "wwc"),  # two mistakes cost twice
        ({"a": 0.6, "b": 2, "c": 11.25}, "www"),
        ({"a": 0.6, "c": 11.25}, "wc"),  # (b) was worked, and not typed
        ({"a": 0.8, "b": 1.5}, "rw"),
        ({"b": 1.5}, "w"),
        ({"c": 0.5, "d": 6.5}, "wc"),  # hours for minutes
        ({"a": 0.956, "b": 21.92}, "wc"),  # from 0.9564, with every digit kept
        ({"a": 0.956, "b": 22.6}, "ww"),
        ({"a": 0.01, "b": 0.0101, "c": 0.0758}, "wcc"),  # (b) is far out, but it follows
        ({"d": 20, "e": "a"}, "wc"),
        ({"d": 40, "e": "a"}, "ww"),
        ({"a": 0.803, "b": 4.076}, "rr"),  # it follows from a right answer, as that was rounded
    ],
)
def test_a_mistake_costs_marks_once(answers, expected):
    assert marks(DESK, **answers) == expected


@pytest.mark.parametrize(
    "answers",
    [
        {"a": 0, "b": 0},
        {"a": 1, "b": "unstable"},
        {"a": 1.25, "b": -5},  # a known slip, but it leads nowhere
        {"a": 1e-9, "b": 1e-9},
        {"a": 0.999999, "b": 999999},
        {"a": -1, "b": -0.5},
        {"b": 1e9, "c": 7.5e9},
        {"b": "no steady state", "c": "no steady state"},
        {"c": 0, "d": 6},
        {"c": 2900, "d": 2900},  # within the tolerance of 2906, and only a copy
        {"d": 0, "e": "a"},
        {"d": -5, "e": "a"},
    ],
)
def test_an_absurd_value_earns_nothing(answers):
    assert marks(DESK, **answers) == "ww"


def test_a_value_too_small_to_matter_earns_nothing_unless_it_is_used():
    parts = {
        "a": Number(question="Share lost?", answer=0.2, unit="fraction"),
        "b": Number(question="Rate let in?", answer=8, unit="per hour"),
    }
    problem = Parts(question="10 come.", parts=parts, carry={"b": "10 * (1 - a)"})
    assert [marks(problem, a=0.004, b=b) for b in (10, 9.96)] == ["ww", "wc"]


def test_the_student_is_told_what_was_carried_and_what_was_not():
    assert "your own answer to part (a)" in DESK.check(1.5, "b", {"a": 0.6}).card()[0]
    assert "Correct" in DESK.check(1.5, "b", {"a": 0.6}).card()[0]
    assert "Nor does it earn" in DESK.check(2, "b", {"a": 0.6}).message
    assert "cannot carry forward" in DESK.check(0, "b", {"a": 0}).message
    assert "as rounded" in DESK.check(4.076, "b", {"a": 0.803}).message


SMALL_ROOM = "0 -> 1: lambda; 1 -> 2: lambda; 1 -> 0: mu; 2 -> 1: mu"


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"a": SMALL_ROOM, "b": "rho^2/(1+rho+rho^2)", "c": 60 * 0.64 / 2.44}, "wcc"),
        ({"a": SMALL_ROOM, "c": 60 * 0.64 / 2.44}, "wc"),
        ({"b": "rho^3", "c": 60 * 0.512}, "wc"),
        ({"b": "rho", "c": 60 * 0.8}, "ww"),
        ({"b": "1/2", "c": 30}, "ww"),
        ({"a": "0 -> 1: lambda", "b": "1"}, "ww"),
        ({"a": "0 -> 1: mu; 1 -> 0: mu", "c": 30}, "ww"),
    ],
)
def test_a_diagram_and_a_formula_are_carried_too(answers, expected):
    assert marks(LAY_BY, **answers) == expected


@given(st.floats(0.05, 0.95))
def test_any_sensible_load_is_carried_to_the_end(load):
    stay = 7.5 * load / (1 - load)
    assert "w" not in marks(DESK, a=load, b=load / (1 - load), c=stay, d=stay + 6)[1:]


def test_an_absurd_answer_closes_only_the_routes_that_use_it():
    problem = replace(DESK, carry={"c": "60 * b / 8, 6 / (1 - a)"})
    assert marks(problem, a=0, b=2, c=15) == "wwc" and marks(problem, a=0.6, b=0, c=15) == "wwc"
    nested = replace(DESK, carry={"c": "(lambda n: (60 * n / 8, 6 * n + 6))(b)"})
    assert not nested.clash() and marks(nested, b=2, c=18) == "wc"
    assert "part (a)," in problem.check(15, "c", {"a": 0.6, "b": 0}).message


def test_whoever_is_counted_may_be_called_people():
    assert Number(question="?", answer=3, unit="skiers").check("3 people").status == "correct"


def test_a_part_may_use_the_storys_words():
    said = ["4 lorries", "4 clear lorries", "4 sheep", "4 hours", "not 4 lorries"]
    assert [DESK.check(it, "b").status for it in said] == ["correct"] * 2 + ["wrong"] * 3


def test_a_stored_problem_still_carries_and_a_handout_cannot():
    assert marks(problem_from_dict(json.loads(json.dumps(DESK.to_dict()))), a=0.6, b=1.5) == "wc"
    blank = json.dumps(DESK.without_answers().to_dict())
    assert not any(secret in blank for secret in ("0.8", "1 - a", "moral", "One.", "true"))


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"carry": {"b": "a / (1 + a)"}}, "does not lead"),
        ({"carry": {"b": "c / 7.5"}}, "earlier parts"),
        ({"carry": {"b": "4"}}, "earlier parts"),
        ({"carry": {"b": "a / (1 - rho)"}}, "rho"),
        ({"carry": {"b": "a / (1 - "}}, "part .b."),
        ({"carry": {"z": "a"}}, "no part 'z'"),
        ({"question": f"A share {DESK.parts['a']}."}, "same name as a part"),
        ({"points": {"a": 0}}, "more than 0"),
        ({"parts": {"a": DESK}}, "one question"),
        ({"parts": {"a b": DESK.parts["a"]}}, "letters or digits"),
    ],
)
def test_an_authors_mistake_is_named(change, why):
    with pytest.raises(ValueError, match=why):
        replace(DESK, **change).clash()


@given(st.floats(0.001, 1000).map(lambda it: round(it, 3)))
def test_the_parts_share_any_total(total):
    shares = DESK.worth(total).shares()
    assert sum(shares.values()) == pytest.approx(total) and min(shares.values()) > 0
    assert shares["c"] == pytest.approx(3 * total / 8, abs=0.011)


def press(card, action, part, **request):
    card._serve(action, {"numbers": card.view()["numbers"], "part": part, **request})
    return {it["part"]: it for it in card.view()["parts"]}


def test_mending_an_answer_unsettles_what_followed_from_it():
    card = exercise(declared)
    press(card, "type", "a", text="0.6")
    assert press(card, "check", "b", text="1.5")["b"]["tone"] == "correct"
    assert card.view()["standing"] == "2 of 8 points · 1 try"
    later = press(card, "check", "a", text="0.8")["b"]
    assert later["tone"] == "wrong" and "earlier answer has changed" in later["texts"]["verdict"]
    assert exercise(declared).view() == card.view()


def test_it_is_solved_only_when_every_part_is_right():
    card = exercise(declared)
    assert card.check({"a": 0.6, "b": 1.5, "c": 11.25, "d": 17.25, "e": "a"}).status == "wrong"
    assert card.view()["standing"] == "7 of 8 points · 5 tries"
    assert card.check(0.8, part="a").status == "correct"
    assert "Solved" not in card.view()["standing"] and not card.view()["texts"]["conclusion"]
    card.check(DESK.model_answer())
    assert card.view()["standing"].startswith("Solved · 8 of 8")
    assert card.view()["texts"]["conclusion"] == "The moral."


def test_hints_and_solutions_belong_to_one_part(capsys):
    card = exercise(declared)
    card.check(0.8, part="(A)")
    card.hint()
    card.solution(part="c")
    texts = [it["texts"] for it in card.view()["parts"]]
    assert [len(it["hints"]) for it in texts] == [0, 1, 0, 0, 0]
    assert [bool(it["solution"]) for it in texts] == [False, False, True, False, False]
    card.check(DESK.model_answer())
    assert card.view()["standing"].startswith("Solved after a look")


def test_a_missing_or_unknown_part_is_explained():
    assert 'part="a"' in exercise(declared).check(0.8).message
    assert exercise(declared).check(...).status == "blank"
    with pytest.raises(ValueError, match=r"one of .'a', 'b'"):
        exercise(declared).check(1, part="z")
    with pytest.raises(ValueError, match="no parts"):
        exercise("start.barista").check(1, part="a")


def test_a_written_part_is_ticked():
    parts = {"a": DESK.parts["a"], "b": Written(question="Why?", solution="Because.")}
    card = exercise(declare("own.why", "Why")(lambda: Parts(question="So.", parts=parts)))
    card.check({"a": 0.8, "b": "It is so."})
    assert "Solved" not in card.view()["standing"]
    card.tick(1, part="b")
    assert "Solved" in card.view()["standing"]


def test_new_numbers_clear_every_part_and_are_kept():
    card = exercise("balking.lay_by")
    press(card, "check", "c", text="3")
    assert not any(it["text"] for it in press(card, "renew", None).values())
    assert exercise("balking.lay_by").problem == card.problem != LAY_BY
    press(card, "check", "c", text="4")
    assert press(card, "go_back", None)["c"]["text"] == "3" and not card.view()["can_go_back"]
    assert exercise("balking.lay_by").problem == LAY_BY
    press(card, "renew", None)
    assert press(card, "go_back", None)["c"]["text"] == "4"


def test_a_diagram_that_is_typed_over_is_kept():
    card = exercise("balking.lay_by")
    press(card, "type", "a", text="0 -> 1: mu\n1 -> 0: mu")
    assert press(card, "type", "a", text="1 -> 2: mu")["a"]["earlier"] == ["0 -> 1: mu\n1 -> 0: mu"]


@pytest.mark.parametrize("chapter", list(bank.CHAPTERS)[1:])
def test_every_problem_is_solved_through_its_card(chapter):
    problems = {k: it for k, it in bank.in_chapter(chapter).items() if it.build().kind == "parts"}
    assert len(problems) >= (1 if chapter in ("arrivals", "simulation", "own_queue") else 3)
    for name in problems:
        card = exercise(name)
        for part, question in card.problem.parts.items():
            card._serve("check", {"numbers": "", "part": part, "text": question.typed_answer()})
    assert progress(chapter).title.startswith(f"Solved: {len(problems)} of")


def test_a_retired_exercise_is_listed_only_for_those_who_solved_it():
    retired = next(it for it in bank.everything().values() if it.retired)
    chapter = retired.name.partition(".")[0]
    assert retired.title not in [row[0] for row in progress(chapter).rows]
    exercise(retired.name).check(retired.build().model_answer())
    assert [retired.title, "Solved", "1 try"] in progress(chapter).rows
