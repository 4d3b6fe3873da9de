"""From each LMS's download to its import and its zip of feedback. s001 scores 20, and s002 16."""

import csv
import io
import re
import zipfile
from pathlib import Path

import nbformat
import pytest

from mm1kit.classroom.collect.roster import Roster

LMS = Path(__file__).with_name("lms")
CANVAS = "aaann_11_901_hw.ipynb", "bbbo_LATE_12_902_hw-1.ipynb"
ANONYMOUS = "anon_aB3xZ_901_hw.ipynb", "LATE_anon_k9Qw2_902_hw.ipynb"
MOODLE = "Ann Aa_501_assignsubmission_file/hw.ipynb", "Bo Bb_502_assignsubmission_file_hw.ipynb"
BLACKBOARD = [f"Homework 1_s00{n}_attempt_2026-10-01-10-00-00_hw.ipynb" for n in (1, 2)]
BRIGHTSPACE = [
    f"{it} - Oct 1, 2026 900 AM/hw.ipynb" for it in ("101-55 - Ann Aa", "102-55 - Bo Bb")
]
METADATA = """\
---
submission_1:
  :submitters:
  - :name: Ann Aa
    :sid: s001
    :email: ann@example.org
  - :name: Bo Bb
    :email: bo@example.org
  :created_at: 2026-10-01 05:26:26.899837000 Z
  :history:
  - :submitters: []
"""


@pytest.fixture
def hand_in(course, course_from, folder):
    points = {"why": {"points": 5}, "busy": {"points": 2}}
    key_file = course.ruled(folder, points).key_file
    key_file.write_text(re.sub(r'"Week 1 [^"]*"', '"Homework 1"', key_file.read_text(), count=1))
    ann, bo = course.typed("s001"), course.typed("s002")
    bo.retype("%%answer length", "%%answer length\nrho")

    def grade(names, book, *options, more=None, finish=True):
        """Mark, give full marks by hand, and mark again. `book` is a file's name or its text."""
        ours, export = course_from(key_file), folder / "export.csv"
        export.write_bytes(book.encode() if "\n" in book else (LMS / book).read_bytes())
        files = {**dict(zip(names, (ann, bo), strict=False)), **(more or {})}
        done = ours.grade(folder, files, "--gradebook", export, *options)
        if done.status == 0 and finish:
            done.enter("Marks", {"question": "5 why"}, mark=5)
            done = ours.grade(folder, {}, "--gradebook", export, *options)
            done.copy = (done.folder / "gradebook-filled.csv").read_text("utf-8-sig")
        return done

    return grade


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def column(done, heading):
    return [row[heading] for row in table(done.copy)]


