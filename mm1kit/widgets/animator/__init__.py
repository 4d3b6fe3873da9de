"""Playing a trace: `lanes` picks the visits, `floor` finds them room, and `stage` shows them."""

from collections.abc import Mapping, Sequence
from typing import Any

from mm1kit.widgets.animator.lanes import as_lanes
from mm1kit.widgets.animator.stage import stage
from mm1kit.widgets.frame import Film, Frame
from mm1kit.widgets.picture import Picture

__all__ = ["animate"]


def animate(
    trace: Any,
    *,
    begin: float | None = None,
    end: float | None = None,
    unit: str = "",
    names: Sequence[str] = (),
    theory: Any = None,
) -> Frame:
    """Play a trace, or a dict of named traces side by side. A list is one shop's separate lines.

    begin, end  the stretch to play; by default, up to the first 1,000 arrivals
    unit        the name of the unit of time, if the trace has none
    names       of the stations of a network, or of separate lines
    theory      the mean number L, or a dict of them by name, if there is no model; False hides it
    """
    shown = Picture()  # made here, so that a bad argument raises its error in the cell
    text = stage(shown, as_lanes(trace, names, theory), begin, end, str(unit)).note

    def draw(picture: Picture) -> str:
        picture.stacks, picture.clock = shown.stacks, shown.clock
        return text

    which = f" ({', '.join(map(str, trace))})" if isinstance(trace, Mapping) else ""
    return Film(draw, f"Customers come and go{which}, above a chart of their number over time.")
