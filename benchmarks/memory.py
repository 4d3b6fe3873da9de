"""Peak memory and time of `simulate(...).W` for M/M/1, each size in a fresh process."""

import subprocess
import sys
from statistics import median

from benchmarks.timing import PEAK
from mm1kit.support.tables import Table

SIZES = [10**6, 10**7]
SCRIPT = f"""
import sys, time
from mm1kit import MM1, simulate
simulate(MM1(0.9, 1), 1000).W
customers, before, began = int(sys.argv[1]), {PEAK}, time.perf_counter()
simulate(MM1(0.9, 1), customers, seed=1).W
print(1e9 * (time.perf_counter() - began) / customers, ({PEAK} - before) / customers)
"""


def one_run(customers: int) -> list[float]:
    output = subprocess.check_output([sys.executable, "-c", SCRIPT, str(customers)])
    return [float(word) for word in output.split()]


def measure() -> Table:
    rounds = [[one_run(size) for size in SIZES] for _ in range(5)]
    rows = [
        [f"{size:,}", *map(median, zip(*runs, strict=True))]
        for size, runs in zip(SIZES, zip(*rounds, strict=True), strict=True)
    ]
    return Table(["customers", "ns each", "bytes each"], rows, "M/M/1 at ρ = 0.9")
