"""What is written today is frozen in `written-2`, and version 1 in `written`. Never regenerate."""

import base64
import json
import os
import re
import shutil
import zlib
from hashlib import sha256
from pathlib import Path

import pytest
from openpyxl import load_workbook

HERE = Path(__file__).parent
FROZEN = HERE / "frozen"
WRITTEN, WRITTEN_2 = FROZEN / "written", FROZEN / "written-2"
QUESTIONS = {"why": {"extra_credit": True, "rubric": "2 for bunching"}}
RULES = {"out_of": 100, "due": "2026-10-01T17:00:00", "late_penalty": 10, "group_size": 2}


@pytest.fixture(scope="module")
def assigned(mm1kit, tmp_path_factory):
    """The frozen assignment, drawn afresh from its key's seed."""
    out = tmp_path_factory.mktemp("assigned")
    key = json.loads((FROZEN / "week.key.json").read_bytes())
    (out / "private").mkdir()
    (out / "private/week.key.json").write_text(json.dumps({**key, "questions": []}))
    done = mm1kit("assign", HERE / "week.toml", "--out", out, "--solved", "s1", "--nbgrader")
    assert done.status == 0, done.err
    return out


@pytest.fixture(scope="module")
def marked(course, tmp_path_factory):
    submission = (FROZEN / "submission.json").read_bytes()
    failing = submission.replace(b"homework.summary()", b"raise ValueError('typo')")
    files = {"ann_11_901_week.ipynb": failing, "scan.pdf": b"%PDF"}
    folder = tmp_path_factory.mktemp("marked")
    course = course.ruled(folder, QUESTIONS, **RULES)
    done = course.grade(folder, files, "--id", "scan.pdf=s9", "--no-solutions")
    done.enter("Marks", {"student": "s1", "question": "5 why"}, mark=2, comment="Good")
    done.enter("Students", {"student": "s1"}, days_late=3, extension=1)
    for path in (folder / "in").iterdir():
        os.utime(path, (1e9, 1e9))
    return course.grade(folder, {}).folder


def unpacked(path):
    """A notebook with its questions decompressed, as builds of zlib differ in what they write."""
    text = path.read_text("utf-8")
    return re.sub(
        r"eN[\w+/=]{100,}", lambda it: str(zlib.decompress(base64.b64decode(it[0]))), text
    )


def test_the_key(assigned):
    written = (assigned / "private/week.key.json").read_bytes()
    assert written == (FROZEN / "week.key.json").read_bytes()


def test_a_key_that_was_read_is_written_back_the_same(course):
    assert course.key.to_json().encode() == course.key_file.read_bytes()


@pytest.mark.parametrize(
    ("name", "frozen"),
    [
        ("handout/week.ipynb", "written-2/handout.json"),
        ("private/week.s1.ipynb", "written-2/solved.json"),
        ("private/source/week/week.ipynb", "written/nbgrader.json"),
    ],
)
def test_the_notebooks(assigned, name, frozen):
    assert unpacked(assigned / name) == unpacked(FROZEN / frozen)


def test_an_export_already_given_out_still_marks():
    cells = json.loads((WRITTEN / "nbgrader.json").read_bytes())["cells"]
    code = "\n".join("".join(it["source"]) for it in cells if it["cell_type"] == "code")
    exec(code, {})
    with pytest.raises(AssertionError, match="I read your answer"):
        exec(code.replace('answer_3 = "rho/(1-rho)"', 'answer_3 = "rho"'), {})


@pytest.mark.parametrize(
    ("pattern", "frozen"),
    [
        (".state/runs/*.json", "run.json"),
        (".state/register.json", "register.json"),
        (".state/ledger.json", "ledger.json"),
        ("../key/week.key.json", "week.key.json"),
        ("grades.csv", "grades.csv"),
    ],
)
def test_the_resume_state_the_register_and_the_marks(marked, pattern, frozen):
    (path,) = marked.glob(pattern)
    assert path.read_bytes() == (WRITTEN_2 / frozen).read_bytes()


def test_the_list_of_files(marked):
    frozen = json.loads((FROZEN / "marks/.state/written.json").read_bytes())
    names = ["grades.csv", "feedback/s1.html", "feedback/s9.html", "report.html"]
    names += ["feedback-for-canvas.zip", "mail-merge.csv"]
    digests = {name: sha256((marked / name).read_bytes()).hexdigest() for name in names}
    assert json.loads((marked / ".state/written.json").read_bytes()) == {**frozen, "files": digests}


def test_the_marking_sheet(marked):
    def cells(folder):
        return {page.title: list(page.values) for page in load_workbook(folder / "marking.xlsx")}

    assert cells(marked) == cells(WRITTEN_2)


@pytest.mark.parametrize("solved", [WRITTEN / "solved.json", WRITTEN_2 / "solved.json"])
def test_a_handout_of_each_version_is_marked(course, folder, solved):
    assert course.grade(folder, {"a.ipynb": solved.read_bytes()}).rows["a.ipynb"]["score"] == "15"


@pytest.mark.parametrize("lost", ["marking.xlsx", ".state/ledger.json"])
def test_version_2_opens_whole(course_from, tmp_path, marked, lost):
    shutil.copytree(marked / ".state/files", tmp_path / "out/.state/files")
    for name in ("marking.xlsx", ".state/ledger.json", ".state/register.json"):
        if name != lost:
            shutil.copy(WRITTEN_2 / Path(name).name, tmp_path / "out" / name)
    done = course_from(WRITTEN_2 / "week.key.json").grade(tmp_path, {"late.pdf": b"%PDF late"})
    assert "(no solutions)" in done.out and done.rows["scan.pdf"]["student"] == "s9"
    assert done.rows["ann_11_901_week.ipynb"]["score"] == "93.33"  # (15 + 2 - 3) / 15
