"""A problem in parts in homework. `frozen/written-3` is key version 3: never regenerate it."""

import json
import re
from functools import partial
from pathlib import Path

import pytest

from mm1kit.classroom.assign.export import nbgrader_source
from mm1kit.classroom.assign.private_copy import private_copy
from mm1kit.classroom.assign.spec import read_spec
from mm1kit.classroom.mark.questions import hold_swapped
from mm1kit.classroom.mark.results import Mark
from mm1kit.classroom.typed_cells import as_python
from mm1kit.exercises import bank

FROZEN = Path(__file__).parent / "frozen/written-3"
SMALL_ROOM = "0 -> 1: lambda\n1 -> 2: lambda\n1 -> 0: mu\n2 -> 1: mu"


@pytest.fixture(scope="module")
def problems(course_from):
    """Question 1 is "balking.lay_by" for 20 points, with three versions; question 2 is a Number."""
    return course_from(FROZEN / "parts.key.json")


def figures(problems, student):
    """The load, and the profit that comes by in an hour, from the story's wording alone."""
    story = problems.key.problem(problems.key.listed[0], student).question
    lam, minutes, profit = map(float, re.findall(r"[\d.]*\d", story))
    return lam * minutes / 60, lam * profit


def lost(problems, student, room):
    rho, offered = figures(problems, student)
    return offered * rho**room / sum(rho**n for n in range(room + 1))


def answering(problems, student, **answers):
    notebook = problems.typed(student)
    for part, answer in answers.items():
        notebook.retype(f"%%answer lay_by.{part}", f"%%answer lay_by.{part}\n{answer}")
    return notebook


@pytest.fixture(scope="module")
def marked(problems, tmp_path_factory):
    two, three = lost(problems, "s2", 2), lost(problems, "s2", 3)
    blank = dict.fromkeys("abcde", "...")
    working = answering(problems, "s5", **blank)
    decision = partial(problems.key.problem, problems.key.questions[4])
    other = next(
        it for it in "tuvwxyz" if decision(it).model_answer() != decision("s6").model_answer()
    )
    files = {
        "s1": (FROZEN / "solved.json").read_bytes(),
        "s2": answering(
            problems, "s2", a=SMALL_ROOM, b="rho^2/(1+rho+rho^2)", c=two, d=two - three, e="..."
        ),
        "s3": answering(problems, "s3", c=0, d=0),
        "s4": answering(problems, "s4", c="lots", d=0.123),
        "s5": working.insert(working.index("%%answer lay_by.a"), "All on paper.", kind="markdown"),
        "s6": problems.typed(other).retype("homework.sign", 'homework.sign("s6")'),
    }
    return problems.grade(
        tmp_path_factory.mktemp("parts"), {f"{k}.ipynb": it for k, it in files.items()}
    )


def parts(marked, student):
    return [marked.rows[f"{student}.ipynb"][f"q1({it}) lay_by.{it}"] for it in "abcde"]


def test_a_frozen_handout_earns_every_point(marked):
    assert parts(marked, "s1") == ["4", "4", "4", "6", "2"]
    assert (marked.rows["s1.ipynb"]["score"], marked.rows["s1.ipynb"]["q2 barista"]) == ("21", "1")


def test_a_wrong_diagram_costs_only_its_own_points(marked):
    assert parts(marked, "s2") == ["0", "4", "4", "6", "0"]
    assert marked.rows["s2.ipynb"]["status"] == "marked"
    page = (marked.folder / "feedback/s2.html").read_text("utf-8")
    assert page.count("follows from your own answer") == 3 and page.count("<svg") == 2
    assert page.count("A tyre fitter") == 1 and "Question 2: The barista" in page
    assert "1(a). The lay-by" in (marked.folder / "report.html").read_text("utf-8")


def test_an_absurd_answer_is_not_carried(marked):
    assert parts(marked, "s3")[2:4] == ["0", "0"]


def test_a_part_waits_for_one_that_a_person_must_read(marked):
    assert parts(marked, "s4") == ["4", "4", "", "", "2"]
    assert "Question 1(d) may follow from part (c)" in marked.rows["s4.ipynb"]["notes"]
    (row,) = (
        it
        for it in marked.read("Marks")
        if (it["student"], it["question"]) == ("s4", "1(d) lay_by.d")
    )
    assert "THEIR (c): lots" in row["model answer and rubric"]
    assert parts(marked, "s5") == [""] * 5


def test_answers_to_other_numbers_are_not_carried_and_are_held(marked):
    assert parts(marked, "s6") == ["4", "4", "0", "0", "0"]
    assert marked.rows["s6.ipynb"]["status"] == "check"


def test_parts_are_held_as_swapped_only_within_a_problem(problems):
    _, _, lost, gain, _, pace = (it.versions[0] for it in problems.key.questions)

    def held(**given):
        asked = {"lay_by.c": lost, "lay_by.d": gain, "barista": pace}
        marks = {k: Mark(0, str(given.get(k[-1], 0.1)), problem=it) for k, it in asked.items()}
        return [label for label, it in hold_swapped(marks).items() if it.automatic is None]

    assert held(c=gain.answer) == ["lay_by.c", "lay_by.d"] and not held(c=pace.answer)


