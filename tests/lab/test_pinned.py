"""The course in a kernel whose host has chosen old versions of Jupyter's packages, as Colab has.

This makes a real environment, so pip must reach an index.
"""

import json
import os
import shutil
import subprocess
import sys
import venv
from textwrap import dedent

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from mm1kit.jupyter.chapters import COURSE
from mm1kit.stills import WIDGET_VIEW
from tools.jupyterlab import PATIENCE, private_environment

# From pip-freeze.txt in googlecolab/backend-info, August 2026.
PINS = {
    "ipykernel": "6.17.1",
    "ipython": "7.34.0",
    "ipywidgets": "7.7.1",
    "jupyter-client": "7.4.9",
    "notebook": "6.5.7",  # a later one would bring JupyterLab, which mm1kit must do for itself
}
REQUIREMENTS = [f"{name}=={version}" for name, version in PINS.items()]


class Environment:
    """An empty virtual environment in `folder`, which cannot see this checkout."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv", symlinks=os.name != "nt")
        self.python = folder / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.variables = private_environment(folder) | {"PIP_COMPILE": "0", "TQDM_DISABLE": "1"}
        for name in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE"):  # compile what is imported, once
            self.variables.pop(name, None)

    def run(self, *arguments):
        """Run its Python, and return what that printed."""
        return run(self.python, *arguments, cwd=self.folder, env=self.variables)

    def versions(self):
        script = "from importlib.metadata import distributions as found\n"
        script += "for it in found(): print(it.name, it.version)"
        pairs = (line.split() for line in self.run("-c", script).splitlines())
        return {name.lower().replace("_", "-"): version for name, version in pairs}

    def execute(self, notebook):
        """Run a notebook in a new kernel, and return its outputs. An error in a cell is raised."""
        spec = self.folder / "kernels/pinned/kernel.json"
        spec.parent.mkdir(parents=True, exist_ok=True)
        argv = [str(self.python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec.write_text(json.dumps({"argv": argv, "display_name": "Pinned", "language": "python"}))
        specs = KernelSpecManager(kernel_dirs=[str(self.folder / "kernels")])
        manager = AsyncKernelManager(kernel_name="pinned", kernel_spec_manager=specs)
        client = NotebookClient(notebook, manager, timeout=PATIENCE, startup_timeout=PATIENCE)
        client.execute(cwd=str(self.folder), env=self.variables, cleanup_kc=True)
        return outputs_of(notebook)


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def outputs_of(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def stills(outputs):
    """What each card and each widget displayed."""
    bundles = [output.get("data", {}) for output in outputs]
    return [it for it in bundles if "To bring it to life" in it.get("text/plain", "")]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=COURSE.parent)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def bare(tmp_path_factory, need):
    """The pinned environment, which lacks mm1kit until `installed` adds it."""
    pinned = Environment(tmp_path_factory.mktemp("pinned"))
    install = [sys.executable, "-m", "pip", "--python", pinned.python, "install"]
    first = subprocess.run([*install, "--retries=2", "pip"], env=pinned.variables)
    need("pip's index", first.returncode == 0)
    pinned.run("-m", "pip", "install", *REQUIREMENTS)
    pinned.run("-c", "from importlib.util import find_spec; assert not find_spec('mm1kit')")
    return pinned


@pytest.fixture(scope="module")
def installed(bare, wheel):
    """Installed by a solved handout's own first cell, as a student would."""
    assign = ["assign", "homework-1", "--solved", "s1", "--install", wheel.as_uri()]
    run(sys.executable, "-m", "mm1kit", *assign, "--out", bare.folder, cwd=COURSE.parent)
    bare.handout = nbformat.read(bare.folder / "private/homework-1.s1.ipynb", as_version=4)
    bare.execute(bare.handout)
    return bare


def test_installing_replaces_none_of_the_pinned_packages(installed):
    versions = installed.versions()
    assert "mm1kit" in versions
    assert {name: versions[name] for name in PINS} == PINS


def test_a_chapter_shows_its_cards_and_widgets(installed):
    shutil.copytree(COURSE / "data", installed.folder / "data")
    chapter = nbformat.read(COURSE / "11-your-own-queue.ipynb", as_version=4)
    stored = stills(outputs_of(chapter))
    assert all(any(kind in it for it in stored) for kind in ("image/png", "text/markdown"))
    outputs = installed.execute(chapter)
    assert [set(it) for it in stills(outputs)] == [{*it, WIDGET_VIEW} for it in stored]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_an_upload_is_read_and_a_menu_is_foreseen(installed):
    upload = """
        log = widgets.your_log()
        sent = {"metadata": [{"name": "mine.csv"}], "data": [memoryview(b"service\\n3\\n9\\n4")]}
        log.controls["files"].set_state(sent | {"_counter": 1})
        assert log.readout.text.startswith("Read 'mine.csv'"), log.readout.text
        assert log.trace.service.tolist() == [3, 9, 4]
    """
    foresee = """
        frame = widgets.stability()
        menu, channel = frame.controls["hours"], frame.screen.channel
        [scene] = channel.serve("foresee", {"control": menu.model_id, "settings": [1]})
        assert scene != channel.view["scene"]
        menu.index = 1
        assert scene == channel.view["scene"]
    """
    sources = ["from mm1kit import widgets", upload, foresee]
    installed.execute(new_notebook(cells=[new_code_cell(dedent(it)) for it in sources]))


def test_a_solved_handout_records_every_answer_and_is_marked(installed):
    first, *_, summary = outputs_of(installed.handout)
    assert first.text == "mm1kit is installed.\n"
    assert "**9 of 9 answers recorded" in summary.data["text/plain"]
    files = ["private/homework-1.key.json", "private/homework-1.s1.ipynb"]
    installed.run("-m", "mm1kit", "grade", *files, "--out", "marks")
    assert "s1,16,part-marked" in (installed.folder / "marks/grades.csv").read_text()
