"""The progress file, which sits beside the notebooks and holds every step.

An error with that file is reported and never raised: it must not stop a lesson.
"""

import json
import os
import stat
from collections import defaultdict
from pathlib import Path
from threading import RLock
from typing import Any

from mm1kit.exercises.cards import quoted
from mm1kit.exercises.work.steps import Standing, Steps, checked, next_time, united
from mm1kit.support.files import unused_name, write_atomically

VERSION = 2
LARGEST = 20_000_000  # bytes
PATIENCE = 5  # seconds to wait while another chapter writes

BUSY = RLock()  # a card's buttons may be served by a thread of their own
_unsaved: defaultdict[Path, Steps] = defaultdict(dict)  # what the file would not take


class DamagedError(ValueError):
    """The file does not hold what such a file holds."""


def location() -> Path:
    return Path(os.environ.get("MM1KIT_PROGRESS") or "mm1-progress.json").absolute()


def load() -> tuple[Steps, str]:
    """Return every step, and anything that the student should be told."""
    path, stored, note = location(), {}, ""
    try:
        stored = _read(path)
    except DamagedError:
        note = f"{path.name} is damaged. It will be kept under another name when you next answer."
    except OSError as error:
        note = f"{path.name} could not be read: {error.strerror}."
    if not _unsaved[path]:
        return stored, note
    note += f" Some of your work is not saved in {path.name}, and goes when the kernel stops."
    return united(stored, _unsaved[path]), note.strip()


def standing(name: str) -> Standing:
    return Standing(load()[0].get(name, []))


def add(name: str, did: str, **details: Any) -> str:
    """Record one step. Return anything that the student should be told, in Markdown."""
    return merge({name: [{"did": did, "at": next_time(standing(name).steps), **details}]})


def merge(steps: Steps) -> str:
    """Add `steps` to those in the file. Return anything that the student should be told."""
    from filelock import FileLock

    path, warning = location(), ""
    with BUSY:
        for name, listed in steps.items():
            _unsaved[path].setdefault(name, []).extend(listed)
        try:
            with FileLock(path.with_name(f".{path.name}.lock"), timeout=PATIENCE):
                try:
                    stored = _read(path)
                except DamagedError:
                    stored, warning = {}, _set_aside(path)
                _refuse_if_read_only(path)
                whole = to_stored(united(stored, _unsaved[path]))
                write_atomically(path, json.dumps(whole, indent=1))
        except OSError as error:
            return (
                f"Your progress could not be saved in {quoted(path.name)}: "
                f"{error.strerror or 'another program is holding it'}. "
                "It is remembered until the kernel stops."
            )
        _unsaved[path] = {}
    return warning


def to_stored(steps: Steps) -> dict[str, Any]:
    return {"version": VERSION, "steps": steps}


def from_stored(stored: Any) -> Steps:
    """Return the steps in progress of any version so far."""
    try:
        if stored["version"] > VERSION:
            raise OSError(0, "a newer mm1kit wrote it, so upgrade mm1kit")
        if stored["version"] == 2:
            return checked(stored["steps"])
        names = stored["solved"]  # version 1 listed the solved exercises, and no more
        if isinstance(names, list) and all(isinstance(name, str) for name in names):
            return {name: [{"did": "solved", "at": ""}] for name in names}
    except (ValueError, TypeError, KeyError):
        pass
    raise DamagedError


def _read(path: Path) -> Steps:
    if not path.exists():
        return {}
    if path.stat().st_size > LARGEST:
        raise DamagedError
    try:
        stored = json.loads(path.read_bytes())  # from bytes, json copes with a BOM and UTF-16
    except (ValueError, RecursionError):
        raise DamagedError from None
    return from_stored(stored)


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
