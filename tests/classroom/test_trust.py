"""A doubtful mark is held, never guessed. Questions 1 to 4 are worth 1, 2, 4 and 8 points."""

import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from mm1kit.classroom.run.sandbox import Sandbox

QUESTIONS = ["q1 wait", "q2 busy", "q3 length", "q4 load"]


def marked(course, folder, notebook, *options):
    done = course.grade(folder, {"a.ipynb": notebook}, *options)
    done.row = done.rows["a.ipynb"]
    done.marks = [done.row[it] for it in QUESTIONS]
    return done


def test_what_cannot_be_read_is_left_to_mark_beside_the_right_answer(course, folder):
    notebook = course.typed("s1").retype("%%answer busy", "%%answer busy\nthe one about growing")
    notebook.retype("%%answer wait", "%%answer wait\n3", "%%answer wait\nseven and a bit, I'd say")
    notebook.retype("%%answer length", "%%answer length\nload over spare capacity")
    done = marked(course, folder, notebook)
    assert (done.marks, done.row["status"]) == (["", "", "", "8"], "check")
    row = done.read("Marks")[0]
    assert (row["state"], row["answer"]) == ("TO MARK", "3\n\nseven and a bit, I'd say")
    assert "MODEL: 7.5" in row["model answer and rubric"]
    done.enter("Marks", {"state": "TO MARK"}, mark=1)
    row = marked(course, folder, notebook).row
    assert (row["score"], row["status"], row["notes"]) == ("12", "marked", "")


def test_a_friends_id_further_down_changes_no_earlier_answer(course, folder):
    friend = ['homework.sign("s2")', 'homework.show("wait")', f"%%answer wait\n{course.wait('s2')}"]
    notebook = course.typed("s1").append(*friend)
    done = marked(course, folder, notebook)
    assert (done.row["student"], done.row["score"], done.row["status"]) == ("s1", "15", "check")
    row = marked(course, folder, notebook, "--id", "a.ipynb=s1").row
    assert (row["student"], row["score"], row["status"]) == ("s1", "15", "part-marked")


def test_each_answer_is_judged_and_explained_by_the_numbers_that_were_showing(course, folder):
    notebook = course.typed("s1").retype("homework.sign", 'homework.sign("s2")')
    notebook.retype("%%answer wait", 'homework.sign("s1")', f"%%answer wait\n{course.wait('s2')}")
    done = marked(course, folder, notebook)
    assert (done.row["student"], done.marks) == ("s1", ["1", "2", "4", "8"])
    asked = "gets {} callers an hour and can serve {}".format(*course.rates("s2"))
    assert asked in (done.folder / "feedback/s1.html").read_text("utf-8")


def test_the_instructors_id_overrides_the_notebooks_and_is_remembered(course, folder):
    notebook = course.typed("s1").retype("homework.sign", 'homework.sign("s2")')
    assert marked(course, folder, notebook).row["q1 wait"] == "0"
    for options in (["--id", "a.ipynb=s1"], []):
        row = marked(course, folder, notebook, *options).row
        assert (row["student"], row["score"], row["status"]) == ("s1", "15", "part-marked")
    assert marked(course, folder, notebook, "--id", "a.ipynb=").row["student"] == "s2"


def test_correcting_a_mistyped_id_keeps_the_numbers_that_it_gave(course, folder):
    row = marked(course, folder, course.typed("s2"), "--id", "a.ipynb=s1").row
    assert (row["student"], row["score"], row["status"]) == ("s1", "15", "check")
    assert "fit the numbers of s2" in row["notes"]


@pytest.mark.parametrize("copied_show", [[], ['homework.show("wait")']])
def test_an_answer_under_the_wrong_name_costs_neither_question(course, folder, copied_show):
    notebook = course.typed("s1").retype("%%answer length", *copied_show, "%%answer wait\n0.25")
    done = marked(course, folder, notebook)
    assert (done.marks, done.row["status"]) == (["", "2", "", "8"], "check")
    answers = {row["question"]: row["answer"] for row in done.read("Marks")}
    assert "7.5" in answers["1 wait"] and "0.25" in answers["3 length"]


def test_a_right_answer_in_another_questions_cell_holds_both(course, folder):
    questions = [replace(course.key.questions[0], label=it) for it in ("wait", "again")]
    (folder / "key.json").write_text(replace(course.key, questions=questions).to_json())
    course = type(course)(folder / "key.json")
    first, second = (course.key.problem(it, "s1").answer for it in questions)
    notebook = course.typed("s1").retype("%%answer wait", f"%%answer wait\n{second}")
    notebook.retype("%%answer again", f"%%answer again\n{first}")
    row = course.grade(folder, {"a.ipynb": notebook}).rows["a.ipynb"]
    assert first != second and (row["q1 wait"], row["q2 again"]) == ("", "")


