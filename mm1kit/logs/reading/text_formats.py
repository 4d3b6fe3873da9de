"""Tell the formats of text apart, and cut each into rows: CSV, JSON, access logs and spaces."""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from statistics import mode

from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading.cells import CellType, Column, pack
from mm1kit.logs.reading.log_table import SAMPLE_ROWS, RawSheet, Row, by_column
from mm1kit.logs.reading.named_fields import json_sheets
from mm1kit.logs.reading.remarks import LogError
from mm1kit.support import delimited

_COMMENT = ("#", ";", "%", "//", "```")
_JSON = re.compile(r'\s*(\{\s*"|\[\s*[{[]|\[[-+\d\s.,eE]+(\]\s*)?$)')
_ACCESS = re.compile(r'([^[]*)\[(\d\d/\w{3}/\d{4}:[^\]]*)\] "(.*?)" (\d{3}|-) (\d+|-)(?!\S)(.*)')
_KEYS = re.compile(r"\s*[\d.:]+(\s+[asd]\d+)+")  # a time, then a7 for customer 7's arrival
# A field is quoted, or in brackets, or a word with any clock time, am or pm, or zone after it.
_FIELD = re.compile(
    r'(?i)"[^"]*"(?!\S)|\[[^\]]{0,60}\]|'
    r"(?:\d+[-/.]\w+[-/.]\d+ )?\d+:\d\S*(?: [ap]m\b| [-+]\d{4}\b)*|\S+"
)
_SWF = ["job number", "submit time (s)", "wait time (s)", "run time (s)", *[""] * 14]
Lines = Callable[[], Iterator[tuple[int, str]]]


def text_sheets(data: bytes) -> list[RawSheet]:
    """The table in a text file. It is CSV, unless its first lines show another format."""
    dialect = delimited.detect(data)
    lines = partial(_lines, data, dialect)
    opening = [text[:20_000] for _, text in islice(_lines(data[: 2**21], dialect), SAMPLE_ROWS)]
    body = [text for text in opening if not text.lstrip().startswith(_COMMENT)]
    if _JSON.match("\n".join(body[:3])) or _most(_JSON.match, body):
        return json_sheets(data[len(dialect.bom) :].decode(dialect.encoding, "replace"))
    if _most(_ACCESS.match, body):
        headers = ["client", "time received", "request", "status", "bytes"]
        return [RawSheet(partial(_requests, lines), "an access log", headers=headers, trusted=True)]
    if _most(_KEYS.fullmatch, body):
        return [RawSheet(partial(_keys, lines), "a stopwatch's", headers=["time", "event", "case"])]
    if not _separates(body, dialect.separator) and (sheet := _spaced(lines, opening, body)):
        return [sheet]
    if dialect.separator == "," and _is_one_column_with_commas(body):
        dialect = replace(dialect, separator=";")
    return [RawSheet(partial(_csv_rows, data, dialect), "CSV", separator=dialect.separator)]


def _most(match: Callable[[str], object], body: list[str]) -> bool:
    return sum(bool(match(text)) for text in body) > len(body) / 2


