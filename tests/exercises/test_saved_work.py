"""Saving all of a student's work, and bringing it back without overwriting any."""

import base64
import json
import shutil
from pathlib import Path

import nbformat
import pytest
from hypothesis import given, strategies as st

from mm1kit import exercise
from mm1kit.exercises.work import backup
from mm1kit.exercises.work.notebooks import KEPT_BOTH, Jotting, _digest, merged
from mm1kit.jupyter.chapters import COURSE

FROZEN = Path(__file__).parent / "frozen"
CHAPTER = "00-start-here.ipynb"


@pytest.fixture
def new_machine(tmp_path, monkeypatch):
    def start(name):
        folder = tmp_path / name
        shutil.copytree(COURSE / "data", folder / "data")
        shutil.copy(COURSE / CHAPTER, folder)
        monkeypatch.chdir(folder)
        monkeypatch.setenv("MM1KIT_PROGRESS", str(folder / "mm1-progress.json"))

    return start


def write_function(source):
    notebook = nbformat.read(CHAPTER, 4)
    next(cell for cell in notebook.cells if "def in_queue" in cell.source).source = source
    nbformat.write(notebook, CHAPTER)


def sources(name=CHAPTER):
    notebook = nbformat.read(name, 4)
    nbformat.validate(notebook)
    return [cell.source for cell in notebook.cells]


def save():
    return json.dumps(backup.gather({})["work"]).encode()


def restore(content, name="mm1-work.json"):
    request = {"name": name, "file": base64.b64encode(content).decode(), "open": {}}
    return backup.restore(request)["message"]


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_work_comes_back_on_an_empty_machine(new_machine):
    new_machine("first")
    exercise("start.barista").check("30")
    write_function("def in_queue(n): return n - 1  # λ")
    Path("data/bakery.csv").write_text("arrival\n1\n")
    saved, before = save(), sources()
    new_machine("second")
    assert restore(saved).startswith("Restored 1 answer, 1 cell and 1 data file.")
    assert sources() == before and Path("data/bakery.csv").read_text() == "arrival\n1\n"
    assert exercise("start.barista").view()["tone"] == "correct"
    once = files()
    assert restore(saved).startswith("Nothing to restore") and files() == once


def test_restoring_overwrites_nothing_newer(new_machine):
    new_machine("first")
    exercise("start.barista").check("120")
    write_function("def in_queue(n): return 'old'")
    Path("data/my-queue.csv").write_text("old")
    saved = save()
    new_machine("second")
    exercise("start.barista").check("30")
    write_function("def in_queue(n): return 'new'")
    Path("data/my-queue.csv").write_text("new")
    restore(saved)
    view = exercise("start.barista").view()
    assert (view["text"], view["standing"]) == ("30", "Solved · 2 tries")
    place = sources().index("def in_queue(n): return 'new'")
    assert sources()[place + 1] == KEPT_BOTH + "def in_queue(n): return 'old'"
    assert Path("data/my-queue.csv").read_text() == "new"
    assert sorted(path.read_text() for path in Path("data").glob("my-queue*")) == ["new", "old"]


ESSAY = "Calls come at random, and an idle minute is lost for good."


@pytest.mark.parametrize(
    ("keys", "shown", "earlier"), [(["x", ""], ESSAY, []), (["x"], "x", [ESSAY])]
)
def test_a_stray_key_before_restoring_loses_no_essay(new_machine, keys, shown, earlier):
    def type_in(texts):
        for text in texts:
            exercise("stability.clockwork")._serve("type", {"numbers": "", "text": text})

    new_machine("first")
    type_in(ESSAY[:end] for end in range(len(ESSAY) + 1))
    saved = save()
    assert len(json.loads(saved)["progress"]["steps"]["stability.clockwork"]) == 1
    new_machine("second")
    type_in(keys)
    restore(saved)
    view = exercise("stability.clockwork").view()
    assert (view["text"], view["earlier"]) == (shown, earlier)


