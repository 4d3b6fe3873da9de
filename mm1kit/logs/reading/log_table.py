"""Find the table in a sheet, under its titles and above its totals, and collect its cells."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from operator import itemgetter

import numpy as np

from mm1kit.logs.phrases import lines, quoted
from mm1kit.logs.reading.cells import CellType, Column, pack, unpack
from mm1kit.logs.reading.headers import MOMENTS, is_unit, role_of
from mm1kit.logs.reading.remarks import LogError, Remarks
from mm1kit.support.checks import Mask, Whole
from mm1kit.support.console import printable

MOST_LINES = 2_000_000
MOST_COLUMNS = 1000
SHORTEN = "Keep only the period and the columns that you want to study."
SAMPLE_ROWS = 500
_PLAIN = re.compile(r"\w[\w ().:/@,+-]{0,60}")  # a header that no shell would garble
_STEP = re.compile(r"\s*\d[\d_+]*\.")
_SUMMARIES = frozenset(
    spelling + colon
    for word in ("total", "totals", "subtotal", "sum", "mean", "average", "avg", "median")
    + ("maximum", "minimum", "summe", "gesamt", "mittelwert", "jumlah", "rata-rata", "moyenne")
    for spelling in (word, word.capitalize(), word.upper())
    for colon in ("", ":")
)
Row = tuple[int, list[str]]  # the number of a line, and its cells


@dataclass
class RawSheet:
    """A worksheet, or a whole file. Unless the format gives `headers`, a row may hold them."""

    rows: Callable[[], Iterator[Row]]
    form: str
    name: str = ""
    separator: str = ""
    headers: list[str] | None = None
    trusted: bool = False  # the format fixes what its columns mean
    row_is: str = "customer"
    hint: str = "Name each time by its column's header or number,"


class NoTableError(LogError):
    """The sheet holds no times at all."""


class LogTable:
    """The `headers` of a sheet and a `sample` of each column. `collect` reads every row."""

    def __init__(self, sheet: RawSheet, remarks: Remarks) -> None:
        self.sheet, self.remarks, self.left_out = sheet, remarks, 0
        opening = list(islice(self._rows(), SAMPLE_ROWS))
        rows = [row for _, row in opening]
        self.headers, self._first = _find_header(rows, sheet.headers)
        self._width = max(map(len, rows[: self._first]), default=0)
        body = by_column([self.headers, *(it for it in rows[self._first :] if not _is_summary(it))])
        self.cells = [cells[1:] for cells in body]
        self.sample = [self.column(k, pack(cells)) for k, cells in enumerate(self.cells)]
        self._jobs = next((k for k in range(len(self.cells)) if self._has_steps(k)), None)
        if self._jobs is not None:
            sheet.form, sheet.trusted = "Slurm's sacct (its job steps are left out)", True
            sheet.hint = "Ask sacct for Submit, Start and End, or name the columns,"
        elif "JobName" in self.headers and "batch" in self.cells[self.headers.index("JobName")]:
            raise LogError("Without JobID, sacct's steps look like jobs. Add it, or use sacct -X.")
        if self._first > 1 or (self._first and not any(self.headers)):
            titles = lines([line for line, _ in opening[: self._first]], sheet.name)
            remarks.notes.append(f"{titles}: taken as titles and headers.")

    def _rows(self) -> Iterator[Row]:
        return (row for row in self.sheet.rows() if "".join(row[1]).strip())

    def column(self, k: int, packed: str, role: str = "") -> Column:
        dates = role.endswith("date") or role_of(self.headers[k]) == "date"
        return Column(_with_colons(packed) if role in MOMENTS else packed, self.headers[k], dates)

    def label(self, k: int) -> str:
        """How messages refer to a column."""
        unique = self.headers[k] and self.headers.count(self.headers[k]) == 1
        return quoted(self.headers[k]) if unique else f"column {k + 1}"

    def find(self, name: str | int) -> list[int]:
        """The columns with this header, or with this number counting from 1."""
        wanted = " ".join(str(name).split()).casefold()
        headers = [" ".join(header.split()).casefold() for header in self.headers]
        found = [k for k, header in enumerate(headers) if header == wanted]
        if wanted.isdecimal() and not found and 1 <= float(wanted) <= len(headers):
            return [int(wanted) - 1]
        # The header may have a unit under it.
        return found or [k for k, header in enumerate(headers) if header.startswith(f"{wanted} ")]

    def options(self, **columns: int) -> str:
        """What to type for these columns: each one's header, or its number if that is safer."""
        names: dict[str, str | int] = {role: self.headers[k] for role, k in columns.items()}
        for role, k in columns.items():
            plain = _PLAIN.fullmatch(header := self.headers[k]) and printable(header) == header
            if self.sheet.row_is != "event" and not (plain and self.find(header) == [k]):
                names[role] = k + 1
        return ", ".join(f"{role}={name!r}" for role, name in names.items())

    def _has_steps(self, k: int) -> bool:
        """Whether this is sacct's column of jobs, in which 100.batch and 100.0 are steps of 100."""
        batch = any(re.fullmatch(r"[\d_]+\.(batch|extern)", cell) for cell in self.cells[k])
        jobs = not all(map(_STEP.match, self.cells[k]))
        return jobs and (batch or self.headers[k] in ("JobID", "JobIDRaw"))

    def collect(self, wanted: Sequence[int]) -> tuple[Whole, list[str]]:
        """The line of each row, and the packed cells of each wanted column."""
        kept, summaries, overlong, self.left_out = [], [], [], 0
        parts: list[list[str]] = [[] for _ in wanted]
        padding = [""] * len(self.headers)
        pick = itemgetter(*wanted, wanted[0])  # with one position it would not return a tuple
        rows = islice(self._rows(), self._first, None)
        for first in rows:  # a batch at a time, since loose cells take far more memory
            cells: list[str] = []
            for line, row in chain([first], islice(rows, 20_000)):
                if len(row) < len(padding):
                    row = row + padding
                elif len(row) > self._width > 0 and "".join(row[self._width :]).strip():
                    overlong.append(line)
                if _is_summary(row):
                    summaries.append(line)
                    continue
                if self._jobs is not None and _STEP.match(row[self._jobs]):
                    self.left_out += 1
                    continue
                kept.append(line)
                cells += pick(row)
            for k, part in enumerate(parts):
                part.append(pack(cells[k :: len(wanted) + 1]))

        if summaries:
            where = lines(summaries, self.sheet.name)
            self.remarks.warnings.append(f"{where}: a total or average, so left out.")
            self.left_out += len(summaries)
        if overlong and self.sheet.form != "a workbook":
            self.remarks.warnings.append(
                f"{lines(overlong)}: more cells than there are headers. If a cell there holds "
                "the separator, the times after it were misread: put it in quotes."
            )
        return np.array(kept, int), ["".join(parts.pop(0)) for _ in wanted]


