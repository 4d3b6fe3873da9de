"""Carrying a card's view to the browser, and what the student does there back to Python."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from anywidget import AnyWidget
from IPython.display import display
from ipywidgets import Widget
from traitlets import Dict, Unicode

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


class Channel(Widget):
    """Carries a card's messages.

    anywidget drops every message for a model that took over 2 s to start, as it may on a busy
    machine. A plain widget has no such limit.
    """

    _model_module_version = Unicode("*").tag(sync=True)
    view = Dict().tag(sync=True)


class CardWidget(AnyWidget):
    """Shows a view, and replies to each request with `serve(action, request)`."""

    _esm = joined("main.js")
    _css = (STATIC / "card.css").read_text(encoding="utf-8")
    channel_id = Unicode().tag(sync=True)

    def __init__(self, view: dict[str, Any], serve: Callable[[str, Any], Any]) -> None:
        self.channel, self.serve = Channel(view=_typeset(view)), serve
        self.channel.on_msg(self._reply)
        super().__init__(channel_id=self.channel.model_id)

    def show(self, view: dict[str, Any]) -> None:
        self.channel.view = _typeset(view)

    def display(self, still: Mapping[str, str]) -> None:
        """Put the card in the running cell's output, with a `still` for readers with no kernel."""
        live = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        display({**still, WIDGET_VIEW: live}, raw=True)

    def _reply(self, _: Any, request: dict[str, Any], buffers: Any) -> None:
        try:
            reply = {"result": self.serve(request["action"], request)}
        except Exception as error:  # JupyterLab would hide it
            reply = {"error": str(error) or type(error).__name__}
        self.channel.send({"id": request["id"], **reply})


def _typeset(view: dict[str, Any]) -> dict[str, Any]:
    texts = {
        key: str(render(text)) if isinstance(text, str) else [str(render(it)) for it in text]
        for key, text in view["texts"].items()
    }
    return view | {"texts": texts}
