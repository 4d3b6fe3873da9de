"""The frame that every widget shares: labelled controls, a picture and a live read-out."""

import base64
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets
from traitlets import Int

from mm1kit.widgets.canvas import HEIGHT, WIDTH, Canvas, captioned

STILL = "A still picture. To bring it to life, choose Run ▸ Run All Cells."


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
        self.canvas = Canvas(widths)
        # With its shape fixed, the page does not jump while a new picture loads.
        shape = {"width": "100%", "margin": "0"}
        size = {"width": round(100 * WIDTH), "height": round(100 * HEIGHT)}
        self.picture = ipywidgets.Image(layout=shape, **size)  # a tooltip here breaks the view
        self.readout = ipywidgets.HTML(layout={"min_height": "3.2em"})
        row = ipywidgets.HBox(list(controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([row, self.picture, self.readout], layout={"max_width": "760px"})
        self.add_class("mm1-frame")
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.refresh()

    def refresh(self, _: Any = None) -> None:
        """Draw again. JupyterLab would hide an error raised here, so it is shown in place."""
        self.canvas.clear()
        try:
            values = {name: control.value for name, control in self.controls.items()}
            text = self.draw(*self.canvas.panels, **values)
            self.picture.value = self.canvas.png()
            self.picture.layout.visibility, role = None, "status"
        except Exception as error:
            text, role = f"⚠ {error}", "alert"
            self.picture.layout.visibility = "hidden"  # it belongs to other settings
        lines = escape(text).replace("\n", "<br>")
        attributes = f'role="{role}" aria-description="{escape(self.about)}"'
        self.readout.value = f'<div {attributes} style="line-height: 1.5">{lines}</div>'

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Add a still picture, for readers with no kernel."""
        bundle = super()._repr_mimebundle_(**options)
        bundle["image/png"] = base64.b64encode(captioned(self.picture.value, STILL)).decode()
        bundle["text/plain"] = words = f"{self.about} {STILL}"
        return bundle, {"image/png": {"width": round(100 * WIDTH), "alt": words}}


class Counter(ipywidgets.Button):
    """A button whose value is the number of times that it has been pressed."""

    value = Int(0)

    def __init__(self, label: str = "New random numbers") -> None:
        super().__init__(description=label, layout={"width": "auto"})
        self.on_click(lambda _: setattr(self, "value", self.value + 1))


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    """A slider; of whole numbers if `step` is an int. Put the unit in the label."""
    if isinstance(step, int):
        return ipywidgets.IntSlider(value, low, high, step, **_labelled(label))
    return ipywidgets.FloatSlider(value, min=low, max=high, step=step, **_labelled(label))


def menu(label: str, options: Any) -> Any:
    """A choice from a list, or from a dict of labels and values."""
    return ipywidgets.Dropdown(options=options, **_labelled(label))


def _labelled(label: str) -> dict[str, Any]:
    style = {"description_width": "165px"}
    return {"description": label, "tooltip": label, "style": style, "layout": {"width": "372px"}}
