"""Mark a class's notebooks, and write marks, feedback and a report.

SUBMISSIONS is a folder, one notebook, or the zip that your LMS gave you. Fill in DIR/marking.xlsx
and run the same command again: no notebook is run twice, so that is quick. DIR remembers every
submission, the roster, and --use, --id, --out-of and --no-solutions. A latecomer may come alone.
"""

import argparse
import codecs
import math
import os
import signal
import sys
from pathlib import Path

from mm1kit.classroom.identity import LONGEST_ID, plain_id
from mm1kit.classroom.job import Job
from mm1kit.classroom.run.limits import Limits
from mm1kit.commands import INTERRUPTED

LEAST_MEGABYTES = 512  # a kernel with SciPy and pandas loaded needs most of this


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("key", metavar="KEY", type=Path, help="private/NAME.key.json, from mm1kit assign")
    add("submissions", metavar="SUBMISSIONS", type=Path, help="a folder or a zip")
    add("--out", metavar="DIR", type=Path, required=True, help="where to write")
    add(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=Limits.seconds,
        help="time for each cell (default: %(default)s)",
    )
    add(
        "--memory",
        metavar="MB",
        type=int,
        default=Limits.megabytes,
        help="memory for each notebook (default: %(default)s)",
    )
    add(
        "--jobs", metavar="N", type=int, help="notebooks at a time (default: one per core, up to 8)"
    )
    lists = parser.add_mutually_exclusive_group().add_argument
    lists("--roster", metavar="CSV", type=Path, help="a class list to check IDs against")
    lists("--gradebook", metavar="CSV", type=Path, help="your LMS's export: also fill in a copy")
    add("--column", metavar="HEADING", default="", help="the gradebook's column for this homework")
    add("--id-column", metavar="HEADING", default="", help="the column of IDs that students type")
    add("--encoding", metavar="NAME", default="", help="of that CSV file, such as cp1251 or gbk")
    add(
        "--replace",
        metavar="ID",
        nargs="*",
        help="replace different marks already in the gradebook: these students', or else all",
    )
    add("--out-of", metavar="POINTS", type=float, help="scale scores to this maximum (0: do not)")
    add(
        "--solutions",
        action=argparse.BooleanOptionalAction,
        help="whether feedback gives solutions (at first it does)",
    )
    add("--markers", metavar="ANN,BO", default="", help="share the marking out, in DIR/markers")
    add(
        "--merge",
        metavar="SHEET",
        type=Path,
        action="append",
        default=[],
        help="take in a marker's sheet that is not in DIR/markers",
    )
    add(
        "--use",
        metavar="FILE",
        action="append",
        default=[],
        help="of a student's several uploads, count this one",
    )
    add(
        "--id",
        metavar="FILE=ID",
        action="append",
        default=[],
        help="mark a notebook as this student's (FILE= undoes that)",
    )
    add(
        "--drop-missing",
        action="store_true",
        help="forget submissions marked earlier in DIR that are not in SUBMISSIONS",
    )


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    from mm1kit.classroom.marking import grade

    job = Job(
        arguments.key,
        arguments.submissions,
        arguments.out.expanduser(),
        arguments.jobs or min(8, _cores()),
        arguments.roster,
        arguments.gradebook,
        arguments.column,
        arguments.id_column,
        arguments.use,
        dict(map(_file_and_id, arguments.id)),
        arguments.drop_missing,
        arguments.encoding and codecs.lookup(arguments.encoding).name,
        arguments.replace and list(map(plain_id, arguments.replace)),
        [name.strip() for name in arguments.markers.split(",") if name.strip()],
        arguments.merge,
        arguments.out_of,
        arguments.solutions,
    )
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler)  # end the kernels too
    try:
        print("\n".join(grade(job, Limits(arguments.timeout, arguments.memory))))
    except KeyboardInterrupt:
        print("mm1kit grade: interrupted. The same command carries on from here.", file=sys.stderr)
        return INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, usual)
    return 0


def _file_and_id(text: str) -> tuple[str, str]:
    file, _, student = text.rpartition("=")
    if not (file and len(plain_id(student)) <= LONGEST_ID):
        raise ValueError(f'--id takes a file and an ID, as in "hw.ipynb=s001", not {text!r}.')
    return file, student


def _check(arguments: argparse.Namespace) -> None:
    if not 0 < arguments.timeout < math.inf:
        raise ValueError(f"--timeout must be a number of seconds above 0, not {arguments.timeout}.")
    if not LEAST_MEGABYTES <= arguments.memory <= 2**20:
        raise ValueError(f"--memory is in MB, from {LEAST_MEGABYTES} to {2**20}.")
    if arguments.jobs is not None and arguments.jobs < 1:
        raise ValueError(f"--jobs must be 1 or more, not {arguments.jobs}.")
    if not 0 <= (arguments.out_of or 0) <= 1e6:
        raise ValueError(f"--out-of must be the gradebook's maximum, not {arguments.out_of}.")
    try:
        "a".encode(arguments.encoding or "utf-8")
    except LookupError:
        raise ValueError(
            f"--encoding {arguments.encoding} is unknown. Try cp1251 or gbk."
        ) from None
    if absent := [path for path in arguments.merge if not path.is_file()]:
        raise ValueError(f"--merge: there is no file {absent[0]}.")
    if arguments.column and not arguments.gradebook:
        raise ValueError("--column needs --gradebook.")
    if arguments.id_column and not (arguments.gradebook or arguments.roster):
        raise ValueError("--id-column needs --roster or --gradebook.")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
