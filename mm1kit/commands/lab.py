"""Open the course in JupyterLab.

Copies the course to FOLDER and opens chapter 00. Run again, it adds whatever is missing and
never overwrites a file. Options after `--` go to JupyterLab:

    mm1kit lab my-queues -- --no-browser --port 8890
"""

import argparse
from pathlib import Path

from mm1kit.jupyter.chapters import FIRST_CHAPTER, copy_afresh, copy_missing, find_chapter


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

    added = len(copy_missing(folder))
    change = f"{added} {'file' if added == 1 else 'files'} added" if added else "nothing to add"
    print(f"Your course is in {folder} ({change}).", flush=True)
    notebook = FIRST_CHAPTER
    if wanted:
        notebook = copy_afresh(wanted, folder).name
        print(f"An unedited copy of the chapter is in {notebook}.", flush=True)

    if not arguments.no_launch:
        from mm1kit.jupyter.server import serve

        print("Starting JupyterLab. Keep this window open; Ctrl+C twice stops it.", flush=True)
        serve(folder, notebook, arguments.passed_on)
    return 0
