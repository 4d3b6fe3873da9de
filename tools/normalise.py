"""The form in which a chapter is stored: small, and the same after every run."""

import base64
import hashlib
import io
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from PIL import Image

from mm1kit.stills import WIDGET_VIEW, has_still, keep_stills

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
KEPT_CELL_METADATA = ("tags", "jupyter")  # "jupyter" says whether a cell starts folded
INLINE_PNG = re.compile(r"(?<=data:image/png;base64,)[A-Za-z0-9+/=]+")
TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def format_code(notebook: NotebookNode) -> None:
    """Format the code cells with ruff, under the project's settings."""
    result = subprocess.run(
        [sys.executable, "-m", "ruff", "format", "--stdin-filename", "chapter.ipynb"],
        input=nbformat.writes(notebook),
        capture_output=True,
        encoding="utf-8",
        cwd=Path(__file__).parent.parent,
    )
    if result.returncode != 0:  # most likely a syntax error, which running the cell will show
        print(result.stderr, file=sys.stderr)
        return
    formatted = nbformat.reads(result.stdout, as_version=4)
    for cell, tidy in zip(notebook.cells, formatted.cells, strict=True):
        cell.source = tidy.source


def problems(notebook: NotebookNode) -> list[str]:
    """Describe each output that a reader should never meet."""
    return [
        f"Cell {number}:\n{cell.source}\n--> {problem}"
        for number, cell in enumerate(notebook.cells, start=1)
        for output in cell.get("outputs", [])
        if (problem := _problem(output, cell.metadata.get("tags", [])))
    ]


def _problem(output: NotebookNode, tags: list[str]) -> str | None:
    if output.output_type == "error" and "raises-exception" not in tags:
        return TERMINAL_COLOUR.sub("", "\n".join(output.traceback))
    if output.get("name") == "stderr":
        return f"wrote to stderr: {output.text}"
    bundle = output.get("data", {})
    if WIDGET_VIEW in bundle and not has_still(bundle):
        return 'shows a widget with no still, which would reopen as "model not found"'
    return None


def normalise(notebook: NotebookNode) -> None:
    """Remove whatever differs from run to run, and shrink the pictures."""
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    keep_stills(notebook)
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        # An id follows the cell's text, so adding one cell renames no other.
        digest = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        seen[digest] += 1
        cell.id = digest if seen[digest] == 1 else f"{digest}-{seen[digest]}"
        cell.metadata = {
            key: cell.metadata[key] for key in KEPT_CELL_METADATA if cell.metadata.get(key)
        }
        for output in cell.get("outputs", []):
            _shrink_pictures(output.get("data", {}))


def _shrink_pictures(bundle: dict[str, str]) -> None:
    if "image/png" in bundle:
        bundle["image/png"] = _shrink(bundle["image/png"])
    if "text/html" in bundle:
        bundle["text/html"] = INLINE_PNG.sub(lambda png: _shrink(png[0]), bundle["text/html"])


def _shrink(encoded: str) -> str:
    """Re-encode a base64 PNG with a palette of 256 colours."""
    original = base64.b64decode(encoded)
    picture = Image.open(io.BytesIO(original)).convert("RGBA")
    if picture.getchannel("A").getextrema()[0] == 255:
        # Maximum coverage keeps white white and thin lines true, but cannot do transparency.
        picture = picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
    else:
        picture = picture.quantize(method=Image.Quantize.FASTOCTREE)
    smaller = io.BytesIO()
    picture.save(smaller, "png", optimize=True)
    return base64.b64encode(min(original, smaller.getvalue(), key=len)).decode()