def unzipped(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize(
    ("names", "book", "heading", "expected"),
    [
        (CANVAS, "canvas.csv", "Homework 1 (5)", ["20.00", "20", "16", ""]),
        (CANVAS, "canvas-split.csv", "Homework 1 (5)", ["20.00", "20", "16", ""]),
        (ANONYMOUS, "canvas.csv", "Homework 1 (5)", ["20.00", "20", "16", ""]),
        (MOODLE, "moodle.csv", "Grade", ["20", "16"]),
        (MOODLE, "moodle-noid.csv", "Grade", ["20", "16"]),
        (BLACKBOARD, "blackboard.csv", "Homework 1 [Total Pts: 20 Score] |123", ["20", "16"]),
        (["a.ipynb", "b.ipynb"], "gradescope.csv", "Homework 1", ["20", "16"]),
    ],
)
def test_scores_go_in_and_nobody_is_flagged_or_missing(hand_in, names, book, heading, expected):
    done = hand_in(names, book)
    assert column(done, heading) == expected
    assert "(2 marked)" in done.out and "No submission" not in done.out


@pytest.mark.parametrize(
    ("names", "book", "heading"),
    [
        (CANVAS, "canvas-100.csv", "Homework 1 (5)"),
        (MOODLE, "moodle-de.csv", "Bewertung"),
        (BRIGHTSPACE, "brightspace.csv", "Homework 1 Points Grade <Numeric MaxPoints:100>"),
    ],
)
def test_another_maximum_is_refused_until_scores_are_scaled(hand_in, names, book, heading):
    assert "add --out-of 100" in hand_in(names, book).err
    hand_in(names, book, "--out-of", 100)
    assert [it for it in column(hand_in(names, book), heading) if it][-2:] == ["100", "80"]


@pytest.mark.parametrize(
    "book",
    [
        'Apellidos,Nombre,Usuario,Número,"Homework 1 [Puntos totales: 12,5 Puntuación] |4"\n'
        "Aa,Ann,s001,71,\n",
        "Student;ID;Section;Homework 1 (5)\n    Points Possible;;;12,50\nAnn;11;Q;\n",
        "ID,氏名,状態,評点,最大評点,変更可,最終更新日時 (評定)\n"
        "参加者501,Ann Aa,提出,,12.50,Yes,-\n",
        "SID,Homework 1,Homework 1 - Max Points\ns001,,12.5\n",
    ],
)
def test_the_maximum_is_checked_in_any_language(hand_in, book):
    assert "out of 12.5, but" in hand_in(CANVAS, book).err


def test_excused_is_never_replaced_and_another_mark_only_on_request(hand_in):
    done = hand_in(CANVAS, "canvas-excused.csv")
    assert column(done, "Homework 1 (5)")[1:3] == ["15.00", "EX"]
    assert "Aa, Ann (71), from 15.00 to 20" in done.out and "Excused, and left so: 1" in done.out
    for whose, mark in [(["s002"], "15.00"), (["S001"], "20"), ([], "20")]:
        done = hand_in(CANVAS, "canvas-excused.csv", "--replace", *whose)
        assert column(done, "Homework 1 (5)")[1:3] == [mark, "EX"]


@pytest.mark.parametrize(
    ("book", "expected"),
    [
        (
            "Student,ID,SIS Login ID,Section,Notes,Quiz (4),Homework 1 (5),Final Score\n"
            "Points Possible,,,,,5,20,(read only)\nAnn,11,s001,Q,shy,3,,60\nCy,13,s003,Q,,1,,9\n",
            "Student,ID,SIS Login ID,Section,Homework 1 (5)\nPoints Possible,,,,20\n"
            "Ann,11,s001,Q,20\n",
        ),
        (
            '"Username","Quiz [Total Pts: 5 Score] |1","Homework 1 [Total Pts: 20 Score] |2"\n'
            '"s001","3",""\n',
            '"Username","Homework 1 [Total Pts: 20 Score] |2"\n"s001","20"\n',
        ),
        (
            "Username,Quiz Points Grade <Numeric MaxPoints:5>,End-of-Line Indicator\n#s001,3,#\n",
            "Username,Homework 1 Points Grade,End-of-Line Indicator\n#s001,20,#\n",
        ),
        (
            "Identifiant,Nom,Courriel,Statut,Note,Note maximale,Libre,Modifié (note),Feedback\n"
            'Participant7,Ann,s001@example.org,Remis,,"20,00",Oui,"1 octobre 2026, 10:00",Bien\n',
            "Identifiant,Nom,Courriel,Statut,Note,Note maximale,Libre,Modifié (note)\n"
            'Participant7,Ann,s001@example.org,Remis,20,"20,00",Oui,"1 octobre 2026, 10:00"\n',
        ),
    ],
    ids=["Canvas", "Blackboard", "Brightspace", "Moodle"],
)
def test_the_copy_has_what_the_import_needs_and_nothing_that_it_could_undo(hand_in, book, expected):
    assert hand_in(["a.ipynb"], book).copy == expected


@pytest.mark.parametrize(
    ("names", "users"), [(CANVAS, ["11", "12"]), (ANONYMOUS, ["aB3xZ", "k9Qw2"])]
)
def test_canvas_would_give_each_page_to_its_student_as_a_notebook(hand_in, names, users):
    done = hand_in(names, "canvas.csv")
    assert [row["late"] for row in done.rows.values()] == ["", "late"]
    pages = {}
    for name, text in unzipped(done.folder / "feedback-for-canvas.zip").items():
        parts = [it for it in name.split("_") if it != "LATE"]  # as its source reads a name
        ids = parts[1:3] if parts[0] == "anon" else list(filter(str.isdigit, parts))[:2]
        nbformat.validate(notebook := nbformat.reads(text, 4))
        pages[tuple(ids)] = re.findall(r"ID (s\d+).*?(\d+) out of", notebook.cells[0].source, re.S)
    assert pages == {(users[0], "901"): [("s001", "20")], (users[1], "902"): [("s002", "16")]}


def moodle_pages(done):
    pages = {}
    for name, text in unzipped(done.folder / "feedback-for-moodle.zip").items():
        _, number, subtype, plugin, file = name.split("_", 4)  # as its source reads a name
        assert (subtype, plugin, file) == ("assignsubmission", "file", "feedback.html")
        pages[number] = re.search(r"(?:ID|for) (s\d+)", text)[1]
    return pages


def test_moodle_would_give_each_page_to_its_student_even_one_who_mailed_the_file(hand_in):
    done = hand_in([MOODLE[0], "mailed.ipynb"], "moodle.csv")
    assert moodle_pages(done) == {"501": "s001", "502": "s002"}


def test_where_a_number_could_be_a_groups_a_mailed_file_is_answered_by_mail(hand_in):
    done = hand_in([MOODLE[0], "mailed.ipynb"], "moodle-de.csv", "--out-of", 100)
    assert moodle_pages(done) == {"501": "s001"} and "mail them: 1. Bo Bb." in done.out


def test_an_export_with_nothing_but_its_metadata_is_refused(hand_in):
    more = {"submission_metadata.yml": METADATA.encode()}
    assert "holds no submissions" in hand_in([], "gradescope.csv", more=more).err


def test_a_groups_number_is_not_taken_for_a_participants(hand_in):
    names = ["Group A_502_assignsubmission_file/hw.ipynb"]
    assert column(hand_in(names, "moodle.csv"), "Grade") == ["20", ""]
    book = "Identifier,Full name,Email address,Group,Grade,Maximum grade\n" + "".join(
        f"Participant 50{n},Student {n},s00{n}@example.org,Group {group},,20\n"
        for n, group in enumerate("ABA", start=1)
    )
    done = hand_in(names, book)
    assert (column(done, "Grade"), moodle_pages(done)) == (["20", "", "20"], {"502": "s001"})


def test_brightspace_counts_the_later_folder_and_gets_a_table_for_mail_merge(hand_in, course):
    older = {"101-55 - Ann Aa - Sep 30, 2026 1100 PM/hw.ipynb": course.typed("s001")}
    more = {**older, "index.html": b"<html>"}
    done = hand_in(BRIGHTSPACE, "brightspace.csv", "--out-of", 100, more=more)
    assert list(done.rows) == BRIGHTSPACE and not list(done.folder.glob("*.zip"))
    mail = table((done.folder / "mail-merge.csv").read_text("utf-8"))
    assert [(it["name"], it["score"]) for it in mail] == [("Aa Ann", "100"), ("Bb Bo", "80")]
    assert "80 out of 100" in Path(mail[1]["attachment"]).read_text("utf-8")


def test_gradescopes_metadata_names_the_senders(hand_in):
    more = {"assignment_9_export/submission_metadata.yml": METADATA.encode()}
    done = hand_in(["assignment_9_export/submission_1/hw.ipynb"], "gradescope.csv", more=more)
    assert [it["name"] for it in done.rows.values()] == ["Ann Aa and Bo Bb"]
    assert column(done, "Homework 1") == ["20", "20"]
    mail = table((done.folder / "mail-merge.csv").read_text("utf-8"))
    assert [it["email"] for it in mail] == ["ann@example.org", "bo@example.org"]
    more = dict.fromkeys(more, b"submission_1: [")
    assert "Export the class again" in hand_in([], "gradescope.csv", more=more).err


def test_pages_give_nothing_away_until_solutions_are_asked_for(hand_in, course, folder, work):
    def everything(*options):
        wrong = course.solved("s1").retype('answer("load"', 'homework.answer("load", max)')
        more = {"a_1_5_w.ipynb": work["slip"], "b_2_6_w.ipynb": wrong}
        done = hand_in([], "canvas.csv", *options, more=more, finish=False)
        pages = [it.read_text("utf-8") for it in (done.folder / "feedback").iterdir()]
        text = " ".join([*pages, *unzipped(done.folder / "feedback-for-canvas.zip").values()])
        return re.sub("<pre>.*?</pre>", "", text, flags=re.DOTALL)  # the student's own words

    secrets = ["SECRET", "The answer is", "should return", "Wq for W"]
    for options in (["--no-solutions"], []):
        text = everything(*options)
        assert "14 out of 20" in text and not [it for it in secrets if it in text]
    text = everything("--solutions")
    assert all(it in text for it in secrets)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Иванова Анна", "cp1251"), ("Ли Ян", "cp1251"), ("王芳", "gbk"), ("王 芳", "gbk")),
        *(("山田 花子", "cp932"), ("森", "cp932"), ("김민준", "cp949"), ("Michał Wąs", "cp1250")),
    ],
)
def test_a_roster_in_another_code_page_is_never_garbled(tmp_path, name, encoding):
    (path := tmp_path / "class.csv").write_bytes(f"ID,Name\ns1,{name}\n".encode(encoding))
    with pytest.raises(ValueError, match=rf"Line 2 could be in.*{encoding} \({name}\).*--encoding"):
        Roster(path)
    assert Roster(path, encoding=encoding).name(1) == name


@pytest.mark.parametrize(
    "name", ["Zoë O’Neil", "João Conceição", "Þórður Jääskeläinen", "Šárka à Beckett", '"Al\nAa"']
)
def test_a_western_roster_reads_as_it_is(tmp_path, name):
    (path := tmp_path / "class.csv").write_bytes(f"ID,Name\ns1,{name}\n".encode("cp1252"))
    assert Roster(path).name(1) == " ".join(name.strip('"').split())
