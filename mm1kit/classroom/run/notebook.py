"""Getting a notebook's answers: from top to bottom, then in other ways if it needs them.

Each way has a fresh kernel, so a repair can add an answer but never spoil one.
"""

import re
import time
from collections import defaultdict, deque
from dataclasses import replace
from typing import Any

from mm1kit.classroom.collect.submission import Cell, labels_answered
from mm1kit.classroom.key import Key
from mm1kit.classroom.run import repairs
from mm1kit.classroom.run.kernel import Ending, Kernel, Session
from mm1kit.classroom.run.limits import MOST_RESTARTS
from mm1kit.classroom.run.records import Answer, CellFailure, Run

_FORMS = ("id", "blank", "value", "outcomes", "unreadable")
_LACKING = re.compile(r"NameError: name \\?'(\w+)\\?' is not defined")


def briefing(key: Key) -> dict[str, Any]:
    """Return what a kernel is told: the handout's questions, and inputs to call functions with."""
    questions = {
        question.label: [{**it.for_kernel().to_dict(), "question": ""} for it in question.versions]
        for question in key.questions
    }
    return {"edition": key.edition, "questions": questions}


def run_notebook(cells: list[Cell], brief: dict[str, Any], session: Session) -> Run:
    """Run a notebook's cells and return the answers that they gave."""
    runner = _Runner(brief, session)
    written = repairs.as_written(cells)
    runner.attempt(written)
    repaired = repairs.repaired(cells, runner.failed)
    if repaired != written or any(runner.failed.values()):
        runner.attempt(repaired, defer=True)
    if runner.used_wrong_inputs():  # a function was handed in above the student's ID
        runner.attempt(repaired, defer=True)
    if reordered := repairs.as_last_run(cells):
        runner.attempt(reordered)
    runner.last_resort(repaired)
    attempts = [[it for it in found if runner.fits(it)] for found in runner.run.attempts]
    return replace(runner.run, attempts=attempts)


class _Runner:
    def __init__(self, brief: dict[str, Any], session: Session) -> None:
        self.brief, self.session, self.run = brief, session, Run()
        self.failed: dict[int, str] = {}  # see repairs.repaired
        self._stopped: dict[str, Ending] = {}  # by source: cells not to be run again
        self._seconds_left = session.limits.notebook_seconds
        self._restarts_left = MOST_RESTARTS
        self._found: dict[tuple[int, str], deque[Answer]] = {}

    def attempt(self, cells: list[Cell], defer: bool = False) -> None:
        """Run `cells`. If `defer`, one that lacks a name waits for a cell that defines it."""
        self._found = defaultdict(lambda: deque(maxlen=5))
        while not self._spent():
            with Kernel(self.session, {**self.brief, "student": self.run.student}) as kernel:
                if self._run_cells(kernel, cells, defer):
                    break
            self._restarts_left -= 1
        else:
            message = "The notebook used up its time or its restarts, so some cells were not run."
            self._report(CellFailure(message, True, []))
        self.run.attempts.append([it for rank in sorted(self._found) for it in self._found[rank]])

    def last_resort(self, cells: list[Cell]) -> None:
        """Run the missing answers' cells alone. A crash can strike long after its cause."""
        answered = {answer.label for attempt in self.run.attempts for answer in attempt}
        slow = {source: ending for source, ending in self._stopped.items() if ending.late}
        missing = [it for it in cells if set(labels_answered(it.source)) - answered]
        signing = [it for it in cells if "homework.sign" in it.source and not self.run.student]
        wanted = [it for it in dict.fromkeys(signing + missing) if it.source not in slow]
        if wanted and (self._spent() or slow != self._stopped):
            self._stopped, self._restarts_left = slow, 2
            self._seconds_left = max(self._seconds_left, self.session.limits.seconds)
            self.attempt(wanted)

    def fits(self, answer: Answer) -> bool:
        """Is the answer valid? It is not, if its code was run on the inputs of nobody's ID."""
        return answer.form != "outcomes" or answer.student in self.run.ids

    def used_wrong_inputs(self) -> bool:
        return bool(self.run.student) and not all(map(self.fits, self.run.attempts[-1]))

    def _spent(self) -> bool:
        return self._seconds_left <= 0 or self._restarts_left < 0

    def _run_cells(self, kernel: Kernel, cells: list[Cell], defer: bool) -> bool:
        """Return whether the kernel and the time lasted to the end."""
        queue = deque(cell for cell in cells if cell.source not in self._stopped)
        waiting: dict[Cell, str] = {}
        while queue:
            cell = queue.popleft()
            ending, lacks = self._run_cell(kernel, cell)
            if ending.fatal or (queue and self._spent()):
                return False
            if defer and lacks:
                waiting[cell] = lacks
                continue
            for ready in [it for it in reversed(waiting) if repairs.may_define(cell, waiting[it])]:
                queue.appendleft(ready)
                del waiting[ready]
        return True

    def _run_cell(self, kernel: Kernel, cell: Cell) -> tuple[Ending, str]:
        """Run a cell and keep its answers. Also return the name that it lacked, if any."""
        began = time.monotonic()
        ending = kernel.run(cell.source)
        self._seconds_left -= time.monotonic() - began
        answers = [answer for answer in map(self._checked, kernel.records()) if answer]
        for answer in answers:
            self._found[cell.rank, answer.label].append(answer)
        calls = [answer.value for answer in answers if answer.form == "outcomes"]
        lacking = _LACKING.search(f"{ending.error} {calls}")
        lacks = lacking[1] if lacking else ""
        if ending.stopped:
            self._stopped[cell.source] = ending
        elif (ending.error or lacks) and not self.run.attempts:
            self.failed[cell.number] = lacks
        if ending.stopped or (ending.error and not self.run.attempts):
            message = f"Cell {cell.number} {ending.error}".rstrip(". :") + "."
            labels = labels_answered(cell.source)
            self._report(CellFailure(message, ending.stopped, labels, cell.number))
        return ending, lacks

    def _report(self, failure: CellFailure) -> None:
        if failure not in self.run.failures:
            self.run.failures.append(failure)

    def _checked(self, record: Any) -> Answer | None:
        """Return a record as an answer, if it is one. Student code can write anything there."""
        try:
            answer = Answer.from_dict(record)
            known = answer.form == "id" or answer.label in self.brief["questions"]
        except (KeyError, TypeError):
            return None
        texts = all(isinstance(it, str) for it in (answer.label, answer.shown, answer.student))
        return answer if known and texts and answer.form in _FORMS else None
