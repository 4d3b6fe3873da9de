"""Marking reads an answer as a card does."""

import pytest


@pytest.mark.parametrize(
    ("form", "right"),
    [("about {seconds} secs", True), ("0 h {seconds}/60 min", True), ("{minutes} per hour", False)],
)
def test_homework_and_a_card_agree(course, folder, form, right):
    typed = form.format(minutes=course.wait("s1"), seconds=60 * course.wait("s1"))
    problem = course.key.problem(course.key.questions[0], "s1")
    assert (problem.check(typed).status == "correct") == right
    notebook = course.solved("s1").retype('answer("wait"', f'homework.answer("wait", {typed!r})')
    notebook.retype('answer("length"', r'homework.answer("length", "L = \frac{\rho}{1-\rho}")')
    row = course.grade(folder, {"s1.ipynb": notebook}).rows["s1.ipynb"]
    assert float(row["score"]) == (15 if right else 14)
