"""Which notebook a student used last, going by JupyterLab's tabs, their saves and their answers."""

import json
import time
from pathlib import Path
from typing import Any

from mm1kit.jupyter.fingerprints import fingerprint
from mm1kit.jupyter.manifest import Visit

WORKSPACES = ".mm1-tabs"  # where JupyterLab keeps the layout of this folder's window
AUTOSAVE = 150  # seconds; JupyterLab may save a notebook this long after the student has left it


def last_used(folder: Path, saves: list[Visit], answer: Visit | None) -> Visit | None:
    """The latest visit to a notebook that can still be opened, if there is one."""
    tomorrow = time.time() + 86_400  # a time from a wrong clock would win at every start
    saves = [it for it in saves if it.at < tomorrow]
    visits = sorted((it for it in saves if _can_open(folder, it.notebook)), reverse=True)
    tabs = [it for it in _tabs(folder) if _can_open(folder, it.notebook)]
    if answer and _can_open(folder, answer.notebook):
        # An answer tells the chapter, but not which copy of it.
        copies = [it for it in tabs + visits if it.notebook[:3] == answer.notebook[:3]]
        answer = Visit(answer.at, [*copies, answer][0].notebook)
        visits.append(answer)
        tabs = [tab for tab in tabs if tab.at > answer.at]
    times = {visit.notebook: visit.at for visit in sorted(visits)}
    tab = max(tabs, key=lambda it: times.get(it.notebook, 0), default=None)
    if tab and tab.at + AUTOSAVE > max(times.values(), default=0):
        return tab
    return max(visits, default=None)


def _can_open(folder: Path, name: str) -> bool:
    is_ours = Path(name).name == name and not name.startswith((".", "Untitled"))
    return is_ours and name.endswith(".ipynb") and fingerprint(folder / name) is not None


def _tabs(folder: Path) -> list[Visit]:
    """The notebook that was in front; or all that were open, if some other page was."""
    try:
        paths = (folder / WORKSPACES).glob("*.jupyterlab-workspace")
        at, path = max((path.stat().st_mtime, path) for path in paths)
        main = json.loads(path.read_bytes())["data"]["layout-restorer:data"]["main"]
        names = _notebooks([main.get("current")]) or _notebooks(_widgets(main["dock"]))
    except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return []
    return [Visit(at, name) for name in names]


def _widgets(area: dict[str, Any]) -> list[str]:
    inner = [widget for child in area.get("children", []) for widget in _widgets(child)]
    return area.get("widgets", []) + inner


def _notebooks(widgets: list[Any]) -> list[str]:
    return [it.partition(":")[2] for it in widgets if it and it.startswith("notebook:")]
