"""The frame that every widget shares: labelled controls, a picture and a live read-out."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any, Self

import ipywidgets
from traitlets import Int

from mm1kit.browser.widget import Screen, live_output
from mm1kit.widgets import still
from mm1kit.widgets.canvas import HEIGHT
from mm1kit.widgets.picture import PIXELS, Picture, Stack, as_json

STILL = "A still picture. To bring it to life, choose Run ▸ Run All Cells."
# The browser draws these itself, since their own views have no names for a screen reader.
NATIVE = (ipywidgets.IntSlider, ipywidgets.FloatSlider, ipywidgets.Dropdown, ipywidgets.Button)


@dataclass(frozen=True)
class Readout:
    """The text under a picture. Its `role` is "alert" for an error."""

    text: str = ""
    role: str = "status"

    @property
    def value(self) -> str:
        """The text as HTML."""
        lines = escape(self.text).replace("\n", "<br>")
        return f'<div role="{self.role}">{lines}</div>'


class Drawn(Picture):
    """A frame's picture."""

    @property
    def value(self) -> bytes:
        """The picture as a PNG."""
        return still.png(self, "")


@dataclass(frozen=True)
class Scene:
    """All that the browser is sent. After an error there is no picture."""

    about: str
    readout: Readout
    picture: Picture | None


class Frame(ipywidgets.VBox):
    """Calls `draw(*panels, **values of the controls)` at every change.

    `draw` fills the panels and returns the text of the read-out. `about` describes the picture
    for those who cannot see it, and `widths` has one entry for each panel.
    """

    def __init__(
        self,
        draw: Callable[..., str],
        about: str,
        widths: Sequence[float] = (1, 1),
        **controls: Any,
    ) -> None:
        self.draw, self.about, self.controls = draw, about, controls
        self.picture, self.readout = Drawn(), Readout()
        for width in widths:
            self.picture.add(width / sum(widths), HEIGHT)
        others = [it for it in controls.values() if not isinstance(it, NATIVE)]
        self.screen = Screen([it for it in controls.values() if it not in others], self._serve)
        self.tell_time: Callable[[float], None] = lambda now: None  # see `Clock.reports`
        rows = [ipywidgets.HBox(others, layout={"flex_flow": "row wrap"})] if others else []
        super().__init__([*rows, self.screen], layout={"max_width": "820px"})
        self.add_class("mm1-frame")
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.refresh()

    def refresh(self, _: Any = None) -> None:
        """Draw again, with the controls as they stand."""
        self.picture, self.readout, scene = self._scene()
        self.screen.show(scene=scene)

    def look_ahead(self) -> Self:
        """Let the browser ask for a control's next pictures in advance, so that keys paint at once.

        This is for a `draw` that changes nothing, and depends on its arguments alone.
        """
        self.screen.show(foreseeable=True)
        return self

    def png(self) -> bytes:
        """The still that is saved with the notebook."""
        if self.readout.role == "alert":
            return still.png(Picture(), self.readout.text.partition("\n")[0])
        return still.png(self.picture, STILL)

    def _scene(self, /, **changes: Any) -> tuple[Drawn, Readout, str]:
        """JupyterLab would hide an error raised here, so it is shown in place."""
        values = {name: control.value for name, control in self.controls.items()} | changes
        try:
            picture, text = self._picture(values)
            readout = Readout(str(text or ""))
            return picture, readout, as_json(Scene(self.about, readout, picture))
        except Exception as error:
            readout = Readout(f"⚠ {error}", "alert")
            return self.picture, readout, as_json(Scene(self.about, readout, None))

    def _picture(self, values: dict[str, Any]) -> tuple[Drawn, str]:
        stacks = self.picture.stacks
        picture = Drawn([Stack(it.share, [replace(it.panels[0], marks=[])]) for it in stacks])
        return picture, self.draw(*picture.panels, **values)

    def _serve(self, action: str, request: dict[str, Any]) -> Any:
        if action == "time":
            return self.tell_time(request["now"])
        name = next(k for k, it in self.controls.items() if it.model_id == request["control"])
        values = [_value_at(self.controls[name], it) for it in request["settings"]]
        return [self._scene(**{name: value})[2] for value in values]

    _ipython_display_ = None  # ipywidgets 7 has one, which IPython would prefer to the method below

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Add a still picture, for readers with no kernel."""
        words = f"{self.about} {STILL}"
        saved = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": words}
        return live_output(self, saved), {"image/png": {"width": PIXELS, "alt": words}}


class Film(Frame):
    """A frame whose `draw(picture, **values)` adds its own panels to the picture, and a clock."""

    def __init__(self, draw: Callable[..., str], about: str, **controls: Any) -> None:
        super().__init__(draw, about, (), **controls)

    def _picture(self, values: dict[str, Any]) -> tuple[Drawn, str]:
        picture = Drawn()
        return picture, self.draw(picture, **values)


class Counter(ipywidgets.Button):
    """A button whose value is the number of times that it has been pressed."""

    value = Int(0)

    def __init__(self, label: str = "New random numbers") -> None:
        super().__init__(description=label, layout={"width": "auto"})
        self.on_click(lambda _: setattr(self, "value", self.value + 1))


def _value_at(control: Any, setting: Any) -> Any:
    """The value that a control would have, at a setting that foresight.js asks about."""
    if isinstance(control, Counter):
        return control.value + 1
    if isinstance(control, ipywidgets.Dropdown):
        return control._options_values[setting]
    return type(control.value)(setting)


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A slider; of whole numbers if `step` is an int. Put the unit in the label."""
    if isinstance(step, int):
        return ipywidgets.IntSlider(value, low, high, step, **_labelled(label))
    return ipywidgets.FloatSlider(value, min=low, max=high, step=step, **_labelled(label))


def menu(label: str, options: Any) -> Any:
    """A choice from a list, or from a dict of labels and values."""
    return ipywidgets.Dropdown(options=options, **_labelled(label))


def _labelled(label: str) -> dict[str, Any]:
    """The widths matter only if the control is shown outside a frame."""
    style = {"description_width": "165px"}
    return {"description": label, "style": style, "layout": {"width": "372px"}}
