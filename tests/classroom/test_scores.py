"""Lateness, extra credit, scaling, pairs and latecomers. Every expected score is worked by hand."""

import csv
import html
import re

import pytest

from mm1kit.classroom.assign.spec import read_spec
from mm1kit.classroom.key import Rules, read_key

FIFTEEN = {"why": {"extra_credit": True}}
DUE = "2026-10-01T17:00:00"


def finished(course, student, *partners):
    notebook = course.typed(student).retype("%%answer why", "%%answer why\n...")
    return notebook.retype("homework.sign", f"homework.sign(*{[student, *partners]})")


def words(path):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", path.read_text("utf-8"))).split())


def scores(done):
    return {row["student"]: (row["score"], row["status"]) for row in done.rows.values()}


def test_the_page_shows_extra_credit_then_the_penalty_then_the_scaling(course, folder, work):
    course = course.ruled(folder, FIFTEEN, out_of=100, due=DUE, late_penalty=10)
    done = course.grade(folder, {"W_s1_attempt_2026-10-04-09-00-00_w.ipynb": work["slip"]})
    done.enter("Marks", {"question": "5 why"}, mark=2)
    done.enter("Students", {}, extension=1, extra_points="-0,5", comment="Get well soon")
    (row,) = course.grade(folder, {}).rows.values()
    assert (row["score"], row["out_of"], row["late"]) == ("83.33", "100", "late")
    assert (
        "83.33 out of 100 Questions, out of 15 14 Extra credit +2 Given by your instructor −0.5 "
        "Late by 2 days, after an extension of 1 day: 2 × 10% of 15 −3 Total 12.5 "
        "Scaled to 100: 12.5 × 100 ÷ 15 83.33 Get well soon"
    ) in words(done.folder / "feedback/s1.html")


@pytest.mark.parametrize(
    ("name", "score"),
    [
        ("W_s1_attempt_2026-10-01-17-00-00_w.ipynb", "15"),
        ("W_s1_attempt_2026-10-01-17-00-01_w.ipynb", "12"),
        ("W_s1_attempt_2026-10-02-17-00-00_w.ipynb", "12"),
        ("W_s1_attempt_2026-10-30-17-00-00_w.ipynb", "0"),
        ("1-5 - Ann Aa - Oct 1, 2026 100 PM/w.ipynb", "15"),
        ("1-5 - Ann Aa - Oct 1, 2026 1000 PM/w.ipynb", "12"),
        ("1-5 - Ann Aa - 03 October 2026 1201 AM - w.ipynb", "9"),
    ],
)
def test_each_day_or_part_of_one_costs_the_penalty(course, folder, name, score):
    course = course.ruled(folder, FIFTEEN, due=DUE, late_penalty=20)
    assert scores(course.grade(folder, {name: finished(course, "s1")})) == {"s1": (score, "marked")}


def test_lateness_of_unknown_length_is_held(course, folder):
    course = course.ruled(folder, FIFTEEN, late_penalty=20)
    files = {"a_1_5_w.ipynb": finished(course, "s1"), "b_LATE_2_6_w.ipynb": finished(course, "s2")}
    course.grade(folder, files)
    done = course.grade(folder, {"w.ipynb": finished(course, "s3")}, source="mail")
    assert scores(done) == {"s1": ("15", "marked"), "s2": ("15", "check"), "s3": ("15", "check")}
    done.enter("Students", {"student": "s2"}, days_late=1.5)
    done.enter("Students", {"student": "s3"}, days_late=0)
    done = course.grade(folder, {})
    assert scores(done) == {"s1": ("15", "marked"), "s2": ("9", "marked"), "s3": ("15", "marked")}
    later = {"b_LATE_2_7_w.ipynb": finished(course, "s2").append("# again")}
    assert scores(course.grade(folder, later))["s2"] == ("9", "check")


