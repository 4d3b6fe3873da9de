"""Diagrams: the states of a chain, and the stations of a network."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from mm1kit.models import Jackson
from mm1kit.plots.arguments import as_list, whole_between, wrong_type
from mm1kit.plots.style import GREEN, GREY, THEORY, axes_for
from mm1kit.support.console import PrintableError
from mm1kit.trace import NetworkTrace

Point = tuple[float, float]


def states(
    births: Sequence[str],
    deaths: Sequence[str],
    ax: Axes | None = None,
    *,
    endless: bool = True,
    cut: int | None = None,
) -> Axes:
    """A birth-death chain, with a label on each arrow. A dashed line cuts below state `cut`."""
    births, deaths = as_list("births", births, "labels"), as_list("deaths", deaths, "labels")
    last = len(births)
    if len(deaths) != last or (endless and not last):
        raise PrintableError(
            "births and deaths must each have one label for each step between states, as in "
            f"['λ', 'λ'] and ['μ', 'μ'], but got {last} and {len(deaths)} labels."
        )
    if cut is not None:
        cut = whole_between("cut", cut, 1, last)
    ax = axes_for(ax, height=1.7)
    for n in range(last + 1):
        beyond = endless and n == last
        ax.add_patch(
            Circle((n, 0), 0.2, facecolor="white", edgecolor="white" if beyond else "black")
        )
        ax.text(n, 0, "…" if beyond else str(n), ha="center", va="center", fontsize=13)
    for n, (birth, death) in enumerate(zip(births, deaths, strict=True)):
        _arrow(ax, (n + 0.15, 0.14), (n + 0.85, 0.14), -0.35, THEORY)
        _arrow(ax, (n + 0.85, -0.14), (n + 0.15, -0.14), -0.35, GREEN)
        ax.text(n + 0.4, 0.38, birth, ha="center", va="center", fontsize=12)
        ax.text(n + 0.6, -0.4, death, ha="center", va="center", fontsize=12)
    if cut is not None:
        ax.plot([cut - 0.55, cut - 0.45], [-0.55, 0.55], "--", color=GREY)
    ax.set(xlim=(-0.4, last + 0.4), ylim=(-0.55, 0.55), aspect="equal")
    ax.set_axis_off()
    return ax


def network(model: Jackson, names: Sequence[str] = (), ax: Axes | None = None) -> Axes:
    """A Jackson network's stations in a row, with its outside rates and routing chances."""
    if not isinstance(model, Jackson):
        fix = (
            "Pass trace.model."
            if isinstance(model, NetworkTrace)
            else "For one queue, use plots.states."
        )
        raise wrong_type("model", "a Jackson network", model, fix)
    names = _station_names(names, len(model.routing))
    ax = axes_for(ax, height=2.0)
    box = {"boxstyle": "round,pad=0.5", "facecolor": "white", "edgecolor": "black"}
    for i, (name, row) in enumerate(zip(names, model.routing, strict=True)):
        ax.text(i, 0, f"{name}\nμ = {model.service_rates[i]:g}", ha="center", va="center", bbox=box)
        if model.arrival_rates[i]:
            tail = (i - 0.6, 0.6 if i else 0)
            _labelled(ax, tail, (i - 0.2, tail[1] / 4), f"rate {model.arrival_rates[i]:g}")
        if (leaving := 1 - sum(row)) > 1e-9:
            head = (i + 0.6, 0 if i == len(row) - 1 else 0.6)
            _labelled(ax, (i + 0.2, head[1] / 4), head, f"{leaving:.0%} leave")
        for j in np.flatnonzero(row).tolist():
            if j == i + 1:
                _labelled(ax, (i + 0.2, 0), (j - 0.2, 0), f"{row[j]:.0%}")
            else:  # under the row, and lower for a longer way
                depth = -0.45 - 0.12 * abs(i - j)
                ax.plot([i + 0.08, i + 0.08, j - 0.08], [-0.25, depth, depth], color=THEORY, lw=1.4)
                _arrow(ax, (j - 0.08, depth), (j - 0.08, -0.25), 0, THEORY)
                ax.text((i + j) / 2, depth - 0.04, f"{row[j]:.0%}", ha="center", va="top")
    ax.set(xlim=(-0.7, len(model.routing) - 0.3), ylim=(-0.9, 0.7))
    ax.set_axis_off()
    return ax


def _station_names(names: Any, count: int) -> list[str]:
    if isinstance(names, Mapping):
        names = [names[station] for station in sorted(names)]
    given = [] if names is None else as_list("names", names, "station names")
    if 0 < len(given) < count:
        raise ValueError(f"Give one name for each of the {count} stations, but got {names!r}.")
    return given[:count] or [f"station {i}" for i in range(count)]


def _labelled(ax: Axes, tail: Point, head: Point, label: str) -> None:
    _arrow(ax, tail, head, 0, THEORY)
    ax.text((tail[0] + head[0]) / 2, max(tail[1], head[1]) + 0.07, label, ha="center")


def _arrow(ax: Axes, tail: Point, head: Point, bend: float, colour: str) -> None:
    shape = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", head, tail, arrowprops={**shape, "color": colour, "linewidth": 1.4})
