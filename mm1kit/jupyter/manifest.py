"""The hidden file in which a course folder remembers what `mm1kit lab` has put there."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from mm1kit.support.files import write_atomically

NAME = ".mm1-course.json"
FORMAT = "mm1kit course folder"
VERSION = 1


class NewerManifestError(Exception):
    """A later mm1kit wrote the manifest, in a form that this one might misread."""


class Visit(NamedTuple):
    """When a notebook was used, in seconds since 1970."""

    at: float
    notebook: str


@dataclass
class Supplied:
    """The versions of one course file that the student has had, by their fingerprints."""

    given: str = ""  # what their own copy began as, if that is known
    offered: list[str] = field(default_factory=list)  # put beside their own
    retired: bool = False  # they have been told that the course no longer has this file


@dataclass
class Manifest:
    files: dict[str, Supplied] = field(default_factory=dict)  # by path within the folder
    checksums: set[str] = field(default_factory=set)  # of every file as it was supplied
    last_used: Visit | None = None


def load(folder: Path) -> Manifest:
    """Read the folder's manifest, if it has one. A damaged one raises a `ValueError`."""
    try:
        stored = json.loads((folder / NAME).read_bytes())
        if stored["format"] != FORMAT:
            raise ValueError(f"{NAME} is some other file")
        if stored["version"] > VERSION:
            raise NewerManifestError
        return _from_stored(stored)
    except FileNotFoundError:
        return Manifest()
    except (OSError, TypeError, KeyError, AttributeError, RecursionError, OverflowError):
        raise ValueError(f"{NAME} is damaged") from None


def save(folder: Path, manifest: Manifest) -> None:
    """Write the manifest, unless the folder has it already."""
    last = manifest.last_used
    stored = {
        "format": FORMAT,
        "version": VERSION,
        "files": {
            name: {"given": it.given, "offered": it.offered, "retired": it.retired}
            for name, it in sorted(manifest.files.items())
        },
        "checksums": sorted(manifest.checksums),
        "last_used": {"at": last.at, "notebook": last.notebook} if last else None,
    }
    path, content = folder / NAME, (json.dumps(stored, indent=1) + "\n").encode()
    if not (path.is_file() and path.read_bytes() == content):
        write_atomically(path, content)


def _from_stored(stored: dict[str, Any]) -> Manifest:
    files = {
        name: Supplied(_text(it["given"]), _texts(it["offered"]), it["retired"] is True)
        for name, it in stored["files"].items()
    }
    last = stored["last_used"]
    visit = Visit(float(last["at"]), _text(last["notebook"])) if last else None
    return Manifest(files, set(_texts(stored["checksums"])), visit)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError("expected text")
    return value


def _texts(values: Any) -> list[str]:
    if not isinstance(values, list):
        raise TypeError("expected a list")
    return [_text(value) for value in values]
