"""`mm1kit assign`, and the handout as a student meets it."""

import base64
import json
import os
import re
import shutil
import sysconfig
import zlib

import nbformat
import pytest

from mm1kit.classroom import Homework
from mm1kit.classroom.homework import pack
from mm1kit.classroom.key import read_key
from mm1kit.exercises.bank import everything
from mm1kit.markup import prices_as_maths
from tools.jupyterlab import Notebook, browse, serve, set_preferences


@pytest.fixture
def assign(mm1kit, spec, tmp_path):
    def run(*options):
        done = mm1kit("assign", spec, "--out", tmp_path / "set", *options)
        done.handout = tmp_path / "set/handout/week.ipynb"
        done.key = tmp_path / "set/private/week.key.json"
        return done

    return run


def change(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def test_the_handout_holds_questions_only(assign):
    done = assign("--solved", "S1", "--nbgrader")
    assert list(done.handout.parent.iterdir()) == [done.handout]
    notebook = nbformat.read(done.handout, 4)
    nbformat.validate(notebook)
    packed = zlib.decompress(base64.b64decode(notebook.cells[1].source.split('"')[-2])).decode()
    assert "A desk gets" in packed
    for secret in ("SECRET", "rho/(1-rho)", "rate * mean", "0.1234", '"right": true'):
        assert secret in done.key.read_text()
        assert secret not in packed + done.handout.read_text("utf-8")
    assert read_key(done.key).seed not in packed + done.handout.read_text("utf-8")
    assert {version["answer"] for version in json.loads(packed)["questions"]["wait"]} == {0}


def shown(capsys, course, student, *calls):
    homework = Homework("week", course.key.edition, pack(course.key))
    homework.sign(student)
    capsys.readouterr()
    for method, *arguments in calls:
        getattr(homework, method)(*arguments)
    return capsys.readouterr().out


def test_numbers_follow_the_id_but_not_its_case_or_spaces(course, capsys):
    def question(student):
        return shown(capsys, course, student, ("show", "wait"))

    assert question(" AB\u00a012\u200b") == question("ab12") == question("ＡＢ１２")
    assert question(1234) == question("12 34")
    assert len({question(f"s{number}") for number in range(30)}) > 15
    assert "student ID" in question("")


def test_the_handout_confirms_form_and_never_correctness(course, capsys):
    def reply(label, *answer):
        return shown(capsys, course, "s1", ("answer", label, *answer))

    def blank(rate, mean):
        """A docstring is not an answer."""

    right = f"{course.wait('s1'):.3g}"
    assert reply("wait", right).replace(right, "99") == reply("wait", 99)
    assert reply("wait", 0, 825) == "**Recorded:** 0.825 minutes\n"
    assert reply("wait", "49.5 s") == "**Recorded:** 49.5 seconds = 0.825 minutes\n"
    assert {reply("busy", it).replace(f"({it})", "") for it in "abc"} == {"**Recorded:** option \n"}
    assert "Recorded" in reply("length", "rho") and "Recorded" in reply("load", lambda a, b: 0)
    for label, answer in [("wait", "soon"), ("busy", "z"), ("length", "x"), ("load", lambda: 1)]:
        assert "Not recorded" in reply(label, answer)
    assert "Not answered" in reply("load", blank) and "Not answered" in reply("why", "\n...\n")
    assert "1 of 5" in shown(capsys, course, "s1", ("answer", "wait", 2), ("summary",))


def test_assigning_again_changes_nothing_and_keeps_an_edited_handout(assign):
    first = assign()
    before = first.key.read_bytes(), first.handout.read_bytes()
    assert "Note" not in assign().out
    change(first.handout, "Due on Friday", "Due on Monday")
    assert "had been changed" in assign().out
    assert (first.key.read_bytes(), first.handout.read_bytes()) == before
    assert "Monday" in (first.key.parent / "edited/week.ipynb").read_text("utf-8")


def test_numbers_survive_new_points_a_new_order_and_a_changed_exercise(assign, spec):
    before = read_key(assign().key)
    change(spec, '[[question]]\nexercise = "own.wait"\npoints = 1\n', "")
    spec.write_text(
        spec.read_text("utf-8") + '[[question]]\nexercise="own.wait"\npoints=9', "utf-8"
    )
    change(spec.with_name("own_exercises.py"), "range(11, 20)", "range(3, 9)")
    done = assign("--update")
    after = read_key(done.key)
    assert "kept as handed out" in done.out and after.questions[-1].points == 9
    for student in ("s1", "s2", "s3"):
        assert after.problem(after.questions[-1], student) == before.problem(
            before.questions[0], student
        )


def test_a_corrected_answer_enters_the_key_only_when_asked(assign, spec):
    assign()
    change(spec.with_name("own_exercises.py"), '"rho/(1-rho)"', '"rho"')
    done = assign()
    assert "--update" in done.out
    assert read_key(done.key).questions[2].versions[0].answer == "rho/(1-rho)"
    assert read_key(assign("--update").key).questions[2].versions[0].answer == "rho"


@pytest.mark.parametrize(
    ("file", "old", "new", "warned"),
    [
        ("week.toml", "Due on Friday.", "Pay $5 and $8.", 'instructions, "$5 and $8"'),
        ("own_exercises.py", "Why do queues", "At 5$ or 8$, do queues", 'own.why, "$ or 8$"'),
        ("week.toml", '"Due on Friday."', r"'Pay \$5 and \$8, or $5 + x$.'", ""),
    ],
)
def test_prices_that_would_become_maths_are_reported(assign, spec, file, old, new, warned):
    change(spec.with_name(file), old, new)
    said = assign().out
    assert warned in said and ("as maths" in said) == bool(warned)


def test_in_jupyterlab_a_price_stays_a_price(assign, spec, tmp_path, need):
    need("chromium")
    change(spec, '"Due on Friday."', r"'Pay \$5 or \$8 if $x < 1$.'")
    change(spec.with_name("own_exercises.py"), '"Why do queues', r'r"At \$6 or \$9, do queues')
    solved = assign("--solved", "s1").key.with_name("week.s1.ipynb")
    set_preferences(tmp_path, "notebook-extension/tracker", windowingMode="none")
    with serve(tmp_path) as server, browse() as page:
        shutil.copy(solved, server.folder)
        Notebook(page, server, solved.name).run_all()
        price = page.locator(".jp-RenderedMarkdown p", has_text="Pay $5 or $8 if").first
        price.locator("mjx-container").wait_for()
        assert price.locator("mjx-container").count() == 1
        page.locator(".jp-RenderedMarkdown p", has_text="At $6 or $9, do").wait_for()


def test_no_maths_in_the_bank_is_taken_for_prices():
    for name, declaration in everything().items():
        problem = declaration.standard()
        texts = [problem.prompt, problem.worked_solution(), *(it.message for it in problem.slips)]
        assert not prices_as_maths("\n\n".join(texts)), name


def test_a_lost_key_is_not_replaced_in_silence(assign):
    assign().key.unlink()
    assert "Put the key back" in assign().err


def test_a_solved_notebook_needs_only_the_key_to_be_marked(assign, spec, course_from, tmp_path):
    done = assign("--solved", "AB 12")
    spec.with_name("own_exercises.py").unlink()
    solved = done.key.with_name("week.AB-12.ipynb").read_bytes()
    row = course_from(done.key).grade(tmp_path, {"a.ipynb": solved}).rows["a.ipynb"]
    assert (row["student"], row["score"]) == ("ab12", "15")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_spec_saved_on_windows_reads_the_same(assign, spec, encoding):
    spec.write_bytes(spec.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert assign().out.startswith("Week 1 — queues: 17.5 points.")


def test_a_spec_in_an_unknown_code_page_is_refused(assign, spec):
    spec.write_bytes(spec.read_text("utf-8").replace("queues", "очереди").encode("cp1251"))
    assert "line 2 has letters in an unknown code page" in assign().err


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("week.toml", "points = 1", "point = 1", "question 1: .* Did you mean 'points'"),
        ("week.toml", "points = 1", "points = -1", "above 0"),
        ("week.toml", "points = 1", "points = true", "above 0"),
        ("week.toml", "points = 2.5", "points = 2,5", "line 24.*decimal point"),
        ("week.toml", "own.busy", "own.wait", "listed twice"),
        ("week.toml", "own.busy", "own.bussy", "question 2: .*declares .*'own.busy'"),
        ("week.toml", '"week"', '"../week"', "file name"),
        ("week.toml", "own_exercises", "absent", "no Python file"),
        ("own_exercises.py", "minutes = 60", "minutes = sixty", r"own.wait.*NameError.*line 8"),
        ("own_exercises.py", "from mm1kit", "form mm1kit", "SyntaxError.*line 3"),
        ("own_exercises.py", "gets {arrivals} c", "gets c", "same question with different answers"),
    ],
)
def test_a_faulty_spec_is_explained_and_writes_nothing(assign, spec, file, old, new, complaint):
    change(spec.with_name(file), old, new)
    done = assign()
    assert done.status == 1 and re.search(complaint, done.err), done.err
    assert not done.key.parent.exists()