@pytest.mark.parametrize(
    ("due", "stamp", "expected"),
    [
        (DUE, "16:00:00 -07:00", ("15", "marked")),
        (DUE, "16:00:00 Z", ("15", "check")),
        (f"{DUE}+02:00", "16:00:00 Z", ("12", "marked")),
    ],
)
def test_time_zones_are_never_guessed(course, folder, due, stamp, expected):
    course = course.ruled(folder, FIFTEEN, due=due, late_penalty=20)
    about = f"submission_1:\n  :submitters:\n  - :name: Ann\n  :created_at: 2026-10-01 {stamp}\n"
    files = {
        "submission_metadata.yml": about.encode(),
        "submission_1/w.ipynb": finished(course, "s1"),
    }
    assert scores(course.grade(folder, files)) == {"s1": expected}


def test_an_upload_that_was_on_time_is_not_charged_for_a_later_one(course, folder):
    course = course.ruled(folder, FIFTEEN, late_penalty=20)
    files = dict.fromkeys(["a_1_5_w.ipynb", "a_LATE_1_6_w.ipynb"], finished(course, "s1"))
    course.grade(folder, files).enter("Students", {}, days_late=2)
    (row,) = course.grade(folder, {}).rows.values()
    assert (row["score"], row["status"]) == ("9", "check") and "would score more" in row["notes"]
    assert scores(course.grade(folder, {}, "--use", "a_1_5_w.ipynb")) == {"s1": ("9", "check")}


def test_moodles_time_belongs_to_the_file_that_was_newest(course, folder):
    def grade(files, day=None):
        (folder / "sheet.csv").write_text(
            "Identifier,Full name,Grade,Last modified (submission)\n"
            f'Participant 5,Ann,,"{day} October 2026, 9:00 AM"\n'
        )
        options = ["--gradebook", folder / "sheet.csv"] if day else []
        return scores(course.grade(folder, files, *options))["s1"]

    course = course.ruled(folder, FIFTEEN, due=DUE, late_penalty=20)
    name = "Ann_5_assignsubmission_file/w.ipynb"
    first = finished(course, "s1").retype("%%answer length", "%%answer length\nrho")
    assert grade({name: first}, 1) == grade({}) == ("11", "marked")
    assert grade({}, 2) == ("11", "check")  # an old download
    assert grade({}, 1) == ("11", "marked")
    assert grade({name: finished(course, "s1")}, 1) == ("15", "check")  # an old worksheet
    assert grade({}, 2) == grade({name: first}) == ("12", "marked")
    assert grade({name: finished(course, "s1").append("# again")}, 3) == ("9", "check")


def gradebook(course, folder, files, *options):
    (folder / "book.csv").write_text("Student ID,Week\ns1,\ns2,\ns3,\n")
    done = course.grade(folder, files, "--gradebook", folder / "book.csv", *options)
    with (done.folder / "gradebook-filled.csv").open() as file:
        return done, [row["Week"] for row in csv.DictReader(file)]


@pytest.mark.parametrize("copies", [["a.ipynb"], ["a.ipynb", "b.ipynb"]])
def test_a_pair_shares_one_score_whoever_hands_in(course, folder, copies):
    course = course.ruled(folder, FIFTEEN, group_size=2)
    files = dict.fromkeys(copies, finished(course, "s1", " S2"))
    done, column = gradebook(course, folder, files)
    assert column == ["15", "15", ""]
    assert "for s1 and s2" in words(done.folder / done.rows["a.ipynb"]["feedback"])
    assert "\ns2,15,marked" in (done.folder / "grades.csv").read_text()


def test_a_partner_is_held_if_not_allowed_or_if_they_handed_in_their_own(course, folder):
    course = course.ruled(folder, FIFTEEN)
    done, column = gradebook(course, folder, {"a.ipynb": finished(course, "s1", "s2")})
    assert column == ["", "", ""]
    done.enter("Students", {}, partners="s3")
    assert gradebook(course, folder, {})[1] == ["15", "", "15"]
    assert gradebook(course, folder, {"b.ipynb": finished(course, "s3")})[1] == ["", "", ""]


def test_a_latecomer_comes_alone_even_under_a_classmates_file_name(course, folder, work):
    done = course.grade(folder, {"a.ipynb": work["s1"], "b.ipynb": work["007"]})
    done.enter("Marks", {"student": "s1", "question": "5 why"}, mark=2)
    for path in (folder / "in").iterdir():
        path.unlink()
    for _ in range(2):
        done = course.grade(folder, {"a.ipynb": work["s2"]}, source="late")
        assert [it["score"] for it in done.rows.values()] == ["7", "17", "15"]
    assert "kept from earlier runs: 2." in done.out and "not counted" not in done.out
    assert len(list((done.folder / "feedback").iterdir())) == 3


