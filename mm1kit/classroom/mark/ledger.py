"""Everything that people have typed in any copy of the sheet, so that no copy can erase it.

Each sheet says which revision of the ledger it was written from. A cell that is as it was then has
not been touched. One that has been changed is taken, unless it has also been changed elsewhere.
"""

from collections.abc import Collection, Mapping
from pathlib import Path

from mm1kit.classroom import stored
from mm1kit.support.files import write_atomically

VERSION = 1
CONFLICT = "CONFLICT:"  # begins a cell's text, until a person types over it

Entries = Mapping[str, Mapping[str, str]]  # by ref, then by column
_History = list[tuple[int, str]]  # of one cell: each revision that changed it, and its text then


class Ledger:
    """`revision` is the one that the next sheet is written from."""

    def __init__(self, path: Path, sheets: Collection[int]) -> None:
        self._path = path
        self.typed: dict[str, dict[str, _History]] = {}
        if path.exists():
            self.typed = stored.load("ledger", VERSION, path.read_bytes(), path)["cells"]
        known = (it[-1][0] for row in self.typed.values() for it in row.values())
        self.revision = max([*sheets, *known])
        self._next = self.revision + 1

    @property
    def entries(self) -> Entries:
        """What each row now holds, if it holds anything."""
        rows = {
            ref: {column: it[-1][1] for column, it in row.items() if it[-1][1]}
            for ref, row in self.typed.items()
        }
        return {ref: row for ref, row in rows.items() if row}

    def rename(self, renames: Mapping[str, str]) -> None:
        """Move entries to the refs that their answers now have."""
        for old, new in renames.items():
            self.typed[new] = self.typed.pop(old)

    def merge(self, typed: Entries, revision: int, source: str) -> None:
        """Take in the rows of a sheet called `source`, which was written from `revision`."""
        for ref, row in typed.items():
            for column, text in row.items():
                history = self.typed.get(ref, {}).get(column, [])
                if added := [(self._next, it) for it in _changes(history, text, revision, source)]:
                    self.typed.setdefault(ref, {})[column] = history + added
                    self.revision = self._next

    def save(self) -> None:
        """Write the ledger."""
        write_atomically(self._path, stored.dump("ledger", VERSION, {"cells": self.typed}))


def conflicts(row: Mapping[str, str]) -> list[str]:
    return [column for column, text in row.items() if text.startswith(CONFLICT)]


def _changes(history: _History, text: str, revision: int, source: str) -> list[str]:
    """Return what to add to a cell's history, when a sheet has `text` there."""
    then = next((it for at, it in reversed(history) if at <= revision), "")
    since = [it for at, it in history if at > revision]
    if text == then or text in since:  # untouched, or merged before
        return []
    if not since or since[-1] in (then, ""):
        return [text]
    if not text:  # clearing a cell never beats another's entry
        return []
    others = since[-1].removeprefix(f"{CONFLICT} ")
    return [text, f"{CONFLICT} {others} | {text} (in {source})"]
