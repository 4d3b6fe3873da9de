"""Carrying a card or a picture to the browser, and what the student does there back to Python."""

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from anywidget import AnyWidget
from IPython.display import display
from ipywidgets import Widget
from traitlets import Dict, List, Unicode

from mm1kit.markup import render
from mm1kit.stills import WIDGET_VIEW

STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def joined(entry: str) -> str:
    """Return a script and all that it imports as one module, since anywidget loads just one."""
    sources: dict[str, str] = {}

    def add(name: str) -> None:
        source = (STATIC / name).read_text(encoding="utf-8")
        for imported in _IMPORT.findall(source):
            add(imported)
        sources.setdefault(name, _IMPORT.sub("", source))

    add(entry)
    return "\n".join(sources.values())


def _styles(name: str) -> str:
    return "\n".join((STATIC / it).read_text(encoding="utf-8") for it in ("common.css", name))


def live_output(widget: Widget, still: Mapping[str, str]) -> dict[str, Any]:
    """Return what displays a widget, with a `still` for readers with no kernel."""
    live = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {**still, WIDGET_VIEW: live}


class Channel(Widget):
    """Carries the view of a card or a screen, and answers requests with `serve(action, request)`.

    anywidget drops every message for a model that took over 2 s to start, as it may on a busy
    machine. A plain widget has no such limit.
    """

    _model_module_version = Unicode("*").tag(sync=True)
    view = Dict().tag(sync=True)

    def __init__(self, view: dict[str, Any], serve: Callable[[str, Any], Any]) -> None:
        super().__init__(view=view)
        self.serve = serve
        self.on_msg(self._reply)

    def _reply(self, _: Any, request: dict[str, Any], buffers: Any) -> None:
        try:
            reply = {"result": self.serve(request["action"], request)}
        except Exception as error:  # JupyterLab would hide it
            reply = {"error": str(error) or type(error).__name__}
        if "id" in request:
            self.send({"id": request["id"], **reply})


class CardWidget(AnyWidget):
    """Shows a view, and replies to each request with `serve(action, request)`."""

    _esm = joined("main.js")
    _css = _styles("card.css")
    channel_id = Unicode().tag(sync=True)

    def __init__(self, view: dict[str, Any], serve: Callable[[str, Any], Any]) -> None:
        self.channel = Channel(_typeset(view), serve)
        super().__init__(channel_id=self.channel.model_id)

    def show(self, view: dict[str, Any]) -> None:
        self.channel.view = _typeset(view)

    def display(self, still: Mapping[str, str]) -> None:
        """Put the card in the running cell's output."""
        display(live_output(self, still), raw=True)


class Screen(AnyWidget):
    """Draws a frame: its sliders, menus and buttons, and the scene that it is shown."""

    _esm = joined("screen.js")
    _css = _styles("screen.css")
    channel_id = Unicode().tag(sync=True)
    control_ids: Any = List(Unicode()).tag(sync=True)

    def __init__(self, controls: Sequence[Widget], serve: Callable[[str, Any], Any]) -> None:
        self.channel = Channel({}, serve)
        ids = [control.model_id for control in controls]
        super().__init__(channel_id=self.channel.model_id, control_ids=ids)

    def show(self, **view: Any) -> None:
        self.channel.view = self.channel.view | view


def _typeset(view: dict[str, Any]) -> dict[str, Any]:
    texts = {
        key: str(render(text)) if isinstance(text, str) else [str(render(it)) for it in text]
        for key, text in view["texts"].items()
    }
    return view | {"texts": texts, "parts": list(map(_typeset, view.get("parts", [])))}
