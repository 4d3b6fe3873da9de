"""All of a student's work as one piece of JSON: what a saved file and the browser's copy hold."""

import base64
import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mm1kit.exercises.work import history
from mm1kit.exercises.work.notebooks import Jotting, as_cells, jottings, read_notebook
from mm1kit.exercises.work.steps import Steps
from mm1kit.jupyter.chapters import COURSE

VERSION = 1
DATA_LIMIT = 1_000_000  # bytes of the student's own data files, so that a browser can hold them
_PLAIN_NAME = r"[^./\\:\x00-\x1f][^/\\:\x00-\x1f]{0,200}"  # never hidden, nor in another folder
_NOT_MISSED = re.compile(r"(\.|__|mm1-).*|.*\.ipynb")


@dataclass
class Bundle:
    steps: Steps = field(default_factory=dict)
    notebooks: dict[str, list[Jotting]] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)  # by their names in the folder `data`

    def to_stored(self) -> dict[str, Any]:
        return {
            "format": "mm1kit work",
            "version": VERSION,
            "progress": history.to_stored(self.steps),
            "notebooks": {name: as_cells(cells) for name, cells in self.notebooks.items()},
            "data": {name: base64.b64encode(it).decode() for name, it in self.files.items()},
        }


def is_course(folder: Path) -> bool:
    """Is this a copy of the course? In any other folder, most files are none of our business."""
    return (folder / "data/my-queue.csv").exists()


def gather(folder: Path) -> tuple[Bundle, list[str]]:
    """Return the work that is saved in `folder`, and the names of files that it leaves out."""
    work = Bundle(history.load()[0])
    for path in sorted(folder.glob("*.ipynb")):
        with suppress(ValueError, OSError):
            cells = read_notebook(path)
            ours = is_course(folder) or any("mm1kit" in cell.source for cell in cells)
            if ours and any(cell.is_own for cell in cells) and _is_plain(path.name, r"\.ipynb"):
                work.notebooks[path.name] = cells
    if not is_course(folder):
        return work, []
    work.files, left_out = _data_files(folder)
    others = [path.name for path in sorted(folder.iterdir()) if not (COURSE / path.name).exists()]
    return work, left_out + [name for name in others if not _NOT_MISSED.fullmatch(name)]


def _data_files(folder: Path) -> tuple[dict[str, bytes], list[str]]:
    """Return the student's own data files, and the names of those for which there is no room."""
    files, left_out, room = {}, [], DATA_LIMIT
    for path in sorted(folder.glob("data/*")):
        with suppress(OSError):
            if not path.is_file() or not _is_plain(path.name) or is_as_supplied(path):
                continue
            if path.stat().st_size > room:
                left_out.append(f"data/{path.name}")
            else:
                files[path.name] = path.read_bytes()
                room -= len(files[path.name])
    return files, left_out


def is_as_supplied(path: Path) -> bool:
    """Is this data file the course's own, unchanged?"""
    original = COURSE / "data" / path.name
    same_size = original.is_file() and original.stat().st_size == path.stat().st_size
    return same_size and original.read_bytes() == path.read_bytes()


def from_file(name: str, content: bytes) -> Bundle:
    """Read saved work, a progress file or a notebook. A `ValueError` says what is wrong."""
    try:
        stored = json.loads(content)
    except (ValueError, RecursionError):
        stored = None
    if isinstance(stored, dict) and "cells" in stored:
        chapter = re.sub(r" ?\(\d+\)$", "", Path(name).stem)  # as browsers rename a download
        stored = Bundle().to_stored() | {"notebooks": {f"{chapter}.ipynb": stored["cells"]}}
    elif isinstance(stored, dict) and stored.keys() & {"steps", "solved"}:
        stored = Bundle().to_stored() | {"progress": stored}
    return from_work(stored, name)


def from_work(stored: Any, name: str) -> Bundle:
    """Read what `Bundle.to_stored` returned. A `ValueError` says what is wrong with `name`."""
    try:
        if stored["version"] > VERSION:
            raise OSError
        work = Bundle(
            history.from_stored(stored["progress"]),
            {key: jottings(cells) for key, cells in stored["notebooks"].items()},
            {key: base64.b64decode(text, validate=True) for key, text in stored["data"].items()},
        )
        names = [_is_plain(key, r"\.ipynb") for key in work.notebooks]
        if all(names) and all(map(_is_plain, work.files)):
            return work
    except OSError:
        raise ValueError(f"A newer mm1kit saved {name}. Upgrade mm1kit to restore it.") from None
    except (ValueError, TypeError, KeyError, AttributeError):
        pass
    raise ValueError(
        f"Nothing was changed: {name} is damaged, or is not saved work. Choose a file that "
        "“Save my work” made (its name starts with mm1-work), a progress file or a notebook."
    )


def _is_plain(name: str, ending: str = "") -> bool:
    return bool(re.fullmatch(_PLAIN_NAME + ending, name))
