"""What a notebook can reach. Each probe reports through the written answer."""

import os
import socket
import sys
import uuid
from pathlib import Path

import psutil
import pytest
from openpyxl import load_workbook

import mm1kit
from mm1kit.classroom.run.sandbox import Sandbox


@pytest.fixture
def bubblewrap(need):
    need("bwrap", present=not Sandbox([]).error)


@pytest.fixture(params=["sandbox", "no sandbox"])
def either_way(request, monkeypatch, tmp_path):
    if request.param == "sandbox":
        request.getfixturevalue("bubblewrap")
    else:
        monkeypatch.setenv("PATH", str(tmp_path))
    return request.param


def probe(course, folder, code, *options, others=None):
    """Run `code`, which sets `seen`; return that as text, with the results of marking."""
    notebook = course.solved("s1").retype('answer("why"', code, 'homework.answer("why", str(seen))')
    done = course.grade(folder, {"s1.ipynb": notebook, **(others or {})}, *options)
    rows = load_workbook(done.folder / "marking.xlsx")["Marks"].iter_rows(values_only=True)
    return next(row[3] for row in rows if (row[0], row[4]) == ("s1", "TO MARK")), done


def test_the_sandbox_hides_private_files_and_the_network(course, tmp_path, monkeypatch, bubblewrap):
    diary = tmp_path / "home/diary.txt"
    diary.parent.mkdir()
    diary.write_text("private")
    monkeypatch.setenv("HOME", str(diary.parent))
    paths = [course.key_file, tmp_path / "in/other.pdf", diary, tmp_path / "out", mm1kit.__file__]
    with socket.create_server(("127.0.0.1", 0)) as listener:
        code = f"""
import os, socket
seen = [os.path.exists(path) for path in {list(map(str, paths))}]
seen.append(os.access({mm1kit.__file__!r}, os.W_OK))
seen.append(socket.socket().connect_ex({listener.getsockname()}) == 0)"""
        seen, done = probe(course, tmp_path, code, others={"other.pdf": b"%PDF"})
        assert seen == str([False, False, False, False, True, False, False])
        assert "Warning" not in done.err

        # The same probe does find them all when there is no sandbox.
        monkeypatch.setenv("PATH", str(tmp_path))
        seen, done = probe(course, tmp_path, code + "  # again")
        assert seen == str([True] * 5 + [os.access(mm1kit.__file__, os.W_OK), True])
    assert done.err.index("no sandbox") < done.err.index("Marking")
    assert "no sandbox" in (done.folder / "report.html").read_text(encoding="utf-8")


def test_a_bubblewrap_that_does_not_work_is_reported(tmp_path, monkeypatch):
    (tmp_path / "bwrap").write_text("#!/bin/sh\necho 'bwrap: no namespaces' >&2\nexit 1\n")
    (tmp_path / "bwrap").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Sandbox([]).error == "bubblewrap does not work here (bwrap: no namespaces)"


def test_a_kernel_that_cannot_start_gives_no_score_and_is_tried_again(
    course, tmp_path, work, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(Sandbox, "wrap", lambda *_: [sys.executable, "-c", "exit('out of order')"])
        row = course.grade(tmp_path, {"a.ipynb": work["s1"]}).rows["a.ipynb"]
    assert (row["status"], row["score"], "out of order" in row["notes"]) == ("failed", "", True)
    assert course.grade(tmp_path, {}).rows["a.ipynb"]["score"] == "15"


def test_private_files_inside_a_folder_that_python_needs_are_covered(
    course, course_from, tmp_path, monkeypatch, bubblewrap
):
    packages = tmp_path / "site-packages"
    (packages / "in").mkdir(parents=True)
    (packages / "module.py").write_text("public")
    (packages / "key.json").write_bytes(course.key_file.read_bytes())
    monkeypatch.setattr(sys, "path", [*sys.path, str(packages)])
    code = f"""
import pathlib
def readable(path):
    try:
        return bool(path.read_bytes())
    except OSError:
        return False
seen = [path.name for path in pathlib.Path({str(packages)!r}).rglob("*") if readable(path)]"""
    assert probe(course_from(packages / "key.json"), packages, code)[0] == "['module.py']"


def test_the_kernel_has_a_scratch_folder_and_neither_secrets_nor_answers(
    course, tmp_path, monkeypatch, either_way
):
    monkeypatch.setenv("LMS_TOKEN", "made-up")
    monkeypatch.chdir(tmp_path)
    code = f"""
import os
open("mine.txt", "w").write("x")
told = str(vars(homework))
seen = ["LMS_TOKEN" in os.environ, "SECRET" in told, {str(course.wait("s1"))!r} in told]
seen += [os.getcwd()]"""
    seen, _ = probe(course, tmp_path, code)
    assert seen.startswith("[False, False, False, ")
    assert not Path(seen.split("'")[1]).exists()
    assert not list(tmp_path.rglob("mine.txt"))


def test_every_process_is_ended_even_if_it_leaves_its_session(course, tmp_path, either_way):
    tag = uuid.uuid4().hex
    code = f"""
import os, subprocess, sys
command = [sys.executable, "-c", "import time; time.sleep(60)", "{tag}"]
seen = subprocess.Popen(command, start_new_session=True).poll() is None
homework.answer("why", str(seen))
os._exit(1)"""
    assert probe(course, tmp_path, code)[0] == "True"
    everyone = psutil.process_iter(["cmdline"])
    left = [process for process in everyone if tag in (process.info["cmdline"] or [])]
    assert psutil.wait_procs(left, timeout=10)[1] == []


def test_memory_disk_and_processes_are_limited(course, tmp_path):
    wait = "\nimport time; time.sleep(30)"
    greedy = [
        "hoard = b'x' * 900 * 2**20",
        "for name in 'abc':\n    open(name, 'wb').truncate(90 * 2**20)" + wait,
        "import subprocess\nfor _ in range(70):\n    subprocess.Popen(['sleep', '30'])" + wait,
    ]
    notebook = course.solved("s1").insert(3, *greedy)
    row = course.grade(tmp_path, {"a.ipynb": notebook}, "--memory", 600).rows["a.ipynb"]
    assert row["score"] == "15"
    for excess in ("Cell 4 needed over 600 MB", "Cell 5 wrote over 200 MB", "over 64 processes"):
        assert excess in row["notes"]


def test_a_garbled_record_of_answers_earns_nothing_and_stops_nothing(course, tmp_path):
    records = [
        {"label": "wait", "form": "value", "value": [60 / gap for gap in range(1, 40)]},
        {"label": "load", "form": "outcomes", "value": [[]], "version": "?"},
        {"label": "length", "form": "outcomes", "value": 1},
        {"label": ["busy"], "form": "value"},
        {"label": "", "form": "id", "value": " "},
        {"score": 15},
    ]
    code = f"homework.sign('s1')\nfor record in {records}:\n    homework._write(**record)"
    notebook = course.solved("s1")
    del notebook.cells[2:]
    row = course.grade(tmp_path, {"a.ipynb": notebook.append(code)}).rows["a.ipynb"]
    assert (row["student"], row["score"], row["status"]) == ("s1", "0", "check")
