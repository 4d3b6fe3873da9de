"""Time `mm1kit grade` at two class sizes, and nbgrader on the same questions at the smaller.

Every submission has its own ID and the model answers, and every mark is checked. mm1kit's time
includes feedback pages and the report; nbgrader's is `autograde` alone, which uses one core.
"""

import argparse
import csv
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import psutil

from mm1kit.classroom.assign.assignment import assign
from mm1kit.classroom.assign.handout import handout
from mm1kit.classroom.key import Key, read_key
from mm1kit.jupyter.chapters import COURSE
from mm1kit.support.tables import Table

SPEC = COURSE / "instructor/homework-2.toml"


def measure(folder: Path, *arguments: object) -> list[float]:
    """Run a Python module. Return seconds, and peak MB of it alone and with its kernels."""
    began, own, together = time.perf_counter(), 0, 0
    with tempfile.TemporaryFile("w+") as log:
        command = [sys.executable, "-m", *map(str, arguments)]
        process = psutil.Popen(command, cwd=folder, stdout=log, stderr=subprocess.STDOUT)
        while process.poll() is None:
            with suppress(psutil.Error):
                sizes = [it.memory_info().rss for it in (process, *process.children(True))]
                own, together = max(own, sizes[0]), max(together, sum(sizes))
            time.sleep(0.1)
        if process.returncode:
            log.seek(0)
            raise SystemExit(log.read())
    return [time.perf_counter() - began, own / 2**20, together / 2**20]


def check(scores: list[float], key: Key, size: int) -> None:
    automatic = sum(it.points for it in key.questions if not it.marked_by_hand)
    if scores != [automatic] * size:
        raise SystemExit(f"Expected {size} scores of {automatic}, but got {scores}.")


def with_mm1kit(private: Path, key: Key, size: int, *options: str) -> list[float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for n in range(size):
                archive.writestr(f"student_{n}_{n}_{key.name}.ipynb", handout(key, "", f"s{n}"))
        key_file = private / f"{key.name}.key.json"
        figures = measure(
            folder, "mm1kit", "grade", key_file, "class.zip", "--out", "out", *options
        )
        with (folder / "out/grades.csv").open(encoding="utf-8-sig") as file:
            check([float(row["score"] or "nan") for row in csv.DictReader(file)], key, size)
    return figures


def with_nbgrader(private: Path, key: Key, size: int) -> list[float]:
    from nbgrader.api import Gradebook

    # nbgrader runs `alembic` by name.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    measure(private, "nbgrader", "generate_assignment", key.name)
    for n in range(size):
        shutil.copytree(private / "source", private / f"submitted/s{n}")
    figures = measure(private, "nbgrader", "autograde", key.name)
    with Gradebook(f"sqlite:///{private / 'gradebook.db'}") as book:
        check([it.score for it in book.assignment_submissions(key.name)], key, size)
    return figures


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=300, help="the larger class (default: 300)")
    large = parser.parse_args(argv).size
    small = max(1, large // 10)
    with tempfile.TemporaryDirectory() as name:
        assign(SPEC, Path(name), nbgrader=True)
        private = Path(name, "private")
        key = read_key(private / f"{SPEC.stem}.key.json")
        with_mm1kit(private, key, 1)  # fills Python's and matplotlib's caches, for both markers
        runs = [
            ("mm1kit", large, with_mm1kit(private, key, large)),
            ("mm1kit", small, with_mm1kit(private, key, small)),
            ("mm1kit --jobs 1", small, with_mm1kit(private, key, small, "--jobs", "1")),
            ("nbgrader", small, with_nbgrader(private, key, small)),
        ]
    header = ["marker", "submissions", "seconds", "s each", "peak MB", "peak MB with kernels"]
    rows = [(who, size, took, took / size, *memory) for who, size, (took, *memory) in runs]
    print(Table(header, rows, f"{SPEC.name}, {psutil.cpu_count()} cores"))


if __name__ == "__main__":
    main()
