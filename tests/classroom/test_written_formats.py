"""What is written today is what format version 1 wrote. Never regenerate `frozen/written`."""

import base64
import json
import re
import zlib
from hashlib import sha256
from pathlib import Path

import pytest
from openpyxl import load_workbook

HERE = Path(__file__).parent
FROZEN = HERE / "frozen"
WRITTEN = FROZEN / "written"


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
    return course.grade(tmp_path_factory.mktemp("marked"), files).folder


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
        ("handout/week.ipynb", "handout.json"),
        ("private/week.s1.ipynb", "solved.json"),
        ("private/source/week/week.ipynb", "nbgrader.json"),
    ],
)
def test_the_notebooks(assigned, name, frozen):
    assert unpacked(assigned / name) == unpacked(WRITTEN / frozen)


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
        ("grades.csv", "grades.csv"),
    ],
)
def test_the_resume_state_the_register_and_the_marks(marked, pattern, frozen):
    (path,) = marked.glob(pattern)
    assert path.read_bytes() == (WRITTEN / frozen).read_bytes()


def test_the_list_of_files(marked):
    frozen = json.loads((FROZEN / "marks/.state/written.json").read_bytes())
    names = ["grades.csv", "feedback/s1.html", "feedback/scan.pdf.html", "report.html"]
    digests = {name: sha256((marked / name).read_bytes()).hexdigest() for name in names}
    assert json.loads((marked / ".state/written.json").read_bytes()) == {**frozen, "files": digests}


def test_the_marking_sheet(marked):
    def cells(folder):
        return {page.title: list(page.values) for page in load_workbook(folder / "marking.xlsx")}

    assert cells(marked) == cells(WRITTEN)
