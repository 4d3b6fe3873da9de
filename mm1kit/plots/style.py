"""One look for every figure."""

import base64
import io
from collections.abc import Sequence
from html import escape
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from mm1kit.plots.arguments import whole_between, wrong_type
from mm1kit.support import checks

# Okabe and Ito's colours, which colour-blind readers can tell apart. Data take SIMULATION's.
THEORY, SIMULATION, GREEN, PURPLE, GREY = "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#666666"

WIDTH = 7.6  # inches, shown at 100 screen pixels to the inch
HEIGHT = 2.9
DPI = 150
MOST_PANELS = 50


def panels(count: int = 1, height: float = HEIGHT, **sharing: Any) -> Any:
    """Start a figure, and return its axes: one, or several side by side."""
    from matplotlib import pyplot

    count, height = whole_between("count", count, 1, MOST_PANELS), checks.positive("height", height)
    # A white card stays readable in a dark theme.
    figure, axes = pyplot.subplots(
        1, count, figsize=(WIDTH, height), layout="constrained", facecolor="white", **sharing
    )
    for ax in figure.axes:
        dress(ax)
    return axes


def axes_for(ax: Axes | None, height: float = HEIGHT) -> Axes:
    """The axes to draw on: `ax`, or else those of a new figure."""
    if ax is None:
        return panels(height=height)
    if not isinstance(ax, Axes):
        fix = "Pass one panel from plots.panels, and give other options by name."
        raise wrong_type("ax", "one matplotlib Axes", ax, fix)
    return ax


def show(description: str) -> None:
    """Finish the current figure. `description` is its alt text and its caption."""
    from IPython.display import display
    from matplotlib import pyplot

    if not isinstance(description, str):
        raise wrong_type("description", "text that says what the figure shows", description)
    if not pyplot.get_fignums():
        raise ValueError("There is no figure to show. Draw one first, in the same cell.")
    figure = pyplot.gcf()
    picture = base64.b64encode(png(figure)).decode()
    pyplot.close(figure)
    details = {"image/png": {"width": round(100 * figure.get_figwidth()), "alt": description}}
    display({"image/png": picture, "text/plain": description}, metadata=details, raw=True)
    # JupyterLab drops alt text, and only a live card restores it, so it is shown as well.
    caption = f'<p style="max-width: 760px"><i>{escape(description)}</i></p>'
    display({"text/html": caption, "text/plain": description}, raw=True)


def png(figure: Figure) -> bytes:
    """The finished figure, with a legend for each panel that has labels and no legend yet."""
    for ax in figure.axes:
        handles, _ = ax.get_legend_handles_labels()
        if handles and ax.get_legend() is None:
            legend(ax, handles, ax.get_title())
        _plain_powers(ax)
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=DPI, facecolor="white", pil_kwargs={"compress_level": 1})
    return file.getvalue()


def _plain_powers(ax: Axes) -> None:
    """Write 1,000 and not 10³ on a log axis of a few decades. Typesetting the power is slow."""
    for axis in (ax.xaxis, ax.yaxis):
        low, high = sorted(axis.get_view_interval())
        if isinstance(axis.get_major_formatter(), LogFormatter) and 1e-5 < low < high / 20 < 1e7:
            axis.set_major_formatter("{x:,.10g}")


def dress(ax: Axes) -> None:
    """Give `ax` the course's colours, and quiet the frame and grid."""
    ax.set_prop_cycle(color=[THEORY, SIMULATION, GREEN, PURPLE, GREY])
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(axis="y", color="#e8e8e8")
    ax.set_axisbelow(True)
    ax.tick_params(labelsize=9)
    ax.title.set_fontsize(10)


def legend(ax: Axes, handles: Sequence[Any], title: str = "") -> None:
    """Put the legend above the panel, where it can hide no data."""
    ax.set_title("")
    ax.legend(
        handles=handles,
        title=title or None,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=4 if len(ax.figure.axes) == 1 else 2,
        frameon=False,
        fontsize=9,
        borderaxespad=0,
        columnspacing=1.2,
        handlelength=1.6,
        labelspacing=0.25,
        alignment="left",
    )


def in_unit(quantity: str, unit: str) -> str:
    """An axis label such as "time (minutes)"."""
    return f"{quantity} ({unit})" if unit else quantity
