"""Measuring what a kernel's processes use, and making sure that none outlives the kernel."""

import os
from contextlib import suppress
from pathlib import Path

import psutil

from mm1kit.classroom.run.limits import DISK_MEGABYTES, MOST_FILES, MOST_PROCESSES, Limits
from mm1kit.classroom.run.sandbox import MARKER


def over_limit(kernel: psutil.Process, scratch: Path, limits: Limits) -> str:
    """Say which limit a kernel has passed, or return ""."""
    processes = family(kernel)
    if len(processes) > MOST_PROCESSES:
        return f"started over {MOST_PROCESSES} processes"
    if sum(map(_memory, processes)) > limits.megabytes * 2**20:
        return f"needed over {limits.megabytes} MB of memory"
    if _too_full(scratch):
        return f"wrote over {DISK_MEGABYTES} MB or {MOST_FILES} files"
    return ""


def family(process: psutil.Process) -> list[psutil.Process]:
    """Return a process and its descendants."""
    with suppress(psutil.Error):
        return [process, *process.children(recursive=True)]
    return []


def end_orphans(scratch: Path) -> None:
    """End the processes that a kernel in `scratch` started and that have left its family."""
    for _ in range(10):  # they may be starting others
        everyone = psutil.process_iter(["environ"])
        orphans = [it for it in everyone if (it.info["environ"] or {}).get(MARKER) == str(scratch)]
        if not orphans:
            return
        end(orphans)


def end(processes: list[psutil.Process]) -> None:
    """Kill processes, whether or not they are still there."""
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def _memory(process: psutil.Process) -> int:
    with suppress(psutil.Error):
        return process.memory_info().rss
    return 0


def _too_full(folder: Path) -> bool:
    size = count = 0
    for parent, folders, files in os.walk(folder):
        count += len(folders) + len(files)
        for name in files[:MOST_FILES]:
            with suppress(OSError):
                size += os.lstat(os.path.join(parent, name)).st_size
        if count > MOST_FILES or size > DISK_MEGABYTES * 2**20:
            return True
    return False
