"""What the browser asks of the kernel, to keep a copy of the work and to bring one back.

Requests carry the cells of the notebooks that are `open`. Those are restored on screen, since
JupyterLab would save over any change to their files.
"""

import base64
import uuid
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mm1kit.exercises.work import bundle, history
from mm1kit.exercises.work.notebooks import (
    KEPT_BOTH,
    Jotting,
    as_cells,
    fits,
    jottings,
    merged,
    one_of_each,
    read_notebook,
    write_notebook,
)
from mm1kit.exercises.work.steps import checked, united
from mm1kit.support.files import unused_name, write_atomically
from mm1kit.support.tables import counted, in_words


@dataclass
class News:
    """What a saved bundle would add to this folder."""

    answers: int = 0
    cells: list[Jotting] = field(default_factory=list)
    notebooks: dict[Path, list[Jotting]] = field(default_factory=dict)  # as they would then be
    files: dict[Path, bytes] = field(default_factory=dict)

    def __str__(self) -> str:
        counts = {"answer": self.answers, "cell": len(self.cells), "data file": len(self.files)}
        return in_words(counted(n, noun, "d") for noun, n in counts.items() if n)


def gather(request: Mapping[str, Any]) -> dict[str, Any]:
    """Return the work that is on the server."""
    work, left_out = bundle.gather(Path.cwd())
    about = {"folder": _folder_id(), "in_course": bundle.is_course(Path.cwd())}
    return about | {"work": work.to_stored(), "left_out": left_out}


def catch_up(request: Mapping[str, Any]) -> None:
    """Take what was typed in this folder's cards while they had no kernel."""
    if request["folder"] in ("", _folder_id()):  # "" if the last kernel went before it could say
        history.merge(checked(request["steps"]))


def compare(request: Mapping[str, Any]) -> dict[str, str]:
    """Say what each of the browser's `copies` would add. One that cannot be read is left out."""
    found = {}
    for key, stored in request["copies"].items():
        with suppress(ValueError, OSError):
            found[key] = str(_news(bundle.from_work(stored, key), request["open"]))
    return found


def restore(request: Mapping[str, Any]) -> dict[str, Any]:
    """Bring back a copy or a file. Return what to say, and the open notebooks' new cells."""
    if "file" in request:
        work = bundle.from_file(request["name"], base64.b64decode(request["file"]))
    else:
        work = bundle.from_work(request["copy"], "the browser's copy")
    news, on_screen = _news(work, request["open"]), {}
    said = [f"Restored {news}." if str(news) else "Nothing to restore: it is all here already."]
    if news.answers:
        said.append(history.merge(work.steps).replace("`", ""))
    for path, cells in news.notebooks.items():
        if path.name in request["open"]:
            on_screen[path.name] = as_cells(cells)
        else:
            write_notebook(path, cells)
    for path, content in news.files.items():
        path.parent.mkdir(exist_ok=True)
        write_atomically(path, content)
    if places := [path.relative_to(Path.cwd()).as_posix() for path in news.notebooks | news.files]:
        said.append(f"Look in {', '.join(places)}.")
    if any(cell.source.startswith(KEPT_BOTH) for cell in news.cells):
        said.append(
            "Where a cell has two versions, one is beneath the other, as text. Compare them."
        )
    return {"message": " ".join(filter(None, said)), "open": on_screen}


ACTIONS = {"gather": gather, "catch_up": catch_up, "compare": compare, "restore": restore}


def _news(work: bundle.Bundle, on_screen: Mapping[str, Any]) -> News:
    here, news = history.load()[0], News()
    before, after = united(here), united(here, work.steps)
    news.answers = sum(steps != before.get(name) for name, steps in after.items())
    for name, saved in work.notebooks.items():
        path, present = _notebook(name, saved, on_screen)
        cells = merged(one_of_each(saved) if present is None else present, saved)
        if added := [cell for cell in cells if cell.is_own and cell not in (present or [])]:
            news.cells += added
            news.notebooks[path] = cells
    for name, content in work.files.items():
        path = Path.cwd() / "data" / name
        beside = [it for it in path.parent.glob("*") if it.stem.startswith(path.stem)]
        if not any(_holds(it, content) for it in beside):
            taken = path.exists() and not (path.is_file() and bundle.is_as_supplied(path))
            news.files[unused_name(path) if taken else path] = content
    return news


def _notebook(
    name: str, saved: list[Jotting], on_screen: Mapping[str, Any]
) -> tuple[Path, list[Jotting] | None]:
    """Return where the `saved` cells go, and those that are there, if any."""
    path = Path.cwd() / name
    if name not in on_screen and not path.exists():
        return path, None
    with suppress(ValueError, OSError):
        present = jottings(on_screen[name]) if name in on_screen else read_notebook(path)
        if fits(present, saved):
            return path, present
    # It is damaged, or another version of the chapter: leave it as it is, and restore beside it.
    return _notebook(f"{path.stem}-restored.ipynb", saved, on_screen)


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content


def _folder_id() -> str:
    """Return a name for this folder, so that the browser keeps each folder's work apart."""
    path = history.location().with_name(".mm1-folder")
    with suppress(OSError), path.open("x") as file:
        file.write(uuid.uuid4().hex)
    with suppress(OSError):
        return path.read_bytes()[:32].decode("ascii", "ignore")
    return _STAND_IN


_STAND_IN = uuid.uuid4().hex  # where the folder cannot be written to
