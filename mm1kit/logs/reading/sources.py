"""Open a CSV, TSV or xlsx file as sheets of numbered rows of text."""

import datetime
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from mm1kit.logs.reading.remarks import LogError
from mm1kit.support import delimited

MOST_BYTES = 200_000_000
MOST_LINES = 2_000_000
MOST_WORKBOOK_BYTES = 50_000_000  # once unpacked, which is about 250,000 rows of four columns
MOST_COLUMNS = 1000

Source = str | os.PathLike[str] | IO[bytes] | IO[str]
Row = tuple[int, list[str]]  # the number of a line, and its cells

_SHORTEN = "Keep only the period and the columns that you want to study."
_SAVE_AGAIN = "Save it as xlsx, with no password, or as CSV."


@dataclass
class RawSheet:
    """A worksheet, or the whole of a text file, which has a separator and no name."""

    rows: Iterator[Row]
    name: str = ""
    separator: str = ""


def open_sheets(source: Source) -> list[RawSheet]:
    """The sheets of a file. Its contents say what kind it is, whatever its name."""
    data = _contents(source)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise LogError(f"This is an old xls workbook, or a locked one. {_SAVE_AGAIN}")
    if max(data.count(b"\n"), data.count(b"\r")) > MOST_LINES:
        raise LogError(f"The file is over the limit of {MOST_LINES:,} lines. {_SHORTEN}")
    dialect = delimited.detect(data)
    rows = delimited.numbered_rows(data, dialect)
    if b'"' in data:
        rows = _with_quotes_closed(rows, dialect.separator)
    return [RawSheet(rows, separator=dialect.separator)]


def _contents(source: Source) -> bytes:
    too_large = LogError(f"The file is over the limit of {MOST_BYTES // 10**6} MB. {_SHORTEN}")
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        try:
            if path.stat().st_size > MOST_BYTES:
                raise too_large
            with path.open("rb") as file:
                return _contents(file)
        except OSError as error:
            raise LogError(
                f"Cannot open {str(path)!r}: {error.strerror}. Give the name of a CSV, TSV or "
                f"xlsx file, starting from the folder {str(Path.cwd())!r}."
            ) from None
    if not hasattr(source, "read"):
        raise TypeError(
            f"read_log takes a file's name or an open file, but got a {type(source).__name__}. "
            "For times that are already in Python, use Trace(arrival, start, departure)."
        )
    data = source.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise too_large
    return data.encode() if isinstance(data, str) else data


def _with_quotes_closed(rows: Iterable[Row], separator: str) -> Iterator[Row]:
    """Refuse a quoted cell that holds what look like further rows of times.

    The CSV syntax that `numbered_rows(strict=True)` checks is the wrong test for a log. It passes
    two ditto marks, which swallow a row, and refuses a harmless open quote in the last cell.
    """
    for line, cells in rows:
        joined = "".join(cells)
        if "\n" in joined or "\r" in joined:
            later = re.split(r"[\r\n]+", joined.strip())[1:]
            if any(_is_row(part, separator, len(cells)) for part in later):
                raise LogError(f'Line {line} opens a quote (") and does not close it. Remove it.')
        yield line, cells


def _is_row(text: str, separator: str, width: int) -> bool:
    return text.count(separator) >= width - 1 and re.search(r"\d", text) is not None


def _workbook(data: bytes) -> list[RawSheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked <= MOST_WORKBOOK_BYTES:
            with warnings.catch_warnings(action="ignore"):  # about styles that it cannot keep
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                return [RawSheet(iter(_rows(sheet)), sheet.title) for sheet in book.worksheets]
    except Exception as error:  # a damaged workbook can raise almost anything
        raise LogError(f"This is not an xlsx workbook, or it is damaged. {_SAVE_AGAIN}") from error
    raise LogError(
        f"The workbook unpacks to over the limit of {MOST_WORKBOOK_BYTES // 10**6} MB. "
        "Save the sheet as CSV, which may be larger."
    )


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # some programs state the size of a sheet wrongly
    numbered = zip(range(1, MOST_LINES), sheet.iter_rows(values_only=True), strict=False)
    return [(line, [_text(cell) for cell in row[:MOST_COLUMNS]]) for line, row in numbered if row]


def _text(cell: object) -> str:
    """A cell as it would be typed, so that one reader serves for every kind of file."""
    if isinstance(cell, datetime.datetime):
        if cell.date() <= datetime.date(1900, 1, 1):  # a clock time that has run past 24:00
            return str(cell.time())
        return str(cell).removesuffix(" 00:00:00")
    return "" if cell is None else str(cell)
