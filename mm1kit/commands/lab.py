"""Open the course in JupyterLab.

Copies the course to FOLDER and opens chapter 00. Run again, it reopens the chapter that you used
last, and adds whatever is missing. After an upgrade it refreshes the files that you never changed,
and puts the new version of a changed one beside yours. Options after `--` go to JupyterLab:

    mm1kit lab my-queues -- --no-browser --port 8890
"""

import argparse
import json
from datetime import datetime
from pathlib import Path

from mm1kit.jupyter.chapters import copy_afresh, find_chapter
from mm1kit.jupyter.manifest import Visit
from mm1kit.jupyter.upgrade import Changes, update
from mm1kit.support.tables import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [FOLDER] [--fresh CHAPTER] [--no-launch] [-- JUPYTER_ARGS]"
    parser.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        default="mm1-course",
        help="where your copy of the course lives (default: %(default)s)",
    )
    parser.add_argument(
        "--fresh",
        metavar="CHAPTER",
        help="put an unedited copy of a chapter (2, or stability) beside yours, and open it",
    )
    parser.add_argument("--no-launch", action="store_true", help="copy the files and stop")
    parser.set_defaults(passed_on=[])


def run(arguments: argparse.Namespace) -> int:
    folder = Path(arguments.folder).expanduser().absolute()
    wanted = None if arguments.fresh is None else find_chapter(arguments.fresh)

    changes = update(folder, _last_answer(folder))
    print(f"Your course is in {folder} ({_counts(changes)}).", *changes.notes, sep="\n", flush=True)
    notebook = changes.notebook
    if wanted:
        notebook = copy_afresh(wanted, folder).name
        print(f"An unedited copy of the chapter is in {notebook}.", flush=True)

    if not arguments.no_launch:
        from mm1kit.jupyter.server import serve

        print(f"Opening {notebook}.")
        print("Starting JupyterLab. Keep this window open; Ctrl+C twice stops it.", flush=True)
        serve(folder, notebook, arguments.passed_on)
    return 0


def _counts(changes: Changes) -> str:
    counts = {"added": len(changes.added), "refreshed": len(changes.refreshed)}
    parts = [f"{counted(n, 'file', 'd')} {done}" for done, n in counts.items() if n]
    return ", ".join(parts) or "nothing to add"


def _last_answer(folder: Path) -> Visit | None:
    """The chapter of the latest step in the progress file. Using a card saves no notebook."""
    from mm1kit.exercises import bank
    from mm1kit.exercises.work import history

    try:
        steps = history.from_stored(json.loads((folder / history.location().name).read_bytes()))
        at, chapter = max(
            (step["at"], chapter)
            for name in steps
            for step in steps[name]
            if (chapter := name.partition(".")[0]) in bank.CHAPTERS
        )
        number = bank.CHAPTERS[chapter].split()[0]
        return Visit(datetime.fromisoformat(at).timestamp(), find_chapter(number).name)
    except (OSError, ValueError, RecursionError):  # no steps yet, or none that can be read
        return None
