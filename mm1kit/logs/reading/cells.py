"""Recognise the numbers, clock times and dates in a column of text.

With each digit turned to 0, a million cells have only a few shapes, such as `00:00:00`. Each
shape is matched once, and NumPy then lifts the same characters out of every cell that has it.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd

from mm1kit.support.checks import Array, Whole


class CellType(IntEnum):
    BLANK = 0
    TEXT = 1
    NUMBER = 2  # 55, 0,5 or 1 min 20 s
    CLOCK = 3  # 07:01:56
    DATE = 4  # 13/05/2026
    STAMP = 5  # a date and a clock time


UNIT_WORDS = {
    "nanoseconds": "ns|nanos|nanoseconds?",
    "microseconds": "us|μs|usecs?|micros|microseconds?",
    "milliseconds": "ms|msecs?|millis|milliseconds?",
    "seconds": "s|secs?|seconds?|sek|sekunden|secondes|seg|segundos|detik",
    "minutes": "m|mins?|minutes?|minuten|minutos|menit",
    "hours": "h|hrs?|hours?|stunden|heures|horas",
    "days": "days?",
    "years": "years?",
}
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_UNIT = "|".join(UNIT_WORDS.values())
_NUMBER = rf"(?P<number>[-+]?(?:0[0.,' ]*|[.,]0+)(?<![ '])(?:e[-+]?0+)?) ?(?P<unit>{_UNIT})?\.?"
_SPELT_OUT = (
    rf"(?=0.*[a-z] ?0.*[a-z])(?:(?P<hours>0+) ?(?:{UNIT_WORDS['hours']}) ?)?"
    rf"(?:(?P<minutes>0+) ?(?:{UNIT_WORDS['minutes']}) ?)?"
    rf"(?:(?P<seconds>0+(?:[.,]0+)?) ?(?:{UNIT_WORDS['seconds']}))?"
)
_CLOCK = (
    r"(?:(?P<days>0+)(?: days?,? |-(?=00:00:00)))?"
    r"(?P<hours>0{1,4})(?:(?P<colon>:)|[.h])(?P<minutes>00?)"
    # After a colon, a point begins a fraction: 1:05.32 is a stopwatch's, and 1.05.32 a clock's.
    r"(?:(?P<part>(?(colon)[.,]0+|(?:[.,]0|[.,]000+|,00)))"
    r"|(?(colon):|[:.])(?P<seconds>00?(?:[.,]0+)?))?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|h|hrs|uhr)?"
    r" ?(?P<zone>z|utc|gmt|(?:utc|gmt)?(?P<sign>[-+])(?P<zone_h>00):?(?P<zone_m>00)?(?: utc)?)?"
)
_MONTH = rf"(?P<month_name>{'|'.join(MONTHS)})[a-z]*\.?"
_DAY, _YEAR = r"(?P<day>00?)(?:st|nd|rd|th|\.)?", r"(?P<year>0000|00)"
_DATES = [
    rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?{date}"
    for date in (
        r"(?P<year>0000)[-/.](?P<month>00?)[-/.](?P<day>00?)",
        rf"(?P<first>00?)(?P<mark>[-/.])(?P<second>00?)(?P=mark){_YEAR}",
        rf"{_DAY}[-/ ]?{_MONTH},?[-/ ]?{_YEAR}",
        rf"{_MONTH} +{_DAY},? {_YEAR}",
    )
]
_SPELLINGS = [
    # Most of a file's "numbers" with two points in them are clock times: 07.01.56, not 10.0.1.7.
    (CellType.CLOCK, rf"(?=.*[:ap]|0+h00$|00?\.00?\.00?(?![0.])|00?\.00\.00\.0){_CLOCK}"),
    *((CellType.DATE, date) for date in _DATES),
    *((CellType.STAMP, rf"{date}(?:[t:_]|,? +|,? at ){_CLOCK}") for date in _DATES),
    (CellType.STAMP, rf"[a-z]{{3}} {_MONTH} +{_DAY} {_CLOCK} {_YEAR}"),  # as C's ctime writes
    (CellType.NUMBER, _NUMBER),
    (CellType.NUMBER, _SPELT_OUT),
]
_PATTERNS = [(it, re.compile(rf"(?a)[\s'\"[]*(?:{text})[\s\"\]]*")) for it, text in _SPELLINGS]
_NOTHING = re.compile(r"[-–—:\s]*|#?n/?a|<na>|nan|nat|null|none|nil|unknown|\\n|\"\"")
_LONGEST_VALUE = 64
_ZEROS = str.maketrans("123456789", "0" * 9)
_END = "\0"


@dataclass(eq=False)
class Shape:
    """The cells of a column that are written alike. `match` names their parts."""

    type: CellType
    match: re.Match[str]
    rows: Whole
    starts: Whole
    characters: np.ndarray

    def __getitem__(self, part: str) -> str:
        """A part's shape, such as "00", or "" if these cells lack it."""
        return self.match.groupdict().get(part) or ""

    def read(self, part: str, ignore: str = "") -> Array:
        """A part of each cell as a number, or 0. A comma not in `ignore` is a decimal comma."""
        if not self[part]:
            return np.zeros(len(self.rows))
        places = [k for k in range(*self.match.span(part)) if self.match.string[k] not in ignore]
        outline = "".join(self.match.string[k] for k in places).replace(",", ".")
        if outline.strip("0.") or len(outline) > 15:  # NumPy's parser is slower
            letters = np.column_stack([self.characters[self.starts + k] for k in places])
            letters[letters == ord(",")] = ord(".")
            return letters.view(f"S{len(places)}").ravel().astype(float)
        digits = np.zeros(len(self.rows))
        for k in places:
            if self.match.string[k] == "0":
                digits = 10 * digits + (self.characters[k:][self.starts] - ord("0"))
        return digits / 10 ** len(outline.partition(".")[2])


