"""Records with named fields, as sheets: JSON Lines, JSON arrays and DataFrames."""

import json
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading.log_table import MOST_LINES, SAMPLE_ROWS, SHORTEN, RawSheet, Row
from mm1kit.logs.reading.remarks import LogError

MOST_WHOLE_BYTES = 50_000_000  # for a workbook or a JSON object, which is loaded all at once
BY_ROW = " (line 1 is its first row)"

_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
_BETWEEN = re.compile(r"[\s,\0\x1a]*+(?:(?:#|//|```)[^\r\n]*\s*)*+")  # also any comments


def json_sheets(text: str) -> list[RawSheet]:
    """One record after another, in an array or not. In one object, each list is a sheet."""
    opening = re.match(rf"{_BETWEEN.pattern}\[", text)
    if opening and not re.match(r".*\]\s*[\r\n]\s*\[", text[opening.end() : 100_000]):
        return [_sheet(partial(_values, text, opening.end()), f"a JSON array{BY_ROW}")]
    (_, whole), *more = [*islice(_values(text[:MOST_WHOLE_BYTES], 0), 2)] or [(0, {})]
    if more or not isinstance(whole, dict):
        return [_sheet(partial(_values, text, 0), "JSON Lines")]
    tables = {name: rows for name, rows in whole.items() if isinstance(rows, list) and rows}
    if any(isinstance(rows[0], dict) for rows in tables.values()):
        form = f"JSON{BY_ROW}"
        return [_sheet(partial(enumerate, rows, 1), form, name) for name, rows in tables.items()]
    try:  # a list or a numbered object for each column, or else an object for each row
        frame = pd.DataFrame({key: it for key, it in whole.items() if isinstance(it, list | dict)})
        return [frame_sheet(frame if str(frame.index[0]).isdigit() else frame.T, "JSON")]
    except (ValueError, TypeError, IndexError):
        raise LogError(f"This JSON has no list of records. It begins {quoted(text)}.") from None


def _values(text: str, at: int) -> Iterator[tuple[int, Any]]:
    """Decode one value at a time, to spare memory. Each has its line, or its place in an array."""
    in_array, line, counted = at > 0, 1, 0
    for place in range(1, MOST_LINES + 2):
        at = _BETWEEN.match(text, at).end()  # type: ignore[union-attr]
        if at == len(text) or (text[at] == "]" and _BETWEEN.fullmatch(text, at + 1)):
            return
        line, counted = line + text.count("\n", counted, at), at
        try:
            value, at = _DECODER.raw_decode(text, at)
        except (ValueError, RecursionError):
            fault = "is broken" if len(text) != MOST_WHOLE_BYTES else "is over the limit of 50 MB"
            raise LogError(f"The JSON record on line {line} {fault}. Fix or delete it.") from None
        yield place if in_array else line, value
    raise LogError(f"The file is over the limit of {MOST_LINES:,} records. {SHORTEN}")


def _sheet(records: Any, form: str, name: str = "") -> RawSheet:
    """A column for each field of the first records. One inside another is called "outer.inner"."""
    first = [record for _, record in islice(records(), SAMPLE_ROWS) if isinstance(record, dict)]
    fields = {field: it for record in first for field, it in _flat(record).items()}
    keys = ["\0" if isinstance(it, list) else key for key, it in fields.items()]  # lists go unread
    nested = any(isinstance(value, dict) for record in first for value in record.values())

    def rows() -> Iterator[Row]:
        for line, record in records():
            if isinstance(record, dict):
                record = map((_flat(record) if nested else record).get, keys)
            elif not isinstance(record, list):
                record = [record]
            yield line, list(map(str, record))

    return RawSheet(rows, form, name, headers=[*fields] or None)


def _flat(record: dict[str, Any], depth: int = 3) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for field, value in record.items():
        if depth and isinstance(value, dict):
            flat |= {f"{field}.{inner}": it for inner, it in _flat(value, depth - 1).items()}
        else:
            flat[field] = value
    return flat


def frame_sheet(frame: pd.DataFrame, form: str) -> RawSheet:
    """A DataFrame. Its index is a column too, unless it merely numbers the rows."""
    if len(frame) > MOST_LINES:
        raise LogError(f"The table is over the limit of {MOST_LINES:,} rows. {SHORTEN}")
    named = not all(isinstance(label, int) for label in frame.columns)
    if any(frame.index.names) or frame.index.dtype.kind in "fmM":
        frame = frame.reset_index(allow_duplicates=True)

    def rows() -> Iterator[Row]:
        for top in range(0, len(frame), 10_000):
            columns = [_texts(cells) for _, cells in frame.iloc[top : top + 10_000].items()]
            yield from enumerate(map(list, zip(*columns, strict=True)), top + 1)

    return RawSheet(rows, form + BY_ROW, headers=list(map(str, frame.columns)) if named else None)


def _texts(cells: pd.Series) -> list[str]:
    if cells.dtype.kind == "M":
        zone: Any = "UTC" if cells.dt.tz else "naive"
        return np.datetime_as_string(cells.to_numpy("datetime64[us]"), "auto", zone).tolist()
    if cells.dtype.kind == "m":
        return [f"{it} s".replace("nan s", "") for it in cells.dt.total_seconds()]
    return list(map(str, cells.tolist()))