def test_a_part_is_marked_by_hand_by_itself(marked, problems):
    marked.enter("Marks", {"student": "s4", "question": "1(c) lay_by.c"}, mark=3)
    again = problems.grade(marked.folder.parent, {})
    assert parts(again, "s4") == ["4", "4", "3", "", "2"]


def test_the_key_is_written_back_the_same(problems):
    assert problems.key.to_json().encode() == problems.key_file.read_bytes()
    assert json.loads(problems.key_file.read_bytes())["version"] == 3


def test_the_handout_shows_the_story_once_and_lists_each_part(problems, capsys):
    cells = answering(problems, "s1", c="...", d="lots").cells
    exec("\n".join(as_python(it["source"]) for it in cells if it["cell_type"] == "code"), {})
    shown = capsys.readouterr().out
    assert shown.count("A tyre fitter") == 1 and "Part (d) · 6 points" in shown
    assert "4 of 6 answers recorded" in shown and "(c) **No answer" in shown
    assert "Correct" not in shown and "0 → 1 at" in shown


def test_nbgrader_marks_each_part_and_carries(problems):
    cells = json.loads(nbgrader_source(problems.key, ""))["cells"]
    roles = [it["metadata"].get("nbgrader", {}) for it in cells]
    assert [it["points"] for it in roles if "points" in it] == [4, 4, 4, 6, 2, 1]
    instead = {"answer_1_b": "rho^2/(1+rho+rho^2)", "answer_1_c": lost(problems, "nbgrader", 2)}
    scope, failed = {}, []
    for cell, role in zip(cells, roles, strict=True):
        try:
            exec("".join(cell["source"]) if cell["cell_type"] == "code" else "", scope)
        except AssertionError:
            failed.append(role["grade_id"])
        scope |= instead
    assert failed == ["q1_b-test"]


def test_an_exam_is_printed_in_versions_that_differ(mm1kit, tmp_path):
    spec = tmp_path / "e.toml"
    spec.write_text('title = "<b>E"\n[[question]]\nexercise = "balking.lay_by"\npoints = 10')
    assert mm1kit("assign", spec, "--out", tmp_path, "--print", 3).status == 0
    pages = {it.stem: it.read_text("utf-8") for it in (tmp_path / "private/print").iterdir()}
    stories = set()
    for letter in "ABC":
        paper, solutions = pages.pop(f"e-{letter}"), pages.pop(f"e-{letter}-solutions")
        story = re.search("A tyre fitter.*?profit", paper, re.DOTALL)[0]
        lam, minutes, profit = map(float, re.findall(r"[\d.]*\d", story))
        rho = lam * minutes / 60
        answer = f"{lam * profit * rho**3 / (1 + rho + rho**2 + rho**3):.4g} euros"
        assert story in solutions and answer in solutions and answer not in paper
        assert "data-state" in paper and "data-from" not in paper and "data-from" in solutions
        assert "<b>E" not in paper and "quotes" not in paper and "Type" not in paper
        stories.add(story)
    assert len(stories) == 3 and not pages

    spec.write_text(spec.read_text().replace("10", "30"))  # papers that are there are kept in step
    assert mm1kit("assign", spec, "--out", tmp_path).status == 0
    paper = (tmp_path / "private/print/e-C.html").read_text("utf-8")
    assert "30 points" in paper and story in paper
    assert "1 to 26" in mm1kit("assign", spec, "--out", tmp_path, "--print", 27).err


def test_prices_in_a_parts_slip_are_warned_of(mm1kit, tmp_path):
    private_copy("balking.lay_by", tmp_path)
    code = tmp_path / "my_lay_by.py"
    text = code.read_text("utf-8").replace("the profit that she makes", "$5 and not $8")
    code.write_text(text, "utf-8")
    assert "set as maths" in mm1kit("assign", tmp_path / "my_lay_by.toml", "--out", tmp_path).out


def test_the_guides_disguise_works(mm1kit, tmp_path):
    private_copy("balking.lay_by", tmp_path)
    code = (tmp_path / "my_lay_by.py").read_text("utf-8")
    for old, new in {
        r"lam=\[.*?\]": "passing=[40, 50, 60], share=[6, 8, 10]",
        "lam: float = 4": "passing=50, share=8",
        "    mu = ": "    lam = passing * share / 100\n    mu = ",
        "at {lam:g} an": "at {share}% of {passing} an",
    }.items():
        code, changes = re.subn(old, new, code, count=1)
        assert changes == 1
    (tmp_path / "my_lay_by.py").write_text(code, "utf-8")
    assert (
        mm1kit("assign", tmp_path / "my_lay_by.toml", "--out", tmp_path / "o", "--print").status
        == 0
    )
    assert "% of" in (tmp_path / "o/private/print/my_lay_by-A.html").read_text("utf-8")


def test_any_exercise_can_be_copied_and_none_is_overwritten(tmp_path):
    for name, declared in bank.everything().items():
        (folder := tmp_path / name).mkdir()
        private_copy(name, folder)
        (copy,) = read_spec(next(folder.glob("*.toml"))).questions
        assert copy.declaration.name.startswith("mine.")
        assert copy.declaration.build().prompt == declared.build().prompt
    with pytest.raises(ValueError, match="there already"):
        private_copy(name, folder)
