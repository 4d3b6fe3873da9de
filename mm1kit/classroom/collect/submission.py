"""Reading a handed-in notebook. Only the text of its cells matters, so little can spoil it."""

import json
import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from mm1kit.classroom.identity import plain_id
from mm1kit.classroom.key import Key
from mm1kit.classroom.typed_cells import as_python
from mm1kit.support.inputs import decoded

MOST_CELLS = 2_000
END = "the end"  # in place of a label, for what follows the last question

# Finds the name and edition in any handout's set-up cell, whatever became of its metadata.
_STAMP = re.compile(r"""Homework\(\s*["']([^"'\n]{1,100})["'],\s*["']([0-9a-f]{10})["']""")
_CALL = re.compile(r"""homework\s*\.\s*(show|answer)\s*\(\s*["']([\w.-]+)["']""")
_OUR_HEADING = re.compile(r"\s*## (Question \d+:|Before you hand in)")
_AS_HANDED_OUT = re.compile(
    r"""(?s:\A## Before you hand in.*pause\.)|"""
    r"""\A## Question \d+:.*?points?[ a-z]*\)(?:\s*Have your function .*round it\*\*\.)?"""
    r"""|homework\.(show\(["'][\w.-]+["']\)|summary\(\)|sign\(.*)"""
    r"""|homework\.answer\(["'][\w.-]+["'](,\s*(None|r?["'.…?\s]*))?\)"""
    r"""|def (\w+)\([\w, ]*\):\s*(\.\.\.|pass)\s*homework\.answer\(["'][\w.-]+["'], \4\)"""
)
_UNQUOTED_ID = re.compile(r"""^[ \t]*homework\.sign\(([^"'()\n#]{1,100})\)""", re.MULTILINE)
_OTHER_FILES = {b"%PDF": "a PDF", b"PK\x03\x04": "a zip or an Office document", b"<": "a web page"}


