"""Time `mm1kit grade` at two class sizes, and nbgrader on the same questions at the smaller.

Every submission has its own ID and the model answers, and every mark is checked. mm1kit's time
includes the pages, their zip and the gradebook; nbgrader's is `autograde` alone, on one core.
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
from openpyxl import load_workbook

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


def automatic(key: Key) -> float:
    return sum(it.points for it in key.questions if not it.marked_by_hand)


def check(scores: list[float], expected: float, size: int) -> None:
    if scores != [expected] * size:
        raise SystemExit(f"Expected {size} scores of {expected}, but got {scores}.")


def with_mm1kit(private: Path, key: Key, size: int, *options: str) -> list[list[float]]:
    """Return the figures for marking a Canvas download, then again with the sheet filled in."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for n in range(size):
                archive.writestr(f"student_{n}_{n + 1}_{key.name}.ipynb", handout(key, "", f"s{n}"))
        rows = "".join(f"Student {n},{n},s{n},A,\n" for n in range(size))
        (folder / "book.csv").write_text(f"Student,ID,SIS Login ID,Section,{key.name}\n{rows}")
        command = ["mm1kit", "grade", private / f"{key.name}.key.json", "class.zip", "--out", "out"]
        command += ["--gradebook", "book.csv", *options]
        first = measure(folder, *command)
        check(column(folder / "out/grades.csv", "score"), automatic(key), size)
        book = load_workbook(folder / "out/marking.xlsx")
        for *_, state, out_of, _, mark in book["Marks"].iter_rows(max_col=8):
            if state.value == "TO MARK":
                mark.value = out_of.value
        book.save(folder / "out/marking.xlsx")
        again = measure(folder, *command)
        check(column(folder / "out/gradebook-filled.csv", key.name), key.total, size)
    return [first, again]


def column(path: Path, heading: str) -> list[float]:
    with path.open(encoding="utf-8-sig") as file:
        return [float(row[heading] or "nan") for row in csv.DictReader(file)]


def with_nbgrader(private: Path, key: Key, size: int) -> list[float]:
    from nbgrader.api import Gradebook

    # nbgrader runs `alembic` by name.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    measure(private, "nbgrader", "generate_assignment", key.name)
    for n in range(size):
        shutil.copytree(private / "source", private / f"submitted/s{n}")
    figures = measure(private, "nbgrader", "autograde", key.name)
    with Gradebook(f"sqlite:///{private / 'gradebook.db'}") as book:
        check([it.score for it in book.assignment_submissions(key.name)], automatic(key), size)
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
        first, again = with_mm1kit(private, key, large)
        runs = [
            ("mm1kit", large, first),
            ("mm1kit, after editing the sheet", large, again),
            ("mm1kit", small, with_mm1kit(private, key, small)[0]),
            ("mm1kit --jobs 1", small, with_mm1kit(private, key, small, "--jobs", "1")[0]),
            ("nbgrader", small, with_nbgrader(private, key, small)),
        ]
    header = ["marker", "submissions", "seconds", "s each", "peak MB", "peak MB with kernels"]
    rows = [(who, size, took, took / size, *memory) for who, size, (took, *memory) in runs]
    print(Table(header, rows, f"{SPEC.name}, {psutil.cpu_count()} cores"))


if __name__ == "__main__":
    main()
