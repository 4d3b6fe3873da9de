"""A feedback page for each student, and the class report. Each is one file that needs no other."""

import base64
from collections import Counter
from statistics import mean, median
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mm1kit.classroom.key import Key, Question
from mm1kit.classroom.mark.results import Result
from mm1kit.classroom.report.grades import figure
from mm1kit.markup import render, render_line
from mm1kit.plots import style

MOST_SLIPS = 10

_FOR_THE_STUDENT = {  # a refusal's own reason speaks to the instructor
    "no ID": "Your ID must be between the quotes in homework.sign(...). Tell your instructor.",
    "wrong assignment": "It was not made from this assignment's handout.",
    "not a notebook": "Marking needs the .ipynb file itself (File ▸ Download), not a PDF or scan.",
    "unreadable": "It is empty, cut off or damaged. Ask your instructor if you may send it again.",
    "too large": "It is too large. Clear its outputs, and ask if you may send it again.",
}

_TEMPLATES = Environment(
    loader=PackageLoader("mm1kit.classroom.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(markdown=render, line=render_line, figure=figure)


def feedback_page(result: Result) -> str:
    """Return the page to hand back. It names no other student."""
    key = result.key
    questions = [
        (it, result.marks[it.label], None if result.refusal else key.problem(it, result.student))
        for it in key.questions
    ]
    template = _TEMPLATES.get_template("feedback.html")
    advice = _FOR_THE_STUDENT.get(result.refusal, "")
    return template.render(key=key, result=result, questions=questions, advice=advice)


def class_report(key: Key, results: list[Result], absent: list[str], warning: str) -> str:
    """Return the instructor's page. `absent` lists students on the roster with no submission."""
    scores = [result.score for result in results if result.score is not None]
    slips = Counter(
        (number, question.title, result.marks[question.label].slip)
        for number, question in enumerate(key.questions, start=1)
        for result in results
        if result.marks[question.label].slip
    )
    return _TEMPLATES.get_template("report.html").render(
        key=key,
        results=results,
        scores=scores and _summary(scores, key.total),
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


def _summary(scores: list[float], total: float) -> dict[str, Any]:
    return {
        "mean": round(mean(scores), 2),
        "median": round(median(scores), 2),
        "lowest": min(scores),
        "highest": max(scores),
        "chart": base64.b64encode(style.png(score_chart(scores, total))).decode(),
    }


def score_chart(scores: list[float], total: float) -> Figure:
    """Draw how many submissions have each score, to the nearest step."""
    step = 1 if 3 <= total <= 30 else total / 20
    chart = Figure(figsize=(style.WIDTH, 2.6), layout="constrained")
    ax = chart.subplots()
    style.dress(ax)
    edges = step * (np.arange(np.ceil(total / step) + 2) - 0.5)
    ax.hist(scores, bins=list(edges), color=style.THEORY, rwidth=0.85)
    ax.set(xlabel=f"score (points out of {total:g})", ylabel="submissions", xlim=edges[[0, -1]])
    ax.xaxis.set_major_locator(MaxNLocator(integer=total >= 3))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    return chart
