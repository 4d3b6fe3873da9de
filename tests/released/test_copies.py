"""`mm1kit lab` never overwrites a student's chapters, so the released ones must go on running.

`frozen/chapters.json` holds their code cells.
"""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from mm1kit.jupyter.chapters import COURSE

FROZEN = json.loads((Path(__file__).parent / "frozen/chapters.json").read_text("utf-8"))


@pytest.mark.parametrize("chapter", FROZEN)
def test_a_students_copy_runs(chapter, tmp_path):
    shutil.copytree(COURSE / "data", tmp_path / "data")
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, FROZEN[chapter])])
    where = {"metadata": {"path": tmp_path}}
    NotebookClient(notebook, timeout=300, resources=where, store_widget_state=False).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
