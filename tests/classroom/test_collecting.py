"""Downloads as each LMS names them, and files that cannot be marked."""

import io
import zipfile

import pytest

from mm1kit.classroom.collect import uploads
from mm1kit.classroom.collect.submission import UnmarkableError, read_submission


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


def grade_zip(course, folder, files):
    (folder / "all.zip").write_bytes(zipped(files))
    return course.grade(folder, {}, source="all.zip")


def brief(done, *columns):
    return [tuple(row[it] for it in columns) for row in done.rows.values()]


def test_canvas_zip_counts_the_last_upload_and_ignores_clutter(course, folder, work):
    files = {
        "studentone_101_999_week.ipynb": work["slip"],
        "studentone_LATE_101_1000_week-1.ipynb": work["s1"],
        "studenttwo_102_950_my_own_name (2).ipynb": work["s2"],
        "studenttwo_102_950_scan.pdf": b"%PDF-1.7",
        "__MACOSX/._studentone_101_999_week.ipynb": b"\0\5",
        ".ipynb_checkpoints/week-checkpoint.ipynb": work["007"],
        ".DS_Store": b"\0",
    }
    assert brief(
        grade_zip(course, folder, files), "student", "score", "name", "late", "status"
    ) == [
        ("s1", "15", "studentone", "late", "part-marked"),
        ("s2", "15", "studenttwo", "", "part-marked"),
    ]


def test_moodle_folders_flat_names_and_a_students_own_zip(course, folder, work):
    own_zip = zipped({"hw/week.ipynb": work["s2"], "hw/.ipynb_checkpoints/a.ipynb": work["s1"]})
    files = {
        "Student Öne_31_assignsubmission_file_/week.ipynb": work["slip"],
        "Student Öne_31_assignsubmission_file_/week (1).ipynb": work["s1"],
        "Student Two_32_assignsubmission_file/work.zip": own_zip,
        "Student Seven_33_assignsubmission_file_week.ipynb": work["007"],
    }
    assert brief(grade_zip(course, folder, files), "student", "score", "name") == [
        ("007", "7", "Student Seven"),
        ("s1", "15", "Student Öne"),
        ("s2", "15", "Student Two"),
    ]


def test_blackboard_attempts_and_receipts(course, folder, work):
    files = {
        "Week_1_s1_attempt_2026-01-09-10-00-00_week.ipynb": work["s1"],
        "Week_1_s1_attempt_2026-01-10-09-00-00_week.ipynb": work["slip"],
        "Week_1_s1_attempt_2026-01-10-09-00-00.txt": b"Name: Student One (s1)\r\nAssignment: Week",
        "Week_1_s3_attempt_2026-01-10-09-00-00.txt": b"Name: Student Three (s3)\r\n",
    }
    done = course.grade(folder, files)
    assert brief(done, "name", "score", "status") == [
        ("Student One (s1)", "14", "check"),
        ("Student Three (s3)", "", "not a notebook"),
    ]
    assert "would score more" in brief(done, "notes")[0][0]


def test_a_damaged_resubmission_does_not_cost_the_earlier_marks(course, folder, work):
    done = course.grade(folder, {"a_1_5_w.ipynb": work["s1"], "a_1_6_w.ipynb": work["s1"][:900]})
    assert brief(done, "score", "status") == [("15", "check")]


def test_plain_names_that_look_like_canvas_lose_nobody(course, folder, work):
    files = {"hw_2026_01_a.ipynb": work["s1"], "hw_2026_01_b.ipynb": work["s2"]}
    assert brief(course.grade(folder, files), "student", "score") == [("s1", "15"), ("s2", "15")]


