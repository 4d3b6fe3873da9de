"""From a key press to the new picture, in real JupyterLab. Then a fast drag, for a backlog."""

import base64
import io
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import nbformat
from PIL import Image
from playwright.sync_api import Locator, Page

from mm1kit import widgets
from mm1kit.support.tables import Table
from tools.jupyterlab import Notebook, browse, serve
from tools.normalise import METADATA

PRESSES = 8
WATCH = """frame => {
    const seen = window.seen = {input: 0, painted: 0};
    for (const type of ["keydown", "mousemove"])
        window.addEventListener(type, () => { seen.input = performance.now() }, true);
    frame.querySelector("img").addEventListener("load", () => requestAnimationFrame(() => {
        seen.painted = performance.now();
    }));
}"""


def lag(page: Page) -> float:
    """Milliseconds from the last input to the last picture, once all is quiet."""
    page.wait_for_function("performance.now() - Math.max(seen.input, seen.painted) > 400")
    return page.evaluate("seen.painted - seen.input")


def drag(page: Page, frame: Locator) -> float:
    """Sweep the first slider to and fro in 60 moves, and return the lag at the end."""
    track = frame.locator(".noUi-base").first.bounding_box()
    frame.locator(".noUi-handle").first.hover()
    page.mouse.down()
    for share in (1, 0, 1, 0.3):
        page.mouse.move(track["x"] + share * track["width"], track["y"], steps=15)
    page.mouse.up()
    return max(lag(page), 0)


def blank_frames(page: Page, frame: Locator) -> str:
    """Film a drag, and count the frames in which the picture has lost most of its ink."""
    box, film = frame.locator("img").bounding_box(), []
    camera = page.context.new_cdp_session(page)

    def keep(shot: dict[str, Any]) -> None:
        film.append(base64.b64decode(shot["data"]))
        camera.send("Page.screencastFrameAck", {"sessionId": shot["sessionId"]})

    camera.on("Page.screencastFrame", keep)
    camera.send("Page.startScreencast", {"format": "jpeg"})
    drag(page, frame)
    camera.send("Page.stopScreencast")
    area = (box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"])
    ink = [sum(Image.open(io.BytesIO(it)).convert("L").crop(area).histogram()[:80]) for it in film]
    return f"{sum(amount < max(ink) / 10 for amount in ink)} of {len(ink)}"


def try_out(page: Page, frame: Locator) -> list[object]:
    frame.locator(".noUi-handle").first.focus()
    page.wait_for_timeout(500)
    frame.evaluate(WATCH)
    lags = []
    for press in range(PRESSES):
        page.keyboard.press("ArrowRight" if press % 4 < 2 else "ArrowLeft")
        lags.append(lag(page))
    # A press that leaves the picture as it was has no lag to measure.
    typical = median([x for x in lags if x > 0])
    return [round(typical), round(drag(page, frame)), blank_frames(page, frame)]


def measure() -> Table:
    # The first sliders of the others change a rate or a verdict, and not the picture.
    names = sorted(set(widgets.__all__) - {"live_queue", "reversal_game", "your_log"})
    sources = ["from mm1kit import widgets", *(f"widgets.{name}()" for name in names)]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch)) as lab, browse() as page:
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata=METADATA), lab.folder / "w.ipynb"
        )
        notebook = Notebook(page, lab, "w.ipynb")
        notebook.run_all()
        rows = [
            [name, *try_out(page, notebook.show(f".{name}(").locator(".mm1-frame"))]
            for name in names
        ]
    header = ["widget", "key to picture, median ms", "after a drag, ms", "blank frames"]
    return Table(header, rows, "In JupyterLab")