def _lines(data: bytes, dialect: delimited.Dialect) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, with its number."""
    for line, text in enumerate(io.TextIOWrapper(io.BytesIO(data), dialect.encoding, "replace"), 1):
        if text := text.lstrip("\ufeff").rstrip():
            yield line, text


def _requests(lines: Lines) -> Iterator[Row]:
    """The common log format, then any more fields. Another line stands as an unreadable time."""
    for line, text in lines():
        if match := _ACCESS.match(text):
            *cells, rest = match.groups()
            yield line, cells + _FIELD.findall(rest)
        elif not text.startswith("#"):
            yield line, ["", f"…{text[:40]}"]


def _keys(lines: Lines) -> Iterator[Row]:
    for line, text in lines():
        for key in [] if text.startswith("#") else re.findall(r"\b[asd]\d+\b", text):
            yield line, [text.split()[0], key[0], key[1:]]


def _separates(body: list[str], separator: str) -> bool:
    """Whether the separator gives a column of values, and is not just a decimal comma."""
    plain = [re.sub(r"(?<!\S)(-?\d+),(\d+)(?!\S)", r"\1.\2", text) for text in body]
    if all(" " in text.strip() and separator not in text for text in plain):
        plain = [re.sub(r"^[-\d.\s]+$", "text", text) for text in plain]  # 1 190 is two numbers
    columns = by_column([text.split(separator) for text in plain])
    return any(Column(pack(cells)).type > CellType.TEXT for cells in columns)


def _is_one_column_with_commas(body: list[str]) -> bool:
    """Whether lines such as 47,5 stand under a header with a single cell."""
    with_commas = [text for text in body[1:] if "," in text]
    numbers = with_commas and all(re.fullmatch(r'[^,"]*,\s*\d+', text) for text in with_commas)
    return bool(numbers) and any("," not in text and text[0].isalpha() for text in body[:5])


def _spaced(lines: Lines, opening: list[str], body: list[str]) -> RawSheet | None:
    """Columns split by spaces, if the lines fall into columns. A comment may hold the headers."""
    top = next((k for k, text in enumerate(body) if re.search(r'(?<![^\s"[])-?\d', text)), None)
    if top is None:
        return None
    above = [text for text in opening[: opening.index(body[top])] if text.strip("#- ")] or [""]
    header = re.sub(r"^\s*[#;%/]+(fields:)?", "", above[-1], flags=re.IGNORECASE)
    plain = len(header.split()) == len(body[top].split()) and not re.search(r"\s\s", header)
    quicker = all(_FIELD.findall(text) == text.split() for text in body)
    split: Callable[[str], list[str]] = str.split if plain or quicker else _FIELD.findall
    ruled = top > 0 and not body[top - 1].strip("- ")  # as sacct underlines its headers
    sizes = [len(split(text)) for text in body[top:]]
    spans = _aligned(body[top - 1 : top] if ruled else body)
    if not ruled and sizes != [sum(bool(text[it].strip()) for it in spans) for text in body[top:]]:
        spans = []
    width = len(spans) if ruled or (top and len(spans) >= max(sizes)) else mode(sizes)
    if width < 2 or (len(spans) != width and sizes.count(width) < 0.7 * len(sizes)):
        return None

    def cut(text: str) -> list[str]:
        cells = split(text)
        return [text[it].strip() for it in spans] if len(cells) != width == len(spans) else cells

    def rows() -> Iterator[Row]:
        data = ((line, text) for line, text in lines() if not text.lstrip().startswith(_COMMENT))
        return ((line, cut(text)) for line, text in islice(data, top, None))

    sheet = RawSheet(rows, "columns split by spaces", headers=[""])
    sheet.trusted = above[-1].startswith("#Fields:")  # a web server's, in the W3C's format
    names = [re.split(r"\s\s+", header.strip()), cut(header)] if top else [split(header)]
    if width == len(_SWF) and "-1" in body[top].split():
        sheet.form, sheet.headers, sheet.trusted = "the Standard Workload Format", _SWF, True
    elif fitting := [it for it in names if len(it) == width and not re.search(r": |\b\d", header)]:
        sheet.headers = fitting[0]
    elif top:
        raise LogError(f"{quoted(header)} does not name the {width} columns. Give each one word.")
    return sheet


def _aligned(body: list[str]) -> list[slice]:
    """The stretches of the page between those that every line leaves blank."""
    filled = bytearray(max(map(len, body)))
    for field in (field for text in body for field in _FIELD.finditer(text)):
        filled[field.start() : field.end()] = b"x" * len(field[0])
    return [slice(*run.span()) for run in re.finditer(b"x+", filled)]


def _csv_rows(data: bytes, dialect: delimited.Dialect) -> Iterator[Row]:
    """The rows of a CSV file. Refuse a quoted cell that holds what look like further rows.

    The CSV syntax that `numbered_rows(strict=True)` checks is the wrong test for a log. It passes
    two ditto marks, which swallow a row, and refuses a harmless open quote in the last cell.
    """
    quotes = b'"' in data
    for line, cells in delimited.numbered_rows(data, dialect):
        if quotes and ("\n" in (joined := "".join(cells)) or "\r" in joined):
            for part in re.split(r"[\r\n]+", joined.strip())[1:]:
                if part.count(dialect.separator) >= len(cells) - 1 and re.search(r"\d", part):
                    raise LogError(delimited.unclosed_quote(line).replace("line", "Line", 1))
        yield line, cells
