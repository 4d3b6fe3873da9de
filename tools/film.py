"""Record the README's picture: a film from chapter 09, playing in real JupyterLab."""

import base64
import io
import tempfile
from bisect import bisect
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Locator

from mm1kit.support.files import write_atomically
from tools.jupyterlab import Notebook, browse, serve

TARGET = Path(__file__).parents[1] / "docs" / "film.gif"
SECONDS, RATE = 14, 20  # the rate is in frames a second


def recorded(screen: Locator) -> list[Image.Image]:
    box, camera = screen.bounding_box(), screen.page.context.new_cdp_session(screen.page)
    shots: list[dict[str, Any]] = []

    def keep(shot: dict[str, Any]) -> None:
        shots.append(shot)
        camera.send("Page.screencastFrameAck", {"sessionId": shot["sessionId"]})

    camera.on("Page.screencastFrame", keep)
    camera.send("Page.startScreencast", {"format": "png"})
    screen.page.wait_for_timeout(1000 * SECONDS)
    camera.remove_listener("Page.screencastFrame", keep)
    camera.send("Page.stopScreencast")
    times = [shot["metadata"]["timestamp"] for shot in shots]
    chosen = [shots[bisect(times, times[0] + k / RATE) - 1] for k in range(SECONDS * RATE)]
    area = box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]
    files = [io.BytesIO(base64.b64decode(shot["data"])) for shot in chosen]
    return [Image.open(file).convert("RGB").crop(area) for file in files]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, serve(Path(scratch)) as lab, browse() as page:
        notebook = Notebook(page, lab, "09-variability.ipynb")
        notebook.run_all()
        screen = notebook.show("animate(").locator(".mm1-screen")
        screen.scroll_into_view_if_needed()
        screen.get_by_label("Speed").select_option("2")
        screen.get_by_label("Time", exact=True).fill("140")  # a busy stretch
        screen.get_by_role("button", name="Play").click()
        page.mouse.move(0, 0)
        frames = recorded(screen)
    # With one palette for all, the file holds only what changes from frame to frame.
    palette, file = frames[len(frames) // 2].quantize(255), io.BytesIO()
    first, *rest = (it.quantize(palette=palette, dither=Image.Dither.NONE) for it in frames)
    first.save(file, "gif", save_all=True, append_images=rest, duration=1000 // RATE, loop=0)
    write_atomically(TARGET, file.getvalue())
    print(f"{TARGET}: {TARGET.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
