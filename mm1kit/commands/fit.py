"""Is this queue M/M/1? Test a log of real times.

LOG has a row for each customer (when they arrived, started service and left) or for each event
(customer, event, time). It may be CSV, xlsx, JSON, columns split by spaces, an access log or
Slurm's sacct, and may be gzipped. Most files need no options.

    mm1kit fit canteen.csv
    mm1kit fit bank.xlsx --servers 3 --arrival "Joined at" --json
"""

import argparse
import ast
import json
import os
import re
import sys
import warnings

_READING = {
    "arrival": ("COLUMN", "header or number of the column of arrival times, or the event"),
    "start": ("COLUMN", "the same for the start of service"),
    "departure": ("COLUMN", "the same for the end of service"),
    "service": ("COLUMN", "the same for the length of service"),
    "wait": ("COLUMN", "the same for the wait before service"),
    "sojourn": ("COLUMN", "the same for the whole time in the system, or response time"),
    "sheet": ("NAME", "the one worksheet to read"),
    "unit": ("UNIT", "of plain numbers, and of the 1 in 1:30: seconds, minutes, hours, ..."),
    "decimal": ("MARK", "the decimal mark: . or ,"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", help="the file to read")
    parser.add_argument(
        "--servers", metavar="C", type=int, default=1, help="how many serve the line (default: 1)"
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    reading = parser.add_argument_group("if the file could be read in more than one way")
    for name, (metavar, meaning) in _READING.items():
        reading.add_argument(f"--{name}", metavar=metavar, help=meaning)
    reading.add_argument(
        "--dayfirst", action=argparse.BooleanOptionalAction, help="01/02/2026 is in February"
    )
    reading.add_argument(
        "--pause", metavar="TIME", type=float, help="a longer silence ends a spell of observation"
    )


def run(arguments: argparse.Namespace) -> int:
    from mm1kit.logs import LogError, LogWarning, fit, read_log

    options = {name: getattr(arguments, name) for name in (*_READING, "dayfirst", "pause")}
    with warnings.catch_warnings(record=True, action="always", category=LogWarning) as caught:
        try:
            trace = read_log(arguments.log, **options)
        except LogError as error:
            raise LogError(_as_options(str(error))) from None
    report = fit(trace, arguments.servers)
    if not arguments.json:
        print(_as_options(repr(report)))
        return 0
    print(json.dumps(report.to_dict(), indent=2, allow_nan=False))
    if not sys.stdout.isatty():  # the JSON has them, but a program is reading that
        for warning in caught or ():
            for line in _as_options(str(warning.message)).splitlines():
                print(f"mm1kit fit: warning: {line}", file=sys.stderr)
    return 0


def _as_options(message: str) -> str:
    """Advice such as servers=2, as it is typed in a terminal, with no punctuation stuck to it."""

    def flag(found: re.Match[str]) -> str:
        if not found[1]:  # a user's text, in quotes
            return found[0]
        value = ast.literal_eval(found[2].replace("\n", " "))
        if isinstance(value, bool):
            return f"--{'' if value else 'no-'}{found[1]}"
        if isinstance(value, str):  # Windows takes only double quotes
            value = f'"{value}"' if os.name == "nt" else "'" + value.replace("'", "'\\''") + "'"
        return f"--{found[1]} {value}"

    names = "|".join([*_READING, "servers", "dayfirst"])
    text = r"""'(?:[^'\\]|\\['\\])*'|"[^"\\]*\""""
    quoted = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
    option = rf"({names})=(True|False|[1-9]\d*|{text})(?:,|\.$)?"
    return re.sub(rf"(?m)(?<!\S)(?:{option}|{quoted})", flag, message)
