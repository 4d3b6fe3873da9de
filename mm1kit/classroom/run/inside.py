"""The program that runs in the sandbox: a Jupyter kernel whose `homework` writes answers down.

Student code shares this process, so nothing here knows an answer and nothing it writes is trusted.
"""

import inspect
import json
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from mm1kit import classroom
from mm1kit.classroom.homework import LONGEST_ANSWER, does_nothing
from mm1kit.classroom.identity import plain_id, version_for
from mm1kit.classroom.run.limits import DISK_MEGABYTES
from mm1kit.exercises.feedback import UnreadableError
from mm1kit.exercises.kinds import Problem, problem_from_dict
from mm1kit.exercises.kinds.problem import is_blank
from mm1kit.exercises.watchdog import interrupt_main_thread


class HomeworkStub:
    """Stands in for `Homework`, and writes each ID and answer to a log."""

    def __init__(self, brief: dict[str, Any], log: Path) -> None:
        self._brief, self._log = brief, log
        self._student = ""
        self._showing: dict[str, str] = {}  # whose numbers, by label

    def sign(self, student_id: Any = "", *partners: Any) -> None:
        if student := plain_id(student_id):
            self._student = student
            others = " ".join(map(plain_id, partners))
            self._write(label="", form="id", value=student[:1000], shown=others[:1000])

    def answer(self, label: str, answer: Any = ..., *more: Any) -> None:
        versions = self._brief["questions"].get(label)
        if versions is None:  # a question that has been withdrawn
            return
        student = self._showing.get(label) or self._student or self._brief["student"]
        index = version_for(self._brief["edition"], label, student, len(versions))
        answer = (answer, *more) if more else answer
        if is_blank(answer) or does_nothing(answer):
            self._write(label=label, form="blank")
        else:
            form, value = _as_data(problem_from_dict(versions[index]), answer)
            self._write(label=label, form=form, value=value, shown=_shown(answer), student=student)

    def show(self, label: str) -> None:
        self._showing[label] = self._student

    def summary(self) -> None:
        """Do nothing: output is discarded during marking."""

    def _write(self, **record: Any) -> None:
        with self._log.open("a") as file:
            file.write(json.dumps(record) + "\n")


def _as_data(problem: Problem, answer: Any) -> tuple[str, Any]:
    """Return the form and the value to record for an answer."""
    try:
        if problem.runs_code:
            return "outcomes", problem.read(answer)
        if isinstance(answer, str):
            return "value", answer[:LONGEST_ANSWER]
        return "value", problem.answer_data(answer)
    except UnreadableError:
        return "unreadable", None


def _shown(answer: Any) -> str:
    with suppress(OSError, TypeError):
        return inspect.getsource(answer)[:LONGEST_ANSWER]
    return re.sub(r" at 0x\w+", "", str(answer)[:LONGEST_ANSWER])


def _set_limits(megabytes: int) -> None:
    """Set hard limits, as the marking process checks only a few times a second."""
    if sys.platform == "win32":
        return
    import resource

    sizes = {resource.RLIMIT_DATA: megabytes, resource.RLIMIT_FSIZE: DISK_MEGABYTES}
    for limit, size in {**sizes, resource.RLIMIT_CORE: 0}.items():
        with suppress(ValueError, OSError):  # macOS refuses some
            resource.setrlimit(limit, (size * 2**20, size * 2**20))


def main(scratch: Path) -> None:
    brief = json.loads((scratch / "brief.json").read_bytes())
    (scratch / "brief.json").unlink()
    _set_limits(brief["megabytes"])
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # it is slow to load
    from ipykernel.kernelapp import IPKernelApp

    app = IPKernelApp.instance()
    app.initialize(["-f", str(scratch / "connection.json"), "--HistoryManager.enabled=False"])
    stub = HomeworkStub(brief, scratch / "answers.jsonl")
    shell: Any = app.shell

    def restore(cell: Any) -> None:  # the set-up cell may be lost, or the name reused
        if re.search(r"\bhomework\s*\.\s*(sign|show|answer|summary)", cell.raw_cell):
            shell.user_ns["homework"] = stub

    vars(classroom)["Homework"] = lambda *handout: stub
    shell.events.register("pre_run_cell", restore)
    # exit() and its like would end the kernel a moment later, during some other cell.
    shell.ask_exit = shell.kernel.do_shutdown = lambda *now, **restart: None
    # ipykernel's own way needs process groups, which Windows lacks.
    shell.kernel._send_interrupt_children = interrupt_main_thread
    app.start()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
