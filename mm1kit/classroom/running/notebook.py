"""Getting a notebook's answers: from top to bottom, then in other ways if it needs them.

Each way has a fresh kernel, so a repair can add an answer but never spoil one.
"""

import re
import time
from collections import defaultdict, deque
from dataclasses import dataclass, field, replace
from typing import Any

from mm1kit.classroom.identity import plain_id, version_for
from mm1kit.classroom.key import Key
from mm1kit.classroom.running import repairs
from mm1kit.classroom.running.kernel import Ending, Kernel, Setting
from mm1kit.classroom.running.limits import MOST_RESTARTS
from mm1kit.classroom.submission import Cell, labels_answered

_FORMS = ("id", "blank", "value", "outcomes", "unreadable")
_LACKING = re.compile(r"NameError: name \\?'(\w+)\\?' is not defined")


@dataclass(frozen=True)
class Answer:
    """One call of `homework.answer`, or with the form "id", of `homework.sign`."""

    label: str
    form: str
    value: Any = None
    shown: str = ""
    version: int = 0


@dataclass(frozen=True)
class Trouble:
    """A cell that did not finish, and the questions that it answers."""

    message: str
    stopped: bool
    labels: list[str]
    cell: int = 0


@dataclass
class Run:
    """All that came out of a notebook. In each attempt, later answers outrank earlier ones."""

    attempts: list[list[Answer]] = field(default_factory=list)
    troubles: list[Trouble] = field(default_factory=list)

    @property
    def ids(self) -> list[str]:
        """The IDs typed, ending with the one that counts."""
        for attempt in self.attempts:
            signed = (plain_id(it.value) for it in attempt if it.form == "id")
            if typed := list(filter(None, signed)):
                return list(dict.fromkeys(reversed(typed)))[::-1]
        return []

    @property
    def student(self) -> str:
        """The ID that counts, or "" if there is none."""
        return "".join(self.ids[-1:])


def briefing(key: Key) -> dict[str, Any]:
    """Return what a kernel is told: the handout's questions, and inputs to call functions with."""
    questions = {
        question.label: [{**it.for_kernel().to_dict(), "question": ""} for it in question.versions]
        for question in key.questions
    }
    return {"edition": key.edition, "questions": questions}


def run_notebook(cells: list[Cell], brief: dict[str, Any], setting: Setting) -> Run:
    """Run a notebook's cells and return the answers that they gave."""
    runner = _Runner(brief, setting)
    written = repairs.as_written(cells)
    runner.attempt(written)
    mended = repairs.mended(cells, runner.failed)
    if mended != written or any(runner.failed.values()):
        runner.attempt(mended, patient=True)
    if runner.used_wrong_inputs():  # a function was handed in above the student's ID
        runner.attempt(mended, patient=True)
    if reordered := repairs.as_last_run(cells):
        runner.attempt(reordered)
    runner.last_resort(mended)
    attempts = [[it for it in found if runner.fits(it)] for found in runner.run.attempts]
    return replace(runner.run, attempts=attempts)


class _Runner:
    def __init__(self, brief: dict[str, Any], setting: Setting) -> None:
        self.brief, self.setting, self.run = brief, setting, Run()
        self.failed: dict[int, str] = {}  # see repairs.mended
        self._stopped: dict[str, Ending] = {}  # by source: cells not to be run again
        self._seconds_left = setting.limits.notebook_seconds
        self._restarts_left = MOST_RESTARTS
        self._found: dict[tuple[int, str], deque[Answer]] = {}

    def attempt(self, cells: list[Cell], patient: bool = False) -> None:
        """Run `cells`. If `patient`, one that lacks a name waits for a cell that defines it."""
        self._found = defaultdict(lambda: deque(maxlen=5))
        while not self._spent():
            with Kernel(self.setting, {**self.brief, "student": self.run.student}) as kernel:
                if self._run_cells(kernel, cells, patient):
                    break
            self._restarts_left -= 1
        else:
            message = "The notebook used up its time or its restarts, so some cells were not run."
            self._report(Trouble(message, True, []))
        self.run.attempts.append([it for rank in sorted(self._found) for it in self._found[rank]])

    def last_resort(self, cells: list[Cell]) -> None:
        """Run the missing answers' cells alone. A crash can strike long after its cause."""
        heard = {answer.label for attempt in self.run.attempts for answer in attempt}
        slow = {source: ending for source, ending in self._stopped.items() if ending.late}
        missing = [it for it in cells if set(labels_answered(it.source)) - heard]
        signing = [it for it in cells if "homework.sign" in it.source and not self.run.student]
        wanted = [it for it in dict.fromkeys(signing + missing) if it.source not in slow]
        if wanted and (self._spent() or slow != self._stopped):
            self._stopped, self._restarts_left = slow, 2
            self._seconds_left = max(self._seconds_left, self.setting.limits.seconds)
            self.attempt(wanted)

    def fits(self, answer: Answer) -> bool:
        """Unless it is a function that was called with another student's inputs."""
        if answer.form != "outcomes":
            return True
        count = len(self.brief["questions"][answer.label])
        student = self.run.student
        return answer.version == version_for(self.brief["edition"], answer.label, student, count)

    def used_wrong_inputs(self) -> bool:
        return bool(self.run.student) and not all(map(self.fits, self.run.attempts[-1]))

    def _spent(self) -> bool:
        return self._seconds_left <= 0 or self._restarts_left < 0

    def _run_cells(self, kernel: Kernel, cells: list[Cell], patient: bool) -> bool:
        """Return whether the kernel and the time lasted to the end."""
        queue = deque(cell for cell in cells if cell.source not in self._stopped)
        waiting: dict[Cell, str] = {}
        while queue:
            cell = queue.popleft()
            ending, lacks = self._run_cell(kernel, cell)
            if ending.fatal or (queue and self._spent()):
                return False
            if patient and lacks:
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
            self._report(Trouble(message, ending.stopped, labels, cell.number))
        return ending, lacks

    def _report(self, trouble: Trouble) -> None:
        if trouble not in self.run.troubles:
            self.run.troubles.append(trouble)

    def _checked(self, record: Any) -> Answer | None:
        """Student code can write anything in the kernel's log."""
        try:
            answer = Answer(**record)
            known = answer.form == "id" or answer.label in self.brief["questions"]
        except TypeError:
            return None
        texts = isinstance(answer.label, str) and isinstance(answer.shown, str)
        return answer if known and texts and answer.form in _FORMS else None
