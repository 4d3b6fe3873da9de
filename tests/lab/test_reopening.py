"""Which chapter `mm1kit lab` opens. Times are set by hand, in seconds since 2001."""

import json
import os
from datetime import UTC, datetime

import pytest

from mm1kit.jupyter.chapters import chapters
from mm1kit.jupyter.upgrade import update
from tools.jupyterlab import BROWSER, Notebook, browse, serve

ONE, TWO = "01-one.ipynb", "02-two.ipynb"
START = datetime(2001, 1, 1, tzinfo=UTC).timestamp()


def save(course, name, at):
    course.save(name)
    os.utime(course.folder / name, (START + at, START + at))


def answer(course, exercise, at):
    time = datetime.fromtimestamp(START + at, UTC).strftime("%Y-%m-%dT%H:%M:%S.000Z")
    progress = {"version": 2, "steps": {exercise: [{"did": "hint", "at": time}]}}
    (course.folder / "mm1-progress.json").write_text(json.dumps(progress))


def leave_open(course, *tabs, at):
    """Leave JupyterLab with these tabs, the first in front."""
    ids = [f"{'notebook' if 'ipynb' in tab else 'markdownviewer-widget'}:{tab}" for tab in tabs]
    dock = {"type": "split-area", "children": [{"type": "tab-area", "widgets": ids}]}
    layout = {"layout-restorer:data": {"main": {"dock": dock, "current": ids[0]}}}
    path = course.folder / ".mm1-tabs/default-37a8.jupyterlab-workspace"
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"data": layout}))
    os.utime(path, (START + at, START + at))
    return path


def opened(course):
    course.start()
    return course.opened


def test_an_unused_folder_opens_at_the_start_even_after_an_upgrade(course):
    assert opened(course) == "00-start-here.ipynb"
    course.publish(TWO, "second")
    assert opened(course) == opened(course) == "00-start-here.ipynb"


def test_the_last_save_is_remembered_through_the_upgrades_own_writes(course):
    course.edit(TWO)
    save(course, TWO, at=10)
    save(course, ONE, at=20)
    for name in (ONE, TWO, "03-three.ipynb"):
        course.publish(name, "second")
    course.start("--no-launch")
    assert opened(course) == opened(course) == ONE


def test_an_answer_in_a_card_counts_without_a_save(course):
    save(course, ONE, at=10)
    leave_open(course, ONE, at=15)
    answer(course, "stability.router", at=20)
    assert opened(course) == TWO


def test_an_answer_counts_for_the_copy_that_was_open(course):
    save(course, TWO, at=10)
    course.start("--fresh", "2")
    assert course.opened == "02-two-2.ipynb"
    leave_open(course, "02-two-2.ipynb", TWO, at=1000)
    answer(course, "stability.router", at=2000)
    assert opened(course) == "02-two-2.ipynb"


@pytest.mark.parametrize(("saved_at", "wanted"), [(0, TWO), (1100, TWO), (5000, ONE)])
def test_the_tab_in_front_beats_an_autosave_but_not_later_work(course, saved_at, wanted):
    leave_open(course, TWO, ONE, at=1000)
    save(course, ONE, at=saved_at)
    assert opened(course) == wanted


def test_behind_another_page_the_last_used_of_the_open_notebooks_wins(course):
    save(course, TWO, at=10)
    leave_open(course, "notes.md", ONE, TWO, at=1000)
    assert opened(course) == TWO


@pytest.mark.parametrize("content", ["", "[]", '{"data": 1, "version": 2, "steps": {}}'])
def test_damaged_records_are_passed_over(course, content):
    save(course, ONE, at=10)
    leave_open(course, TWO, at=20).write_text(content)
    (course.folder / "mm1-progress.json").write_text(content)
    assert opened(course) == ONE


def test_a_notebook_that_has_gone_is_passed_over(course):
    save(course, ONE, at=10)
    leave_open(course, "09-gone.ipynb", at=20)
    assert opened(course) == ONE


def test_a_save_from_a_wrong_clock_does_not_win_for_ever(course):
    save(course, ONE, at=10)
    save(course, TWO, at=5e9)
    assert opened(course) == ONE


def test_real_jupyterlab_tells_which_chapter_was_in_front(tmp_path, need):
    def is_layout(response):
        request = response.request
        return "/api/workspaces/" in request.url and f"notebook:{name}" in (request.post_data or "")

    need(BROWSER)
    name = chapters()[3].name
    with serve(tmp_path) as server, browse() as page:
        with page.expect_response(is_layout):
            Notebook(page, server, name)
        (server.folder / name).write_bytes(chapters()[3].read_bytes())  # in case of an autosave
    assert update(server.folder).notebook == name
