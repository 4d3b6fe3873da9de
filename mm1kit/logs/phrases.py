"""Parts of messages: line numbers, quoted text and lists of names."""

from collections.abc import Sequence

import numpy as np

from mm1kit.support.checks import Whole
from mm1kit.support.tables import in_words
from mm1kit.trace import Trace

MOST_LISTED = 20  # runs of lines, or names, in one message


def lines(numbers: Sequence[int] | Whole, sheet: str = "") -> str:
    """Write rising line numbers with runs shortened, as in "Lines 5, 9–12"."""
    found = np.asarray(numbers)
    breaks = np.flatnonzero(np.diff(found) > 1)
    ends = np.append(breaks, len(found) - 1)[:MOST_LISTED]
    runs = zip(found[np.append(0, breaks + 1)], found[ends], strict=False)
    text = ", ".join(f"{first}" if first == last else f"{first}–{last}" for first, last in runs)
    if more := len(found) - 1 - ends[-1]:
        text += f" and {more:,} more"
    place = f" of sheet {quoted(sheet)}" if sheet else ""
    return f"{'Line' if len(found) == 1 else 'Lines'} {text}{place}"


def customers(trace: Trace, rows: Sequence[int] | Whole) -> str:
    """Some customers by their lines in the file, or else by their places in the trace."""
    if trace.lines is not None:
        return lines(np.sort(trace.lines[rows])).lower()
    noun = "customer" if len(rows) == 1 else "customers"
    return f"{noun} {listed([str(row + 1) for row in rows])}"


def quoted(text: str, most: int = 40) -> str:
    """A user's text in quotes: cut short, and with anything unprintable spelt out."""
    return repr(text if len(text) <= most else text[:most] + "…")


def listed(names: Sequence[str]) -> str:
    """Join names as in "a, b and c"."""
    if len(names) > MOST_LISTED:
        names = [*names[:MOST_LISTED], f"{len(names) - MOST_LISTED} more"]
    return in_words(names)
