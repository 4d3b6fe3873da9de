"""A student's first hour, in real JupyterLab."""

import json
import re
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect

from tools.jupyterlab import Notebook, serve


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as running:
        yield running


def test_the_server_is_on_loopback_and_wants_its_token(server):
    assert server.url.startswith("http://127.0.0.1:") and len(server.token) >= 32
    fetch = build_opener(ProxyHandler({})).open
    with pytest.raises(HTTPError, match="403"):
        fetch(f"{server.url}api/contents")
    with fetch(f"{server.url}api/contents?token={server.token}") as reply:
        assert "00-start-here.ipynb" in [item["name"] for item in json.load(reply)["content"]]


def test_run_all_then_a_slider_then_an_exercise(server, page):
    notebook = Notebook(page, server, "02-stability.ipynb")
    expect(notebook.show("widgets.stability").locator("img")).to_be_visible()  # the still
    notebook.run_all()

    widget = notebook.show("widgets.stability").locator(".mm1-frame")
    expect(widget).to_contain_text("ρ = 0.800")
    picture = widget.get_by_role("img")
    before = picture.screenshot()
    for _ in range(12):
        widget.get_by_label("arrivals λ").press("ArrowRight")
    expect(widget).to_contain_text("ρ = 1.040. No steady state")
    assert picture.screenshot() != before

    notebook.retype("stability.router", 'router = exercise("stability.router")')
    cell = notebook.retype("widgets.stability", "router.check(1.21)")
    expect(cell).to_contain_text("More packets mean more load")
    cell = notebook.retype("router.check", 'router.check("82,5%")')
    expect(cell).to_contain_text("✓ Correct")
    assert cell.locator(".jp-OutputArea-child").count() == 1

    expect(notebook.card("stability.router").get_by_label("Your answer")).to_have_value("82,5%")

    notebook.command("docmanager:save")
    saved = notebook.path.read_text(encoding="utf-8")
    assert "82,5%" in saved and "widget-view" not in saved and '"output_type": "error"' not in saved


def test_the_course_opens_at_chapter_00_and_the_cafe_plays(server, page):
    page.goto(f"{server.url}?token={server.token}")
    expect(page.locator(".jp-Notebook h1:visible")).to_contain_text("Start here")
    notebook = Notebook(page, server, "00-start-here.ipynb")
    notebook.run_all()
    cafe = notebook.show("widgets.live_queue").locator(".mm1-frame")
    expect(cafe).to_contain_text("0 inside")
    cafe.get_by_role("button", name="Send a customer").click()
    expect(cafe).to_contain_text("You have sent 1 customer.")
    expect(cafe).to_contain_text("1 done")
    cafe.get_by_label("customers sent by").select_option("chance")
    cafe.get_by_role("button", name="Skip ahead an hour").click()
    expect(cafe).to_contain_text(re.compile(r"After (?!\d )\d+ minutes"))