def test_another_version_of_a_chapter_comes_back_beside_this_one(new_machine):
    new_machine("empty")
    before = sources()
    cells = [{"id": _digest("old.check(...)"), "cell_type": "code", "source": "old.check(30)"}]
    for _ in range(2):
        restore(json.dumps({"cells": cells}).encode(), CHAPTER)
    assert sources() == before and sources("00-start-here-restored.ipynb") == ["old.check(30)"]
    assert len(list(Path().glob("*.ipynb"))) == 2


def test_a_students_other_files_are_saved_or_named(new_machine):
    new_machine("first")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1 + 1")])
    nbformat.write(notebook, "Untitled.ipynb")
    Path("mine.py").write_text("")
    Path("data/large.csv").write_text("1" * 1_000_001)
    gathered = backup.gather({})
    assert list(gathered["work"]["notebooks"]) == ["Untitled.ipynb"]
    assert gathered["left_out"] == ["data/large.csv", "mine.py"]
    shutil.rmtree("data")  # so that this is no copy of the course
    assert not backup.gather({})["work"]["notebooks"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_whole(new_machine, encoding):
    new_machine("empty")
    restore((FROZEN / "work-1.json").read_text(encoding="utf-8").encode(encoding))
    assert exercise("start.barista").view()["text"] == "30"
    chapter = [source for path in Path().glob("00-*.ipynb") for source in sources(path)]
    assert any("return max(in_system - 1, 0)" in source for source in chapter)
    assert sources("notes.ipynb") == ["import mm1kit  # ρ", "My notes"]
    assert Path("data/bakery.csv").read_bytes() == b"arrival\r\n9:00\r\n"


def test_a_downloaded_notebook_and_an_old_progress_file_are_taken_too(new_machine):
    new_machine("first")
    write_function("def in_queue(n): return 0")
    downloaded = Path(CHAPTER).read_bytes()
    new_machine("second")
    restore(downloaded, "00-start-here (1).ipynb")
    restore((FROZEN / "progress-1.json").read_bytes(), "mm1-progress.json")
    assert "def in_queue(n): return 0" in sources()
    assert exercise("stability.router").view()["standing"] == "Solved"


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"version": 2}, "newer mm1kit"),
        ({"progress": {"version": 3}}, "newer mm1kit"),
        ({"progress": []}, "damaged"),
        ({"data": {"../escape.csv": ""}}, "damaged"),
        ({"data": {"a.csv": "not base 64"}}, "damaged"),
        ({"notebooks": {"../escape.ipynb": []}}, "damaged"),
        ({"notebooks": {"startup.py": []}}, "damaged"),
        ({"notebooks": {"a.ipynb": [{"source": "x"}]}}, "damaged"),
    ],
)
def test_a_file_that_cannot_be_trusted_changes_nothing(new_machine, change, reason):
    new_machine("empty")
    before = files()
    with pytest.raises(ValueError, match=reason):
        restore(json.dumps(json.loads((FROZEN / "work-1.json").read_bytes()) | change).encode())
    assert files() == before


SUPPLIED = [Jotting(_digest(text), "code", text) for text in ["one", "two", "three"]]


@st.composite
def edited(draw):
    texts = st.sampled_from("abcd")
    cells = []
    for place, cell in enumerate(SUPPLIED):
        cells += draw(st.sampled_from([[], [cell], [cell._replace(source=draw(texts))]]))
        cells += [Jotting(f"own-{place}", "code", draw(texts))] * draw(st.booleans())
    return cells


@given(edited(), edited())
def test_merging_notebooks_keeps_both_sides_work(present, saved):
    cells = merged(present, saved)
    own = [cell for cell in present if cell not in SUPPLIED]
    assert [cell for cell in cells if cell in own] == own
    texts = {cell.source.removeprefix(KEPT_BOTH) for cell in cells}
    assert {cell.source for cell in saved if cell not in SUPPLIED} <= texts
    assert len({cell.id for cell in cells}) == len(cells)
    assert merged(cells, saved) == cells
