"""Store a widget as its still: a picture, or a card's text.

A live widget belongs to a kernel. Saved in a notebook, it reopens as "model not found", and that
message hides the still stored beside it.
"""

from collections.abc import Mapping
from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
STILL = "image/png"


def keep_stills(notebook: Mapping[str, Any]) -> None:
    """Drop the widget view, in place, from every output that also has a still."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            bundle = output.get("data", {})
            if has_still(bundle):
                bundle.pop(WIDGET_VIEW, None)


def has_still(bundle: Mapping[str, Any]) -> bool:
    return STILL in bundle or "text/markdown" in bundle


def before_save(model: Mapping[str, Any], **_: Any) -> None:
    """Jupyter's pre-save hook. The widgets on screen stay live; only the file changes."""
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])
