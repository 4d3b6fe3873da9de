"""Files written by format version 1. They must always give these marks: never regenerate them."""

import json
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

from mm1kit.classroom.key import read_key

FROZEN = Path(__file__).with_name("frozen")
SUBMISSION = (FROZEN / "submission.json").read_bytes()


def test_the_handout_shows_the_same_numbers(capsys):
    names = {}
    for cell in json.loads(SUBMISSION)["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    shown = capsys.readouterr().out
    assert "A desk gets 15 callers an hour and can serve 23" in shown
    assert "5 of 5 answers recorded" in shown


def test_the_key_gives_the_same_marks(course, tmp_path):
    row = course.grade(tmp_path, {"a.ipynb": SUBMISSION}).rows["a.ipynb"]
    assert list(row.values())[:10] == [
        "s1",
        "15",
        "part-marked",
        "17.5",
        "2.5",
        "1",
        "2",
        "4",
        "8",
        "",
    ]


def test_the_sheet_and_the_resume_state_are_still_read(course, tmp_path):
    shutil.copytree(FROZEN / "marks", tmp_path / "out")
    done = course.grade(tmp_path, {"a.ipynb": SUBMISSION})
    assert "not run again: 1." in done.out and "had been changed" not in done.out
    assert done.rows["a.ipynb"]["score"] == "16.5"


def test_the_register_still_knows_who_was_marked(course, tmp_path):
    (tmp_path / "out/.state").mkdir(parents=True)
    shutil.copy(FROZEN / "register.json", tmp_path / "out/.state")
    assert "--drop-missing" in course.grade(tmp_path, {"late.pdf": b"%PDF"}).err


def test_a_later_key_is_refused(course, tmp_path):
    later = course.key_file.read_text().replace('"version": 1', '"version": 3')
    (tmp_path / "key.json").write_text(later)
    with pytest.raises(ValueError, match="version 3.*Upgrade"):
        read_key(tmp_path / "key.json")


@pytest.mark.parametrize(
    ("cell", "value", "complaint"), [("B4", 3, "Upgrade"), ("B3", "0" * 10, "another assignment")]
)
def test_a_later_or_foreign_sheet_is_refused(course, tmp_path, cell, value, complaint):
    book = load_workbook(FROZEN / "marks/marking.xlsx")
    book["About"][cell] = value
    (tmp_path / "out").mkdir()
    book.save(tmp_path / "out/marking.xlsx")
    assert complaint in course.grade(tmp_path, {"a.ipynb": SUBMISSION}).err
