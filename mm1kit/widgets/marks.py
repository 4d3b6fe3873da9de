"""What a picture is made of: marks that are plain data, for the browser or matplotlib to draw."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from html import unescape
from typing import Any, Self

import numpy as np
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from mm1kit.support.checks import Array

DASHES = {"--": [3.7, 1.6], ":": [1, 1.65], "-.": [6.4, 1.6, 1, 1.6]}  # in line widths


@dataclass
class ChartMark:
    """A "line", "shape", "bars", "text" or "caption". The sizes in `style` are in points."""

    kind: str
    x: Array
    y: Array
    colour: str = "#000000"
    label: str = ""
    style: dict[str, Any] = field(default_factory=dict)
    words: str = ""
    values: Array | None = None  # for the fields in `words`, such as {0:,.1f}
    times: Array | None = None
    glides: bool = False
    unfolds: bool = False

    def move(self, times: ArrayLike, glide: bool = False, **rows: ArrayLike) -> Self:
        """Give `x`, `y` or `values` a row for each of the `times`. It jumps, or else glides."""
        self.times, self.glides = floats(times), glide
        for name, table in rows.items():
            setattr(self, name, floats(table).reshape(len(self.times), -1))
        return self

    def unfold(self) -> Self:
        """Take x as time, and show only what has happened so far."""
        self.unfolds = True
        return self

    def sample(self) -> Self:
        """The same look and label with no points, for a legend."""
        return replace(self, x=floats([]), y=floats([]), times=None, unfolds=False)

    def at(self, table: Array, now: float) -> Array:
        """The row of `table` that shows at time `now`."""
        if self.times is None or table.ndim == 1:
            return table
        row = max(int(np.searchsorted(self.times, now, "right")) - 1, 0)
        if not self.glides or row + 1 == len(table) or now <= self.times[0]:
            return table[row]
        share = (now - self.times[row]) / (self.times[row + 1] - self.times[row])
        return table[row] + share * (table[row + 1] - table[row])

    def words_at(self, now: float) -> str:
        """The text at time `now`. A line that holds an unknown number is left blank."""
        if self.values is None:
            return self.words
        values = self.at(self.values, now)
        unknown = [f"{{{k}:" for k in np.flatnonzero(np.isnan(values))]
        lines = [
            "" if any(it in line for it in unknown) else line for line in self.words.split("\n")
        ]
        return "\n".join(lines).format(*values)


def escaped(text: str) -> str:
    """Text that stands for itself among the fields of a mark's `words`."""
    return text.replace("{", "{{").replace("}", "}}")


def floats(values: ArrayLike) -> Array:
    """A flat copy of `values`, with NaN for any that are masked."""
    return np.ma.filled(np.ma.array(values, dtype=float), np.nan).flatten()


def painted(kind: str, x: ArrayLike, y: ArrayLike, colour: Any, label: str) -> ChartMark:
    """A mark in any colour that matplotlib knows."""
    xs, ys = floats(x), floats(y)
    if len(xs) != len(ys) and 1 not in (len(xs), len(ys)):
        raise ValueError(f"x and y must be of one length, but got {len(xs)} and {len(ys)}.")
    xs, ys = np.broadcast_arrays(xs, ys)
    return ChartMark(kind, xs, ys, to_hex(colour), plain(label), {"alpha": to_rgba(colour)[3]})


def lined(x: ArrayLike, y: ArrayLike, colour: Any, label: str, style: dict[str, Any]) -> ChartMark:
    """A line or dots. matplotlib reads the `style`, so its spellings and errors all apply."""
    mark = painted("line", x, y, colour, label)
    line = Line2D([], [], color=colour, **style)
    if line.get_drawstyle() not in ("default", "steps-post"):
        line.set_data(mark.x, mark.y)
        mark.x, mark.y = np.transpose(np.asarray(line.get_path().vertices))
    marker, face = line.get_marker(), to_rgba(line.get_markerfacecolor())
    mark.style = {
        "alpha": mark.style["alpha"] if line.get_alpha() is None else line.get_alpha(),
        "width": 0 if line.get_linestyle() == "None" else line.get_linewidth(),
        "dashes": DASHES.get(str(line.get_linestyle()), []),
        "steps": line.get_drawstyle() == "steps-post",
        "marker": _outline(marker) if isinstance(marker, str) else _outline.__wrapped__(marker),
        "size": line.get_markersize(),
        "face": to_hex(face) if face[3] else "none",
    }
    return mark


@lru_cache
def _outline(marker: Any) -> list[list[list[float]]]:
    """The strokes of a marker, as lists of points, for a size of 1."""
    shape = MarkerStyle(marker)
    large = shape.get_transform() + Affine2D().scale(40)  # or a circle comes out as a square
    strokes = shape.get_path().to_polygons(large, closed_only=False)
    return [(np.asarray(stroke) / 40).round(3).tolist() for stroke in strokes]


def plain(text: Any) -> str:
    r"""Text with any of matplotlib's maths, such as $\rho$, spelt in ordinary letters."""

    def letters(maths: re.Match[str]) -> str:
        from latex2mathml.converter import convert

        return unescape(re.sub("<[^>]*>", "", convert(maths[1])))

    return re.sub(r"(?<!\\)\$([^$]+)\$", letters, "" if text is None else str(text))
