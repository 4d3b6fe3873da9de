"""What a card shows after each thing that a student does, without a browser."""

import json

import pytest

from mm1kit import exercise, predict, progress, reveal
from mm1kit.browser.widget import _typeset
from mm1kit.exercises import Written, bank
from mm1kit.exercises.overview import ProgressCard


def press(card, action, **request):
    card._serve(action, {"numbers": card.view()["numbers"], **request})
    return card.view()


def minutes_in(view):
    return float(view["texts"]["question"].split()[3])  # "A barista takes 2 minutes"


def test_typing_is_echoed_and_not_judged():
    card = exercise("start.barista")
    view = press(card, "type", text="60/2")
    assert "30 customers per hour" in view["texts"]["echo"]
    assert not (view["texts"]["verdict"] or view["tone"] or view["standing"])


@pytest.mark.parametrize("text", ["", "  ", "thirty-ish?!", "3 +* 4", "import os"])
def test_what_cannot_be_read_gets_no_cross_and_is_no_try(text):
    view = press(exercise("start.barista"), "check", text=text)
    assert view["texts"]["verdict"] and "✗" not in view["texts"]["verdict"]
    assert view["standing"] == view["tone"] == ""


def test_a_card_reopens_with_its_answer_verdict_and_hints():
    card = exercise("start.barista")
    press(card, "hint")
    before = press(card, "check", text="120")
    assert "You multiplied" in before["texts"]["verdict"] and before["standing"] == "1 try, 1 hint"
    assert exercise("start.barista").view() == before


def test_run_all_does_not_put_a_cells_old_answer_over_the_cards():
    exercise("start.barista").check(120)
    press(exercise("start.barista"), "check", text="30")
    again = exercise("start.barista")
    assert again.check(120).status == "wrong" and again.view()["text"] == "30"
    again.check(120)  # but now the student means it
    assert again.view()["text"] == "120"


def test_the_methods_and_the_card_agree():
    card = exercise("start.barista")
    card.hint()
    card.solution()
    feedback = card.check("30")
    view = card.view()
    assert view["text"] == "30" and view["texts"]["verdict"] == feedback.card()[0]
    assert "An hour has 60 minutes" in view["texts"]["hints"][0]
    assert "60/2 = 30" in view["texts"]["solution"]


@pytest.mark.parametrize("renew", [lambda card: card.another(), lambda card: press(card, "renew")])
def test_the_question_that_is_showing_is_the_one_judged(renew):
    card = exercise("start.barista")
    renew(card)
    minutes = minutes_in(card.view())
    assert minutes != 2 and card.check(30).status == "wrong"
    assert press(card, "check", text=f"60/{minutes}")["tone"] == "correct"
    assert minutes_in(exercise("start.barista").view()) == minutes


def test_an_answer_sent_as_the_numbers_change_is_not_judged():
    card = exercise("start.barista")
    card.another()
    card._serve("check", {"numbers": "", "text": "30"})
    assert "numbers changed" in card.view()["texts"]["verdict"] and not card.view()["standing"]


def test_new_numbers_redeem_a_look_at_the_solution():
    card = exercise("start.barista")
    press(card, "solution")
    press(card, "check", text="30")
    assert progress("start").rows[0][1] == "Solved after a look at the solution"
    assert ProgressCard("start").view()["links"][0] == {"name": "start.barista"}
    press(card, "check", text=f"60/{minutes_in(press(card, 'renew'))}")
    assert progress("start").rows[0][1] == "Solved"
    assert ProgressCard("start").view()["links"][:2] == [None, {"name": "start.gap"}]


@pytest.mark.parametrize("text", ["idk", "IDK.", "I don’t know", "no idea", "???", "-"])
def test_giving_up_neither_solves_nor_shows_the_model_answer(text):
    card = exercise("pasta.explain")
    assert card.check(text).status == "blank"
    view = press(card, "check", text=text)
    assert "Burke" not in view["texts"]["verdict"] and not view["texts"]["checklist"]
    assert progress().title.startswith("Solved: 0 ")


def test_in_homework_giving_up_still_reaches_a_person():
    assert Written(question="Why?", solution="So.").check("idk").status != "blank"


def test_a_written_answer_is_solved_by_ticking_every_point():
    card = exercise("pasta.explain")
    view = press(card, "check", text="The wait falls, and the departures are as before.")
    points = list(range(1, len(view["texts"]["checklist"]) + 1))
    assert "Burke" in view["texts"]["verdict"]
    assert press(card, "tick", ticks=points[1:])["standing"] == "1 try"
    assert press(card, "tick", ticks=points)["standing"] == "Solved · 1 try"


def test_every_written_exercise_lists_its_points():
    problems = [it.build() for it in bank.everything().values()]
    written = [it for it in problems if isinstance(it, Written)]
    assert written and all(2 <= len(it.key_points) <= 5 for it in written)


def test_a_guess_is_kept_and_set_beside_what_happened():
    assert reveal("start.crowd").view()["texts"]["guess"] == ""
    assert "kept" in press(predict("start.crowd"), "check", text="three")["texts"]["verdict"]
    assert predict("start.crowd").view()["text"] == "three"
    texts = reveal("start.crowd").view()["texts"]
    assert "three" in texts["guess"] and "dozen" in texts["outcome"]


HOSTILE = "<img src=x onerror=alert(1)> ![a](http://x/y.png) [b](javascript:c) `` $\\href{d}{e}$"


def test_what_a_student_types_stays_text():
    predict("start.crowd").guess(HOSTILE)
    card = exercise("start.barista")
    for view in [press(card, "check", text=HOSTILE), reveal("start.crowd").view()]:
        page = json.dumps(_typeset(view)["texts"])
        assert "<img" not in page and "<a " not in page and "<math" not in page


def test_a_verdict_from_someone_elses_file_runs_and_fetches_nothing(own_progress):
    exercise("start.barista").check(30)
    stored = json.loads(own_progress.read_text())
    stored["steps"]["start.barista"][0]["message"] = HOSTILE.replace("{d}", "{javascript:d}")
    own_progress.write_text(json.dumps(stored))
    page = _typeset(exercise("start.barista").view())["texts"]["verdict"]
    assert "alert" in page and "<img" not in page and 'href="java' not in page


def test_an_answer_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="20,000"):
        press(exercise("pasta.explain"), "type", text="a" * 20_001)
