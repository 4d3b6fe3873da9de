"""The HTML templates of feedback pages, the class report and printed papers."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from mm1kit.markup import render, render_line

TEMPLATES = Environment(
    loader=PackageLoader("mm1kit.classroom"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters.update(markdown=render, line=render_line)