def test_what_cannot_be_marked_has_a_status_and_a_reason_and_no_score(course, folder, work):
    edition = course.key.edition.encode()
    expected = {
        "cut.ipynb": (work["s1"][:2000], "unreadable", "cut off"),
        "empty.ipynb": (b"", "unreadable", "empty"),
        "deep.ipynb": (b'{"cells":' + b"[" * 10**5, "not a notebook", ".ipynb"),
        "printed.ipynb": (b"%PDF-1.4\n\xff\0", "not a notebook", "PDF"),
        "photo.png": (b"\x89PNG\r\n\x1a\n\0\0\0\r", "not a notebook", ".ipynb"),
        "broken.zip": (b"PK\x03\x04", "unreadable", "damaged"),
        "chapter.ipynb": (b'{"cells": [{"source": "1"}, 5]}', "wrong assignment", "not made from"),
        "last year.ipynb": (work["s1"].replace(edition, b"0" * 10), "wrong assignment", "another"),
        "long.ipynb": (course.solved("s1").append(*"1" * 2000), "too large", "2000 cells"),
        "blank.ipynb": (course.solved(""), "no ID", "homework.sign"),
    }
    files = {name: content for name, (content, _, _) in expected.items()}
    rows = course.grade(folder, {**files, "good.ipynb": work["s1"]}).rows
    assert rows["good.ipynb"]["score"] == "15"
    for name, (_, status, reason) in expected.items():
        assert (rows[name]["status"], rows[name]["score"]) == (status, ""), name
        assert reason in rows[name]["notes"], name


def test_a_shared_id_is_flagged_on_both_and_each_keeps_a_page(course, folder, work):
    done = course.grade(folder, {"a.ipynb": work["s1"], "b.ipynb": work["slip"]})
    assert brief(done, "score", "status") == [("15", "check"), ("14", "check")]
    assert all("Shared ID" in row["notes"] for row in done.rows.values())
    assert len(list((done.folder / "feedback").iterdir())) == 2
    assert "b.ipynb" not in (done.folder / done.rows["a.ipynb"]["feedback"]).read_text("utf-8")


def test_zip_entries_neither_escape_nor_swell(course, folder, work, monkeypatch):
    monkeypatch.setattr(uploads, "FILE_MEGABYTES", 1)
    files = {
        "../escaped.ipynb": work["s1"],
        f"{folder}/rooted.pdf": b"%PDF",
        "../../up.pdf": b"%PDF",
        "bomb.ipynb": b" " * 2**21,
        "inner.zip": zipped({"a.ipynb": work["s2"]}, zipfile.ZIP_BZIP2),
    }
    rows = grade_zip(course, folder, files).rows
    assert rows["../escaped.ipynb"]["score"] == "15"
    assert rows["bomb.ipynb"]["status"] == "too large"
    assert rows["inner.zip/a.ipynb"]["status"] == "unreadable"
    assert sorted(path.name for path in folder.iterdir()) == ["all.zip", "out"]
    assert len(list((folder / "out/feedback").iterdir())) == len(files)


def test_a_link_out_of_the_folder_is_not_followed(course, folder, work):
    (folder / "model.ipynb").write_bytes(work["s1"])
    (folder / "in").mkdir()
    (folder / "in/link.ipynb").symlink_to(folder / "model.ipynb")
    assert brief(course.grade(folder, {}), "status") == [("unreadable",)]


@pytest.mark.parametrize(
    ("content", "complaint"), [(None, "no folder or zip"), (b"PK\x03\x04", "Download it again")]
)
def test_a_bad_download_is_refused(course, tmp_path, content, complaint):
    if content:
        (tmp_path / "all.zip").write_bytes(content)
    done = course.grade(tmp_path, {}, source="all.zip")
    assert (done.status, complaint in done.err, done.folder.exists()) == (1, True, False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_notebook_saved_by_a_text_editor_reads_the_same(course, work, encoding):
    text = work["s1"].decode().replace(r"\u2014", "—").replace("\n", "\r\n")
    clean = read_submission(work["s1"], course.key)
    assert read_submission(text.encode(encoding), course.key) == clean


def test_one_stray_byte_does_not_garble_the_rest(course):
    data = course.solved("s1").append("ρ", "é").bytes().replace(rb"\u03c1", "ρ".encode())
    cells = read_submission(data.replace(rb"\u00e9", b"\xe9"), course.key).cells
    assert [cell.source for cell in cells[-2:]] == ["ρ", "é"]


def test_another_assignments_handout_is_named(course, work):
    other = work["s1"].replace(course.key.edition.encode(), b"0" * 10).replace(b"week", b"quiz")
    with pytest.raises(UnmarkableError, match="handout for quiz, not week"):
        read_submission(other, course.key)
