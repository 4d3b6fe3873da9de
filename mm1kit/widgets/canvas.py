"""One set of axes, which records what is drawn on it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mm1kit.widgets.crowd import Crowd
from mm1kit.widgets.marks import ChartMark, floats, lined, painted, plain

HEIGHT = 250  # pixels, with the axes' labels


@dataclass
class Panel:
    """Call `axes`, then add whatever this picture holds."""

    height: float = HEIGHT
    xlabel: str = ""
    ylabel: str = ""
    title: str = ""
    names: list[str] = field(default_factory=list)  # of x = 0, 1, 2, …
    # (left, right, bottom, top). A film shows the first of these that reaches the present time.
    views: list[tuple[float, ...]] = field(default_factory=lambda: [(0, 1, 0, 1)])
    legend: bool = True
    marks: list[ChartMark] = field(default_factory=list)
    crowd: Crowd | None = None

    def axes(self, xlabel: str, ylabel: str, x: Any, y: Any, title: str = "") -> None:
        """`x` is (low, high) or a list of names; `y` is (low, high). No labels means no axes."""
        self.xlabel, self.ylabel, self.title = plain(xlabel), plain(ylabel), plain(title)
        self.names = [plain(name) for name in x] if isinstance(x, list) else []
        self.views = [_limits((-0.6, len(x) - 0.4) if isinstance(x, list) else x) + _limits(y)]

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", **style: Any
    ) -> ChartMark:
        """`style` takes matplotlib's keywords for a line, such as `linewidth` and `marker`."""
        return self._add(lined(x, y, colour, label, {"linewidth": 1.8, **style}))

    def steps(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "") -> ChartMark:
        return self.line(x, y, colour, label, drawstyle="steps-post", linewidth=1.2)

    def dots(
        self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", **style: Any
    ) -> ChartMark:
        dotted = {"linestyle": "", "marker": "o", "markersize": 5, **style}
        return self.line(x, y, colour, label, **dotted)

    def shape(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "") -> ChartMark:
        """A filled outline. One with no label is scenery, and shows no values."""
        return self._add(painted("shape", x, y, colour, label))

    def bars(
        self, x: ArrayLike, heights: ArrayLike, colour: str, label: str = "", width: float = 0.8
    ) -> ChartMark:
        mark = painted("bars", x, heights, colour, label)
        mark.style["width"] = float(width)
        return self._add(mark)

    def text(self, x: float, y: float, words: str, fontsize: float = 9) -> ChartMark:
        """One line, centred."""
        style = {"size": float(fontsize)}
        return self._add(ChartMark("text", floats(x), floats(y), words=plain(words), style=style))

    def caption(self, words: str) -> ChartMark:
        """Text above the panel, for numbers that `move`."""
        return self._add(ChartMark("caption", floats([]), floats([]), words=words))

    def _add(self, mark: ChartMark) -> ChartMark:
        self.marks.append(mark)
        return mark


def _limits(pair: Any) -> tuple[float, float]:
    low, high = floats((0, 1) if pair is None else pair)
    if not np.isfinite(high - low):
        raise ValueError(f"An axis needs two finite limits, but got {pair!r}.")
    return (low, high) if low != high else (low - 1, high + 1)


def ceiling(value: float, least: float) -> float:
    """The first of least, 2·least, 4·least, … that `value` fits under. Axes then stay put."""
    while least < value:
        least *= 2
    return least
