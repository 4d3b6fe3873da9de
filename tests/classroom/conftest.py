"""A small course to set and mark. Each question's points are a different power of two."""

import contextlib
import csv
import io
import json
import re
import shutil
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
from openpyxl import load_workbook

from mm1kit.classroom.assign.handout import handout
from mm1kit.classroom.key import Rules, read_key
from mm1kit.cli import main

HERE = Path(__file__).parent


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    return SimpleNamespace(status=status, out=out.getvalue(), err=err.getvalue())


def rows_of(page):
    """The cells of each row of a tab, by heading."""
    header, *rows = page.iter_rows()
    return [{top.value: cell for top, cell in zip(header, row, strict=True)} for row in rows]


def enter(path, tab, where, **entries):
    """Type in every row of a workbook's tab that has the values `where`."""
    book = load_workbook(path)
    rows = [row for row in rows_of(book[tab]) if all(row[k].value == it for k, it in where.items())]
    assert rows, f"no row has {where}"
    for row in rows:
        for column, value in entries.items():
            row[column.replace("_", " ")].value = value
    book.save(path)


def read(path, tab):
    return [{k: it.value for k, it in row.items()} for row in rows_of(load_workbook(path)[tab])]


class Notebook:
    """A notebook to change as a student might."""

    def __init__(self, text):
        self.data = json.loads(text)
        self.cells = self.data["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])

    def index(self, text):
        return next(k for k, cell in enumerate(self.cells) if text in cell["source"])

    def cell(self, text):
        return self.cells[self.index(text)]

    def retype(self, text, *sources):
        """Put code cells in place of the first cell that holds `text`."""
        at = self.index(text)
        self.cells[at : at + 1] = map(self.new, sources)
        return self

    def insert(self, at, *sources, kind="code"):
        self.cells[at:at] = [self.new(source, kind) for source in sources]
        return self

    def append(self, *sources):
        return self.insert(len(self.cells), *sources)

    def new(self, source, kind="code"):
        return {"cell_type": kind, "metadata": {}, "source": source, "outputs": []}

    def bytes(self):
        return json.dumps(self.data, indent=1).encode()


class Course:
    """The assignment in week.toml, once set."""

    def __init__(self, key_file):
        self.key_file, self.key = key_file, read_key(key_file)

    def typed(self, student):
        """The handout as it is issued, with a student's model answers."""
        return Notebook(handout(self.key, "", student))

    def solved(self, student):
        """The same with every answer in Python, as in a handout of version 1."""
        notebook = self.typed(student)
        for question in self.key.questions:
            code = self.key.problem(question, student).answer_code(bool(student))
            call = f'homework.answer("{question.label}", {code.expression})'
            if not code.definition:
                notebook.cell(f"%%answer {question.label}")["source"] = call
        return notebook

    def ruled(self, folder, questions=None, **rules):
        """The same assignment under other rules, with changes to `questions` by label."""
        changed = [replace(it, **(questions or {}).get(it.label, {})) for it in self.key.questions]
        key = replace(self.key, questions=changed, rules=Rules(**rules))
        (folder / "key").mkdir(exist_ok=True)
        (folder / "key/week.key.json").write_text(key.to_json())
        return Course(folder / "key/week.key.json")

    def rates(self, student):
        question = self.key.problem(self.key.questions[0], student).question
        return tuple(map(int, re.findall(r"\d+", question)))

    def wait(self, student):
        """The answer to question 1, from its wording alone."""
        arrivals, services = self.rates(student)
        return 60 / (services - arrivals)

    def grade(self, folder, files, *options, source="in"):
        """Hand in `files`, mark everything in `folder/source`, and return the rows by file."""
        for name, content in files.items():
            path = folder / source / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.bytes())
        done = run("grade", self.key_file, folder / source, "--out", folder / "out", *options)
        done.folder = folder / "out"
        done.sheet = done.folder / "marking.xlsx"
        done.enter, done.read = partial(enter, done.sheet), partial(read, done.sheet)
        if done.status == 0:
            with (done.folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
                done.rows = {row["file"]: row for row in csv.DictReader(file)}
        return done


@pytest.fixture(scope="session")
def mm1kit():
    return run


@pytest.fixture(scope="session")
def sheets():
    return SimpleNamespace(enter=enter, read=read)


@pytest.fixture(scope="session")
def course_from():
    return Course


@pytest.fixture
def spec(tmp_path):
    shutil.copy(HERE / "own_exercises.py", tmp_path)
    return Path(shutil.copy(HERE / "week.toml", tmp_path))


@pytest.fixture(scope="session")
def shared_runs(tmp_path_factory):
    return tmp_path_factory.mktemp("runs")


@pytest.fixture
def folder(tmp_path, shared_runs):
    """A place to mark in where no notebook is run that another test has run already."""
    (tmp_path / "out/.state").mkdir(parents=True)
    (tmp_path / "out/.state/runs").symlink_to(shared_runs)
    return tmp_path


@pytest.fixture(scope="session")
def work(course):
    """Notebooks as bytes: s1 and s2 score 15, `slip` is s1's with 14, and 007 scores 7."""
    arrivals, services = course.rates("s1")
    queue_only = 60 * arrivals / services / (services - arrivals)
    slip = course.solved("s1").retype('answer("wait"', f'homework.answer("wait", {queue_only})')
    hostile = course.solved("007").retype('answer("load"', 'homework.answer("load", ...)')
    hostile.retype('answer("why"', 'homework.answer("why", "=1+1 <script>alert(1)</script> é\\a")')
    notebooks = {"s1": course.solved("s1"), "s2": course.solved("s2"), "slip": slip, "007": hostile}
    return {name: notebook.bytes() for name, notebook in notebooks.items()}


@pytest.fixture(scope="session")
def course():
    """The frozen key, so that every run of the tests has the same numbers."""
    return Course(HERE / "frozen/week.key.json")
