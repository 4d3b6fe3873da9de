"""Read a user's log of a queue."""

import math
import warnings
from collections.abc import Mapping

import numpy as np

from mm1kit.logs.phrases import listed, quoted
from mm1kit.logs.reading.cells import CellType, Column, unit_named
from mm1kit.logs.reading.customers import build_trace
from mm1kit.logs.reading.headers import MOMENTS, role_of
from mm1kit.logs.reading.log_table import LogTable, NoTableError
from mm1kit.logs.reading.plain_numbers import SECONDS_IN
from mm1kit.logs.reading.remarks import LogError, LogWarning, Remarks
from mm1kit.logs.reading.roles import ColumnRoles, assign_roles
from mm1kit.logs.reading.sources import RawSheet, Source, open_sheets
from mm1kit.logs.reading.values import ChosenColumns, Spelling, Values, with_colons
from mm1kit.support import checks
from mm1kit.support.delimited import NotDelimitedError
from mm1kit.trace import Trace

Log = tuple[LogTable, ColumnRoles]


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
    """Read a CSV, TSV or xlsx file with a row for each customer.

    Clock times and dates become seconds from the first midnight; plain numbers keep their unit.
    `trace.notes` says how the file was read, and a `LogWarning` gives the line of any row that
    was left out or fixed. Most files need no options. A `LogError` asks for one if it must:

    arrival, start, departure   a column of moments: its header, or its number counting from 1
    service, wait, sojourn      the same for lengths of time; sojourn is wait plus service
    sheet      the name of the one worksheet to read
    unit       the unit of plain numbers, and of the 1 in 1:30, where the header gives none
    decimal    "." or ","
    dayfirst   whether 01/02/2026 is in February
    pause      a silence longer than this, in the trace's unit, ends a spell of observation

    The limits are 2,000,000 lines and 200 MB, or 50 MB for a workbook once it is unpacked.
    """
    names = {"arrival": arrival, "start": start, "departure": departure}
    names |= {"service": service, "wait": wait, "sojourn": sojourn}
    named = {role: name for role, name in names.items() if name is not None}
    spelling = _checked_spelling(unit, decimal, dayfirst)
    if pause is not None and pause != math.inf:
        pause = checks.positive("pause", pause)
    remarks = Remarks()
    try:
        logs = _find_logs(_chosen(open_sheets(source), sheet), named, remarks)
        cells = _collect(logs, remarks)
    except NotDelimitedError as error:
        raise LogError(f"Cannot read the file: {error}") from None
    trace = build_trace(Values(cells, spelling, remarks), pause)
    if remarks.warnings:
        warnings.warn("\n".join(remarks.warnings), LogWarning, stacklevel=2)
    return trace


def _checked_spelling(unit: str | None, decimal: str | None, dayfirst: bool | None) -> Spelling:
    if unit is not None and not unit_named(str(unit).lower()):
        raise LogError(f"unit must be one of {', '.join(SECONDS_IN)}, but got {unit!r}.")
    if decimal not in (None, ".", ","):
        raise LogError(f"decimal must be '.' or ',', but got {decimal!r}.")
    if dayfirst not in (None, True, False):
        raise LogError(f"dayfirst must be True or False, but got {dayfirst!r}.")
    return Spelling(unit and unit_named(unit.lower()), decimal, dayfirst)


def _chosen(sheets: list[RawSheet], name: str | None) -> list[RawSheet]:
    if name is None:
        return sheets
    found = [sheet for sheet in sheets if sheet.name.casefold() == str(name).casefold()]
    if not found:
        names = listed([quoted(sheet.name) for sheet in sheets if sheet.name])
        choices = f"The sheets are {names}." if names else "Only a workbook has sheets."
        raise LogError(f"There is no sheet called {quoted(str(name))}. {choices}")
    return found


