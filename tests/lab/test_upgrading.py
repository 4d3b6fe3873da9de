"""A student's folder, when the installed course changes under it."""

import errno
import json
import shutil
from pathlib import Path

import pytest

from mm1kit.jupyter import chapters, manifest, upgrade
from mm1kit.jupyter.fingerprints import before_manifests, checksum, fingerprint

FROZEN = Path(__file__).parent / "frozen"
ONE, BESIDE, MANIFEST = "01-one.ipynb", "01-one-new.ipynb", ".mm1-course.json"
EDITS = {
    "a space": lambda cells: cells[0].update(source=["a "]),
    "an added cell": lambda cells: cells.append({"cell_type": "code", "source": "mine"}),
    "an added empty cell": lambda cells: cells.insert(1, {"cell_type": "code", "source": ""}),
    "a deleted cell": lambda cells: cells.pop(),
    "another order": lambda cells: cells.reverse(),
    "another type": lambda cells: cells[0].update(cell_type="raw"),
}


def test_what_was_only_run_is_refreshed_and_what_is_new_is_added(course):
    course.save(ONE)
    course.publish(ONE, "a", "better")
    course.publish("03-three.ipynb", "e")
    course.publish("notes.md", "better notes\n")
    assert "(1 file added, 2 files refreshed)" in course.start()
    assert course.texts(ONE) == ["a", "better"] and course.texts("03-three.ipynb") == ["e"]
    assert (course.folder / "notes.md").read_text() == "better notes\n"
    assert not course.names("*-new*")


def test_without_an_upgrade_nothing_is_touched(course):
    saved = {ONE: course.save(ONE), "02-two.ipynb": course.edit("02-two.ipynb")}
    assert "nothing to add" in course.start()
    assert all((course.folder / name).read_bytes() == saved[name] for name in saved)
    assert not course.names("*-new*")


def test_new_outputs_replace_ours_but_not_the_students(course):
    run = course.save(ONE)
    for path in course.source.glob("0[12]*"):
        path.write_text(path.read_text().replace("null", "1"))
    assert "1 file refreshed" in course.start()
    assert (course.folder / ONE).read_bytes() == run
    assert "null" not in (course.folder / "02-two.ipynb").read_text()


@pytest.mark.parametrize("edit", EDITS)
def test_a_changed_chapter_is_kept_with_the_new_one_beside_it(course, edit):
    mine = course.save(ONE, EDITS[edit])
    course.publish(ONE, "a", "better")
    said = course.start()
    assert f"{ONE} has your changes" in said and BESIDE in said
    assert (course.folder / ONE).read_bytes() == mine and course.texts(BESIDE) == ["a", "better"]


def test_side_copies_neither_pile_up_nor_come_back(course):
    course.edit(ONE)
    for version in ("second", "third"):
        course.publish(ONE, version)
        assert BESIDE in course.start() and BESIDE not in course.start()
        assert course.names("01*") == [BESIDE, ONE] and course.texts(BESIDE) == [version]
    (course.folder / BESIDE).unlink()
    course.start()
    assert course.names("01*") == [ONE]


def test_work_in_a_side_copy_is_kept_too(course):
    course.edit(ONE)
    course.publish(ONE, "second")
    course.start()
    mine = course.edit(BESIDE)
    course.publish(ONE, "third")
    course.start()
    assert (course.folder / BESIDE).read_bytes() == mine
    assert course.texts("01-one-new-2.ipynb") == ["third"]


def test_changed_data_is_kept_but_line_endings_are_no_change(course):
    (course.folder / "data/log.csv").write_text("my data")
    (course.folder / "notes.md").write_bytes(b"notes\r\n")
    course.publish("data/log.csv", "3,4")
    course.publish("notes.md", "better")
    course.start()
    found = [course.folder / name for name in ("data/log.csv", "data/log-new.csv", "notes.md")]
    assert [path.read_text() for path in found] == ["my data", "3,4", "better"]


def test_a_downgrade_and_back(course):
    course.publish(ONE, "second")
    course.publish("03-three.ipynb", "e")
    course.start()
    course.publish(ONE, "a", "b")
    (course.source / "03-three.ipynb").unlink()
    assert "03-three.ipynb is not in this version" in course.start()
    assert "03-three" not in course.start() and course.texts(ONE) == ["a", "b"]
    course.edit(ONE)
    course.publish(ONE, "second")
    course.publish("03-three.ipynb", "f")
    course.start()
    assert course.texts(BESIDE) == ["second"] and course.texts("03-three.ipynb") == ["f"]


@pytest.mark.parametrize("renamed", ["01-first.ipynb", "05-one.ipynb"])
@pytest.mark.parametrize("changed", [False, True])
def test_a_chapter_that_the_course_renames(course, renamed, changed):
    course.edit(ONE) if changed else course.save(ONE)
    (course.source / ONE).rename(course.source / renamed)
    assert f"{ONE} is now {renamed}" in course.start() and "is now" not in course.start()
    assert (course.folder / ONE).exists() == changed and course.texts(renamed) == ["a", "b"]
    assert course.opened == (ONE if changed else renamed)


