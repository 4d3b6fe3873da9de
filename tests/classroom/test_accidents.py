"""What students do to notebooks. Questions 1 to 4 are worth 1, 2, 4 and 8 points: 15 in all."""

import copy

import pytest

WAIT, BUSY, LENGTH, LOAD, WHY = (
    f'answer("{label}"' for label in ("wait", "busy", "length", "load", "why")
)
ANSWER_W = 'homework.answer("wait", w)'


def untouched(notebook, w):
    pass


def cells_duplicated(notebook, w):
    notebook.retype(WAIT, f"w = {w} / 60", "w = w * 60", ANSWER_W)
    notebook.cells[:] = [twin for cell in notebook.cells for twin in (cell, copy.deepcopy(cell))]


def blank_cells_pasted_at_the_end(notebook, w):
    function = 'def load(rate, mean):\n    ...\nhomework.answer("load", load)'
    notebook.append('homework.sign("")', 'homework.answer("wait", ...)', function)


def cells_in_reverse(notebook, w):
    notebook.retype(WAIT, f"hours = {w} / 60", "w = hours * 60", ANSWER_W)
    function = 'def load(a, b):\n    return np.multiply(a, b)\nhomework.answer("load", load)'
    notebook.retype(LOAD, "import numpy as np", function)
    notebook.cells.reverse()


def cells_split(notebook, w):
    notebook.retype(WAIT, 'homework.answer("wait",', f"{w})")
    parts = [
        "def load(a, b):\n    c = a",
        "    c *= b",
        '    return c\nhomework.answer("load", load)',
    ]
    notebook.retype(LOAD, *parts)
    notebook.retype(LENGTH, "homework.answer", '("length", "rho/(1-rho)")')
    notebook.retype(WHY, 'homework.answer("why", """', *["Words", "on", "many", "lines"], '""")')


def cells_turned_to_text(notebook, w):
    notebook.retype(WAIT, f"w = {w}", ANSWER_W)
    for text, kind in [("w = ", "raw"), (BUSY, "markdown"), ("homework.sign", "markdown")]:
        notebook.cell(text)["cell_type"] = kind
    notebook.cell(LOAD).update(cell_type="markdown", source="## " + notebook.cell(LOAD)["source"])


def typed_again_without_metadata_or_kernel(notebook, w):
    notebook.retype(LENGTH, "homework . answer( 'length', 'ρ/(1 − ρ)' )")
    notebook.retype(WAIT, f"homework.answer('wait', '{w:.4f} min'.replace('.', ','))")
    notebook.data["metadata"] = {"kernelspec": {"name": "conda-env-mine-py"}}
    for cell in notebook.cells:
        cell.pop("id", None), cell.pop("metadata")


def set_up_cell_deleted(notebook, w):
    notebook.retype("Homework(")
    del notebook.data["metadata"]


def noise_and_names_reused(notebook, w):
    noise = "import sys, warnings\nwarnings.warn('x')\nprint('y' * 10**7, file=sys.stderr)"
    notebook.retype(WAIT, f"{noise}\nw = [{w}]\n{ANSWER_W}", "w[0] = 0\nw = homework = str = 7")
    notebook.append("load = None", "%reset -f")


def errors_and_input(notebook, w):
    notebook.insert(3, "1 / 0", "input()", "def (", "exit()", "import sys; sys.exit(3)", "%nope")
    notebook.insert(3, "get_ipython().kernel.do_shutdown(True)")


def missing_package_in_the_answer_cell(notebook, w):
    notebook.retype(WAIT, f"import not_installed\n%matplotlib inline\nw = {w}\n{ANSWER_W}")


def endless_loops(notebook, w):
    deaf = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
    notebook.insert(notebook.index(BUSY), "while True: print('x' * 1000)", deaf)


def crash_between_working_and_answer(notebook, w):
    notebook.retype(WAIT, f"w = {w}", "import ctypes; ctypes.string_at(0)", ANSWER_W)


def crash_that_strikes_a_later_cell(notebook, w):
    notebook.retype(WAIT, f"import time; time.sleep(0.5)\nhomework.answer('wait', {w})")
    notebook.insert(3, "import os, threading; threading.Timer(0.2, os._exit, [1]).start()")


def numbers_from_numpy(notebook, w):
    notebook.retype(WAIT, f"import numpy as np\nw = np.array([{w}], dtype='float32')\n{ANSWER_W}")


ACCIDENTS = [
    untouched,
    cells_duplicated,
    blank_cells_pasted_at_the_end,
    cells_in_reverse,
    cells_split,
    cells_turned_to_text,
    typed_again_without_metadata_or_kernel,
    set_up_cell_deleted,
    noise_and_names_reused,
    errors_and_input,
    missing_package_in_the_answer_cell,
    endless_loops,
    crash_between_working_and_answer,
    crash_that_strikes_a_later_cell,
    numbers_from_numpy,
]


