"""Remembering which exercises are solved, in a small file beside the notebooks.

An error with that file is reported and never raised: it must not stop a lesson.
"""

import json
import os
import stat
from collections import defaultdict
from pathlib import Path

from mm1kit.exercises import bank
from mm1kit.exercises.cards import quoted
from mm1kit.support.files import unused_name, write_atomically
from mm1kit.support.tables import Table

VERSION = 1
LARGEST = 1_000_000  # bytes

_unsaved: defaultdict[Path, set[str]] = defaultdict(set)  # solved, but the file would not take it


class _DamagedError(Exception):
    """The file does not hold what a progress file holds."""


def progress() -> Table:
    """Show how many exercises you have solved in each chapter, and which are left."""
    path, note = _path(), ""
    try:
        solved = _load(path)
    except _DamagedError:
        solved = set()
        note = (
            f"{path.name} is damaged. It will be kept under another name when you next solve one."
        )
    except OSError as error:
        solved, note = set(), f"{path.name} could not be read: {error.strerror}."
    if _unsaved[path]:
        note += f" Some of these are not saved in {path.name}, and go when the kernel stops."
    solved |= _unsaved[path]
    rows = [_row(title, list(bank.in_chapter(key)), solved) for key, title in bank.CHAPTERS.items()]
    names = bank.everything()
    title = f"Solved: {len(solved & set(names))} of {len(names)}"
    return Table(["Chapter", "Solved", "", "Next"], rows, title, note.strip())


def record(name: str) -> str:
    """Note that an exercise is solved. Return anything that the student should be told."""
    path, warning = _path(), ""
    _unsaved[path].add(name)
    try:
        try:
            stored = _load(path)
        except _DamagedError:
            stored, warning = set(), _set_aside(path)
        if not _unsaved[path] <= stored:
            _save(path, stored | _unsaved[path])
    except OSError as error:
        return (
            f"Your progress could not be saved in {quoted(path.name)}: {error.strerror}. "
            "It is remembered until the kernel stops."
        )
    _unsaved[path].clear()
    return warning


def _row(title: str, names: list[str], solved: set[str]) -> list[str]:
    left = [name for name in names if name not in solved]
    marks = "".join("●" if name in solved else "○" for name in names)
    return [title, f"{len(names) - len(left)} of {len(names)}", marks, left[0] if left else "✓"]


def _path() -> Path:
    return Path(os.environ.get("MM1KIT_PROGRESS") or "mm1-progress.json").absolute()


def _load(path: Path) -> set[str]:
    if not path.exists():
        return set()
    if path.stat().st_size > LARGEST:
        raise _DamagedError
    try:
        stored = json.loads(path.read_bytes())  # from bytes, json copes with a BOM and UTF-16
        if stored["version"] > VERSION:
            raise OSError(0, "a newer mm1kit wrote it, so upgrade mm1kit")
        names = stored["solved"]
    except (ValueError, TypeError, KeyError, RecursionError):
        raise _DamagedError from None
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise _DamagedError
    return set(names)


def _save(path: Path, solved: set[str]) -> None:
    _refuse_if_read_only(path)
    write_atomically(path, json.dumps({"version": VERSION, "solved": sorted(solved)}, indent=1))


def _set_aside(path: Path) -> str:
    _refuse_if_read_only(path)
    kept = path.rename(unused_name(path.with_stem(f"{path.stem}-damaged")))
    return (
        f"Your progress file was damaged. It is kept as {quoted(kept.name)}, and a new one begun."
    )


def _refuse_if_read_only(path: Path) -> None:
    # Replacing a file asks only its folder's permission, so look at the file's own.
    if path.exists() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise OSError(0, "the file is read-only")
