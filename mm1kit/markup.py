"""Markdown and LaTeX as HTML and MathML, which a browser shows with no script and no network."""

import html
import re
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin


@lru_cache(maxsize=2048)
def render(markdown: str) -> Markup:
    """Return HTML for `markdown`. Any HTML in it is shown as text."""
    return Markup(_MARKDOWN.render(markdown))


def render_line(markdown: str) -> Markup:
    """Return HTML for one line, with no paragraph round it."""
    return Markup(_MARKDOWN.renderInline(markdown))


def prices_as_maths(markdown: str) -> list[str]:
    """Find the likes of "$5 and $8". Maths has no space just inside a sign, nor a digit after."""
    inline = re.sub(r"\\\$|\$\$.*?\$\$|`[^`]*`", "x", markdown, flags=re.DOTALL)
    pairs = re.finditer(r"\$([^$]+)\$(\d?)", inline)
    return [" ".join(it[0].split()) for it in pairs if it[2] or it[1] != it[1].strip()]


def _mathml(latex: str, options: dict[str, Any]) -> str:
    try:
        root = convert_to_element(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # the converter has no common base for its errors
        return f"<code>{html.escape(latex)}</code>"
    for element in root.iter():
        # The converter's own serialiser would let markup through from \text{...}.
        element.text = element.text and html.unescape(element.text)
        element.attrib.pop("href", None)
        if element.tag == "mi" and element.text in ("ln", "log", "exp"):
            element.set("style", "padding: 0 0.17em")
    return tostring(root, encoding="unicode", short_empty_elements=False)


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .disable("image")
    .use(dollarmath_plugin, renderer=_mathml, double_inline=True, allow_labels=False)
)
