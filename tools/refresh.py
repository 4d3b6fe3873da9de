"""Re-execute chapters and store them in one normal form.

    python -m tools.refresh                       every chapter
    python -m tools.refresh NB ...                these notebooks
    python -m tools.refresh --to DRAFT.md NB      write NB as jupytext Markdown, for editing
    python -m tools.refresh --from DRAFT.md NB    build NB from the draft, and execute it

A notebook that raises an error or writes to stderr is reported and left as it was.
"""

import argparse
import contextlib
import os
import sys
import tempfile
import time
from pathlib import Path

import jupytext
import nbformat
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from mm1kit.jupyter.chapters import chapters
from mm1kit.jupyter.server import ThisPython
from mm1kit.support.files import write_atomically
from tools.normalise import format_code, normalise, problems

CELL_SECONDS = 300


def execute(notebook: NotebookNode, folder: Path) -> None:
    """Run `notebook` in `folder` up to its first error, with this Python and empty progress."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=ThisPython())
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=CELL_SECONDS,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    )
    with tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {"MM1KIT_PROGRESS": str(Path(scratch, "progress.json"))}
        with contextlib.suppress(CellExecutionError):  # the cell keeps it as an output
            client.execute(cwd=str(folder), env=environment, cleanup_kc=True)


def refresh(notebook: NotebookNode, path: Path) -> bool:
    """Execute `notebook` and store it at `path`. Return whether it ran cleanly."""
    began = time.perf_counter()
    path.parent.mkdir(parents=True, exist_ok=True)
    format_code(notebook)
    execute(notebook, path.parent)
    if found := problems(notebook):
        print(f"{path} was not written.", *found, sep="\n\n", file=sys.stderr)
        return False
    normalise(notebook)
    nbformat.validate(notebook)
    write_atomically(path, nbformat.writes(notebook) + "\n")
    print(f"{path}: {time.perf_counter() - began:.1f} s, {path.stat().st_size / 1000:.0f} kB")
    return True


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("notebooks", metavar="NB", nargs="*", type=Path)
    draft = parser.add_mutually_exclusive_group()
    draft.add_argument("--from", dest="source", metavar="DRAFT.md", type=Path)
    draft.add_argument("--to", dest="target", metavar="DRAFT.md", type=Path)
    arguments = parser.parse_args(argv)
    paths = arguments.notebooks
    if (arguments.source or arguments.target) and len(paths) != 1:
        parser.error("--from and --to take a draft and exactly one notebook")
    for path in paths:
        if path.suffix != ".ipynb":
            parser.error(f"{path} is not a notebook: its name must end in .ipynb")
    if arguments.target and arguments.target.suffix != ".md":
        parser.error(f"{arguments.target} is not a draft: its name must end in .md")
    for path in [arguments.source] if arguments.source else paths:
        if not path.is_file():
            parser.error(f"there is no file {path}")

    if arguments.target:
        write_atomically(arguments.target, jupytext.writes(_read(paths[0]), fmt="md"))
        return 0
    if arguments.source:
        text = arguments.source.read_text(encoding="utf-8-sig")
        return 0 if refresh(jupytext.reads(text, fmt="md"), paths[0]) else 1
    results = [refresh(_read(path), path) for path in paths or chapters()]
    return 0 if all(results) else 1


def _read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


if __name__ == "__main__":
    sys.exit(main())
