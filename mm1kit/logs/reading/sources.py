"""Open a file or a DataFrame as sheets. The contents say what kind it is, whatever its name."""

import datetime
import gzip
import io
import os
import warnings
import zipfile
import zlib
from functools import partial
from pathlib import Path
from typing import IO, Any, TypeAlias

import pandas as pd

from mm1kit.logs.reading.log_table import MOST_COLUMNS, MOST_LINES, SHORTEN, RawSheet, Row
from mm1kit.logs.reading.named_fields import MOST_WHOLE_BYTES, frame_sheet
from mm1kit.logs.reading.remarks import LogError
from mm1kit.logs.reading.text_formats import text_sheets

MOST_BYTES = 200_000_000

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | pd.DataFrame

_SAVE_AGAIN = "Save it as xlsx, with no password, or as CSV."


def open_sheets(source: Source) -> list[RawSheet]:
    """The worksheets of a workbook, the lists in a JSON object, or else the one table there is."""
    if isinstance(source, pd.DataFrame | pd.Series):
        return [frame_sheet(pd.DataFrame(source), "a DataFrame")]
    try:
        if (data := _contents(source)).startswith(b"\x1f\x8b"):
            data = _contents(gzip.GzipFile(fileobj=io.BytesIO(data)), "unpacks to")
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise LogError("This gzip file is damaged or cut short. Copy it again.") from None
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise LogError(f"This is an old xls workbook, or a locked one. {_SAVE_AGAIN}")
    if max(data.count(b"\n"), data.count(b"\r")) > MOST_LINES:
        raise LogError(f"The file is over the limit of {MOST_LINES:,} lines. {SHORTEN}")
    return text_sheets(data)


def _contents(source: Any, verb: str = "is") -> bytes:
    too_large = LogError(f"The file {verb} over the limit of {MOST_BYTES // 10**6} MB. {SHORTEN}")
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        try:
            if path.stat().st_size > MOST_BYTES:
                raise too_large
            with path.open("rb") as file:
                return _contents(file)
        except OSError as error:
            raise LogError(
                f"Cannot open {str(path)!r}: {error.strerror}. Give the name of a log, "
                f"starting from the folder {str(Path.cwd())!r}."
            ) from None
    if not hasattr(source, "read"):
        raise TypeError(
            "read_log takes a file's name, an open file or a DataFrame, but got a "
            f"{type(source).__name__}. For lists of times, use Trace(arrival, start, departure)."
        )
    data = source.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise too_large
    return data.encode(errors="replace") if isinstance(data, str) else data


def _workbook(data: bytes) -> list[RawSheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked <= MOST_WHOLE_BYTES:
            with warnings.catch_warnings(action="ignore"):  # about styles that it cannot keep
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                rows = {sheet.title: partial(iter, _rows(sheet)) for sheet in book.worksheets}
                return [RawSheet(it, "a workbook", name) for name, it in rows.items()]
    except Exception as error:  # a damaged workbook can raise almost anything
        raise LogError(f"This is not an xlsx workbook, or it is damaged. {_SAVE_AGAIN}") from error
    raise LogError(
        f"The workbook unpacks to over the limit of {MOST_WHOLE_BYTES // 10**6} MB. "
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