def _find_logs(
    sheets: list[RawSheet], named: Mapping[str, str | int], remarks: Remarks
) -> list[Log]:
    """The sheets that give the most times. They must have the same columns to be joined."""
    logs: list[Log] = []
    errors: dict[str, LogError] = {}
    for sheet in sheets:
        try:
            table = LogTable(sheet)
            logs.append((table, assign_roles(table, named)))
        except LogError as error:
            errors[sheet.name] = error
    if not logs:
        name = min(errors, key=lambda name: isinstance(errors[name], NoTableError), default="")
        place = f"Sheet {quoted(name)}: " if name else ""
        raise LogError(f"{place}{errors.get(name, 'The workbook has no worksheets.')}")

    most = max(len(roles.columns) for _, roles in logs)
    logs = [log for log in logs if len(log[1].columns) == most]
    names = [table.sheet.name for table, _ in logs]
    labels = listed([quoted(name) for name in names])
    if len({_outline(log) for log in logs}) > 1 or len({_opening(log) for log in logs}) < len(logs):
        raise LogError(f"The sheets {labels} could each be the log. Choose one with sheet=.")
    if len(sheets) > 1:
        remarks.notes.append(f"Read {'sheets' if len(logs) > 1 else 'sheet'} {labels}.")
    for sheet in sheets:
        if sheet.name not in names and not isinstance(errors.get(sheet.name), NoTableError):
            remarks.warnings.append(f"Sheet {quoted(sheet.name)} was left out; sheet= chooses it.")
    return logs


def _outline(log: Log) -> tuple[object, ...]:
    """What sheets must share to be parts of one log."""
    table, roles = log
    columns = [(role, table.headers[k].casefold()) for role, k in roles.columns.items()]
    return *columns, *roles.dates


def _opening(log: Log) -> tuple[str, ...]:
    """The sheet's first times and their dates, which a copy of it would share."""
    table, roles = log
    wanted = [*roles.columns.values(), *roles.dates.values()]
    return tuple(
        table.sample[k][row] for k in wanted for row in range(min(3, len(table.sample[k])))
    )


def _collect(logs: list[Log], remarks: Remarks) -> ChosenColumns:
    """Read every row of the chosen columns, sheet after sheet."""
    table, roles = logs[0]
    remarks.notes.append(roles.note)
    if roles.warning:
        remarks.warnings.append(roles.warning)
    lines: list[list[int]] = []
    texts: list[list[str]] = [[] for _ in range(len(roles.columns) + len(roles.dates))]
    for part, own in logs:
        numbers, cells = part.collect([*own.columns.values(), *own.dates.values()], remarks)
        lines.append(numbers)
        for text in texts:
            text += cells.pop(0)
    remarks.line = np.concatenate(lines).astype(int)
    remarks.sheet = np.repeat(np.arange(len(logs)), list(map(len, lines)))
    remarks.sheet_names = [part.sheet.name if len(logs) > 1 else "" for part, _ in logs]

    columns = {}
    for role, k in roles.columns.items():
        text = with_colons(texts.pop(0)) if role in MOMENTS else texts.pop(0)
        columns[role] = Column(text, dates=role_of(table.headers[k]) == "date")
        if columns[role].type <= CellType.TEXT:
            raise LogError(f"There are no times in {table.label(k)}. Choose another {role} column.")
    _warn_of_unread_columns(table, roles, remarks)
    headers = {role: table.headers[k] for role, k in roles.columns.items()}
    dates = {role: Column(texts.pop(0), dates=True) for role in roles.dates}
    return ChosenColumns(columns, headers, dates, table.sheet.separator)


def _warn_of_unread_columns(table: LogTable, roles: ColumnRoles, remarks: Remarks) -> None:
    for k, (header, column) in enumerate(zip(table.headers, table.sample, strict=True)):
        role = role_of(header)
        wanted = role in (*MOMENTS, "service") and role not in roles.columns
        if wanted and column.type <= CellType.TEXT and len(roles.columns) < 3:
            remarks.warnings.append(
                f"{table.label(k)} was left out: its first rows hold no times that can be read."
            )
