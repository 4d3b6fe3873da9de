"""Answers and IDs that an accident hides: a person decides, and the student is told why."""

import pytest

from mm1kit.classroom.assign.handout import handout
from mm1kit.classroom.collect.submission import read_submission
from mm1kit.exercises import Number


def marked(course, folder, notebook):
    done = course.grade(folder, {"a.ipynb": notebook})
    row = done.rows["a.ipynb"]
    return row, (done.folder / row["feedback"]).read_text("utf-8")


def test_hidden_answers_wait_for_a_person(course, folder):
    notebook = course.solved("s1")
    notebook.retype('answer("wait"', 'homework.answer("wait", ...)', "7.5")
    notebook.retype('answer("busy"', 'import absent\nhomework.answer("busy", absent.letter)')
    notebook.retype('answer("length"', 'rho = 0.5\nhomework.answer("length", rho / (1 - rho))')
    notebook.retype('answer("load"', 'homework.answer("load", lambda a, b: print(a * b))')
    notebook.retype('answer("why"', 'homework.answer("why", r"""\nIt is "busy"""")')
    row, page = marked(course, folder, notebook)
    assert list(row.values())[5:10] == ["", "", "", "0", ""]
    assert "under question 5, stopped with SyntaxError" in row["notes"]
    for told in ("<pre>7.5</pre>", "not in quotes", "only shows a value", "It is &#34;busy"):
        assert told in page


def test_only_the_students_own_text_counts_as_work(course):
    blank = course.solved("")
    submission = read_submission(blank.bytes(), course.key)
    assert not any(submission.work_for(it.label) for it in course.key.questions)
    blank.cell('answer("wait"')["source"] += "  # 7.5"
    assert "7.5" in read_submission(blank.bytes(), course.key).work_for("wait")


def test_an_id_without_quotes_is_read_and_its_error_costs_nothing(course, folder):
    notebook = course.solved("007").retype("homework.sign", "homework.sign(007)")
    row, page = marked(course, folder, notebook)
    assert (row["student"], row["score"], row["status"]) == ("007", "15", "part-marked")
    assert "not in quotes" in row["notes"] and "This cost you no marks." in page


@pytest.mark.parametrize(
    ("cell", "student"),
    [
        ("homework.sign(a11)  # mine", "a11"),
        ("homework.sign(ann@example.org)", "ann@example.org"),
        ("homework.sign(“ann”)", "ann"),
        ("homework.sign(student_id)", ""),
        ("id1 = ''\nhomework.sign(id1)", ""),
        ("homework.sign(a11)\nhomework.sign(a12)", ""),
        ("homework.sign(...)", ""),
    ],
)
def test_an_unquoted_id_is_read_only_if_it_can_be_nothing_else(course, cell, student):
    notebook = course.solved("s1").retype("homework.sign", cell)
    assert read_submission(notebook.bytes(), course.key).evident_id() == student


def test_the_handout_says_not_to_round_in_a_function(course):
    assert handout(course.key, "").count("do not round") == 1


def test_a_unit_that_was_typed_is_not_guessed_at():
    problem = Number(question="How long?", answer=7.5, unit="minutes")
    assert "that is 450 minutes" in problem.check("7.5 hours").message
    assert "looks like seconds" in problem.check(450).message
