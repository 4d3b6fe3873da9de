"""How many frames a second `animate` shows in real JupyterLab."""

import tempfile
from pathlib import Path

import numpy as np

from mm1kit.support.tables import Table
from tools.jupyterlab import Notebook, browse, run_cells, serve

SECONDS = 5
FILMS = {
    "a line of 200": "replay([0] * 200 + list(range(1, 900)), [1] * 1099)",
    "200 servers": "simulate(MMc(195, 1, 200), 6000, seed=1), begin=10, end=20",
    "200 who share": "simulate(MM1(2, 1), 900, seed=1, discipline='ps'), begin=200",
    "three lanes": "{d: simulate(MM1(2, 1), 900, seed=1, discipline=d) for d in ORDERS}, begin=70",
}
SETUP = "from mm1kit import MM1, MMc, animate, replay, simulate\nORDERS = 'fifo', 'lifo', 'ps'"
RECORD = """seconds => new Promise(done => {
    const times = [];
    const tick = time => {
        times.push(time);
        time < times[0] + 1000 * seconds ? requestAnimationFrame(tick) : done(times);
    };
    requestAnimationFrame(tick);
})"""


def watch(notebook: Notebook, name: str) -> list[object]:
    film = notebook.show("animate(")
    film.get_by_role("button", name="Pause").wait_for()
    notebook.page.wait_for_timeout(500)
    gaps = np.diff(notebook.page.evaluate(RECORD, SECONDS))
    film.get_by_role("button", name="Pause").click()
    on_screen = film.locator("circle[data-customer]").count()
    return [name, on_screen, f"{1000 / gaps.mean():.1f}", round(gaps.max())]


def measure() -> Table:
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch)) as lab, browse() as page:
        rows = [
            watch(run_cells(page, lab, [SETUP, f"animate({arguments})"]), name)
            for name, arguments in FILMS.items()
        ]
    return Table(["film", "customers on screen", "frames a second", "longest ms"], rows, "Films")
