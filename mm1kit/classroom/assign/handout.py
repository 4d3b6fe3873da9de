"""The notebook that students receive, blank or with one student's model answers."""

import json
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from mm1kit.classroom.homework import VERSION, pack
from mm1kit.classroom.key import Key, Question
from mm1kit.exercises.kinds.problem import AnswerCode
from mm1kit.support.tables import counted

_HOW = """\
1. Run the folded cell below. Type your student ID in the next one, and run that too.
2. Run each question's first cell to see it with **your own numbers**.
3. Put your answer in place of `...` and run the cell. It says whether the answer was recorded, \
not whether it is right. Add as many cells of working as you like."""

_FINISH = """\
## Before you hand in

Choose **Kernel ▸ Restart Kernel and Run All Cells**, and check the list below. Marking runs your \
notebook afresh in the same way; if you answer a question twice, the one further down counts. \
Save, then hand in this `.ipynb` file (**File ▸ Download**), not a PDF. Binder keeps nothing, so \
there download it whenever you pause."""


def handout(key: Key, instructions: str, solved_for: str = "") -> str:
    """Return the text of the notebook. With `solved_for`, it holds that student's answers."""
    opening = [f"# {key.title}", instructions, _HOW, f"*{points(key.total)} in all.*"]
    setup = (
        "# Run this cell first, and leave it as it is: it holds the questions.\n"
        "from mm1kit.classroom import Homework\n\n"
        f'homework = Homework("{key.name}", "{key.edition}", "{pack(key)}")'
    )
    signature = json.dumps(solved_for, ensure_ascii=False)
    cells = [
        new_markdown_cell("\n\n".join(filter(None, opening))),
        new_code_cell(setup, metadata={"jupyter": {"source_hidden": True}, "editable": False}),
        new_code_cell(f"homework.sign({signature})  # your student ID, between the quotes"),
    ]
    for number, question in enumerate(key.questions, start=1):
        code = key.problem(question, solved_for).answer_code(solved=bool(solved_for))
        cells += [
            new_markdown_cell(f"{heading(number, question)}\n\n{code.advice}".strip()),
            new_code_cell(f'homework.show("{question.label}")'),
            new_code_cell(_answer_cell(question.label, code)),
        ]
    cells += [new_markdown_cell(_FINISH), new_code_cell("homework.summary()")]
    return notebook_text(cells, mm1kit={"version": VERSION, "edition": key.edition})


def notebook_text(cells: list[Any], **metadata: Any) -> str:
    """Return a notebook for the standard Python kernel. The same cells give the same text."""
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel, **metadata})
    return nbformat.writes(notebook) + "\n"


def heading(number: int, question: Question) -> str:
    """Return the Markdown heading of a question."""
    return f"## Question {number}: {question.title} ({points(question.points)})"


def points(amount: float) -> str:
    """Write "1 point" or "2.5 points"."""
    return counted(amount, "point", "g")


def _answer_cell(label: str, code: AnswerCode) -> str:
    call = f'homework.answer("{label}", {code.expression})'
    return f"{code.definition}\n\n\n{call}" if code.definition else call