def test_a_chapter_that_the_student_renames(course):
    mine = course.edit(ONE)
    (course.folder / ONE).rename(course.folder / "mine.ipynb")
    course.publish(ONE, "second")
    course.start()
    assert (course.folder / "mine.ipynb").read_bytes() == mine and course.opened == "mine.ipynb"
    assert course.texts(ONE) == ["second"]


@pytest.mark.parametrize("content", [b"", b"\xff\x00", b"[]", b'{"cells": [3]}', b'{"cells": ['])
def test_a_damaged_notebook_is_left_alone(course, content):
    (course.folder / ONE).write_bytes(content)
    assert "--fresh 01" in course.start() and course.opened == "00-start-here.ipynb"
    course.publish(ONE, "second")
    course.start()
    assert (course.folder / ONE).read_bytes() == content and course.texts(BESIDE) == ["second"]


def test_a_read_only_chapter_is_left_alone(course):
    (course.folder / ONE).chmod(0o444)
    course.publish(ONE, "second")
    assert "read-only" in course.start()
    assert course.texts(ONE) == ["a", "b"] and course.texts(BESIDE) == ["second"]


def test_a_full_disk_does_not_stop_the_lesson_and_the_upgrade_is_tried_again(course, monkeypatch):
    def refuse(path, content):
        raise OSError(errno.ENOSPC, "No space left on device")

    course.edit("02-two.ipynb")
    for name in (ONE, "02-two.ipynb", "03-three.ipynb"):
        course.publish(name, "second")
    with monkeypatch.context() as full:
        full.setattr(chapters, "write_atomically", refuse)
        full.setattr(manifest, "write_atomically", refuse)
        assert course.start().count("No space left") == 4 and course.opened == "02-two.ipynb"
    course.start()
    for name in (ONE, "02-two-new.ipynb", "03-three.ipynb"):
        assert course.texts(name) == ["second"]


@pytest.mark.parametrize(
    "content", ["", "[]", "{}", '{"format": "mm1kit course folder", "version": 1, "files": 3}']
)
def test_a_damaged_manifest_is_begun_again_without_more_copies(course, content):
    course.edit(ONE)
    course.edit("02-two.ipynb")
    course.publish(ONE, "second")
    course.start()
    course.edit(BESIDE)
    (course.folder / MANIFEST).write_text(content)
    assert "was damaged" in course.start() and "was damaged" not in course.start()
    assert course.names("*-new*") == [BESIDE] and course.texts(ONE)[0] == "my work"


def test_a_newer_manifest_is_left_alone_with_its_chapters(course):
    newer = '{"format": "mm1kit course folder", "version": 2}'
    (course.folder / MANIFEST).write_text(newer)
    course.publish(ONE, "older")
    assert "Upgrade mm1kit" in course.start()
    assert (course.folder / MANIFEST).read_text() == newer and course.texts(ONE) == ["a", "b"]


def test_a_manifest_of_version_1_still_opens(course):
    """It is from a folder whose chapter 2 was changed, and was offered ["c", "better"]."""
    shutil.copy(FROZEN / "manifest-1.json", course.folder / MANIFEST)
    course.edit("02-two.ipynb")
    course.publish(ONE, "second")
    course.publish("02-two.ipynb", "c", "better")
    assert "1 file refreshed" in course.start() and not course.names("*-new*")
    frozen = (FROZEN / "manifest-1.json").read_text()
    (course.folder / MANIFEST).write_text(frozen)
    record = manifest.load(course.folder)
    (course.folder / MANIFEST).unlink()
    manifest.save(course.folder, record)
    assert json.loads((course.folder / MANIFEST).read_text()) == json.loads(frozen)


@pytest.mark.parametrize("changed", [False, True])
def test_a_folder_from_the_first_release(course, changed):
    name = "00-start-here.ipynb"
    (course.folder / MANIFEST).unlink()
    shutil.copy(FROZEN / "released-chapter.json", course.folder / name)
    course.edit(name) if changed else course.save(name)
    course.start()
    assert course.texts("00-start-here-new.ipynb" if changed else name) == ["start"]
    assert course.texts(name)[0] == ("my work" if changed else "start")


def test_the_early_fingerprints_are_taken_as_they_always_were(tmp_path):
    chapter = Path(shutil.copy(FROZEN / "released-chapter.json", tmp_path / "chapter.ipynb"))
    assert before_manifests()["00-start-here.ipynb"][checksum(chapter)] == fingerprint(chapter)


def test_an_early_folder_is_offered_no_file_that_has_never_had_another_version(course, monkeypatch):
    only = checksum(course.source / "data/log.csv")
    monkeypatch.setattr(upgrade, "before_manifests", lambda: {"data/log.csv": {only: only}})
    (course.folder / MANIFEST).unlink()
    (course.folder / "data/log.csv").write_text("my data")
    course.start()
    assert course.names("data/*") == ["log.csv"]
