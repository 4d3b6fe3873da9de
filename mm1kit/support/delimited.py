"""CSV and TSV files as people save them: find the dialect, read the rows, write them back alike."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, tee
from typing import Any

_MARKS = {  # UTF-32 comes first because its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAMPLE_CHARACTERS = 65_536
_SEP_LINE = re.compile(r'"?sep=([^\r\n])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# What other code pages look like when read as Western: runs of accents, or symbols within words.
_NOT_WESTERN = re.compile(
    r"[^\0-\xa0]{3}|(?<![A-Za-z])[^\0-\xa0]{2}(?![A-Za-z])|[\x80-\x9f]"
    r"|[A-Za-z][†‡ˆ‰‹›ƒ„‚˜™•¹³¼¾¿¡£¥±¶]|[†‡ˆ‰‹›ƒ˜™•¹³¼¾£¥±¶][A-Za-z]|\w[“”‘]\w"
)
_CODE_PAGES = ["cp1251", "gbk", "cp932", "cp949", "big5", "cp1250", "cp1253", "cp1252"]


class NotDelimitedError(ValueError):
    """The bytes cannot be read as rows of text."""


@dataclass(frozen=True)
class Dialect:
    """How a file is written. `sep_line` is Excel's opening `sep=;` line, if it has one."""

    encoding: str = "utf-8"
    bom: bytes = b""
    separator: str = ","
    newline: str = "\r\n"
    sep_line: str = ""


def detect(data: bytes, encoding: str = "") -> Dialect:
    """Work out how `data` is written. A given `encoding` holds unless the file marks its own."""
    bom = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = _MARKS[bom] if bom else encoding or _unmarked_encoding(data)
    sample = data[len(bom) : 4 * _SAMPLE_CHARACTERS].decode(encoding, "ignore")[:_SAMPLE_CHARACTERS]
    if "\0" in sample.rstrip("\0"):
        line = sample.count("\n", 0, sample.index("\0")) + 1
        raise NotDelimitedError(f"it is not a text file: line {line} has a NUL. Save it as CSV.")
    ending = re.search(r"\r\n|\r|\n", re.sub(r'"[^"]*"', "", sample))
    newline = ending[0] if ending else "\r\n"
    if declared := _SEP_LINE.match(sample):
        return Dialect(encoding, bom, declared[1], newline, declared[0])
    return Dialect(encoding, bom, _separator(sample), newline)


def check_western(data: bytes, encoding: str) -> None:
    """Refuse a file whose code page was only guessed to be `encoding`, if its letters say not."""
    for number, line in enumerate(data.splitlines(), start=1):
        if _NOT_WESTERN.search(line.decode(encoding)):
            word = max(re.split(rb'[,;\t"]', line), key=lambda it: sum(byte > 127 for byte in it))
            readings = []
            for page in _CODE_PAGES:
                with suppress(UnicodeError):
                    data.decode(page)
                    readings.append(f"{page} ({word.decode(page, 'replace')[:20]})")
            raise NotDelimitedError(
                f"it is not UTF-8, and does not name its encoding. Line {number} could be in "
                f"{', '.join(readings) or 'any code page'}. Save it as CSV UTF-8, "
                "or add --encoding with the right one."
            )


def numbered_rows(
    data: bytes, dialect: Dialect, strict: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row, empty ones too, with the number of the line on which it begins.

    With `strict`, refuse an unclosed quote, which would swallow the rows below it.
    """
    stream = io.BytesIO(data)
    stream.seek(len(dialect.bom) + len(dialect.sep_line.encode(dialect.encoding)))
    text = io.TextIOWrapper(stream, dialect.encoding, newline="")
    lines, copies = tee(text) if strict else (text, iter(()))
    reader = csv.reader(lines, delimiter=dialect.separator)
    first = line = 2 if dialect.sep_line else 1
    try:
        for row in reader:
            count = first + reader.line_num - line
            if strict and _is_unclosed(list(islice(copies, count)), dialect.separator):
                raise NotDelimitedError(unclosed_quote(line))
            yield line, row
            line = first + reader.line_num
    except csv.Error:
        raise NotDelimitedError(
            f"line {line} has a cell that is far too long. Look there for an unclosed quote."
        ) from None
    except UnicodeError:
        raise NotDelimitedError(
            f"it is marked as {dialect.encoding} but holds other text. Save it again as CSV UTF-8."
        ) from None


def unclosed_quote(line: int) -> str:
    """Say what is wrong with a row that runs on into the next."""
    return f'line {line} opens a quote (") and does not close it. Close it or delete it.'


def read_rows(data: bytes) -> tuple[list[list[str]], Dialect]:
    """Return all the rows of `data`, and the dialect in which to write them back."""
    dialect = detect(data)
    return [row for _, row in numbered_rows(data, dialect, strict=True)], dialect


def write_rows(rows: Iterable[Sequence[object]], dialect: Dialect, quote: bool = False) -> bytes:
    """Return `rows` as a file in `dialect`. A character that its encoding lacks becomes `?`."""
    lines = [dialect.sep_line]
    quoting: Any = csv.QUOTE_ALL if quote else csv.QUOTE_MINIMAL
    for row in rows:
        line = io.StringIO()
        # With its own "\r\n" ending, the writer quotes a cell that holds either character.
        csv.writer(line, delimiter=dialect.separator, quoting=quoting).writerow(row)
        lines.append(line.getvalue().removesuffix("\r\n") + dialect.newline)
    return dialect.bom + "".join(lines).encode(dialect.encoding, "replace")


def spreadsheet(rows: Iterable[Sequence[str]]) -> bytes:
    """Return a CSV file in which every cell stays text, on one line."""
    safe = ([as_text(re.sub(r"[\x00-\x1f]", " ", cell)) for cell in row] for row in rows)
    data = write_rows(safe, Dialect())
    return data if data.isascii() else codecs.BOM_UTF8 + data  # or Excel garbles accents


def as_text(cell: str) -> str:
    """Stop a spreadsheet from taking a name for a formula."""
    harmless = re.fullmatch(r"\s*[-+]?[\d.,]*%?\s*", cell)
    return f"'{cell}" if cell.lstrip().startswith(tuple("=+-@")) and not harmless else cell


def _is_unclosed(lines: list[str], separator: str) -> bool:
    """Does a quote in this row stay open, or end only where a later row opens its own?"""
    try:
        list(csv.reader(lines, delimiter=separator, strict=True))
    except csv.Error as error:  # within one line, "Al" Smith is harmless
        return len(lines) > 1 or "end of data" in str(error)
    return False


def _unmarked_encoding(data: bytes) -> str:
    opening = data[:1000]
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if abs(even - odd) > len(opening) / 4:  # in UTF-16, every other byte of a digit is zero
        return "utf-16-be" if even > odd else "utf-16-le"
    for encoding in ("utf-8", "cp1252"):
        try:
            data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"  # accepts any byte, so an unknown code page is written back unchanged


def _separator(sample: str) -> str:
    """Choose the separator that cuts the most lines into the same number of cells."""
    candidate = max("\t;|", key=lambda separator: _even_rows(sample, separator))
    candidate_rows = _even_rows(sample, candidate)
    comma_rows = _even_rows(sample, ",")
    if candidate_rows > comma_rows / 2:  # the commas may be decimal commas, with a few in a title
        other_commas = _even_rows(re.sub(r"(?<=\d),(?=\d)", "", sample), ",")
        if candidate_rows >= comma_rows or other_commas < candidate_rows / 2:
            return candidate
    return ","


def _even_rows(sample: str, separator: str) -> int:
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.values(), default=0)
