"""The HTML templates of feedback pages, the class report and printed papers."""

from statistics import mean, median
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mm1kit.classroom.assign.handout import points
from mm1kit.classroom.mark.scoring import figure
from mm1kit.exercises.kinds import Problem
from mm1kit.markup import render, render_line


def _written(problem: Problem, answer: Any) -> Markup:
    """Set an answer that fits on a line. A number keeps four figures."""
    rounded = float(f"{answer:.4g}") if isinstance(answer, float) else answer
    return render_line(problem.echo(problem.read(rounded)))


TEMPLATES = Environment(
    loader=PackageLoader("mm1kit.classroom"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters.update(markdown=render, line=render_line, figure=figure, mean=mean, median=median)
TEMPLATES.filters.update(points=points, written=_written)
