"""The `%%answer` cell, in a real kernel and in marking."""

import json

import nbformat
import pytest
from hypothesis import given, settings, strategies as st
from nbclient import NotebookClient

from mm1kit.classroom.typed_cells import as_python
from mm1kit.exercises.bank import everything


def recorded(cell):
    class Homework:
        def answer(self, *call):
            calls.append(call)

    calls = []
    exec(as_python(cell), {"homework": Homework()})
    return calls


@pytest.mark.parametrize(
    ("cell", "answers"),
    [
        ("%%answer wait\n7,5 min\n", ["7,5 min"]),
        ("%%answer wait", [""]),
        ("%%answer wait\n...\n7.5", ["7.5"]),
        ('\n# mine\nw = 1\n %answer "wait": 7.5', ["7.5"]),
        ("%%answer wait\n1\n\n%%answer wait\n2", ["1", "2"]),
        ('%%answer wait\nw = 3\nhomework.answer("wait", w)', [3]),
    ],
)
def test_the_cell_as_students_leave_it(cell, answers):
    assert recorded(cell) == [("wait", it) for it in answers]


@settings(derandomize=True, deadline=None)
@given(st.text("'\"\\{}\n\t #$frac()é"))
def test_whatever_is_typed_stays_text(text):
    assert recorded(f"%%answer why\n{text}") == [("why", text.strip())]


def test_every_model_answer_in_the_bank_can_be_typed():
    for name, declaration in everything().items():
        for problem in declaration.build().split().values():
            if problem.runs_code:
                continue
            ((_, text),) = recorded(f"%%answer q\n{problem.typed_answer()}")
            assert problem.check(text).status == "correct", name
            assert "quotes" not in problem.typed_prompt.removeprefix(problem.question), name


def test_a_student_sees_each_reading_and_then_what_is_missing(course, folder):
    notebook = course.typed("s1").retype("%%answer wait", "%%answer wait\n450 s")
    notebook.retype("%%answer busy", "pick = 'a'", "%%answer busy\npick")
    notebook.retype("%%answer length", "%%answer length\n\\frac{\\rho}{1-\\rho}")
    notebook.retype("%%answer why", "%%answer why")
    for number, cell in enumerate(notebook.cells):
        cell["id"] = f"c{number}"
        cell.update({"execution_count": None} if cell["cell_type"] == "code" else {})
    ran = NotebookClient(nbformat.reads(json.dumps(notebook.data), 4)).execute()
    *said, summary = [it.data["text/plain"] for c in ran.cells for it in c.get("outputs", [])]
    assert "**Recorded:** 450 seconds = 7.5 minutes" in said
    assert "3 of 5" in summary and "5. **No answer recorded.**" in summary
    assert "2. **Unreadable.**" in summary and 'homework.answer("busy", pick)' in summary
    row = course.grade(folder, {"a.ipynb": nbformat.writes(ran).encode()}).rows["a.ipynb"]
    assert list(row.values())[5:10] == ["1", "", "4", "8", "0"]
