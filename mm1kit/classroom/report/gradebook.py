"""Filling in a copy of the gradebook that an LMS exported."""

import math
import re
import unicodedata
from collections import defaultdict
from functools import cached_property

from mm1kit.classroom.collect.layout import MARKS, bare, cell
from mm1kit.classroom.collect.roster import Roster
from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.matching import NAMED, by_row
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.scoring import figure
from mm1kit.support.delimited import as_text, write_rows

# What else Canvas and Moodle put round an assignment's name.
_DECORATION = re.compile(r"(?i)\s*(\(\d+\)|\[Total Pts:.*|\|\d+|Points Grade)\s*$|^Assignment:")
_MAXIMUM = re.compile(r"(?:MaxPoints:|\[[^\]\d]*[:：][^\]\d]*)(\d[\d.,\s]*)")  # in a heading
_EXCUSED = {"ex", "excused", "exempt"}
_NO_MARK = {"", "needsgrading", "inprogress"}
_Remarks = dict[str, list[str]]  # what the instructor must be told, and of whom


class Gradebook:
    """Finds the assignment's column at once, so that an error stops the run before it begins."""

    def __init__(self, roster: Roster, key: Key, column: str = "") -> None:
        self._roster, self._layout, self._key = roster, roster.layout, key
        header = self._layout.header
        self._column = self._find(header, column)
        suffix = " Points Grade" if self._layout.lms == "Brightspace" else ""
        self._heading = key.title + suffix if self._column is None else header[self._column]
        maximum = key.out_of if self._column is None else self._maximum(self._column)
        if maximum is not None and abs(maximum - key.out_of) > 0.005:
            raise ValueError(
                f"{roster.path} has {self._heading!r} out of {maximum:g}, but the assignment "
                f"is out of {key.out_of:g}. To scale the scores, add --out-of {maximum:g}."
            )
        self.description = f"{'a new' if self._column is None else 'the'} column {self._heading!r}"
        if maximum is None:
            self.description += f" (check that it is out of {key.out_of:g}: the file does not say)"

    def scores(
        self, results: list[Result], replace: list[str] | None
    ) -> tuple[dict[int, float], _Remarks]:
        """Return the score to enter in each row, and why any does not simply go in."""
        scores, remarks, claims = {}, defaultdict(list), by_row(results)
        for row, found in claims.items():
            who, score = self._roster.describe(row), found[0].score or 0
            there = "" if self._column is None else cell(self._roster.rows[row], self._column)
            if self._layout.grade and score > self._key.out_of:
                remarks["Cut to the maximum, as Moodle takes no more"].append(who)
                score = self._key.out_of
            same = abs(_number(there) - score) < 0.0051  # an export rounds to two decimals
            differs = bare(there) not in _NO_MARK and not same
            change = f"{who}, from {there} to {figure(score)}"
            if bare(there) in _EXCUSED:
                remarks["Excused, and left so"].append(who)
            elif obstacle := _obstacle(found):
                remarks[f"Not entered, {obstacle}"].append(who)
            elif differs and not (replace == [] or {*found[0].members} & {*(replace or ())}):
                remarks["Marks already there, which only --replace would change"].append(change)
            else:
                scores[row] = score
                if differs:
                    remarks["Replaced"].append(change)
                if found[0].rows[row] == NAMED:
                    remarks["Entered only because a partner named them"].append(who)
        rowless = [it.who for it in results if not any(it in claims[row] for row in it.rows)]
        return scores, {**remarks, "Not entered, as they fit no row of their own": rowless}

    def filled(self, scores: dict[int, float]) -> bytes:
        """Return the copy: with `scores`, and without what an import could undo."""
        roster, layout = self._roster, self._layout
        rows = [self._escaped(row) for row in range(len(roster.rows))]
        entries = {row: self._written(score) for row, score in scores.items()}
        width = max(map(len, rows[layout.top :]))
        column = width if self._column is None else self._column
        if self._column is None:
            possible = dict.fromkeys(layout.points_rows, self._written(self._key.out_of))
            below = {row: "" for row in range(layout.top + 1, len(rows)) if rows[row]}
            entries = {**below, layout.top: as_text(self._heading), **possible, **entries}
        for row, text in entries.items():
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        kept = [k for k in range(width + 1) if k == column or k not in layout.others]
        kept.sort(key=lambda k: k in layout.headed("endoflineindicator"))
        # In Canvas, importing an empty cell erases whatever mark has been given since the export.
        erasing = roster.students if layout.lms == "Canvas" else []
        empty = {at for at in erasing if not cell(rows[at], column)}
        wanted = [rows[at] for at in range(layout.top, len(rows)) if at not in empty]
        rows[layout.top :] = [[row[k] for k in kept if k < len(row)] for row in wanted]
        quote = layout.lms == "Blackboard" and roster.dialect.separator != "\t"
        return write_rows(rows, roster.dialect, quote)

    def _escaped(self, row: int) -> list[str]:
        """Keep names, and whatever could call a function, as text. Leave the rest for the LMS."""
        cells, names = enumerate(self._roster.rows[row]), self._layout.names
        return [as_text(it) if k in names or re.search("[(|]", it) else it for k, it in cells]

    def _find(self, header: list[str], wanted: str) -> int | None:
        names = {bare(wanted)} if wanted else {bare(self._key.name), bare(self._key.title)}
        found = [k for k, it in enumerate(header) if bare(it) and bare(it) in names]
        found = found or [k for k, it in enumerate(header) if _undecorated(it) in names]
        if not (found or wanted) and self._layout.grade:
            if self._layout.headed("scale"):
                raise ValueError(f"{self._roster.path} has a scale. In Moodle, grade it in points.")
            return self._layout.grade[0]
        if len(found) > 1 or (wanted and not found):
            choices = ", ".join(repr(header[k]) for k in found or range(len(header)))
            raise ValueError(f"{self._roster.path}: give --column one of these: {choices}.")
        return found[0] if found else None

    def _maximum(self, column: int) -> float | None:
        """Find the column's maximum: in its heading, in a row, or in a column beside it."""
        roster, layout = self._roster, self._layout
        beside = layout.headed("maximumgrade", "maxpoints", f"{bare(self._heading)}maxpoints")
        beside = beside or [k + 1 for k in layout.grade if k == column]
        texts = [found[1] for found in _MAXIMUM.finditer(self._heading)]
        texts += [cell(roster.rows[row], column) for row in layout.points_rows]
        texts += [text for row in roster.students for text in roster.cells(row, beside)]
        return next((number for number in map(_number, texts) if not math.isnan(number)), None)

    def _written(self, score: float) -> str:
        return figure(score).replace(".", self._decimal_mark)

    @cached_property
    def _decimal_mark(self) -> str:
        """The decimal mark that the file uses. A point is safe in any LMS, as a comma is not."""
        numbers = (
            re.fullmatch(r"\s*\d+([.,])\d\d?\s*", it) for row in self._roster.rows for it in row
        )
        usual = "," if self._roster.dialect.separator == ";" and not self._layout.lms else "."
        return next((number[1] for number in numbers if number), usual)


def _obstacle(found: list[Result]) -> str:
    """Say why a row cannot have the score of the results that claim it, or return ""."""
    if any(it.unmarked for it in found):
        return "as answers are unmarked"
    if not all(it.is_final for it in found):
        return "until you accept them on the Checks tab"
    return "until you choose a file with --use" if len({it.score for it in found}) > 1 else ""


def _number(text: str) -> float:
    """Read a number in any language, or give NaN. The last point or comma is the decimal mark."""
    found = re.fullmatch(r"(-?[\d.,]*?)(?:[.,٫](\d+(?:[eE]\+?\d\d?)?))?", "".join(text.split()))
    digits = f"{re.sub('[.,]', '', found[1])}.{found[2] or ''}" if found else ""
    return float(digits) if re.search(r"\d", digits) else math.nan


def _undecorated(heading: str) -> str:
    return bare(_DECORATION.sub("", MARKS.sub("", unicodedata.normalize("NFKC", heading))))
