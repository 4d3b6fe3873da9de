"""Several markers and several copies of the sheet: nothing that a person typed is lost."""

import shutil

import pytest
from hypothesis import given, settings, strategies as st
from openpyxl import load_workbook

from mm1kit.classroom.mark.ledger import Ledger

WORDS = {"s1": "Bunching.", "s2": "Luck", "s3": "  bunching.", "s4": "No idea"}


def why(student):
    return {"student": student, "question": "5 why"}


def written(done):
    return [row["q5 why"] for row in done.rows.values()]


@pytest.fixture
def done(course, folder):
    def notebook(student):
        return course.typed(student).retype("%%answer why", f"%%answer why\n{WORDS[student]}")

    return course.grade(folder, {f"{it}.ipynb": notebook(it) for it in WORDS})


def test_identical_answers_are_together_beside_the_model_answer_and_rubric(course, folder, done):
    ruled = course.ruled(folder, {"why": {"rubric": "2 for bunching"}})
    rows = ruled.grade(folder, {}).read("Marks")[:4]
    alike = [(it["student"], it["alike"]) for it in rows]
    assert alike == [("s1", 2), ("s3", 2), ("s2", None), ("s4", None)]
    guide = "Why do queues form?\nAnswer in a few sentences.\n"
    guide += 'MODEL: SECRET: "bunching", at any $\\rho$.\nRUBRIC: 2 for bunching'
    assert {it["model answer and rubric"] for it in rows} == {guide}


def test_a_missing_row_changes_nothing_and_a_cleared_cell_withdraws_a_mark(course, folder, done):
    done.enter("Marks", {"question": "5 why"}, mark=2, comment="Good")
    course.grade(folder, {})
    book = load_workbook(done.sheet)
    book["Marks"].delete_rows(3, 100)
    for title in ("Checks", "Students", "Comments", "About"):
        del book[title]
    book.save(done.sheet)
    assert written(course.grade(folder, {})) == ["2"] * 4
    assert [it["comment"] for it in done.read("Marks")].count("Good") == 4
    done.enter("Marks", why("s2"), mark=None)
    assert written(course.grade(folder, {})) == ["2", "", "2", "2"]


def test_an_old_copy_put_in_the_sheets_place_erases_nothing(course, folder, done, sheets):
    old = shutil.copy(done.sheet, folder / "old.xlsx")
    done.enter("Marks", why("s1"), mark=1)
    course.grade(folder, {})
    sheets.enter(old, "Marks", why("s2"), mark=2)
    shutil.copy(old, done.sheet)
    assert written(course.grade(folder, {})) == ["1", "2", "", ""]


def test_the_sheet_alone_is_enough(course, folder, done):
    done.enter("Marks", why("s1"), mark=1)
    course.grade(folder, {})
    (done.folder / ".state/ledger.json").unlink()
    assert written(course.grade(folder, {})) == ["1", "", "", ""]


def test_shares_cover_the_marking_once_and_are_merged_where_they_lie(course, folder, done, sheets):
    course.grade(folder, {}, "--markers", "Ann, Bo")
    ann, bo = (done.folder / f"markers/{it}.xlsx" for it in ("Ann", "Bo"))
    shares = [[row["student"] for row in sheets.read(it, "Marks")] for it in (ann, bo)]
    assert shares == [["s1", "s3"], ["s2", "s4"]]
    sheets.enter(ann, "Marks", {}, mark=2)
    sheets.enter(bo, "Marks", why("s2"), mark=0.5)
    (done.folder / "markers/~$Ann.xlsx").write_text("Excel's lock")
    before = ann.read_bytes()
    assert written(course.grade(folder, {}, "--markers", "Ann,Bo")) == ["2", "0.5", "2", ""]
    assert ann.read_bytes() == before
    done.enter("Marks", why("s1"), mark=1)  # the instructor has the last word
    for _ in range(2):
        assert written(course.grade(folder, {})) == ["1", "0.5", "2", ""]
    sheets.enter(bo, "Marks", why("s4"), mark=7)
    assert "Bo.xlsx, Marks tab, row 3: 7 is over 2.5" in course.grade(folder, {}).err


