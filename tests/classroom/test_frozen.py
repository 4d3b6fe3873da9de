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


def test_the_sheet_gains_its_new_tabs_and_then_a_latecomer_may_come_alone(course, tmp_path, work):
    shutil.copytree(FROZEN / "marks", tmp_path / "out")
    shutil.copy(FROZEN / "register.json", tmp_path / "out/.state")
    course.grade(tmp_path, {"a.ipynb": SUBMISSION})
    done = course.grade(tmp_path, {"b.ipynb": work["s2"]}, source="late")
    assert [row["score"] for row in done.read("Students")] == [16.5, 15]


def muddled():
    """Notebooks whose answers the sheet now quotes otherwise than version 1 did."""
    changes = {
        "unquoted": {"length": ["rho = 0.5", 'homework.answer("length", rho / (1 - rho))']},
        "twice": {"wait": ['homework.answer("wait", "soon")', 'homework.answer("wait", 3)']},
        "label": {"length": ['homework.answer("wait", 3)']},
        "helper": {"why": ['homework.answer("why", "Luck")', 'homework.sign("friend")']},
    }
    for name, change in changes.items():
        notebook = json.loads(SUBMISSION.replace(b"s1", name.encode(), 1))
        ((label, sources),) = change.items()
        cells = notebook["cells"]
        at = next(k for k, it in enumerate(cells) if f'answer("{label}"' in "".join(it["source"]))
        cells[at : at + 1] = [{"cell_type": "code", "source": it} for it in sources]
        yield f"{name}.ipynb", json.dumps(notebook).encode()


def test_every_mark_entered_in_version_1_still_counts(course, tmp_path):
    shutil.copytree(FROZEN / "muddled", tmp_path / "out")  # 0.5 was entered for every answer
    for _ in range(2):
        done = course.grade(tmp_path, dict(muddled()))
        assert [row["score"] for row in done.rows.values()] == ["2.5"] * 4
        assert "not counted" not in done.out


def test_a_later_key_is_refused(course, tmp_path):
    later = course.key_file.read_text().replace('"version": 1', '"version": 4')
    (tmp_path / "key.json").write_text(later)
    with pytest.raises(ValueError, match="version 4.*Upgrade"):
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
