"""Feedback pages, the class report, and running `grade` again."""

import html
import re
import sys

import pytest

from mm1kit.classroom.identity import file_stem
from mm1kit.classroom.report.pages import score_chart
from mm1kit.markup import render
from tools.jupyterlab import browse


def words(path):
    text = re.sub(r"<style>.*</style>|<[^>]*>", " ", path.read_text("utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(text).split())


@pytest.fixture
def marked(course, folder, work):
    name = "<img src=x onerror=alert(1)>_1_2_a.ipynb"
    files = {"a.ipynb": work["slip"], "b.ipynb": work["s2"], name: work["007"], "c.pdf": b"%PDF"}
    return course.grade(folder, files).folder


def test_feedback_has_the_answer_the_mark_the_slip_and_the_students_own_numbers(course, marked):
    arrivals, services = course.rates("s1")
    page = words(marked / "feedback/s1.html")
    assert "14 out of 17.5 so far, with 2.5 still to be marked" in page
    assert f"Your answer {60 * arrivals / services / (services - arrivals)}" in page
    assert "The wait at a desk 0 / 1" in page and "Likely slip: Wq for W" in page
    assert f"W = 60 {services} − {arrivals} = {course.wait('s1'):.3g}" in page


def test_the_report_counts_successes_and_slips_and_lists_doubts(marked):
    page = words(marked / "report.html")
    assert "Why queues form – – 3" in page
    assert "so far: mean 12, median 14, lowest 7, highest 15" in page
    assert "The wait at a desk 67% (2 of 3)" in page and "A full load 100% (3 of 3)" in page
    assert "The wait at a desk Wq for W 1" in page
    assert "c.pdf not a notebook It is a PDF" in page


def test_the_chart_has_a_bar_for_each_score():
    bars = score_chart([0, 7, 7, 17.5], 17.5).axes[0].patches
    heights = {round(bar.get_center()[0]): bar.get_height() for bar in bars if bar.get_height()}
    assert heights == {0: 1, 7: 2, 18: 1}


def test_in_a_browser_maths_is_set_offline_and_names_and_answers_are_text(marked, need):
    need("chromium")
    with browse() as page:
        requests = []
        page.on("request", lambda request: requests.append(request.url.partition(":")[0]))
        page.goto((marked / "feedback/007.html").as_uri())
        top, bottom = (it.bounding_box() for it in page.locator("mfrac").first.locator("> *").all())
        assert top["y"] + top["height"] <= bottom["y"] + 1
        assert "<script>alert(1)</script>" in page.inner_text("body")
        assert page.locator("script, img").count() == 0
        page.goto((marked / "report.html").as_uri())
        assert "<img src=x onerror=alert(1)>" in page.inner_text("body")
        assert page.locator("img").evaluate("chart => chart.naturalWidth") > 500
    assert set(requests) <= {"file", "data"}


def test_markup_cannot_hide_in_maths():
    assert not re.search("<script|<img", render(r"$\text{<script>} a < b$ ![](x) <img src=x>"))


def test_a_page_is_named_in_letters_that_the_file_system_has(monkeypatch):
    assert file_stem("zoë b") == "zoë-b"
    monkeypatch.setattr(sys, "getfilesystemencoding", lambda: "ascii")
    assert file_stem("zoë b") == "zoe-b"


def test_the_page_for_a_pdf_speaks_to_the_student(marked):
    page = words(marked / "feedback/c.pdf.html")
    assert "Marking needs the .ipynb file" in page and "Ask for" not in page


def test_an_edited_file_is_kept_and_a_stale_page_is_removed(course, folder, marked):
    (marked / "grades.csv").write_text("my own notes")
    (folder / "in/b.ipynb").unlink()
    done = course.grade(folder, {}, "--drop-missing")
    assert "left out, until given again: 1. b.ipynb." in done.out
    assert [path.read_text() for path in (marked / "edited").iterdir()] == ["my own notes"]
    assert "had been changed" in done.out and not (marked / "feedback/s2.html").exists()


@pytest.mark.parametrize(
    "option", [("--timeout", "0"), ("--timeout", "nan"), ("--jobs", "0"), ("--memory", "2")]
)
def test_impossible_limits_are_refused(course, tmp_path, option):
    done = course.grade(tmp_path, {}, *option)
    assert done.status == 1 and option[0] in done.err
