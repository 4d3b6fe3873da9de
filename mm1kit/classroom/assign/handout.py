"""The notebook that students receive, blank or with one student's model answers."""

import json
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from mm1kit.classroom.homework import VERSION, pack
from mm1kit.classroom.key import Key, Question
from mm1kit.exercises.cards import for_jupyter
from mm1kit.exercises.kinds import Problem
from mm1kit.support.tables import counted

_HOW = """\
1. Run the folded cell below. Type your student ID in the next one, and run that too.
2. Run each question's first cell to see it with **your own numbers**.
3. Under `%%answer`, type your answer in place of `...`, just as in a card, and run the cell. It \
says how the answer was read, not whether it is right.

Add as many cells of working as you like. To hand in a value that you computed, change \
`%%answer name` to `homework.answer("name", value)`."""

_CARRYING = """\
In a question with parts, an error is carried forward: a part that is right, given your own \
earlier answers, earns its points. So answer every part that you can."""

_INSTALL = """\
# On Colab, or wherever mm1kit is missing, run this first. Elsewhere it does nothing.
import importlib.util
import subprocess
import sys

if not importlib.util.find_spec("mm1kit"):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", {source}]
    done = subprocess.run(pip, capture_output=True, text=True)
    print(done.stderr if done.returncode else "mm1kit is installed.")
    importlib.invalidate_caches()"""

_FINISH = """\
## Before you hand in

Choose **Kernel ▸ Restart Kernel and Run All Cells**, and check the list below for missing or \
unreadable answers. Marking runs your notebook afresh in the same way; if you answer a question \
twice, the one further down counts. \
Save, then hand in this `.ipynb` file (**File ▸ Download**), not a PDF. Binder keeps nothing, so \
there download it whenever you pause."""


def handout(key: Key, instructions: str, solved_for: str = "", install: str = "") -> str:
    """Return the notebook's text, with `solved_for`'s answers and a cell to `install` from."""
    opening = [
        f"# {key.title}",
        instructions,
        _HOW,
        how_parts_count(key),
        f"*{points(key.total)} in all.*",
    ]
    setup = (
        "# Run this cell first, and leave it as it is: it holds the questions.\n"
        "from mm1kit.classroom import Homework\n\n"
        f'homework = Homework("{key.name}", "{key.edition}", "{pack(key)}")'
    )
    ids = json.dumps([solved_for, *[""] * (key.rules.group_size - 1)], ensure_ascii=False)[1:-1]
    whose = "your student ID" if key.rules.group_size == 1 else "IDs (the first sets the numbers)"
    cells = [
        new_markdown_cell("\n\n".join(filter(None, opening))),
        *([new_code_cell(_INSTALL.format(source=json.dumps(install)))] if install else []),
        new_code_cell(setup, metadata={"jupyter": {"source_hidden": True}, "editable": False}),
        new_code_cell(f"homework.sign({ids})  # {whose}, between the quotes"),
    ]
    for number, whole in enumerate(key.listed, start=1):
        problems = {it.label: key.problem(it, solved_for) for it in whole.split()}
        advice = max(it.answer_code(solved=False).advice for it in problems.values())
        cells.append(new_markdown_cell(f"{heading(number, whole)}\n\n{advice}".strip()))
        for label, problem in problems.items():
            cells.append(new_code_cell(f'homework.show("{label}")'))
            cells.append(new_code_cell(_answer_cell(label, problem, bool(solved_for))))
    cells += [new_markdown_cell(_FINISH), new_code_cell("homework.summary()")]
    return notebook_text(cells, mm1kit={"version": VERSION, "edition": key.edition})


def how_parts_count(key: Key) -> str:
    """Return a word on carrying forward, if any question has parts."""
    return _CARRYING if any(it.part for it in key.questions) else ""


def notebook_text(cells: list[Any], **metadata: Any) -> str:
    """Return a notebook for the standard Python kernel. The same cells give the same text."""
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
        if cell["cell_type"] == "markdown":
            cell["source"] = for_jupyter(cell["source"])
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel, **metadata})
    return nbformat.writes(notebook) + "\n"


def heading(number: int, question: Question) -> str:
    """Return the Markdown heading of a question."""
    extra = " of extra credit" if question.extra_credit else ""
    return f"## Question {number}: {question.title} ({points(question.points)}{extra})"


def points(amount: float) -> str:
    """Write "1 point" or "2.5 points"."""
    return counted(amount, "point", "g")


def _answer_cell(label: str, problem: Problem, solved: bool) -> str:
    if model := problem.typed_answer():
        return f"%%answer {label}\n{model if solved else '...'}"
    code = problem.answer_code(solved)
    call = f'homework.answer("{label}", {code.expression})'
    return f"{code.definition}\n\n\n{call}" if code.definition else call