def test_an_answer_typed_under_the_heading_is_seen(course, folder):
    notebook = course.typed("s1").retype("%%answer wait", "%%answer wait\n...")
    notebook.cell("## Question 1")["source"] += "\nI make it 7.5"
    assert marked(course, folder, notebook).marks == ["", "2", "4", "8"]


@pytest.mark.parametrize("signed", ['"s2", "s1"', '"s2"'], ids=["a partner's", "the sender's"])
def test_answers_that_fit_another_ids_numbers_are_marked_by_them_and_held(course, folder, signed):
    (folder / "class.csv").write_text("ID,Name\ns1,Ann\n" * ("s1" not in signed) or "ID\ns1\ns2\n")
    notebook = course.typed("s1").retype("homework.sign", f"homework.sign({signed})")
    course = course.ruled(folder, group_size=2)
    done = course.grade(folder, {"ann_1_5_w.ipynb": notebook}, "--roster", folder / "class.csv")
    for row in done.rows.values():
        assert (row["score"], row["status"]) == ("15", "check")
        assert "fit the numbers of s1" in row["notes"]


def test_signing_with_ones_email_address_is_noticed(course, folder):
    (folder / "class.csv").write_text("Name,Email\nAnn,s1@example.org\n")
    notebook = course.typed("s1").retype("homework.sign", 'homework.sign("s1@example.org")')
    done = course.grade(folder, {"ann_1_5_w.ipynb": notebook}, "--roster", folder / "class.csv")
    assert [(it["score"], it["status"]) for it in done.rows.values()] == [("15", "check")]


def test_words_in_text_cells_reach_the_marker(course, folder):
    notebook = course.typed("s1").retype("%%answer wait", "%%answer wait\n...")
    notebook.retype("%%answer why", "%%answer why\nSee below.")
    notebook.insert(notebook.index("See below") + 1, "Bunching.", kind="markdown")
    rows = marked(course, folder, notebook.append("print(7.5)  # question 1")).read("Marks")
    answers = [row["answer"] for row in rows if row["state"] == "TO MARK"]
    assert answers == ["print(7.5)  # question 1", "See below.\n\nBunching."]


def test_a_written_mark_outlasts_a_corrected_id(course, folder):
    marked(course, folder, course.typed("s2")).enter("Marks", {"question": "5 why"}, mark=2)
    done = marked(course, folder, course.typed("s2"), "--id", "a.ipynb=s1")
    assert done.row["q5 why"] == "2" and "not counted" not in done.out


def test_answers_gathered_at_the_end_are_no_mix_up(course, folder):
    notebook = course.typed("s1").retype("%%answer wait").retype("%%answer length")
    done = marked(course, folder, notebook.append("%%answer wait\n99\n%%answer length\nrho"))
    assert (done.marks, done.row["status"]) == (["0", "2", "0", "8"], "part-marked")


def test_an_accepted_flag_stays_cleared_and_a_new_one_is_held(course, folder, work):
    (folder / "class.csv").write_text("Student ID\ns2\n")
    roster = ["--roster", folder / "class.csv"]
    done = marked(course, folder, work["s1"], *roster)
    assert "not final" in (done.folder / "feedback/s1.html").read_text("utf-8")
    done.enter("Checks", {"state": "TO CHECK"}, accept="yes")
    for _ in range(2):
        assert marked(course, folder, work["s1"], *roster).row["status"] == "part-marked"
        done.sheet.unlink()
    done = course.grade(folder, {"b.ipynb": work["slip"]}, *roster)
    states = [it["state"] for it in done.read("Checks") if it["file"] == "a.ipynb"]
    assert (done.rows["a.ipynb"]["status"], states) == ("check", ["accepted", "TO CHECK"])
    done.enter("Checks", {"file": "b.ipynb"}, accept="perhaps")
    assert "Type yes" in course.grade(folder, {}).err


def test_a_cell_is_interrupted_without_the_calls_that_windows_lacks(course, tmp_path):
    lacks = "import os, signal\ndel os.killpg, os.getpgid, signal.pthread_kill"
    loop = "kept = 'its variables'\nwhile True: pass"  # a new kernel would pass over this cell
    notebook = course.solved("s1").retype(
        'answer("why"', lacks, loop, "homework.answer('why', kept)"
    )
    done = marked(course, tmp_path, notebook, "--timeout", 3)
    assert done.read("Marks")[0]["answer"] == "its variables"


def test_the_sandbox_survives_dots_in_the_interpreters_path(tmp_path, need):
    need("bwrap", present=not Sandbox([]).error)
    roundabout = os.path.join(tmp_path, os.path.relpath(sys.executable, tmp_path))
    script = "from mm1kit.classroom.run.sandbox import *; print(repr(Sandbox([]).error))"
    for program in (roundabout, os.path.relpath(sys.executable, tmp_path)):
        variables = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
        said = subprocess.check_output([program, "-c", script], cwd=tmp_path, env=variables)
        assert said.strip() == b"''"