def test_a_regrade_by_email_replaces_the_upload_once_it_is_chosen(course, folder, work):
    done = course.grade(folder, {"ann_1_5_w.ipynb": work["slip"], "bo_2_6_w.ipynb": work["s2"]})
    done.enter("Marks", {"student": "s1", "question": "5 why"}, mark=2)
    done = course.grade(folder, {"new.ipynb": work["s1"]}, source="mail")
    assert [it["status"] for it in done.rows.values()] == ["check", "check", "part-marked"]
    course.grade(folder, {}, "--use", "new.ipynb", source="mail")
    rows = course.grade(folder, {}).rows.values()
    assert [(it["name"], it["score"]) for it in rows] == [("ann", "17"), ("bo", "15")]


def test_a_chosen_file_replaces_a_broken_upload_by_the_roster(course, folder, work):
    (folder / "class.csv").write_text("ID,Name\ns1,Ann\n")
    course.grade(folder, {"ann_1_5_w.ipynb": work["s1"][:900]}, "--roster", folder / "class.csv")
    done = course.grade(folder, {"new.ipynb": work["s1"]}, "--use", "new.ipynb", source="mail")
    assert [(it["name"], it["score"]) for it in done.rows.values()] == [("ann", "15")]


def test_a_partner_who_uploads_a_pdf_gets_the_pairs_score_once_it_is_accepted(course, folder):
    course = course.ruled(folder, FIFTEEN, group_size=2)
    (folder / "book.csv").write_text("Student ID,Name,Week\ns1,Ann,\ns2,Bo,\n")
    files = {"ann_1_5_w.ipynb": finished(course, "s1", "s2"), "bo_2_6_w.pdf": b"%PDF"}
    course.grade(folder, files, "--roster", folder / "book.csv").enter("Checks", {}, accept="yes")
    done = course.grade(folder, {}, "--gradebook", folder / "book.csv")
    assert (done.folder / "gradebook-filled.csv").read_text().endswith("Ann,15\ns2,Bo,15\n")
    assert "because a partner named them: 1. Bo (s2)" in done.out


def test_partners_copies_that_were_marked_differently_are_held(course, folder):
    course = course.ruled(folder, FIFTEEN, group_size=2)
    done = course.grade(folder, dict.fromkeys(["a.ipynb", "b.ipynb"], finished(course, "s1", "s2")))
    done.enter("Marks", {"name": "a.ipynb", "question": "1 wait"}, mark=0)
    assert {it["status"] for it in course.grade(folder, {}).rows.values()} == {"check"}


def test_the_assignment_file_carries_the_rules_to_the_key_and_handout(mm1kit, spec, tmp_path):
    rules = "out_of = 100\ndue = 2026-10-01\nlate_penalty = '10'\ngroup_size = 2\n"
    last = 'extra_credit = true\nrubric = ["1 for this", "1 for that"]\n'
    spec.write_text(f"```toml\n{rules}{spec.read_text('utf-8')}{last}```\n", "utf-8")
    assert "15 points" in mm1kit("assign", spec, "--out", tmp_path).out
    key = read_key(tmp_path / "private/week.key.json")
    assert key.rules == Rules(100, "2026-10-01T23:59:59", 10, 2)
    assert key.questions[-1].rubric == "1 for this\n1 for that"
    handout = (tmp_path / "handout/week.ipynb").read_text("utf-8")
    assert r"sign(\"\", \"\")" in handout and "2.5 points of extra credit" in handout
    assert "1 for this" not in handout


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("late_penalty = 0.1", "per cent"),
        ('due = "1/10/2026"', "2026-10-01T17"),
        ("group_size = 1.5", "whole number"),
        ("out_of = -1", "above 0"),
    ],
)
def test_an_unclear_rule_is_refused(spec, line, complaint):
    spec.write_text(f"{line}\n{spec.read_text('utf-8')}", "utf-8")
    with pytest.raises(ValueError, match=complaint):
        read_spec(spec)