def _with_colons(packed: str) -> str:
    """Rewrite a column such as 07.05, 07.12, which no one writes for decimals, as clock times."""
    written = [cell.strip() for cell in unpack(packed[:3000]) if cell.strip()]
    dotted = [cell for cell in written if re.fullmatch(r"[0-2]\d\.[0-5]\d", cell)]
    if len(dotted) > 0.9 * len(written) and any(cell[0] == "0" for cell in dotted):
        return packed.replace(".", ":")
    return packed


def _is_summary(row: list[str]) -> bool:
    """Whether a row begins with a word such as "Total"."""
    return (row[0] or next(filter(None, row))).strip() in _SUMMARIES


def by_column(rows: Sequence[list[str]]) -> list[Sequence[str]]:
    if any("".join(row[MOST_COLUMNS:]).strip() for row in rows):
        raise LogError(
            f"The file is over the limit of {MOST_COLUMNS:,} columns. Give each customer a row."
        )
    return list(zip_longest(*(row[:MOST_COLUMNS] for row in rows), fillvalue=""))


def _find_header(rows: list[list[str]], given: list[str] | None) -> tuple[list[str], int]:
    """Return a header for each column, and the position of the first row of data."""
    cells = by_column(rows)
    usual = _usual_cells(cells)
    if not usual.any():
        text = ", ".join(filter(None, chain(given or (), *rows[:1])))
        found = f"It begins {quoted(text, 100)}" if text else "It is empty"
        raise NoTableError(
            f"There are no times in the file. {found}. A log needs a row for each customer or "
            "event, with times such as 12:05:30, 2026-05-13 12:05:30 or 47.5."
        )
    if given:
        return [*given, *[""] * len(cells)][: len(cells)], 0
    filled = np.flatnonzero(usual.any(axis=1))
    is_data = usual.sum(axis=0) > 0
    grid = [[" ".join(cell.split()) for cell in row] for row in zip(*cells, strict=True)]

    def merit(k: int) -> tuple[int, int, int]:
        named = sum(bool(grid[k][column]) for column in filled)
        return named, sum(bool(role_of(cell)) for cell in grid[k]), k

    above = [k for k in range(int(usual.sum(axis=0).argmax())) if not is_data[k]]
    words = [k for k in above if not all(map(is_unit, grid[k]))] or above
    best = max(words, key=merit, default=None)
    if best is None or merit(best)[0] < len(filled) / 2:
        return [""] * len(cells), int(is_data.argmax())

    headers, first = grid[best], best + 1
    if best and len(rows[best - 1]) > 1:  # a header merged with the cell above it
        headers = [own or over for own, over in zip(headers, grid[best - 1], strict=True)]
    if not is_data[first] and all(is_unit(cell) or role_of(cell) for cell in grid[first]):
        under = [cell if cell.strip("-–—") else "" for cell in grid[first]]
        headers = [" ".join(pair).strip() for pair in zip(headers, under, strict=True)]
        first += 1
    return headers, first


def _usual_cells(cells: list[Sequence[str]]) -> Mask:
    """For each column and row: is this a well-filled column, with its usual kind of value here?"""
    usual = []
    for column in map(Column, map(pack, cells)):
        counts = np.bincount(column.types, minlength=len(CellType))[CellType.NUMBER :]
        commonest = CellType.NUMBER + counts.argmax()
        dated = (column.types >= CellType.DATE) & (commonest >= CellType.DATE)
        usual.append((column.types == commonest) | dated)
    sizes = np.sum(usual, axis=-1, keepdims=True)
    return np.array(usual, bool) & (sizes > sizes.max(initial=0) / 2)
