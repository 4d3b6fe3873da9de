"""Time and peak memory for reading a large log, and whether they grow linearly.

python -m benchmarks.logs [--rows 1000000]

Each file is read in a fresh process, so imports count. The exit status is 1 if a target is missed.
"""

import argparse
import gzip
import json
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from mm1kit import MM1, simulate

MOST_SECONDS, MOST_MEGABYTES = 10, 700  # for a million rows
MOST_GROWTH = 1.5  # in the time per row, from a quarter of the rows to all of them
FORMS = ("plain numbers", "clock times", "ISO dates", "day-first dates", "gzip", "spaces")
FORMS += ("events", "JSON Lines", "JSON array", "access log", "sacct", "DataFrame")
NAMES = ("customer", "arrival", "start", "departure")


def customers_in(form: str, rows: int) -> int:
    return rows // 3 if form in ("events", "sacct") else rows


def write_log(path: Path, form: str, rows: int) -> None:
    """Write about `rows` rows. Times are ISO dates unless the form says otherwise."""
    trace = simulate(MM1(0.8, 1), customers=customers_in(form, rows), seed=1)
    times = np.array([trace.arrival, trace.start, trace.departure])
    stamps = np.datetime64("2026-05-13") + (1000 * times).astype("timedelta64[ms]")
    if form == "DataFrame":
        import pandas as pd  # here, so that reading pays for importing it

        pd.DataFrame(dict(zip(NAMES[1:], stamps, strict=True))).to_pickle(path)
        return
    cells = np.datetime_as_string(stamps).tolist()
    if form == "plain numbers":
        cells = [[f"{t:.6f}" for t in column] for column in times.tolist()]
    elif form == "clock times":
        cells = [[t[11:19] for t in column] for column in cells]
    elif form == "day-first dates":
        cells = [[f"{t[8:10]}/{t[5:7]}/{t[:4]} {t[11:19]}" for t in column] for column in cells]
    data = as_text(form, list(zip(map(str, range(len(trace))), *cells, strict=True))).encode()
    path.write_bytes(gzip.compress(data, 1) if form == "gzip" else data)


def as_text(form: str, rows: list[tuple[str, ...]]) -> str:
    if form.startswith("JSON"):
        records = [json.dumps(dict(zip(NAMES, row, strict=True))) for row in rows]
        return "\n".join(records) if form == "JSON Lines" else f"[{','.join(records)}]"
    if form == "access log":
        line = '192.0.2.1 - - [{}/May/2026:{} +0000] "GET /{} HTTP/1.1" 200 512 "-" "demo/1.0"'
        return "\n".join(line.format(t[8:10], t[11:19], k) for k, t, _, _ in rows)
    header: tuple[str, ...] = NAMES
    if form == "events":
        header = ("customer", "event", "time")
        rows = [(row[0], NAMES[k], row[k]) for row in rows for k in (1, 2, 3)]
    elif form == "sacct":
        header = ("JobID", "Submit", "Start", "End")
        rows = [(k + step, *rest) for k, *rest in rows for step in ("", ".batch", ".0")]
    return "\n".join(map({"spaces": " ", "sacct": "|"}.get(form, ",").join, [header, *rows]))


def measure(path: Path, form: str, rows: int) -> tuple[float, float, float]:
    """Seconds to read, peak megabytes by then, and seconds to fit."""
    began = time.perf_counter()
    import pandas as pd

    from mm1kit import fit, read_log

    trace = read_log(pd.read_pickle(path) if form == "DataFrame" else path)
    read = time.perf_counter()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    assert len(trace) == customers_in(form, rows)
    fit(trace)
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return read - began, megabytes, time.perf_counter() - read


def in_fresh_process(function: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    most = parser.parse_args().rows
    print("| Form | Rows | Read (s) | Per row (µs) | Peak (MB) | Fit (s) |\n" + "|---" * 6 + "|")
    met = True
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        for form in FORMS:
            per_row = []
            for rows in (most // 4, most):
                in_fresh_process(write_log, path, form, rows)
                seconds, megabytes, fitting = in_fresh_process(measure, path, form, rows)
                per_row.append(1e6 * seconds / rows)
                cells = f"{seconds:.1f} | {per_row[-1]:.1f} | {megabytes:.0f} | {fitting:.1f}"
                print(f"| {form} | {rows:,} | {cells} |", flush=True)
            met &= seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES
            met &= per_row[-1] < MOST_GROWTH * per_row[0]
    print("Every target is met." if met else "A target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
