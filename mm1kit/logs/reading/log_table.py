"""Find the table in a sheet, under its titles and above its totals, and collect its cells."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from operator import itemgetter

import numpy as np

from mm1kit.logs.arrays import Mask
from mm1kit.logs.phrases import lines, quoted
from mm1kit.logs.reading.cells import CellType, Column
from mm1kit.logs.reading.headers import is_unit, role_of
from mm1kit.logs.reading.remarks import LogError, Remarks
from mm1kit.logs.reading.sources import MOST_COLUMNS, RawSheet, Row

SAMPLE_ROWS = 500
_SUMMARIES = frozenset(
    spelling + colon
    for word in ("total", "totals", "subtotal", "sum", "mean", "average", "avg", "median")
    + ("maximum", "minimum", "summe", "gesamt", "mittelwert", "jumlah", "rata-rata", "moyenne")
    for spelling in (word, word.capitalize(), word.upper())
    for colon in ("", ":")
)


class NoTableError(LogError):
    """The sheet holds no times at all."""


class LogTable:
    """The `headers` of a sheet and a `sample` of each column. `collect` reads the rest."""

    def __init__(self, sheet: RawSheet) -> None:
        self.sheet = sheet
        self._rest: Iterator[Row] = (row for row in sheet.rows if "".join(row[1]).strip())
        opening = list(islice(self._rest, SAMPLE_ROWS))
        if _is_one_column_with_commas(opening, sheet.separator):
            opening, self._rest = list(_rejoined(opening)), _rejoined(self._rest)
            sheet.separator = ";"  # its commas separate nothing, as in a file with semicolons
        cells = _by_column(opening)
        self.headers, first = _find_header([row for _, row in opening], cells)
        self._titles = [line for line, _ in opening[:first]]
        self._width = max((len(row) for _, row in opening[:first]), default=0)
        self._opening = opening[first:]
        body = _by_column([row for row in self._opening if not _is_summary(row[1])])
        self.sample = [
            Column(body[k] if k < len(body) else [], dates=role_of(header) == "date")
            for k, header in enumerate(self.headers)
        ]

    def label(self, k: int) -> str:
        """How messages refer to a column."""
        unique = self.headers[k] and self.headers.count(self.headers[k]) == 1
        return quoted(self.headers[k]) if unique else f"column {k + 1}"

    def collect(self, wanted: Sequence[int], remarks: Remarks) -> tuple[list[int], list[list[str]]]:
        """Read to the end. Return the line of each row, and the cells of the wanted columns."""
        kept, summaries, overlong = [], [], []
        cells: list[str] = []
        padding = [""] * len(self.headers)
        pick = itemgetter(*wanted, wanted[0])  # with one position it would not return a tuple
        for line, row in chain(self._opening, self._rest):
            if _is_summary(row):
                summaries.append(line)
                continue
            if len(row) < len(padding):
                row = row + padding
            elif len(row) > self._width > 0 and "".join(row[self._width :]).strip():
                overlong.append(line)
            kept.append(line)
            cells += pick(row)

        name = self.sheet.name
        if len(self._titles) > 1 or (self._titles and not any(self.headers)):
            remarks.notes.append(f"{lines(self._titles, name)}: taken as titles and headers.")
        if summaries:
            remarks.warnings.append(f"{lines(summaries, name)}: a total or average, so left out.")
        if overlong and self.sheet.separator == ",":
            remarks.warnings.append(
                f"{lines(overlong)}: more cells than there are headers. If a number there has "
                "a comma in it, it was misread: put it in quotes."
            )
        return kept, [cells[k :: len(wanted) + 1] for k in range(len(wanted))]


def _is_summary(row: list[str]) -> bool:
    """Whether a row begins with a word such as "Total"."""
    return (row[0] or next(filter(None, row))).strip() in _SUMMARIES


def _by_column(rows: Sequence[Row]) -> list[Sequence[str]]:
    if any("".join(row[MOST_COLUMNS:]).strip() for _, row in rows):
        raise LogError(
            f"The file is over the limit of {MOST_COLUMNS:,} columns. Give each customer a row."
        )
    return list(zip_longest(*(row[:MOST_COLUMNS] for _, row in rows), fillvalue=""))


def _is_one_column_with_commas(rows: Sequence[Row], separator: str) -> bool:
    """Whether lines such as 47,5 stand under a header with a single cell."""
    if separator != "," or not rows or max(len(row) for _, row in rows[1:] or rows) != 2:
        return False
    pairs = [row for _, row in rows[1:] if len(row) == 2]
    digits = all(row[1].strip().isdigit() for row in pairs)
    return digits and any(len(row) == 1 and row[0][:1].isalpha() for _, row in rows[:5])


def _rejoined(rows: Iterable[Row]) -> Iterator[Row]:
    return ((line, [",".join(row)]) for line, row in rows)


def _find_header(rows: list[list[str]], cells: list[Sequence[str]]) -> tuple[list[str], int]:
    """Return a header for each column, and the position of the first row of data."""
    usual = _usual_cells(cells)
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
    for column in map(Column, cells):
        counts = np.bincount(column.types, minlength=len(CellType))[CellType.NUMBER :]
        commonest = CellType.NUMBER + counts.argmax()
        dated = (column.types >= CellType.DATE) & (commonest >= CellType.DATE)
        usual.append((column.types == commonest) | dated)
    if not np.any(usual):
        raise NoTableError(
            "There are no times in the file. It needs a row for each customer, with times such "
            "as 12:05:30, 2026-05-13 12:05:30 or 47.5, in columns split by commas, semicolons "
            "or tabs."
        )
    sizes = np.sum(usual, axis=1, keepdims=True)
    return np.array(usual) & (sizes > sizes.max() / 2)
