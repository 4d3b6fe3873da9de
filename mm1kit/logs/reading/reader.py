"""Read a user's log of a queue."""

import math
import warnings

from mm1kit.logs import doubts
from mm1kit.logs.reading import sheets
from mm1kit.logs.reading.cells import unit_named
from mm1kit.logs.reading.customers import build_trace
from mm1kit.logs.reading.plain_numbers import SECONDS_IN
from mm1kit.logs.reading.remarks import LogError, LogWarning, Remarks
from mm1kit.logs.reading.sources import Source, open_sheets
from mm1kit.logs.reading.values import Spelling, Values
from mm1kit.support import checks
from mm1kit.support.delimited import NotDelimitedError
from mm1kit.trace import Trace


def read_log(
    source: Source,
    *,
    arrival: str | int | None = None,
    start: str | int | None = None,
    departure: str | int | None = None,
    service: str | int | None = None,
    wait: str | int | None = None,
    sojourn: str | int | None = None,
    sheet: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    pause: float | None = None,
) -> Trace:
    """Read a log with a row for each customer, or for each event (customer, event, time).

    It may be CSV, xlsx, JSON, columns split by spaces, an access log or Slurm's sacct, gzipped
    or not; or a pandas DataFrame.

    Clock times and dates become seconds from the first midnight; plain numbers keep their unit.
    `trace.notes` says how the file was read, and a `LogWarning` gives the line of any row that
    was left out or fixed. Most files need no options. A `LogError` asks for one if it must:

    arrival, start, departure   a column of moments: its header, or its number counting from 1;
                                with a row for each event, the name of the event
    service, wait, sojourn      the same for lengths of time; sojourn is wait plus service
    sheet      the name of the one worksheet to read
    unit       the unit of plain numbers, and of the 1 in 1:30, where the header gives none
    decimal    "." or ","
    dayfirst   whether 01/02/2026 is in February
    pause      a silence longer than this, in the trace's unit, ends a spell of observation

    The limits are 2,000,000 lines and 200 MB, or 50 MB for a workbook, all once unpacked.
    """
    names = {"arrival": arrival, "start": start, "departure": departure}
    names |= {"service": service, "wait": wait, "sojourn": sojourn}
    named = {role: name for role, name in names.items() if name is not None}
    spelling = _checked_spelling(unit, decimal, dayfirst)
    if pause is not None and pause != math.inf:
        pause = checks.positive("pause", pause)
    remarks = Remarks()
    try:
        logs = sheets.find_logs(sheets.chosen(open_sheets(source), sheet), named, remarks)
        columns = sheets.collect(logs, remarks)
    except NotDelimitedError as error:
        raise LogError(f"Cannot read the file: {error}") from None
    table, roles = logs[0]
    if table.sheet.trusted and pause is None:  # a machine never stops watching
        pause = math.inf
    trace = build_trace(Values(columns, table.sheet.separator, spelling, remarks), pause)

    if question := doubts.nonsense(trace):
        guessed = {role: k for role, k in roles.times.items() if role in names.keys() - named}
        if guessed and not table.sheet.trusted:
            raise LogError(
                f"{question} {roles.note.partition(' Say ')[0]} Check their dates and zones, or "
                f"give other columns or a unit. If all is right, add {table.options(**guessed)}"
            )
        remarks.warnings.append("The times make no sense as one queue: check units and dates.")
    elif wild := doubts.outlier(trace):
        remarks.warn(remarks.order[wild.rows], f"{wild.fault}, so look for a mistyped digit")
    reading = (
        f"The log is {table.sheet.form}, with a row for each {table.sheet.row_is}. {roles.note} "
        f"Customers: {len(trace):,}. Rows left out: {remarks.left_out:,}."
    )
    warned = dict.fromkeys(remarks.warnings)
    trace.notes = (reading, *dict.fromkeys(remarks.notes), *(f"Warning: {it}" for it in warned))
    if warned:
        warnings.warn("\n".join(warned), LogWarning, stacklevel=2)
    return trace


def _checked_spelling(unit: str | None, decimal: str | None, dayfirst: bool | None) -> Spelling:
    if unit is not None and not unit_named(str(unit).lower()):
        raise LogError(f"unit must be one of {', '.join(SECONDS_IN)}, but got {unit!r}.")
    if decimal not in (None, ".", ","):
        raise LogError(f"decimal must be '.' or ',', but got {decimal!r}.")
    if dayfirst not in (None, True, False):
        raise LogError(f"dayfirst must be True or False, but got {dayfirst!r}.")
    return Spelling(unit and unit_named(unit.lower()), decimal, dayfirst)
