"""One fresh kernel in a scratch folder, watched while it runs a cell.

It is driven by jupyter_client alone. Nothing subscribes to the kernel's output channel, so
whatever a notebook prints or draws is dropped where it is made and never reaches this process.
"""

import json
import os
import queue
import re
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import matplotlib
import psutil
import zmq
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.connect import write_connection_file

from mm1kit.classroom.run import processes, sandbox
from mm1kit.classroom.run.limits import ANSWER_MEGABYTES, Limits
from mm1kit.jupyter.chapters import COURSE

START_SECONDS = 120
GRACE_SECONDS = 2  # for a cell to obey an interrupt
POLL_SECONDS = 0.2


class CancelledError(Exception):
    """The instructor has stopped the marking."""


class StartError(Exception):
    """The kernel did not start, which is no fault of the student's."""


@dataclass(frozen=True)
class Session:
    """What all the kernels of one marking run share."""

    sandbox: sandbox.Sandbox
    limits: Limits
    cancelled: threading.Event = field(default_factory=threading.Event)


@dataclass(frozen=True)
class Ending:
    """How a cell ended. `stopped` is by a limit or a crash; `fatal` loses the kernel too."""

    error: str = ""
    stopped: bool = False
    fatal: bool = False
    late: bool = False


class Kernel:
    """Use in a `with`, which ends every process that the notebook started."""

    def __init__(self, session: Session, brief: dict[str, Any]) -> None:
        self._session, self._limits = session, session.limits
        self._brief = {**brief, "megabytes": session.limits.megabytes}
        self._polled = time.monotonic()

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._prepare(stack)
            self._launch(stack)
            reply = self._wait(self._client.kernel_info(), START_SECONDS)
            if not isinstance(reply, dict):
                said = self._stderr.read(10_000).decode(errors="replace").strip()
                raise StartError(said.rpartition("\n")[2] or "it gave no response")
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stack.close()

    def run(self, source: str) -> Ending:
        """Run one cell to its end, or to a limit."""
        request = self._client.execute(source, allow_stdin=False, stop_on_error=False)
        reply = self._wait(request, self._limits.seconds)
        if isinstance(reply, Ending):
            return reply
        if reply is None:
            error = f"was stopped after {self._limits.seconds:g} seconds"
            return Ending(error, stopped=True, fatal=not self._interrupt(request), late=True)
        if reply.get("status") == "ok":
            return Ending()
        name = str(reply.get("ename"))[:100]
        if name == "MemoryError":
            return Ending(f"needed over {self._limits.megabytes} MB of memory", stopped=True)
        detail = re.sub(r"\(\d+\.py, ", "(", str(reply.get("evalue"))[:200])
        return Ending(f"stopped with {name}: {detail}")

    def records(self) -> list[Any]:
        """Return what the kernel has written down since this was last called."""
        found = []
        while line := self._log.readline(max(0, ANSWER_MEGABYTES * 2**20 - self._log.tell())):
            with suppress(ValueError, RecursionError):
                found.append(json.loads(line))
        return found

    def _prepare(self, stack: ExitStack) -> None:
        # The path of a socket can have only about 100 characters.
        parent = "/tmp" if os.name == "posix" and len(tempfile.gettempdir()) > 60 else None
        folder = tempfile.TemporaryDirectory(prefix="mm1-", dir=parent, ignore_cleanup_errors=True)
        self._scratch = scratch = sandbox.prepare_scratch(
            Path(stack.enter_context(folder)).resolve()
        )
        if (COURSE / "data").is_dir():
            shutil.copytree(COURSE / "data", scratch / "work/data")
        for fonts in Path(matplotlib.get_cachedir()).glob("fontlist-*.json"):  # slow to rebuild
            shutil.copy(fonts, scratch / "matplotlib")
        (scratch / "brief.json").write_text(json.dumps(self._brief))
        # Opened now, before student code could put a link or a pipe in their place.
        self._log = stack.enter_context((scratch / "answers.jsonl").open("w+b"))
        self._stderr = stack.enter_context((scratch / "kernel.log").open("w+b"))

    def _launch(self, stack: ExitStack) -> None:
        scratch, posix = self._scratch, os.name == "posix"
        _, connection = write_connection_file(
            str(scratch / "connection.json"),
            ip=str(scratch / "k") if posix else "127.0.0.1",
            transport="ipc" if posix else "tcp",
            key=secrets.token_hex(16).encode(),
        )
        command = [str(sandbox.python()), "-P", "-m", "mm1kit.classroom.run.inside", str(scratch)]
        environment = sandbox.environment(scratch)
        if posix and self._session.sandbox.error:  # the kernel then ends if we are killed
            environment["JPY_PARENT_PID"] = str(os.getpid())
        with (scratch / "kernel.log").open("ab") as stderr:
            self._process = subprocess.Popen(
                self._session.sandbox.wrap(command, scratch),
                cwd=scratch / "work",
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=stderr,
                start_new_session=True,
            )
        self._head = psutil.Process(self._process.pid)
        stack.callback(self._end_processes)
        self._client = BlockingKernelClient()
        context = self._client.context  # its own, as the kind that it needs varies with its version
        stack.callback(context.destroy, linger=0)
        context.setsockopt(zmq.MAXMSGSIZE, ANSWER_MEGABYTES * 2**20)
        context.setsockopt(zmq.RCVHWM, 4)
        context.setsockopt(zmq.SNDTIMEO, 1000)
        context.setsockopt(zmq.RECONNECT_IVL, 20)
        self._client.load_connection_info(connection)

    def _wait(self, request: str, seconds: float) -> dict[str, Any] | Ending | None:
        """Return the reply to `request`; or why there will be none; or None if time runs out."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            if self._session.cancelled.is_set():
                raise CancelledError
            if excess := self._excess():
                return Ending(excess, stopped=True, fatal=True)
            try:
                reply = self._client.get_shell_msg(timeout=POLL_SECONDS / 2)
            except queue.Empty:
                if self._process.poll() is not None:
                    return Ending("crashed the kernel", stopped=True, fatal=True)
            else:
                if reply["parent_header"].get("msg_id") == request:
                    return dict(reply["content"])
        return None

    def _interrupt(self, request: str) -> bool:
        """Interrupt the running cell, as a student would, and say whether that worked."""
        self._client.control_channel.send(self._client.session.msg("interrupt_request", {}))
        try:
            self._client.get_control_msg(timeout=GRACE_SECONDS)
        except queue.Empty:
            return False
        return isinstance(self._wait(request, GRACE_SECONDS), dict)

    def _excess(self) -> str:
        """Say which limit the notebook has passed, if any."""
        if time.monotonic() < self._polled + POLL_SECONDS:
            return ""
        self._polled = time.monotonic()
        return processes.over_limit(self._head, self._scratch, self._limits)

    def _end_processes(self) -> None:
        processes.end(processes.family(self._head))
        if self._session.sandbox.error:  # bubblewrap's processes all end with it
            if sys.platform != "win32":
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            processes.end_orphans(self._scratch)
        self._process.wait()