class UnmarkableError(Exception):
    """A file cannot be marked. `status` is for the list of marks, and the message says why."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(reason)
        self.status = status

    @classmethod
    def caused_by(cls, error: Exception, what: str = "Marking failed") -> "UnmarkableError":
        """Describe an unexpected error, so that one file never stops the marking of a class."""
        if isinstance(error, UnmarkableError):
            return error
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        return cls("failed", f"{what} ({cause}). Run grade again.")


@dataclass(frozen=True)
class Cell:
    """`count` is its stored execution count. An answer given in a cell of higher `rank` wins."""

    number: int
    source: str
    is_code: bool
    count: int | None
    rank: int


@dataclass(frozen=True)
class Submission:
    """`stamped` says that the notebook names the key's edition, and so has the key's numbers."""

    cells: list[Cell]
    stamped: bool

    def work_for(self, label: str, code: bool = True) -> str:
        """Return what the student added under a question, or elsewhere in answer to it."""
        own = []
        for (cell, under, _), (_, below, _) in pairwise([*self._placed, (self.cells[0], "", "")]):
            near = below if cell.source.startswith("## Question") else under
            is_for = label in (near, *labels_answered(cell.source)) and (code or not cell.is_code)
            if is_for and _is_students(cell.source):
                own.append(cell.source.strip())
        return "\n\n".join(own)

    def is_unquoted(self, label: str) -> bool:
        """Is an answer to the question given as Python that is not text?"""
        call = rf"""answer\(\s*["']{re.escape(label)}["']\s*,\s*(?![rf]?["']|\.\.\.)\S"""
        return bool(re.search(call, self.work_for(label)))

    def question_over(self, number: int) -> str:
        """Return the label of the question that a cell is under, or ""."""
        return next((under for cell, under, _ in self._placed if cell.number == number), "")

    @cached_property
    def mixed_up(self) -> set[str]:
        """The labels of answers that stand under another question, and of those questions."""
        placed = ((it, shown) for it, _, shown in self._placed if _is_students(it.source))
        pairs = ((label, shown) for it, shown in placed for label in labels_answered(it.source))
        return {it for label, shown in pairs if shown not in ("", label) for it in (label, shown)}

    def unquoted_ids(self) -> set[str]:
        """Return whatever stands without quotes in `homework.sign(...)`."""
        found = (typed for cell in self.cells for typed in _UNQUOTED_ID.findall(cell.source))
        return {typed.strip() for typed in found if plain_id(typed)}

    def evident_id(self) -> str:
        """Return the one unquoted ID, unless it could be a variable or a placeholder."""
        typed, *others = self.unquoted_ids() or {""}
        code = "\n".join(_UNQUOTED_ID.sub("", it.source) for it in self.cells if it.is_code)
        is_variable = re.search(rf"\b{re.escape(typed)}\s*[=,]", code)
        is_plain = re.fullmatch(r"[\w .@/“”‘’-]+", typed) and re.search(r"[\d@“‘]", typed)
        return typed.strip("“”‘’") if is_plain and not (others or is_variable) else ""

    def signed(self, student: str) -> "Submission":
        """Return the notebook as if it began with this ID, and gave no other."""
        source = f"homework.sign({student!r})\nhomework.sign = lambda *ids: None"
        return replace(self, cells=[Cell(0, source, True, None, 0), *self.cells])

    @cached_property
    def _placed(self) -> list[tuple[Cell, str, str]]:
        """Each cell, the question that it is under, and the question shown above it."""
        placed, under, shown, seen = [], "", "", set()
        for cell in self.cells:
            if _OUR_HEADING.match(cell.source):
                under, shown = END if "Before you" in cell.source[:20] else "", ""
            for call, label in _CALL.findall(cell.source):
                if call == "show" and not (shown and label in seen):  # or it is a pasted copy
                    shown = label
                    seen.add(label)
                under = shown or label
            placed.append((cell, under, shown))
        return placed


def _is_students(source: str) -> bool:
    return bool(_AS_HANDED_OUT.sub("", source).strip()) and not _STAMP.search(source)


def labels_answered(source: str) -> list[str]:
    """Return the questions that a cell appears to answer."""
    return [label for call, label in _CALL.findall(source) if call == "answer"]


def read_submission(data: bytes, key: Key) -> Submission:
    """Return a notebook's cells, or raise `UnmarkableError`."""
    notebook = _notebook(data)
    if len(notebook["cells"]) > MOST_CELLS:
        raise UnmarkableError("too large", f"The notebook has over {MOST_CELLS} cells.")
    every = (_cell(number, cell) for number, cell in enumerate(notebook["cells"], start=1))
    cells = [cell for cell in every if cell.source.strip()]
    text = "\n".join(cell.source for cell in cells)
    stamps = {edition: name for name, edition in _STAMP.findall(text)}
    if key.edition in stamps:
        return Submission(cells, stamped=True)
    if key.name in stamps.values():
        reason = f"It comes from another setting of {key.name}, with other numbers and another key."
    elif stamps:
        reason = f"It is the handout for {min(stamps.values())}, not {key.name}."
    elif not {question.label for question in key.questions} & set(labels_answered(text)):
        reason = f"It was not made from the handout for {key.name}."
    else:
        return Submission(cells, stamped=key.edition in f"{text} {notebook.get('metadata')}")
    raise UnmarkableError("wrong assignment", reason)


def _notebook(data: bytes) -> dict[str, Any]:
    for opening, kind in _OTHER_FILES.items():
        if data[:100].lstrip().startswith(opening):
            raise UnmarkableError("not a notebook", f"It is {kind}. Ask for the .ipynb file.")
    try:
        text = decoded(data).strip()
        notebook = json.loads(text, strict=False) if text.startswith("{") else None
    except json.JSONDecodeError as error:
        reason = f"The file is cut off or damaged at line {error.lineno}. Ask for it again."
        raise UnmarkableError("unreadable", reason) from None
    except (ValueError, RecursionError):
        text, notebook = "?", None
    if not text:
        raise UnmarkableError("unreadable", "The file is empty. Ask for it again.")
    if not (isinstance(notebook, dict) and isinstance(notebook.get("cells"), list)):
        raise UnmarkableError("not a notebook", "It is not a notebook. Ask for the .ipynb file.")
    return notebook


def _cell(number: int, stored: Any) -> Cell:
    fields = stored if isinstance(stored, dict) else {}
    source, count = fields.get("source") or "", fields.get("execution_count")
    text = "".join(map(str, source)) if isinstance(source, list) else str(source)
    is_code = fields.get("cell_type") not in ("markdown", "raw")
    # Code that was turned into text may have been put aside on purpose, so it ranks last.
    rank = number if is_code else number - MOST_CELLS - 1
    clean = as_python(text.encode(errors="replace").decode())
    return Cell(number, clean, is_code, count if type(count) is int else None, rank)
