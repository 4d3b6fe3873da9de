"""The cells that a student has written, and putting them back into a notebook.

A chapter's cell has a digest of its text as its id, so an edited cell is one that no longer
matches its id.
"""

import hashlib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from mm1kit.jupyter.fingerprints import COURSE_ID
from mm1kit.support.files import write_atomically

KEPT_BOTH = "# Another version of the cell above, restored as text. To use it, copy it in there.\n"
_ID = re.compile(r"[\w-]{1,64}", re.ASCII)


class Jotting(NamedTuple):
    """A cell without its outputs."""

    id: str
    type: str
    source: str

    @property
    def is_own(self) -> bool:
        """Did the student write or change it?"""
        return bool(self.source.strip()) and not self.id.startswith(_digest(self.source))


def jottings(cells: Any) -> list[Jotting]:
    """Read cells as a notebook or a work file holds them, or raise a `ValueError`."""
    found = []
    try:
        for place, cell in enumerate(cells):
            source = "".join(cell["source"])
            name = cell.get("id", f"cell-{place}")  # older notebooks have no ids
            found.append(Jotting(name, cell["cell_type"], source))
            if not _ID.fullmatch(name) or cell["cell_type"] not in ("code", "markdown", "raw"):
                raise ValueError("a cell has no proper id or type")
    except (TypeError, KeyError, AttributeError):
        raise ValueError("a cell is incomplete") from None
    return found


def as_cells(found: list[Jotting]) -> list[dict[str, str]]:
    return [{"id": it.id, "cell_type": it.type, "source": it.source} for it in found]


def merged(present: list[Jotting], saved: list[Jotting]) -> list[Jotting]:
    """Return `present` with the student's own cells from `saved`. None of its own is changed."""
    cells, place = list(present), 0
    for cell in saved:
        ids = [it.id for it in cells]
        twin = cells[ids.index(cell.id)] if cell.id in ids else None
        place = ids.index(cell.id) + 1 if twin else place
        texts = [it.source.removeprefix(KEPT_BOTH) for it in cells if it.is_own or not twin]
        if not cell.is_own or cell.source.removeprefix(KEPT_BOTH) in texts:
            continue
        if twin and not twin.is_own:
            cells[place - 1] = cell
            continue
        if twin:  # raw, so that Run All does not put the saved version in place of the present one
            name = f"kept-{_digest(cell.id + cell.source)}"
            if name in ids:
                continue
            cell = Jotting(name, "raw", KEPT_BOTH + cell.source)
        cells.insert(place, cell)
        place += 1
    return cells


def fits(present: list[Jotting], saved: list[Jotting]) -> bool:
    """Has each edited cell of a chapter a place in `present`? In another version it may not."""
    edited = {cell.id for cell in saved if cell.is_own and COURSE_ID.fullmatch(cell.id)}
    return edited <= {cell.id for cell in present}


def one_of_each(saved: list[Jotting]) -> list[Jotting]:
    """Return the first cell with each id. Work from two browser tabs may hold a second."""
    first: dict[str, Jotting] = {}
    for cell in saved:
        first.setdefault(cell.id, cell)
    return list(first.values())


def read_notebook(path: Path) -> list[Jotting]:
    """Return a notebook's cells, or raise a `ValueError` or `OSError`."""
    try:
        return jottings(json.loads(path.read_bytes())["cells"])
    except (TypeError, KeyError, RecursionError):
        raise ValueError("it is not a notebook") from None


def write_notebook(path: Path, cells: list[Jotting]) -> None:
    """Give the notebook at `path` these cells. Those that it has already keep their outputs."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook: dict[str, Any] = {"cells": [], "metadata": kernel, "nbformat": 4}
    before = {}
    if path.exists():
        notebook = json.loads(path.read_bytes())
        before = dict(zip(read_notebook(path), notebook["cells"], strict=True))
    notebook["cells"] = [before.get(it, _new_cell(it)) | {"id": it.id} for it in cells]
    notebook["nbformat_minor"] = max(5, notebook.get("nbformat_minor", 5))  # the first with ids
    write_atomically(path, json.dumps(notebook, indent=1) + "\n")


def _new_cell(cell: Jotting) -> dict[str, Any]:
    not_run: dict[str, Any] = {"outputs": [], "execution_count": None}
    return as_cells([cell])[0] | {"metadata": {}} | (not_run if cell.type == "code" else {})


def _digest(source: str) -> str:
    return hashlib.sha256(source.encode(errors="replace")).hexdigest()[:8]
