import hashlib
import json

import pytest
from playwright.sync_api import expect

from mm1kit.cli import main
from mm1kit.jupyter import chapters
from tools.jupyterlab import BROWSER, browse

expect.set_options(timeout=60_000)  # generous, because test machines are busy


@pytest.fixture
def page(need):
    need(BROWSER)
    with browse() as opened:
        opened.on("dialog", lambda dialog: dialog.accept())  # as when leaving unsaved changes
        yield opened


class ToyCourse:
    """A small installed course that a test can upgrade, and a student's folder for it."""

    def __init__(self, scratch, capsys):
        self.source, self.folder, self._capsys = scratch / "source", scratch / "mine", capsys
        self.opened = None

    def publish(self, name, *texts):
        path = self.source / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix != ".ipynb":
            return path.write_text("".join(texts))
        not_run = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
        cells = [
            not_run | {"id": hashlib.sha256(text.encode()).hexdigest()[:8], "source": [text]}
            for text in texts
        ]
        notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
        return path.write_text(json.dumps(notebook))

    def start(self, *flags):
        """Run `mm1kit lab`, and return what it said."""
        assert main(["lab", str(self.folder), *flags]) == 0
        return self._capsys.readouterr().out

    def save(self, name, edit=lambda cells: None):
        """Run the student's notebook and save it, as JupyterLab does."""
        path = self.folder / name
        notebook = json.loads(path.read_bytes())
        edit(notebook["cells"])
        notebook["cells"].append({"id": "5f0e1c2a-77aa", "cell_type": "code", "source": []})
        for count, cell in enumerate(notebook["cells"], start=1):
            printed = {"output_type": "stream", "name": "stdout", "text": "7"}
            cell.update(execution_count=count, outputs=[printed], metadata={"scrolled": True})
        notebook["metadata"] = {"widgets": {"state": {}}, "language_info": {"version": "3.12"}}
        path.write_text(json.dumps(notebook, indent=1))
        return path.read_bytes()

    def edit(self, name):
        return self.save(name, lambda cells: cells[0].update(source="my work"))

    def texts(self, name):
        cells = json.loads((self.folder / name).read_bytes())["cells"]
        return ["".join(cell["source"]) for cell in cells]

    def names(self, pattern):
        return sorted(path.name for path in self.folder.glob(pattern))


@pytest.fixture
def course(tmp_path, monkeypatch, capsys):
    toy = ToyCourse(tmp_path, capsys)
    monkeypatch.setattr(chapters, "COURSE", toy.source)
    monkeypatch.setattr(chapters, "trust", lambda path: None)
    monkeypatch.setattr(
        "mm1kit.jupyter.server.serve", lambda folder, name, flags: setattr(toy, "opened", name)
    )
    toy.publish("00-start-here.ipynb", "start")
    toy.publish("01-one.ipynb", "a", "b")
    toy.publish("02-two.ipynb", "c", "d")
    toy.publish("notes.md", "notes\n")
    toy.publish("data/log.csv", "1,2\n")
    toy.start()
    return toy
