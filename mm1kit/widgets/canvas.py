"""A picture that is quick to draw again and again.

Axes, ticks and legends are slow to draw and seldom change. So they are drawn once and kept as
pixels, and each new picture is those pixels with the lines and bars painted over them.
"""

import io
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw, ImageFont

from mm1kit.plots.style import WIDTH, dress, legend

HEIGHT, DPI = 3.0, 120
BACKGROUNDS = 8  # kept at once, at about 1.3 MB each


class Panel:
    """One set of axes. Call `axes`, then add whatever this picture holds."""

    def __init__(self, ax: Axes) -> None:
        dress(ax)
        self.ax = ax
        self.marks: list[Artist] = []
        self.settings: dict[str, Any] = {}

    def axes(self, xlabel: str, ylabel: str, x: Any, y: Any, title: str = "") -> None:
        """`x` is (low, high) or a list of names; `y` is (low, high). No labels means no axes."""
        self.settings = {"xlabel": xlabel, "ylabel": ylabel, "x": x, "y": y, "title": title}

    def line(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", **style: Any) -> None:
        self._add(Line2D(x, y, color=colour, label=label, **{"linewidth": 1.8, **style}))

    def steps(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "") -> None:
        self.line(x, y, colour, label, drawstyle="steps-post", linewidth=1.2)

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", **style: Any) -> None:
        self.line(x, y, colour, label, **{"linestyle": "", "marker": "o", "markersize": 5, **style})

    def shape(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "") -> None:
        self._add(Polygon(np.column_stack([x, y]), color=colour, label=label, linewidth=0))

    def bars(
        self, x: ArrayLike, heights: ArrayLike, colour: str, label: str = "", width: float = 0.8
    ) -> None:
        corners = np.add.outer(np.asarray(x), np.array([-1, -1, 1, 1]) * width / 2)
        outline = np.outer(np.asarray(heights), [0, 1, 1, 0])
        self.shape(corners.ravel(), outline.ravel(), colour, label)

    def text(self, x: float, y: float, words: str, fontsize: float = 9) -> None:
        """One line, centred. Drawn as a shape, it is many times quicker than matplotlib's text."""
        data: Any = self.ax.transData
        place = self.ax.figure.dpi_scale_trans + ScaledTranslation(x, y, data)
        outline = _outline(words, fontsize)
        self.marks.append(PathPatch(outline, color="black", linewidth=0.15, transform=place))

    def _add(self, mark: Artist) -> None:
        mark.set_figure(self.ax.figure)
        mark.set_transform(self.ax.transData)
        mark.set_clip_box(self.ax.bbox)
        self.marks.append(mark)

    @property
    def labelled(self) -> list[Artist]:
        return [mark for mark in self.marks if mark.get_label()]

    def set_limits(self) -> None:
        x = self.settings["x"]
        self.ax.set_xlim((-0.6, len(x) - 0.4) if isinstance(x, list) else x)
        self.ax.set_ylim(self.settings["y"])

    def set_scenery(self) -> None:
        ax, settings = self.ax, self.settings
        ax.set(xlabel=settings["xlabel"], ylabel=settings["ylabel"])
        ax.axison = bool(settings["xlabel"] or settings["ylabel"])
        if isinstance(settings["x"], list):
            ax.set_xticks(range(len(settings["x"])), settings["x"])
        else:
            ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
        ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        legend(ax, self.labelled, settings["title"])


class Canvas:
    """Panels side by side, with the given relative widths."""

    def __init__(self, widths: Sequence[float]) -> None:
        self.figure = Figure((WIDTH, HEIGHT), DPI, facecolor="white")
        self.agg = FigureCanvasAgg(self.figure)
        margins = {"left": 0.085, "right": 0.975, "bottom": 0.16, "top": 0.84, "wspace": 0.27}
        axes = self.figure.subplots(
            1, len(widths), squeeze=False, width_ratios=widths, gridspec_kw=margins
        )
        self.panels = [Panel(ax) for ax in axes[0]]
        self._backgrounds: dict[str, Any] = {}

    def clear(self) -> None:
        for panel in self.panels:
            panel.marks.clear()

    def png(self) -> bytes:
        """Paint the panels' marks over their background."""
        for panel in self.panels:
            panel.set_limits()
        self.agg.restore_region(self._background())
        renderer = self.agg.get_renderer()
        for panel in self.panels:
            for mark in panel.marks:
                mark.draw(renderer)
        size, file = self.agg.get_width_height(), io.BytesIO()
        picture = Image.frombuffer("RGBA", size, self.agg.buffer_rgba()).convert("RGB")
        picture.save(file, "png", compress_level=1)
        return file.getvalue()

    def _background(self) -> Any:
        key = repr([(p.settings, [mark.get_label() for mark in p.labelled]) for p in self.panels])
        if key not in self._backgrounds:
            if len(self._backgrounds) == BACKGROUNDS:
                del self._backgrounds[next(iter(self._backgrounds))]
            for panel in self.panels:
                panel.set_scenery()
            self.agg.draw()
            self._backgrounds[key] = self.agg.copy_from_bbox(self.figure.bbox)
        return self._backgrounds[key]


def captioned(png: bytes, caption: str) -> bytes:
    """Return the picture with a strip above it that bears `caption`."""
    if not png:  # the first drawing failed
        return png
    picture, strip, file = Image.open(io.BytesIO(png)), 34, io.BytesIO()
    whole = Image.new("RGB", (picture.width, picture.height + strip), "#fbefd6")
    whole.paste(picture, (0, strip))
    font = ImageFont.truetype(findfont("DejaVu Sans"), 16)
    ImageDraw.Draw(whole).text((12, strip / 2), caption, "black", font, anchor="lm")
    whole.save(file, "png", compress_level=1)
    return file.getvalue()


@lru_cache(maxsize=256)
def _outline(words: str, points: float) -> Path:
    """The shape of `words` in inches, centred on the origin."""
    letters = TextPath((0, 0), words, size=points)
    corners = np.asarray(letters.vertices)
    return Path((corners - (corners[:, 0].max() / 2, 0.36 * points)) / 72, letters.codes)


def ceiling(value: float, least: float) -> float:
    """The first of least, 2·least, 4·least, … that `value` fits under. Axes then stay put."""
    while least < value:
        least *= 2
    return least