class Column:
    """Packed cells, grouped by shape. In a column of `dates`, 13.05.26 is not a clock time."""

    def __init__(self, packed: str, header: str = "", dates: bool = False) -> None:
        self.header = header
        text = unicodedata.normalize("NFKC", packed).lower()
        text = text.replace("−", "-").replace("’", "'").replace("0000-00-00 00:00:00", "")
        self._bytes = text.encode(errors="replace")
        characters = np.frombuffer(self._bytes, np.uint8)
        self._starts = np.append(0, np.flatnonzero(characters == 0) + 1)
        codes, outlines = pd.factorize(np.array(unpack(text.translate(_ZEROS)), object))
        alike = pd.Series(codes).groupby(codes).indices.values()
        self.shapes: list[Shape] = []
        types = []
        for outline, rows in zip(outlines, alike, strict=True):
            cell_type, match = _recognise(outline, dates)
            types.append(cell_type)
            if match:
                self.shapes.append(Shape(cell_type, match, rows, self._starts[rows], characters))
        self.types = np.array(types, np.int8)[codes]
        self.type, self.blank = self._usual_type(), self.types == CellType.BLANK

    def __len__(self) -> int:
        return len(self.types)

    def __getitem__(self, row: int) -> str:
        return self._bytes[self._starts[row] : self._starts[row + 1] - 1].decode().strip()

    def labels(self) -> np.ndarray:
        return np.array([cell.strip(" \t.") for cell in unpack(self._bytes.decode())], object)

    def shapes_of(self, *types: CellType) -> list[Shape]:
        return [shape for shape in self.shapes if shape.type in types]

    def _usual_type(self) -> CellType:
        counts = Counter(dict(enumerate(np.bincount(self.types, minlength=len(CellType)))))
        # Midnight is often left unwritten.
        if counts[CellType.STAMP] >= counts[CellType.DATE] / 10 > 0:
            counts[CellType.STAMP] += counts.pop(CellType.DATE)
        if counts[CellType.CLOCK] + counts[CellType.STAMP] > counts[CellType.NUMBER] / 3:
            counts[CellType.NUMBER] = 0  # a bare 0 among clock times stands for none
        commonest = max((each for each in CellType if each > CellType.TEXT), key=counts.__getitem__)
        if counts[commonest] > counts[CellType.TEXT] / 2:
            return commonest
        return CellType.TEXT if counts[CellType.TEXT] else CellType.BLANK


def unit_named(word: str) -> str:
    """The unit that a word such as "secs" stands for, or ""."""
    return next((unit for unit, words in UNIT_WORDS.items() if re.fullmatch(words, word)), "")


def pack(cells: Sequence[str]) -> str:
    """Cells as one string, which takes a quarter of the memory."""
    text = _END.join([*cells, ""])
    if text.count(_END) > len(cells):
        text = _END.join([*(cell.replace(_END, "") for cell in cells), ""])
    return text


def unpack(packed: str) -> list[str]:
    return packed.split(_END)[:-1]


def _recognise(outline: str, dates: bool) -> tuple[CellType, re.Match[str] | None]:
    if _NOTHING.fullmatch(outline.strip()):
        return CellType.BLANK, None
    if "0" in outline and len(outline) <= _LONGEST_VALUE:
        for cell_type, pattern in _PATTERNS:
            dotted_date = dates and cell_type == CellType.CLOCK and ":" not in outline
            if not dotted_date and (match := pattern.fullmatch(outline)):
                return cell_type, match
    return CellType.TEXT, None
