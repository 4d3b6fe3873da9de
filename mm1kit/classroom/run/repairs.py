"""Other ways to run a notebook whose cells have been split, moved or turned into text."""

import ast
import re
import threading
import warnings
from collections import Counter
from dataclasses import replace

from IPython.core.inputtransformer2 import TransformerManager

from mm1kit.classroom.collect.submission import Cell, labels_answered

LONGEST_CELL = 20_000  # characters; a longer cell is run, but not examined

_FILE = "<submission>"
_BINDING = re.compile(r"^[ \t]*(?:def\s+(\w+)|(\w+(?:\s*,\s*\w+)*)\s*[-+*/]?=(?!=))", re.MULTILINE)
_LOOKS_LIKE_CODE = re.compile(r"homework\.|=|\bdef\b|\bimport\b")
_PARSING = threading.Lock()  # Python 3.11 cannot build two syntax trees at once


def as_written(cells: list[Cell]) -> list[Cell]:
    """Return the code cells from top to bottom, without copies made by Duplicate Cell."""
    kept: list[Cell] = []
    for cell in cells:
        duplicate = kept and kept[-1].source == cell.source and cell.count in (None, kept[-1].count)
        if cell.is_code and not duplicate:
            kept.append(cell)
    return kept


def as_last_run(cells: list[Cell]) -> list[Cell]:
    """Return the cells in the order that the student ran them, or [] if order cannot matter."""
    code = as_written(cells)
    run = [cell for cell in code if cell.count is not None]
    once = {(cell.count, cell.source): cell for cell in reversed(run)}
    ordered = sorted(once.values(), key=lambda cell: (cell.count, cell.number))
    uses = Counter(name for cell in code for name in _names_set(cell.source))
    if ordered == run or max(uses.values(), default=0) < 2:
        return []
    return [replace(cell, rank=rank) for rank, cell in enumerate(ordered)]


def repaired(cells: list[Cell], failed: dict[int, str]) -> list[Cell]:
    """Take in code that became text, rejoin split cells, and step past failed statements.

    `failed` maps the number of each cell that failed to the name it lacked, if that was why.
    """
    code = {cell.number for cell in as_written(cells)}
    usable = [it for it in map(_unheaded, cells) if it.number in code or _is_retyped(it)]
    result = []
    for cell in _rejoined(usable):
        lacks = failed.get(cell.number)
        later = (it for it in usable if it.number > cell.number or not it.is_code)
        can_wait = lacks and any(may_define(it, lacks) for it in later)
        result += [cell] if lacks is None or can_wait else _statements(cell)
    return result


def may_define(cell: Cell, name: str) -> bool:
    """Could running `cell` give `name` a value?"""
    return bool(re.search(rf"\b{re.escape(name)}\b|import\s*\*", cell.source))


def _names_set(source: str) -> set[str]:
    names = " ".join(a + b for a, b in _BINDING.findall(source[:LONGEST_CELL]))
    calls = [f"answer {label}" for label in labels_answered(source)]
    return {*re.findall(r"\w+", names), *calls, *re.findall(r"homework\.sign", source)}


def _unheaded(cell: Cell) -> Cell:
    """Undo a stray press of 1 to 6, which makes a cell a heading."""
    heading = None if cell.is_code else re.match("#{1,6} ", cell.source)
    plain = replace(cell, source=cell.source[heading.end() :]) if heading else cell
    return plain if heading and _is_retyped(plain) else cell


def _is_retyped(cell: Cell) -> bool:
    return not cell.is_code and bool(_LOOKS_LIKE_CODE.search(cell.source) and _parse(cell.source))


def _rejoined(cells: list[Cell]) -> list[Cell]:
    joined: list[Cell] = []
    most_parts = 12 if len(cells) <= 200 else 2  # each try costs a parse
    for cell in cells:
        joined.append(cell)
        for size in range(2, min(most_parts, len(joined)) + 1):
            if whole := _whole(joined[-size:]):
                joined[-size:] = [whole]
                break
    return joined


def _whole(parts: list[Cell]) -> Cell | None:
    """Return the cell that `parts` were split from, if they look like that."""
    first, last = parts[0].source, parts[-1].source
    dangles = len(parts) == 2 and (last.lstrip("\n").startswith((" ", "\t")) or not _parse(last))
    mid_call = bool(re.search(r"\bhomework\.\w*\Z", first))
    if dangles or mid_call or not _parse(first):
        for glue in [""] if mid_call else ["\n", ""]:
            if _parse(source := glue.join(part.source for part in parts)):
                return replace(parts[0], source=source)
    return None


def _statements(cell: Cell) -> list[Cell]:
    tree = _parse(cell.source)
    if tree is None or len(tree.body) < 2:
        return [cell]
    try:
        return [replace(cell, source=ast.unparse(statement)) for statement in tree.body]
    except (RecursionError, ValueError):
        return [cell]


def _parse(source: str) -> ast.Module | None:
    """Return the syntax tree of a cell, or None if it would not run."""
    if len(source) > LONGEST_CELL:
        return None
    with _PARSING, warnings.catch_warnings(action="ignore"):
        try:
            tree = ast.parse(TransformerManager().transform_cell(source), _FILE)
            compile(tree, _FILE, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)  # finds a stray `return`
        except Exception:  # IPython's transformer, too, has many ways to refuse
            return None
    return tree
