"""A whole picture: its panels, its clock if it moves, and the text that carries it to a browser."""

import base64
import json
from dataclasses import dataclass, field, is_dataclass
from typing import Any

import numpy as np

from mm1kit.support.checks import Array
from mm1kit.widgets.canvas import Panel

PIXELS = 760  # the width for which a picture is laid out


@dataclass
class Clock:
    """The time of a film, in the unit of its trace."""

    begin: float
    end: float
    pace: float  # units of time in a second, at normal speed
    events: Array  # where the Step buttons stop
    unit: str = ""
    slack: float = 0  # times this close are the same moment
    poster: float | None = None  # the moment of the still; by default, the end
    # At first a film plays from the beginning. Drawn again, it goes on as it was. These overrule.
    jump: float | None = None
    play: bool | None = None
    reports: bool = False  # whether the browser tells the time before each change of a control


@dataclass
class Stack:
    """Panels one above another, on a `share` of the picture's width."""

    share: float
    panels: list[Panel]


@dataclass
class Picture:
    """Stacks of panels, which fill each row from the left."""

    stacks: list[Stack] = field(default_factory=list)
    clock: Clock | None = None

    def add(self, share: float, *heights: float) -> list[Panel]:
        """Add a stack, and return its panels."""
        self.stacks.append(Stack(share, [Panel(height) for height in heights]))
        return self.stacks[-1].panels

    @property
    def panels(self) -> list[Panel]:
        return [panel for stack in self.stacks for panel in stack.panels]


def as_json(scene: Any) -> str:
    """JSON in which an array is its bytes, so that every digit survives, as do NaN and ∞."""
    return json.dumps(scene, default=_encoded, allow_nan=False, separators=(",", ":"))


def _encoded(thing: Any) -> Any:
    if is_dataclass(thing):
        return vars(thing)
    if isinstance(thing, np.generic):
        return thing.item()
    array = np.asarray(thing, dtype="<f8")
    return {"shape": array.shape, "float64": base64.b64encode(array.tobytes()).decode()}
