"""Telling whether a student has changed a course file.

`before_manifests.json` covers the folders that have no manifest. For each file name it maps
`checksum` to `fingerprint`, for every version of that file under `course/` from the first release
(commit 717612c) until manifests began. It was made by applying those two functions to `git show
COMMIT:course/NAME` for each of those commits. It and every manifest rely on their staying the same.
"""

import hashlib
import json
import re
from pathlib import Path
from typing import Any

COURSE_ID = re.compile(r"[0-9a-f]{8}(-\d+)?")  # JupyterLab gives new cells longer ones


def checksum(path: Path) -> str | None:
    """A digest of the whole file but for its line endings, or None if it cannot be read."""
    try:
        return _digest(path.read_bytes().replace(b"\r\n", b"\n"))
    except OSError:
        return None


def fingerprint(path: Path) -> str | None:
    """A digest of what was typed in a file, or None if it cannot be read.

    Running a notebook and saving it leave this as it was.
    """
    if path.suffix != ".ipynb":
        return checksum(path)
    cells = _cells(path)
    if cells is None:
        return None
    return _digest(json.dumps([[cell["type"], cell["source"]] for cell in cells]).encode())


def began_as(copy: Path, original: Path) -> bool:
    """Was `copy` made from this version of a chapter, however much it has been typed in since?

    A chapter's cell has a digest of its first text as its id, and editing keeps the id.
    """
    if original.suffix != ".ipynb":
        return False
    ids = {cell["id"][:8] for cell in _cells(copy) or [] if COURSE_ID.fullmatch(cell["id"])}
    return ids == {_digest(cell["source"].encode())[:8] for cell in _cells(original) or []}


def before_manifests() -> dict[str, dict[str, str]]:
    """The fingerprint of each early version, by file name and then by checksum."""
    return json.loads(Path(__file__).with_name("before_manifests.json").read_bytes())


def _cells(path: Path) -> list[dict[str, Any]] | None:
    try:
        cells = [
            {"id": str(it.get("id")), "type": it["cell_type"], "source": "".join(it["source"])}
            for it in json.loads(path.read_bytes())["cells"]
        ]
    except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return None
    while cells and not cells[-1]["source"]:  # Shift+Enter in the last cell adds an empty one
        cells.pop()
    return cells


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
