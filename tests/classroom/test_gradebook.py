"""Rosters, and gradebooks in the layouts that Canvas, Moodle and Blackboard export."""

import dataclasses

import pytest

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (70),Week (71),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,15.00,(read only)
"One, Zoë",101,9001,S1,A,4.00,{},80.00
"Two, Student",102,9002,s2@example.org,A,,{},
"Three, Student",103,9003,s3,A,3.00,,60.00
"Student, Test",999,,,A,,,
"""
CANVAS_IMPORT = """\
Student,ID,SIS User ID,SIS Login ID,Section,Week (71)
,,,,,Manual Posting
    Points Possible,,,,,15.00
"One, Zoë",101,9001,S1,A,{}
"Two, Student",102,9002,s2@example.org,A,{}
"Student, Test",999,,,A,
"""
BLACKBOARD = """\
Last Name\tFirst Name\tUsername\tStudent ID\tWeek 1 — queues [Total Pts: 15 Score] |5501
One\tZoë\ts1\t9001\t{}
Two\tStudent\ts2\t9002\t{}
"""
MOODLE_WORKSHEET = """\
Identifier;Full name;Email address;Status;Grade;Maximum Grade;Last modified (grade)
Participant 31;Zoë One;s1@example.org;Submitted;{};15,00;-
Participant 32;Student Two;s2@example.org;Submitted;{};15,00;-
"""
MOODLE_GRADES = """\
First name,Last name,ID number,Email address,Assignment: week (Real),Course total (Real)
Zoë,One,s1,one@example.org,{},-
Student,Two,s2,two@example.org,{},-
"""


@pytest.fixture(scope="module")
def automatic(course, course_from, tmp_path_factory):
    """The assignment out of 15, with next to nothing for the written question, left blank."""
    points = [0.5, 2, 4, 8, 0.5]
    questions = [
        dataclasses.replace(question, points=worth)
        for question, worth in zip(course.key.questions, points, strict=True)
    ]
    path = tmp_path_factory.mktemp("key") / "week.key.json"
    path.write_text(dataclasses.replace(course.key, questions=questions).to_json())
    return course_from(path)


@pytest.fixture(scope="module")
def finished(course):
    """s1 scores 14.5 and s2 scores 6.5, with nothing left to mark."""
    blank = 'homework.answer("why", ...)'
    s1, s2 = (course.solved(it).retype('answer("why"', blank) for it in ("s1", "s2"))
    return s1.bytes(), s2.retype('answer("load"', 'homework.answer("load", ...)').bytes()


def imported(*marks):
    """What goes back to Canvas: no other assignment, and no student without a mark."""
    lines = CANVAS_IMPORT.format(*marks).splitlines(keepends=True)
    return "".join(it for it in lines if not it.endswith("A,\n") or "Test" in it)


def fill(course, folder, files, text, *options, encoding="utf-8"):
    (folder / "book.csv").write_bytes(text.encode(encoding))
    done = course.grade(folder, files, "--gradebook", folder / "book.csv", *options)
    assert (folder / "book.csv").read_bytes() == text.encode(encoding)
    done.copy = (done.folder / "gradebook-filled.csv").read_bytes() if done.status == 0 else None
    return done


@pytest.mark.parametrize(
    ("layout", "encoding", "newline", "name", "marks"),
    [
        (CANVAS, "utf-8-sig", "\n", "x_10{}_5_a.ipynb", ("14.5", "6.5")),
        (
            BLACKBOARD,
            "utf-16",
            "\r\n",
            "W_s{}_attempt_2026-01-01-09-00-00_a.ipynb",
            ("14.5", "6.5"),
        ),
        (
            MOODLE_WORKSHEET,
            "cp1252",
            "\r\n",
            "X_3{}_assignsubmission_file/a.ipynb",
            ("14,5", "6,5"),
        ),
        (MOODLE_GRADES, "utf-8", "\n", "{}.ipynb", ("14.5", "6.5")),
    ],
)
def test_only_the_marks_change(automatic, folder, finished, layout, encoding, newline, name, marks):
    layout = layout.replace("\n", newline)
    files = {name.format(1): finished[0], name.format(2): finished[1]}
    done = fill(automatic, folder, files, layout.format("", ""), encoding=encoding)
    expected = CANVAS_IMPORT if layout == CANVAS else layout
    expected = expected.replace(",Course total (Real)", "").replace("{},-", "{}")
    assert done.copy == expected.format(*marks).encode(encoding)
    assert {row["status"] for row in done.rows.values()} == {"marked"}


def test_another_students_id_is_flagged_and_never_fills_their_row(automatic, folder, finished):
    done = fill(automatic, folder, {"two_102_5_a.ipynb": finished[0]}, CANVAS.format("", ""))
    assert done.copy.decode() == imported("", "")
    assert "accept them on the Checks tab: 1. Two, Student (9002)." in done.out
    notes = done.rows["two_102_5_a.ipynb"]["notes"]
    assert "s1 is One, Zoë (9001). It came from Two, Student (9002)" in notes
    report = (done.folder / "report.html").read_text("utf-8")
    assert "Three, Student (9003)" in report and "Student, Test" not in report
    done.enter("Checks", {}, accept="yes")
    assert fill(automatic, folder, {}, CANVAS.format("", "")).copy.decode() == imported("", "14.5")


def test_unfinished_and_disputed_scores_stay_out(automatic, folder, finished, work):
    files = {"a.ipynb": finished[0], "b.ipynb": work["slip"], "c.ipynb": work["s2"]}
    done = fill(automatic, folder, files, CANVAS.format("", ""))
    assert done.copy.decode() == imported("", "")
    assert "as answers are unmarked: 2. One, Zoë (9001); Two, Student (9002)." in done.out


def test_a_later_blank_copy_does_not_displace_the_work(automatic, folder, finished):
    blank = automatic.solved("").retype("homework.sign", 'homework.sign("s1")')
    files = {"one_101_5_a.ipynb": finished[0], "one_101_6_a.ipynb": blank}
    done = fill(automatic, folder, files, CANVAS.format("", ""))
    done.enter("Checks", {"concern": done.rows["one_101_5_a.ipynb"]["notes"]}, accept="x")
    assert done.copy.decode() == imported("", "")
    assert fill(automatic, folder, {}, CANVAS.format("", "")).copy.decode() == imported("14.5", "")
    assert "File marked: one_101_5_a.ipynb" in (done.folder / "feedback/s1.html").read_text("utf-8")

    done = fill(automatic, folder, {"one_101_5_a.ipynb": b"%PDF"}, CANVAS.format("", ""))
    assert done.copy.decode() == imported("", "")


def test_a_better_older_upload_waits_for_a_decision(automatic, folder, finished):
    old, new, empty = "one_101_5_a.ipynb", "one_101_6_a.ipynb", CANVAS.format("", "")
    worse = finished[0].replace(b"rho/(1-rho)", b"rho")
    done = fill(automatic, folder, {old: finished[0], new: worse}, empty)
    assert done.copy.decode() == imported("", "") and f'--use "{old}"' in done.rows[new]["notes"]
    for name, score in [(old, "14.5"), (new, "10.5")]:
        done = fill(automatic, folder, {}, empty, "--use", name)
        assert (done.copy.decode(), done.rows[name]["status"]) == (
            imported(score, ""),
            "marked",
        )
    assert fill(automatic, folder, {}, empty).copy.decode() == imported("10.5", "")
    later = fill(automatic, folder, {"one_101_7_a.ipynb": finished[0]}, empty)
    assert "came after you chose" in later.rows[new]["notes"]
    assert "no file is called" in fill(automatic, folder, {}, empty, "--use", "b.ipynb").err
    assert "Keep one" in fill(automatic, folder, {}, empty, "--use", old, "--use", new).err


def test_a_corrected_id_is_still_one_student(automatic, folder, finished):
    files = {"one_101_5_a.ipynb": finished[1], "one_101_6_a.ipynb": finished[0]}
    done = fill(automatic, folder, files, CANVAS.format("", ""))
    assert list(done.rows) == ["one_101_6_a.ipynb"]
    done.enter("Checks", {}, accept="Yes")
    done = fill(automatic, folder, {}, CANVAS.format("", ""))
    assert done.copy.decode() == imported("14.5", "")


def test_the_instructor_can_supply_a_missing_id(automatic, folder, finished):
    name, empty = "one_101_5_a.ipynb", CANVAS.format("", "")
    done = fill(automatic, folder, {name: finished[0].replace(rb"sign(\"s1\")", b"sign()")}, empty)
    assert f'--id "{name}=ID"' in done.rows[name]["notes"]
    assert "It came from One, Zoë" in done.rows[name]["notes"]
    done = fill(automatic, folder, {}, empty, "--id", f"{name}=S1")
    assert fill(automatic, folder, {}, empty).copy == done.copy
    assert done.copy.decode() == imported("14.5", "")


def test_a_missing_column_is_added_and_names_stay_text(automatic, folder, finished):
    text = "Class list\n\nName,Matric\n=HYPERLINK(1),S 1\nTwo\n"
    done = fill(automatic, folder, {"a.ipynb": finished[0]}, text, "--id-column", "matric")
    assert done.copy.decode() == (
        "Class list\n\nName,Matric,Week 1 — queues\n'=HYPERLINK(1),S 1,14.5\nTwo,,\n"
    )


def test_a_roster_that_lost_its_leading_zeros_still_fits(course, folder, work):
    (folder / "class.csv").write_text("Student ID\n7\n8\n")
    files = {"a.ipynb": work["007"], "b.ipynb": work["s1"]}
    rows = course.grade(folder, files, "--roster", folder / "class.csv").rows
    assert (rows["a.ipynb"]["notes"], rows["b.ipynb"]["notes"]) == (
        "",
        "The ID s1 is not on the roster.",
    )


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        (CANVAS.replace("15.00", "100.00"), [], "out of 100, but the assignment is out of 15"),
        (CANVAS.replace("Quiz", "Week"), [], "one of these: 'Week (70)', 'Week (71)'."),
        (CANVAS, ["--column", "Essay"], "'Quiz (70)'"),
        (CANVAS.replace("9001", "1.23457E+11"), [], "rounded an ID"),
        ("Name,Matric\nOne,s1\n", [], "--id-column"),
        ('id,name\ns1,"One\ns2,Two\n', [], "line 2 opens a quote"),
        (CANVAS.replace('Zoë"', "Zoë"), [], "line 4 opens a quote"),
        ('id,name\ns1,"One\ns2,Two"\n', [], "line 2 opens a quote"),
        ("PK\x03\x04", [], "as CSV"),
        ("id\n" + "1\n" * 20_001, [], "over 20000 rows"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_doubtful_gradebook_is_refused_before_marking(
    automatic, tmp_path, work, text, options, complaint
):
    done = fill(automatic, tmp_path, {"a.ipynb": work["s1"]}, text, *options)
    assert (done.status, done.folder.exists()) == (1, False)
    assert complaint in done.err
