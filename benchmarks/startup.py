"""What a student waits for: the import, and Run All in each chapter."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import median

import nbformat

from benchmarks.timing import PEAK, interleaved
from mm1kit.jupyter.chapters import chapters
from mm1kit.support.tables import Table
from tools.normalise import problems
from tools.refresh import execute

IMPORTS = ["import numpy", "import mm1kit", "from mm1kit import MM1, simulate"]


def run_all(path: Path) -> list[float]:
    """Seconds from the first cell to the last, and the kernel's peak memory in MB."""
    notebook = nbformat.read(path, as_version=4)
    first = "import time as _time; _began = _time.perf_counter()"
    last = f"print(_time.perf_counter() - _began, {PEAK} / 1e6)"
    cell = nbformat.v4.new_code_cell
    notebook.cells = [cell(first), *notebook.cells, cell(last)]
    execute(notebook, path.parent)
    if found := problems(notebook):
        raise SystemExit(found[0])
    return [float(word) for word in notebook.cells[-1].outputs[0].text.split()]


def measure() -> Table:
    rounds = [[run_all(path) for path in chapters()] for _ in range(3)]
    rows = []
    for path, runs in zip(chapters(), zip(*rounds, strict=True), strict=True):
        taken, memory = map(median, zip(*runs, strict=True))
        rows.append([path.stem, round(taken, 1), round(memory)])
    tasks = {code: partial(subprocess.check_call, [sys.executable, "-c", code]) for code in IMPORTS}
    taken = interleaved(tasks, rounds=15)
    ratios = [f"`{code}` takes {taken[code] / taken[IMPORTS[0]]:.2f}×" for code in IMPORTS[1:]]
    note = f"{', and '.join(ratios)} as long as `import numpy`."
    return Table(["chapter", "seconds", "peak MB"], rows, "Run All", note)
