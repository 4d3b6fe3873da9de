"""What the reader tells its user: errors, warnings that give lines, and notes on its choices."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from mm1kit.logs.phrases import lines
from mm1kit.support.checks import Mask, Whole
from mm1kit.support.console import PrintableError, printable


class LogError(PrintableError):
    """The file cannot be read as a log, or could be read in more than one way."""


class LogWarning(UserWarning):
    """The log was read, but something in it was left out, fixed or assumed."""

    def __str__(self) -> str:
        return printable(super().__str__())


@dataclass
class Remarks:
    """Collects notes and warnings. `line` and `sheet` say where each row of the log came from."""

    line: Whole = field(default_factory=lambda: np.empty(0, int))
    sheet: Whole = field(default_factory=lambda: np.empty(0, int))
    sheet_names: Sequence[str] = ("",)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: int = 0  # rows of the file that were of no use
    order: Whole = field(default_factory=lambda: np.empty(0, int))  # the row of each customer

    def where(self, rows: Mask | Whole) -> str:
        """The lines of some rows, as in "Lines 5, 9–12"."""
        return "; ".join(
            lines(np.sort(self.line[rows][self.sheet[rows] == k]), self.sheet_names[k])
            for k in np.unique(self.sheet[rows])
        )

    def warn(self, rows: Mask | Whole, what: str) -> None:
        """Say `what` is wrong with these rows, if there are any."""
        if len(self.line[rows]):
            self.warnings.append(f"{self.where(rows)}: {what}.")
