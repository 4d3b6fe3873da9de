"""One slider step in the kernel, beside what `interact` does with pyplot."""

from functools import partial
from statistics import mean, median
from typing import Any

import ipywidgets
import matplotlib
import numpy as np
from IPython.core.pylabtools import print_figure
from matplotlib import pyplot

from benchmarks.timing import seconds
from mm1kit import widgets
from mm1kit.support.tables import Table

STEPS = 20  # at most, for each slider


def pyplot_redraw() -> None:
    """Build a two-panel figure, and render it as a notebook's inline backend does."""
    figure, axes = pyplot.subplots(1, 2, figsize=(7.6, 3))
    x = np.linspace(0, 0.95, 200)
    for ax in axes:
        ax.plot(x, x / (1 - x), label="theory")
        ax.set(xlabel="load", ylabel="mean number")
        ax.legend()
    print_figure(figure, "png")
    pyplot.close(figure)


def moves(widget: Any) -> list[Any]:
    """Each slider from its lowest value to its highest and back to where it was, as tasks."""
    tasks = []
    for slider in widget.controls.values():
        if isinstance(slider, ipywidgets.IntSlider | ipywidgets.FloatSlider):
            values = np.arange(slider.min, slider.max + slider.step / 2, slider.step)
            values = values[:: -(-len(values) // STEPS)].tolist()
            tasks += [partial(setattr, slider, "value", x) for x in [*values, slider.value]]
    return tasks or [widget.controls["forwards"].click] * STEPS  # the game has buttons only


def measure() -> Table:
    matplotlib.use("agg")
    pyplot_redraw()
    rows = []
    for name in widgets.__all__:
        ours, theirs = [], []
        for number, move in enumerate(moves(getattr(widgets, name)())):
            ours.append(1000 * seconds(move))
            if number % 4 == 0:
                theirs.append(1000 * seconds(pyplot_redraw))
        ratio = f"{median(theirs) / median(ours):.1f}×"
        rows.append(
            [name, *map(round, (median(ours), mean(ours), max(ours), median(theirs))), ratio]
        )
    header = ["widget", "median ms", "mean ms", "worst ms", "pyplot ms", "pyplot ÷ median"]
    return Table(header, rows, "One slider step")