@pytest.mark.filterwarnings("ignore:Object of type")  # nbgrader's use of SQLAlchemy
def test_the_export_goes_through_nbgrader_to_full_marks(assign, monkeypatch):
    from nbgrader.api import Gradebook
    from nbgrader.converters import Autograde, GenerateAssignment
    from nbgrader.coursedir import CourseDirectory

    # nbgrader runs `alembic` by name.
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    root = assign("--nbgrader").key.parent
    course = CourseDirectory(root=str(root), assignment_id="week", student_id=".")
    GenerateAssignment(coursedir=course).start()
    released = (root / "release/week/week.ipynb").read_text("utf-8")
    assert "SECRET" not in released and "rho/(1-rho)" not in released
    model = (root / "source/week/week.ipynb").read_text("utf-8")
    wrong = model.replace(r"answer_3 = \"rho/(1-rho)", r"answer_3 = \"rho")
    for student, text in {"right": model, "wrong": wrong}.items():
        (root / f"submitted/{student}/week").mkdir(parents=True)
        (root / f"submitted/{student}/week/week.ipynb").write_text(text, "utf-8")
    Autograde(coursedir=CourseDirectory(root=str(root), assignment_id="week")).start()
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}") as book:
        book.find_grade("q5-answer", "week", "week", "right").manual_score = 2.5
        book.db.commit()
        right, wrong = (book.find_submission("week", it) for it in ("right", "wrong"))
        assert (right.score, right.max_score, wrong.score) == (17.5, 17.5, 11)
