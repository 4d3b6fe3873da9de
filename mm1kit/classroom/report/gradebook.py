"""Filling in a copy of the gradebook that an LMS exported."""

import re
import unicodedata
from functools import cached_property

from mm1kit.classroom.collect.roster import Roster, bare
from mm1kit.classroom.key import Key
from mm1kit.classroom.mark.matching import by_row
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.report.grades import as_text, figure
from mm1kit.support.delimited import write_rows

# What Canvas, Blackboard and Moodle put round an assignment's name.
_DECORATION = re.compile(r"\s*(\(\d+\)|\[Total Pts:.*|\|\d+|\(Real\))\s*$|^\s*Assignment:", re.I)


class Gradebook:
    """Finds the assignment's column at once, so that an error stops the run before it begins."""

    def __init__(self, roster: Roster, key: Key, column: str = "") -> None:
        self._roster, self._key = roster, key
        header = roster.rows[roster.top]
        self._column = self._find(header, column)
        self.is_new = self._column is None
        self.heading = key.title if self._column is None else header[self._column].strip()
        for maximum in self._maxima():
            if abs(maximum - key.total) > 0.005:
                raise ValueError(
                    f"{roster.path} has {self.heading!r} out of {maximum:g}, but the assignment "
                    f"is out of {key.total:g}. Make them agree, in the LMS or in the TOML file."
                )

    def filled(self, entered: dict[int, Result]) -> bytes:
        """Return the copy, with a score in each row of `entered`."""
        roster = self._roster
        rows = [self._escaped(row) for row in range(len(roster.rows))]
        column = len(rows[roster.top]) if self._column is None else self._column
        entries = {row: self._number(result.score or 0) for row, result in entered.items()}
        if self.is_new:
            column = max(column, *map(len, rows[roster.top :]))
            below = {row: "" for row in range(roster.top + 1, len(rows)) if rows[row]}
            possible = dict.fromkeys(self._points_rows(), self._number(self._key.total))
            entries = {**below, roster.top: as_text(self.heading), **possible, **entries}
        for row, text in entries.items():
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        return write_rows(rows, roster.dialect)

    def _escaped(self, row: int) -> list[str]:
        """Keep names, and whatever could call a function, as text. Leave the rest for the LMS."""
        names = self._roster.names(row)
        return [
            as_text(cell) if cell.strip() in names or re.search("[(|]", cell) else cell
            for cell in self._roster.rows[row]
        ]

    def _find(self, header: list[str], wanted: str) -> int | None:
        names = {bare(wanted)} if wanted else {bare(self._key.name), bare(self._key.title)}
        found = [k for k, cell in enumerate(header) if bare(cell) and bare(cell) in names]
        found = found or [k for k, it in enumerate(header) if _undecorated(it) in names]
        headings = self._roster.headings
        if not (found or wanted) and {"grade", "maximumgrade"} <= set(headings):
            return headings.index("grade")  # Moodle's grading worksheet
        if len(found) > 1 or (wanted and not found):
            choices = ", ".join(repr(header[k]) for k in found or range(len(header)))
            raise ValueError(f"{self._roster.path}: give --column one of these: {choices}.")
        return found[0] if found else None

    def _points_rows(self) -> list[int]:
        """Find the rows of maximum marks, which Canvas has."""
        rows = enumerate(self._roster.rows)
        return [k for k, row in rows if "pointspossible" in map(bare, row[:2])]

    def _maxima(self) -> list[float]:
        roster, column = self._roster, self._column
        if column is None:
            return []
        texts = re.findall(r"\[Total Pts:\D*([\d.,]+)", self.heading)
        texts += [cell for row in self._points_rows() for cell in roster.rows[row][column:][:1]]
        texts += roster.cells(roster.students[0], {"maximumgrade"})
        numbers = [text.strip().replace(",", ".") for text in texts]
        return [float(text) for text in numbers if re.fullmatch(r"\d+(\.\d+)?", text)]

    def _number(self, score: float) -> str:
        return figure(score).replace(".", self._decimal_mark)

    @cached_property
    def _decimal_mark(self) -> str:
        """The decimal mark that the file uses, or else the one that goes with its separator."""
        numbers = (
            re.fullmatch(r"\s*\d+([.,])\d\d?\s*", it) for row in self._roster.rows for it in row
        )
        usual = "," if self._roster.dialect.separator == ";" else "."
        return next((number[1] for number in numbers if number), usual)


def ready(results: list[Result]) -> dict[int, Result]:
    """Return the finished, undisputed result of each row that has one."""
    alone = {row: found[0] for row, found in by_row(results).items() if len(found) == 1}
    return {row: it for row, it in alone.items() if not (it.unmarked or it.undecided)}


def _undecorated(heading: str) -> str:
    return bare(_DECORATION.sub("", unicodedata.normalize("NFKC", heading)))