def test_rows_sorted_without_their_refs_are_refused(course, folder, done):
    book = load_workbook(done.sheet)
    for one, other in zip(book["Marks"][2][:9], book["Marks"][4][:9], strict=True):
        one.value, other.value = other.value, one.value
    book.save(done.sheet)
    assert "sorted without its ref" in course.grade(folder, {}).err


def test_an_entry_in_a_row_of_ones_own_is_not_passed_over(course, folder, done):
    book = load_workbook(done.sheet)
    book["Students"].append({"A": "s9", "H": 10})
    book.save(done.sheet)
    assert "Students tab, row 6: it has no ref" in course.grade(folder, {}).err


def test_a_conflict_is_shown_and_held_until_it_is_typed_over(course, folder, done, sheets):
    other = shutil.copy(done.sheet, folder / "Bo.xlsx")
    sheets.enter(other, "Marks", {"student": "s1", "question": "1 wait"}, mark=0)
    sheets.enter(other, "Marks", why("s1"), mark=2)
    done.enter("Marks", {"student": "s1", "question": "1 wait"}, mark=0.5)
    done.enter("Marks", why("s1"), mark=2)
    for _ in range(2):
        done = course.grade(folder, {}, "--merge", other)
        row = done.rows["s1.ipynb"]
        assert (row["q1 wait"], row["q5 why"], row["status"]) == ("", "2", "check")
        assert "Conflicts between sheets: 1." in done.out
    (conflict,) = [it for it in done.read("Marks") if it["state"] == "CONFLICT"]
    assert conflict["mark"] == "CONFLICT: 0.5 | 0 (in Bo.xlsx)"
    done.enter("Marks", {"state": "CONFLICT"}, mark=0.5)
    row = course.grade(folder, {}, "--merge", other).rows["s1.ipynb"]
    assert (row["score"], row["status"]) == ("16.5", "marked")


def test_a_comment_is_reused_and_a_mistyped_shorthand_is_held(course, folder, done):
    book = load_workbook(done.sheet)
    book["Comments"].append(["#Why", "Say <why>."])
    book.save(done.sheet)
    done.enter("Marks", why("s1"), mark=1, comment="Close. #why See Q#2.")
    done.enter("Marks", why("s2"), mark=1, comment="#wyh")
    rows = course.grade(folder, {}).rows
    page = (done.folder / "feedback/s1.html").read_text("utf-8")
    assert "Close. Say &lt;why&gt;. See Q#2." in page
    assert (rows["s1.ipynb"]["status"], rows["s2.ipynb"]["status"]) == ("marked", "check")


def test_two_wordings_of_a_shorthand_are_one_conflict(course, folder, done):
    done.enter("Marks", {"question": "5 why"}, mark=1, comment="#why")
    for path, text in [(folder / "Bo.xlsx", "Why?"), (done.sheet, "Say why.")]:
        book = load_workbook(done.sheet)
        book["Comments"].append(["why", text])
        book.save(path)
    done = course.grade(folder, {}, "--merge", folder / "Bo.xlsx")
    assert (
        written(done) == ["1"] * 4 and "between sheets: 1." in done.out and "(4 check)" in done.out
    )


@settings(derandomize=True, deadline=None)
@given(st.lists(st.dictionaries(st.sampled_from("abcd"), st.sampled_from("123")), max_size=5))
def test_in_any_order_markers_agree_or_every_entry_is_shown(tmp_path_factory, copies):
    ledger = Ledger(tmp_path_factory.getbasetemp() / "absent.json", [0])
    for copy in copies * 2:
        ledger.merge({ref: {"mark": copy.get(ref, "")} for ref in "abcd"}, 0, "copy")
    for ref in "abcd":
        typed = {copy[ref] for copy in copies if ref in copy}
        cell = ledger.entries.get(ref, {}).get("mark", "")
        assert set(filter(str.isdigit, cell)) == typed
        assert cell.startswith("CONFLICT") == (len(typed) > 1)
