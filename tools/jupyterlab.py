"""Drive real JupyterLab in Chromium. Each run has its own folder, settings and port."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import nbformat
from playwright.sync_api import Locator, Page, TimeoutError as PageTimeoutError, sync_playwright

from tools.normalise import METADATA

PATIENCE = 180  # seconds; generous, because test machines are busy
BROWSER = "chromium"
_PANEL = "window.jupyterapp?.shell.currentWidget"
_KERNEL_IS_IDLE = f"{_PANEL}?.sessionContext?.session?.kernel?.status === 'idle'"
_STATE = f"""() => ({{
    kernel: {_PANEL}.sessionContext.kernelDisplayStatus,
    dialog: document.querySelector(".jp-Dialog")?.innerText,
    running: {_PANEL}.content.widgets.map(cell => cell.model)
        .find(cell => cell.executionState === "running")?.sharedModel.getSource(),
}})"""


@dataclass(frozen=True)
class Server:
    """A running `mm1kit lab`."""

    folder: Path
    url: str
    token: str
    log: Path
    process: subprocess.Popen


def private_environment(scratch: Path) -> dict[str, str]:
    """This process's environment, with everything that Jupyter stores moved into `scratch`."""
    return os.environ | {
        "JUPYTER_CONFIG_DIR": str(scratch / "config"),
        "JUPYTER_DATA_DIR": str(scratch / "data"),
        "JUPYTER_RUNTIME_DIR": str(scratch / "runtime"),
        "IPYTHONDIR": str(scratch / "ipython"),
        "MM1KIT_PROGRESS": str(scratch / "progress.json"),
    }


@contextmanager
def serve(
    scratch: Path,
    command: Sequence[str | Path] = (sys.executable, "-m", "mm1kit"),
    jupyter_arguments: Sequence[str] = (),
    port: int = 0,
) -> Iterator[Server]:
    """Run `mm1kit lab` on `scratch/course`."""
    folder, log = scratch / "course", scratch / "lab.log"
    options = [
        "--no-browser",
        f"--port={port}",
        "--LabApp.extension_manager=readonly",  # the default one goes online
        *jupyter_arguments,
    ]
    with log.open("wb") as output:
        process = subprocess.Popen(
            [*command, "lab", folder, "--", *options],
            cwd=scratch,
            env=private_environment(scratch),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        details = _wait_for_server(process, scratch / "runtime", log)
        yield Server(folder, details["url"], details["token"], log, process)
    finally:
        process.terminate()
        try:
            process.wait(timeout=30)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _wait_for_server(process: subprocess.Popen, runtime: Path, log: Path) -> dict[str, Any]:
    """Jupyter says that it is running, then writes its details, and only then listens."""
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(StopIteration, json.JSONDecodeError, ConnectionError):
            details = json.loads(next(runtime.glob("jpserver-*.json")).read_bytes())
            address = urlsplit(details["url"])
            socket.create_connection((address.hostname, address.port)).close()
            return details
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text(errors='replace')}")


def set_preferences(scratch: Path, plugin: str, **settings: Any) -> None:
    """Store settings for a plugin, such as `apputils-extension/themes`, as a user would."""
    path = scratch / "config/lab/user-settings/@jupyterlab" / f"{plugin}.jupyterlab-settings"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(settings))


@contextmanager
def browse(width: int = 1280, height: int = 900) -> Iterator[Page]:
    """A page in the Chromium on PATH."""
    executable = shutil.which(BROWSER)
    if executable is None:
        raise FileNotFoundError(f"{BROWSER} is not on PATH. Install it with your package manager.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        try:
            page = browser.new_page(viewport={"width": width, "height": height})
            page.set_default_timeout(PATIENCE * 1000)
            yield page
        finally:
            browser.close()


class Notebook:
    """A notebook open in JupyterLab, with its kernel ready."""

    def __init__(self, page: Page, server: Server, name: str) -> None:
        self.page = page
        self.path = server.folder / name
        page.goto(f"{server.url}lab/tree/{quote(name)}?reset&token={server.token}")
        self._wait_until_ready()

    def reload(self) -> None:
        self.page.reload()
        self._wait_until_ready()

    def _wait_until_ready(self) -> None:
        self.page.wait_for_function(f"{_PANEL}?.context?.path === {json.dumps(self.path.name)}")
        self.page.wait_for_function(_KERNEL_IS_IDLE)
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def _perform(self, script: str) -> None:
        """Run JavaScript that awaits. `page.evaluate` would wait for it for ever."""
        try:
            self.page.wait_for_function(f"async () => {{ {script}; return true }}")
        except PageTimeoutError as error:
            error.add_note(f"While waiting for: {script}\nJupyterLab: {self.page.evaluate(_STATE)}")
            raise

    def command(self, name: str, **arguments: Any) -> None:
        """Run a JupyterLab command and wait for it to finish."""
        self._perform(f"await jupyterapp.commands.execute(...{json.dumps([name, arguments])})")

    def restart(self) -> None:
        self._perform(f"await {_PANEL}.sessionContext.restartKernel()")

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self.page.wait_for_function(_KERNEL_IS_IDLE)

    def show(self, text: str) -> Locator:
        """Select the first code cell that contains `text`, scroll to it and return it."""
        self._perform(
            f"""const [notebook, text] = [{_PANEL}.content, {json.dumps(text)}];
            const index = notebook.widgets.findIndex(({{model}}) =>
                model.type === "code" && model.sharedModel.getSource().includes(text));
            if (index < 0) throw new Error(`no code cell contains ${{text}}`);
            notebook.deselectAll();
            notebook.activeCellIndex = index;
            await notebook.scrollToItem(index, "start")"""
        )
        return self.page.locator(".jp-Notebook .jp-Cell.jp-mod-active")

    def card(self, call: str) -> Locator:
        """Scroll to the live card of a call such as `exercise("start.gap")`, and return it."""
        card = self.show(call).locator(".mm1-card")
        card.wait_for()
        return card

    def type_over(self, text: str, source: str) -> Locator:
        """Type `source` over the first code cell that contains `text`, and return it."""
        cell = self.show(text)
        cell.locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(source)
        return cell

    def retype(self, text: str, source: str) -> Locator:
        """Type over a cell, run it and return it."""
        cell = self.type_over(text, source)
        self.command("notebook:run-cell")
        return cell


def run_cells(page: Page, server: Server, sources: Sequence[str]) -> Notebook:
    """Open a new notebook of these code cells, and run them all."""
    name = f"cells-{len(list(server.folder.glob('cells-*')))}.ipynb"
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=METADATA), server.folder / name)
    notebook = Notebook(page, server, name)
    notebook.run_all()
    return notebook