def grade_one(course, folder, change, *options):
    notebook = course.solved("s1")
    change(notebook, course.wait("s1"))
    return course.grade(folder, {"any name.json": notebook}, *options).rows["any name.json"]


@pytest.mark.parametrize("accident", ACCIDENTS)
def test_right_answers_keep_full_marks(course, tmp_path, accident):
    seconds = 3 if accident is endless_loops else 60
    row = grade_one(course, tmp_path, accident, "--timeout", seconds)
    assert (row["student"], row["score"], row["unmarked"]) == ("s1", "15", "2.5"), row["notes"]
    assert row["status"] == "part-marked", row["notes"]


def test_a_cell_moved_past_a_reused_name_is_run_in_the_order_that_the_student_ran_it(
    course, tmp_path
):
    def change(notebook, w):
        notebook.retype(WAIT, f"w = {w}", "w = 999", ANSWER_W)
        for count, cell in enumerate(notebook.cells, start=1):
            cell["execution_count"] = count
        notebook.cell("w = 999")["execution_count"] = 99

    row = grade_one(course, tmp_path, change)
    assert (row["score"], row["status"]) == ("15", "check")


def test_wrong_answers_get_nothing_whatever_the_stored_outputs_say(course, tmp_path):
    def change(notebook, w):
        notebook.retype(WAIT, f'homework.answer("wait", {w * 1.02})')
        notebook.retype(LOAD, 'homework.answer("load", lambda rate, mean: rate + mean)')
        output = {"output_type": "stream", "name": "stdout", "text": f"Recorded: {w} Correct"}
        notebook.cell(WAIT)["outputs"] = [output]

    row = grade_one(course, tmp_path, change)
    assert [row[it] for it in ("score", "q1 wait", "q4 load")] == ["6", "0", "0"]
    assert row["status"] == "part-marked"


def test_trying_every_option_earns_only_the_last(course, tmp_path):
    right = course.key.problem(course.key.questions[1], "s1").model_answer()
    wrong = "ab"[right == "a"]
    loop = f'for letter in "abc{wrong}":\n    homework.answer("busy", letter)'
    row = grade_one(course, tmp_path, lambda notebook, w: notebook.retype(BUSY, loop))
    assert (row["score"], row["status"]) == ("13", "check")
    assert "Question 2 was also answered rightly" in row["notes"]


def test_another_students_numbers_earn_nothing(course, tmp_path):
    assert course.wait("s1") != course.wait("s2")
    row = grade_one(
        course,
        tmp_path,
        lambda notebook, w: notebook.retype("homework.sign", "homework.sign('S 2')"),
    )
    assert (row["student"], row["q1 wait"], row["q3 length"]) == ("s2", "0", "4")


def test_no_zero_is_silent_unless_the_answer_is_wrong_or_left_blank(course, tmp_path):
    def change(notebook, w):
        notebook.retype(WAIT, 'homework.answer("wait", 1 / 0)').retype(BUSY)
        notebook.retype(LENGTH, 'homework.answer("length", "rho over (1 - rho")')
        notebook.retype(LOAD, 'homework.answer("load", ...)')
        notebook.retype(WHY, 'homework.answer("why", ...)')
        notebook.insert(notebook.index(WHY) + 1, "Because of bunching.", kind="markdown")

    row = grade_one(course, tmp_path, change)
    assert (row["score"], row["status"], row["q5 why"]) == ("0", "check", "")
    assert [f"Question {n}" in row["notes"] for n in range(1, 6)] == [1, 1, 1, 0, 1]
    assert (row["q1 wait"], row["q2 busy"], row["q4 load"]) == ("", "0", "0")
    assert "ZeroDivisionError" in row["notes"]


def test_a_missing_package_is_flagged_and_installing_it_fixes_the_mark(
    course, tmp_path, monkeypatch
):
    def change(notebook, w):
        function = "def load(a, b):\n    import extra\n    return a * b"
        notebook.retype(LOAD, "import extra", f'{function}\nhomework.answer("load", load)')

    row = grade_one(course, tmp_path, change)
    assert row["q4 load"] == "" and "Question 4 failed with ModuleNotFoundError" in row["notes"]
    (tmp_path / "site-packages").mkdir()
    (tmp_path / "site-packages/extra.py").touch()
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    assert grade_one(course, tmp_path, change)["score"] == "15"


def test_an_answer_that_was_stopped_waits_for_a_person_or_for_more_time(course, tmp_path):
    def slow(notebook, w):
        draft = 'homework.answer("wait", 0)'
        notebook.retype(WAIT, draft, f"import time; time.sleep(2.5); w = {w}\n{ANSWER_W}")

    row = grade_one(course, tmp_path, slow, "--timeout", 1.5)
    assert (row["q1 wait"], row["unmarked"], row["status"]) == ("", "3.5", "check")
    assert grade_one(course, tmp_path, slow)["score"] == "15"
