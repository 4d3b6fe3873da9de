"""A problem in parts, with a diagram, in real JupyterLab."""

import re

import pytest
from playwright.sync_api import expect

from tools.jupyterlab import run_cells, serve

CALL = 'exercise("balking.lay_by")'


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("drawing")) as running:
        yield running


def test_a_chain_is_drawn_carried_forward_and_kept(server, page):
    notebook = run_cells(page, server, [f"from mm1kit import exercise\n{CALL}"])
    card, keys = notebook.card(CALL), page.keyboard
    a, c = (card.get_by_role("group", name=f"Part ({name})") for name in "ac")
    box = a.get_by_role("textbox", name="Your answer")
    states = [a.get_by_role("button", name=f"State {n}") for n in range(5)]

    def rate(text, arrows):
        keys.type(text)
        keys.press("Enter")
        expect(a.locator(".mm1-picture [data-from]")).to_have_count(arrows)
        expect(a.locator(".mm1-picture [data-from]").last).to_have_text(text)

    states[0].click()  # by clicking
    states[1].click()
    rate("λ", 1)
    states[1].drag_to(states[0])  # by dragging
    rate("μ", 2)
    expect(states[1]).to_be_focused()
    for key in ("Enter", "Tab", "Space"):  # by keyboard
        keys.press(key)
    expect(a.get_by_role("textbox", name="Rate from 1 to 2")).to_be_focused()
    rate("λ", 3)
    box.fill(box.input_value() + "\n2 -> 1: mu; 2 to 0: 3 mu")  # by typing
    a.locator('[data-from="2"][data-to="0"] text').click()
    expect(a.get_by_role("textbox", name="Rate from 2 to 0")).to_have_value("3 mu")
    keys.type("9")
    keys.press("Escape")
    expect(box).to_have_value(re.compile("2 -> 0: 3 mu"))
    a.locator('[data-from="2"][data-to="0"] text').click()
    a.get_by_role("button", name="Remove arrow").click()
    expect(a.locator(".mm1-picture [data-from]")).to_have_count(4)
    expect(a.get_by_role("status")).to_have_text("")

    c.get_by_role("textbox").fill("60 * 0.64/2.44")  # with room for two, and (a) unchecked
    c.get_by_role("button", name="Check").click()
    expect(c.get_by_role("status")).to_contain_text("Correct. That follows from your own answer")

    drawn = box.input_value()
    notebook.restart()
    notebook.run_all()
    expect(notebook.card(CALL)).to_contain_text("2 of 10 points")
    expect(box).to_have_value(drawn)
    box.fill(drawn + "\n2 -> 3: lambda\n3 -> 2: mu")
    keys.press("Control+Enter")
    expect(a.get_by_role("status")).to_contain_text("balance equations")
    expect(c.get_by_role("status")).to_contain_text("Not yet")

    card.get_by_role("button", name="New numbers").click()
    expect(box).to_have_value("")
    expect(a.locator(".mm1-picture [data-from]")).to_have_count(0)
    card.get_by_role("button", name="Previous numbers").click()
    expect(a.locator(".mm1-picture [data-from]")).to_have_count(6)
