"""Choose the sheets that hold the log, and read the wanted columns of them all."""

from collections.abc import Mapping

import numpy as np

from mm1kit.logs.phrases import listed, quoted
from mm1kit.logs.reading.cells import CellType, Column
from mm1kit.logs.reading.events import by_customer
from mm1kit.logs.reading.intervals import refuse_counts
from mm1kit.logs.reading.log_table import LogTable, NoTableError, RawSheet
from mm1kit.logs.reading.remarks import LogError, Remarks
from mm1kit.logs.reading.roles import JOINS, ColumnRoles, assign_roles
from mm1kit.logs.reading.survey import LogSurvey

Named = Mapping[str, str | int]
Log = tuple[LogTable, ColumnRoles]


def chosen(sheets: list[RawSheet], name: str | None) -> list[RawSheet]:
    """The sheet that the user has named, or else all."""
    found = [it for it in sheets if name is None or it.name.casefold() == str(name).casefold()]
    if name is not None and not found:
        names = listed([quoted(sheet.name) for sheet in sheets if sheet.name])
        choices = f"The sheets are {names}." if names else "Only a workbook has sheets."
        raise LogError(f"There is no sheet called {quoted(str(name))}. {choices}")
    return found


def find_logs(sheets: list[RawSheet], named: Named, remarks: Remarks) -> list[Log]:
    """The sheets that give the most times. They must have the same columns to be joined."""
    tables, roles, errors = {}, {}, {}
    for sheet in sheets:
        try:
            survey, own = _of_customers(sheet, named)
            tables[sheet.name] = survey.table
            roles[sheet.name] = assign_roles(survey, own)
        except LogError as error:
            errors[sheet.name] = error
    if not roles:
        name = min(errors, key=lambda name: isinstance(errors[name], NoTableError), default="")
        place = f"Sheet {quoted(name)}: " if name else ""
        raise LogError(f"{place}{errors.get(name, 'The workbook has no worksheets.')}")

    best = max(roles, key=lambda name: len(roles[name].times))
    if any(headers := tables[best].headers):  # a typo must not set a sheet apart from its like
        roles |= {name: roles[best] for name, table in tables.items() if table.headers == headers}
    names = [it for it in tables if it in roles and len(roles[it].times) == len(roles[best].times)]
    logs, labels = [(tables[it], roles[it]) for it in names], listed([*map(quoted, names)])
    # Parts of one log have the same roles and first header, and none begins as another does.
    kinds = {(*it.columns, table.headers[[*it.times.values()][0]].casefold()) for table, it in logs}
    openings = {tuple(table.cells[k][:3] for k in it.columns.values()) for table, it in logs}
    if len(kinds) > 1 or len(openings) < len(logs):
        raise LogError(f"The sheets {labels} could each be the log. Choose, as in sheet={best!r}")
    if len(sheets) > 1:
        remarks.notes.append(f"Read {'sheets' if len(logs) > 1 else 'sheet'} {labels}.")
    for name in [sheet.name for sheet in sheets if sheet.name not in names]:
        why = errors.get(name, f"It has fewer times, but sheet={name!r} chooses it")
        if not isinstance(why, NoTableError):
            reason = str(why).split(". ")[0]
            remarks.warnings.append(f"Sheet {quoted(name)} was left out. {reason}.")
    return logs


def _of_customers(sheet: RawSheet, named: Named) -> tuple[LogSurvey, Named]:
    """Decide what a row stands for. Counts are refused, and events are gathered by customer."""
    survey = LogSurvey(table := LogTable(sheet, Remarks()))
    if not sheet.trusted:
        refuse_counts(survey, bool(named))
        if customers := by_customer(survey, [k for it in named.values() for k in table.find(it)]):
            events = {role: it for role, it in named.items() if not table.find(it)}
            return LogSurvey(customers), events
    return survey, named


def collect(logs: list[Log], remarks: Remarks) -> dict[str, Column]:
    """Read every row of the chosen columns, sheet after sheet."""
    lines, cells = zip(*(part.collect([*own.columns.values()]) for part, own in logs), strict=True)
    for part, own in logs:
        del part.sheet.rows  # and with them the file's contents
        remarks.notes += part.remarks.notes
        remarks.warnings += part.remarks.warnings + own.warnings
        remarks.left_out += part.remarks.left_out + part.left_out
    remarks.line = np.concatenate(lines)
    remarks.sheet = np.repeat(np.arange(len(logs)), list(map(len, lines)))
    remarks.sheet_names = [part.sheet.name if len(logs) > 1 else "" for part, _ in logs]
    (table, roles), columns = logs[0], {}
    for role, k in roles.columns.items():
        columns[role] = table.column(k, "".join(part.pop(0) for part in cells), role)
        if role in JOINS and columns[role].type <= CellType.TEXT:
            raise LogError(f"There are no times in {table.label(k)}. Choose another {role} column.")
    return columns
