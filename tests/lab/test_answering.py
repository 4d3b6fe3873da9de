"""Cards in real JupyterLab: by mouse, by keyboard alone, and in both themes."""

import json
import re

import pytest
from playwright.sync_api import expect

from mm1kit.exercises import bank
from mm1kit.exercises.work.steps import Standing
from tools.jupyterlab import Notebook, run_cells, serve

START = "00-start-here.ipynb"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("cards")) as server:
        yield server


@pytest.fixture
def server(running):
    (running.folder.parent / "progress.json").unlink(missing_ok=True)
    return running


def press(card, name):
    card.get_by_role("button", name=name, exact=True).click()


def test_by_mouse(server, page):
    notebook = Notebook(page, server, START)
    still = notebook.show("start.barista")
    expect(still).to_contain_text("A barista takes 2 minutes")
    expect(still).to_contain_text("Run All Cells")
    notebook.run_all()

    expect(notebook.card('reveal("start.crowd")')).not_to_contain_text("dozen")
    guess = notebook.card('predict("start.crowd")')
    guess.get_by_role("textbox").fill("three")
    press(guess, "Keep my guess")
    expect(notebook.card('reveal("start.crowd")')).to_contain_text(re.compile("three.*dozen", re.S))

    card = notebook.card("start.barista")
    box, status = card.get_by_role("textbox", name="Your answer"), card.get_by_role("status")
    box.fill("2 a minute")
    expect(card).to_contain_text("120 customers per hour")
    expect(status).to_have_text("")
    press(card, "Check")
    expect(status).to_contain_text("You multiplied")
    press(card, "Hint")
    expect(card).to_contain_text("An hour has 60 minutes")
    press(card, "Solution")
    expect(card.locator("math")).to_contain_text("30")
    press(card, "New numbers")
    expect(card).not_to_contain_text("takes 2 minutes")
    box.fill("60/" + re.search(r"takes (\S+) minutes", card.inner_text())[1])
    press(card, "Check")
    expect(status).to_contain_text("Correct")

    source = "def in_queue(n):\n    while True:\n        pass\n\nwaiting.check(in_queue)"
    expect(notebook.retype("def in_queue", source)).to_contain_text("stopped")

    summary = notebook.card('progress("start")')
    expect(summary).to_contain_text("Solved: 1 of 4")
    expect(summary.get_by_role("link")).to_have_count(3)
    summary.get_by_role("link", name="Why is there a line").click()
    expect(page.get_by_role("radio", name="Over the day")).to_be_focused()
    expect(page.get_by_role("radio", name="Over the day")).to_be_in_viewport()


def tab_to(page, control):
    for _ in range(25):
        page.keyboard.press("Tab")
        if control.evaluate("control => control === document.activeElement"):
            return
    pytest.fail("Tab never reaches the control")


# The least contrast, by the WCAG formula, between any text in a card and what is behind it.
CONTRAST = """card => {
    const paint = new OffscreenCanvas(1, 1).getContext("2d");
    const brightness = colours => {
        for (paint.fillStyle of ["white", ...colours]) paint.fillRect(0, 0, 1, 1);
        const [r, g, b] = [...paint.getImageData(0, 0, 1, 1).data].map(it => it / 255)
            .map(it => it <= 0.04045 ? it / 12.92 : ((it + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const style = it => getComputedStyle(it);
    const behind = it => it ? [...behind(it.parentElement), style(it).backgroundColor] : [];
    const hasText = it => it.type === "text" || [...it.childNodes].some(node => node.data?.trim());
    return Math.min(...[...card.querySelectorAll("*")].filter(hasText).map(it => {
        const ratio = brightness([...behind(it), style(it).color]) / brightness(behind(it));
        return Math.max(ratio, 1 / ratio);
    }));
}"""


@pytest.mark.parametrize("theme", ["Dark", "Light"])
def test_by_keyboard_alone(server, page, theme):
    notebook = Notebook(page, server, START)
    notebook.command("apputils:change-theme", theme=f"JupyterLab {theme}")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
    notebook.run_all()
    keys = page.keyboard

    card = notebook.card("start.gap")
    notebook.command("notebook:enter-command-mode")
    tab_to(page, card.get_by_role("textbox"))
    keys.type("60/lambdadd")  # in a notebook, d d deletes a cell
    keys.press("Backspace")
    keys.press("Backspace")
    expect(card.locator(".mm1-echo mfrac")).to_have_text("60λ")
    keys.press("Enter")
    expect(card.get_by_role("status")).to_contain_text("Correct")
    tab_to(page, card.get_by_role("button", name="Hint"))
    keys.press("Enter")
    expect(card).to_contain_text("Try a number first")
    tab_to(page, card.get_by_role("button", name="Solution"))
    keys.press("Space")
    expect(card).to_contain_text("are shared among")
    assert card.evaluate(CONTRAST) >= 4.5

    card = notebook.card("start.why")
    notebook.command("notebook:enter-command-mode")
    tab_to(page, card.get_by_role("radio").first)
    keys.press("Space")
    keys.press("Enter")
    expect(card.get_by_role("status")).to_contain_text("Not yet")
    assert card.evaluate(CONTRAST) >= 4.5
    keys.press("ArrowDown")
    keys.press("Enter")
    expect(card.get_by_role("status")).to_contain_text("Correct")


def solve(notebook, name, problem):
    if problem.runs_code:
        code = problem.answer_code(solved=True)
        notebook.retype(
            f"# {name}.", f"{code.definition}\nasked[{name!r}].check({code.expression})"
        )
    card = notebook.card(f'exercise("{name}")')
    if problem.kind != "parts":
        answer(card, problem)
    for part, question in getattr(problem, "parts", {}).items():
        answer(card.get_by_role("group", name=f"Part ({part})"), question)
    return card


def answer(card, problem):
    control = problem.entry().control
    if control == "options":
        card.get_by_role("radio").nth("abcdefgh".index(problem.model_answer())).check()
    elif control != "cell":
        card.get_by_role("textbox", name="Your answer").fill(str(problem.model_answer()))
    if control != "cell":
        press(card, "Check")
    for place in range(len(problem.checklist())):
        card.get_by_role("checkbox").nth(place).check()
    expect(card.get_by_role("status")).to_contain_text("Correct")


def test_every_exercise_is_solved_through_its_card(server, page):
    """Of the problems in parts, one for each chapter: the rest are solved without a browser."""
    problems = {}
    for chapter in bank.CHAPTERS:
        built = {
            name: it.build() for name, it in bank.in_chapter(chapter).items() if not it.retired
        }
        spare = [name for name, it in built.items() if it.kind == "parts"][1:]
        problems |= {name: it for name, it in built.items() if name not in spare}
    sources = ["from mm1kit import exercise\nasked = {}"]
    for name, problem in problems.items():
        sources += [f'asked["{name}"] = exercise("{name}")'] + [f"# {name}."] * problem.runs_code
    notebook = run_cells(page, server, sources)
    for name, problem in problems.items():
        card = solve(notebook, name, problem)
        assert not re.search(r"\$|\\[a-z]{2}", card.inner_text()), f"raw LaTeX in {name}"
    steps = json.loads((server.folder.parent / "progress.json").read_bytes())["steps"]
    solved = {name for name in steps if Standing(steps[name]).state == "solved"}
    assert {name for name in solved if "/" not in name} == set(problems)
