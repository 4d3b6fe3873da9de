"""Marking stops when it is told to, whatever it was doing, and carries on later."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from mm1kit.classroom import marking
from mm1kit.classroom.run import batch, interrupts
from mm1kit.classroom.run.kernel import CancelledError

PATIENCE = 100  # seconds; generous, because test machines are busy


@pytest.fixture(autouse=True)
def ctrl_c():
    """A job in the background would otherwise ignore it."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler


@contextmanager
def grading(course, folder, notebooks):
    (folder / "in").mkdir()
    (folder / "tmp").mkdir()
    for name, content in notebooks.items():
        (folder / "in" / name).write_bytes(content)
    command = [sys.executable, "-m", "mm1kit", "grade", course.key_file, folder / "in"]
    options = ["--out", folder / "out", "--jobs", "1", "--timeout", "600"]
    environment = {**os.environ, "TMPDIR": str(folder / "tmp")}
    with subprocess.Popen(command + options, env=environment, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()
    assert not list((folder / "tmp").iterdir())


def test_an_interrupted_run_resumes(course, tmp_path, work):
    endless = course.solved("s2").append("import time; time.sleep(600)")
    with grading(course, tmp_path, {"a.ipynb": work["s1"], "b.ipynb": endless.bytes()}) as process:
        while process.poll() is None and not list(tmp_path.glob("out/.state/runs/*.json")):
            time.sleep(0.05)
        process.send_signal(signal.SIGTERM)
        assert b"same command carries on" in process.communicate(timeout=PATIENCE)[1]

    done = course.grade(tmp_path, {"b.ipynb": work["s2"]})
    assert "not run again: 1." in done.out and "2/2" in done.err
    assert [row["score"] for row in done.rows.values()] == ["15", "15"]


def test_marking_ends_when_its_output_is_closed(course, tmp_path, work):
    with grading(course, tmp_path, {"a.ipynb": work["s1"], "b.ipynb": work["s2"]}) as process:
        while b"Marking" not in (said := process.stderr.read1()):
            assert said
        process.stderr.close()  # as `2>&1 | head` does
        assert process.wait(PATIENCE) >= 0  # by itself, and not by a signal


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_another_thread_receives(course, tmp_path, work, monkeypatch, number):
    def endless(cells, brief, session):
        time.sleep(0.5)  # for the main thread to begin its wait
        signal.raise_signal(number)
        stopped.append(session.cancelled.wait(PATIENCE))
        raise CancelledError

    stopped = []
    monkeypatch.setattr(batch, "run_notebook", endless)
    done = course.grade(tmp_path, {"a.ipynb": work["s1"]})
    assert stopped == [True] and "same command carries on" in done.err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_falls_in_a_finalizer(course, folder, work, monkeypatch, number):
    class Garbage:
        def __del__(self):
            signal.raise_signal(number)

    def judge(*arguments, usual=marking.judge):
        Garbage()
        return usual(*arguments)

    monkeypatch.setattr(marking, "judge", judge)
    done = course.grade(folder, {"a.ipynb": work["s1"]})
    assert "same command carries on" in done.err and not (done.folder / "grades.csv").exists()


def test_a_second_interrupt_is_not_held_back():
    survived = 0
    with pytest.raises(KeyboardInterrupt), interrupts.held_back():
        for _ in range(3):
            signal.raise_signal(signal.SIGINT)
            survived += 1
    assert survived == 1
