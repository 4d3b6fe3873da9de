"""Endless loops. A loop lowers the limit itself once it is running, so no test races a clock."""

import math
import mmap
import signal
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from mm1kit import exercise
from mm1kit.classroom.homework import Homework, pack
from mm1kit.exercises import Function, declare, watchdog


def double(n):
    return 2 * n


@declare("own.double", "Doubling")
def doubling():
    return Function.from_reference(double, inputs=[(1,), (4,)], question="Double it.")


@pytest.fixture(autouse=True)
def nothing_is_left_behind(monkeypatch):
    def state():
        handlers = [signal.getsignal(number) for number in signal.valid_signals()]
        return set(threading.enumerate()), handlers, sys.gettrace()

    monkeypatch.setattr(watchdog, "SECONDS", math.inf)
    monkeypatch.setattr(watchdog, "BUSY_SECONDS", math.inf)
    before = state()
    yield
    assert state() == before


def spins(n):
    watchdog.BUSY_SECONDS = 0
    while True:
        pass


def catches_exceptions(n):
    while True:
        try:
            watchdog.BUSY_SECONDS = 0
            n = 1 / 0
        except Exception:
            n += 1


def catches_everything(n):
    while True:
        try:
            watchdog.SECONDS = 0
            time.sleep(0.01)
        except:  # noqa: E722
            n += 1


def sleeps(n):
    watchdog.SECONDS = 0
    while True:
        time.sleep(86_400)


def floods(n):
    while True:
        print("again", flush=True)
        n += 1
        if n > 50_000:
            watchdog.SECONDS = 0


@pytest.mark.parametrize("loop", [spins, catches_exceptions, catches_everything, sleeps, floods])
def test_an_endless_loop_is_stopped_and_the_next_answer_is_judged(loop, capsys):
    opened, streams = exercise(doubling), (sys.stdout, sys.stderr)
    feedback = opened.check(loop)
    assert feedback.status == "wrong" and feedback.readable
    assert "still running" in feedback.message and "a loop that never ends" in feedback.message
    assert len(capsys.readouterr().out) < 12_000 and (sys.stdout, sys.stderr) == streams
    watchdog.SECONDS = watchdog.BUSY_SECONDS = math.inf
    assert opened.check(double).status == "correct"


@pytest.mark.parametrize("loop", [spins, catches_everything])
def test_with_only_the_signals_of_windows(loop, monkeypatch):
    for name in ("pthread_kill", "SIGALRM", "setitimer", "alarm"):
        monkeypatch.delattr(signal, name, raising=False)
    assert "still running" in exercise(doubling).check(loop).message


def test_a_growing_list_is_stopped_at_a_line_and_its_memory_is_given_back(monkeypatch):
    class Hoard(list):
        pass

    def grows(n):
        hoard = Hoard()
        seen.append(weakref.ref(hoard))
        watchdog.SECONDS = 60  # should its memory go unnoticed
        while len(hoard) < 200:
            # New pages: a plain list may fit into memory that earlier tests have freed.
            hoard.append(mmap.mmap(-1, 2**20))
            hoard[-1].write(b"x" * 2**20)
        while True:
            pass

    seen = []
    monkeypatch.setattr(watchdog, "MEGABYTES", 20)
    message = exercise(doubling).check(grows).message
    assert "20 MB of memory" in message and "at the line" in message
    assert seen[0]() is None


def test_an_answer_that_prints_a_lot_is_still_judged(capsys):
    def chatty(n):
        for step in range(50_000):
            print("step", step)
        return n + n

    assert exercise(doubling).check(chatty).status == "correct"
    shown = capsys.readouterr().out
    assert "step 100\n" in shown and shown.count("The rest of the output is hidden") == 1


def test_the_students_own_interrupt_still_works():
    def interrupted(n):
        signal.raise_signal(signal.SIGINT)
        while True:
            pass

    with pytest.raises(KeyboardInterrupt):
        exercise(doubling).check(interrupted)


def test_a_debuggers_trace_function_is_put_back():
    def debugger(*_):
        return None

    before = sys.gettrace()
    sys.settrace(debugger)
    try:
        exercise(doubling).check(spins)
        assert sys.gettrace() is debugger
    finally:
        sys.settrace(before)


def test_another_thread_can_check_an_answer():
    with ThreadPoolExecutor() as pool:
        assert pool.submit(exercise(doubling).check, double).result().status == "correct"


def test_homework_does_not_record_a_function_that_was_stopped(capsys, monkeypatch):
    # A handout holds no inputs for a `Function`, but an instructor's own kind may keep some.
    monkeypatch.setattr(Function, "_blanked", lambda self: {})
    question = SimpleNamespace(label="q1", points=1, versions=[doubling.standard()])
    homework = Homework("week", "1", pack(SimpleNamespace(listed=[question])))
    homework.sign("s1")
    homework.answer("q1", double)
    assert "Recorded" in capsys.readouterr().out
    homework.answer("q1", spins)
    homework.summary()
    shown = capsys.readouterr().out
    assert "Not recorded" in shown and "never ends" in shown and "0 of 1 answers" in shown
