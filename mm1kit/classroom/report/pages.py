"""A feedback page for each student, and the class report. Each is one file that needs no other."""

import base64
from collections import Counter
from statistics import mean, median
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from nbformat.v4 import new_markdown_cell

from mm1kit.classroom.assign.handout import notebook_text
from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.mark.scoring import figure
from mm1kit.classroom.templating import TEMPLATES
from mm1kit.markup import render, render_line
from mm1kit.plots import style

MOST_SLIPS = 10

TEMPLATES.filters.update(figure=figure, mean=mean, median=median)


def feedback_page(result: Result, solutions: bool, as_notebook: bool = False) -> str:
    """Return the page to hand back. It names no other student, except a partner."""
    form = {"base": "page.html", "markdown": render, "line": render_line}
    if as_notebook:  # Jupyter sets the Markdown, as it would strip our MathML
        form = {"base": "cell.html", "markdown": lambda text: Markup(f"\n{text}\n"), "line": str}
    template = TEMPLATES.get_template("feedback.html")
    text = template.render(
        key=result.key, result=result, solutions=solutions, pictures=not as_notebook, **form
    )
    return notebook_text([new_markdown_cell(text)]) if as_notebook else text


def class_report(key: Key, results: list[Result], absent: list[str], warning: str) -> str:
    """Return the instructor's page. `absent` lists students on the roster with no submission."""
    scores = [result.score for result in results if result.score is not None]
    slips = Counter(
        (key.number(question.label), question.title, result.marks[question.label].slip)
        for question in key.questions
        for result in results
        if result.marks[question.label].slip
    )
    return TEMPLATES.get_template("report.html").render(
        key=key,
        results=results,
        scores=scores,
        chart=scores and base64.b64encode(style.png(score_chart(scores, key.out_of))).decode(),
        questions=[_success(question, results) for question in key.questions],
        slips=slips.most_common(MOST_SLIPS),
        absent=absent,
        warning=warning,
    )


def _success(question: Question, results: list[Result]) -> dict[str, Any]:
    marks = ((result, result.marks[question.label].points) for result in results)
    every = [points for result, points in marks if points is not None or not result.refusal]
    known = [points for points in every if points is not None]
    waiting = len(every) - len(known)
    # The first written answers to have a mark are the blank ones, which would give a rate of 0.
    early = waiting > (0 if question.marked_by_hand else len(known))
    return {
        "question": question,
        "marked": len(known),
        "waiting": waiting,
        "has_rate": bool(known) and not early,
        "full": known.count(question.points),
        "mean": round(mean(known), 2) if known else None,
    }


def score_chart(scores: list[float], total: float) -> Figure:
    """Draw how many submissions have each score, to the nearest step."""
    step = 1 if 3 <= total <= 30 else total / 20
    chart = Figure(figsize=(style.WIDTH, 2.6), layout="constrained")
    ax = chart.subplots()
    style.dress(ax)
    edges = step * (np.arange(np.ceil(max(total, *scores) / step) + 2) - 0.5)
    ax.hist(scores, bins=list(edges), color=style.THEORY, rwidth=0.85)
    ax.set(xlabel=f"score (points out of {total:g})", ylabel="submissions", xlim=edges[[0, -1]])
    ax.xaxis.set_major_locator(MaxNLocator(integer=total >= 3))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    return chart
