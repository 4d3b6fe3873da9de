import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mm1kit import exercise, progress

FROZEN = Path(__file__).parent / "frozen"


def solved():
    return {row[0][:2]: int(row[1].split()[0]) for row in progress().rows if row[1][0] != "0"}


def test_progress_survives_a_restart():
    script = "import mm1kit; mm1kit.exercise('stability.router').check(0.825)"
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
    exercise("metrics.wait").check(30)
    exercise("metrics.queue").check(...)
    assert solved() == {"02": 1}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_opens_whole(own_progress, encoding):
    own_progress.write_text((FROZEN / "progress-1.json").read_text(), encoding=encoding)
    exercise("metrics.wait").check(24)
    assert solved() == {"00": 1, "02": 2, "04": 1}


def test_version_1_is_what_is_written(own_progress):
    exercise("stability.router").check(0.825)
    exercise("metrics.wait").check(24)
    assert own_progress.read_text() == (FROZEN / "progress-1-written.json").read_text()


def test_names_that_this_release_lacks_are_kept(own_progress):
    own_progress.write_text('{"version": 1, "solved": ["own.puzzle"]}')
    exercise("metrics.wait").check(24)
    assert json.loads(own_progress.read_text())["solved"] == ["metrics.wait", "own.puzzle"]


@pytest.mark.parametrize("damage", [b"", b'{"version": 1, "solv', b"[]", b"\xff\x00\xfe"])
def test_a_damaged_file_is_kept_and_the_student_is_told(own_progress, damage):
    own_progress.write_bytes(damage)
    assert "damaged" in progress().note
    feedback = exercise("metrics.wait").check(24)
    assert feedback.status == "correct" and "mm1-progress-damaged.json" in feedback.message
    assert own_progress.with_stem("mm1-progress-damaged").read_bytes() == damage
    assert solved() == {"04": 1}


@pytest.mark.parametrize("obstacle", ["read-only", "newer"])
def test_a_file_that_must_not_be_written_is_left_alone(own_progress, obstacle):
    shutil.copy(FROZEN / "progress-1.json", own_progress)
    if obstacle == "newer":
        own_progress.write_text('{"version": 2, "solved": {}}')
    else:
        own_progress.chmod(0o444)
    before = own_progress.read_bytes()
    feedback = exercise("metrics.wait").check(24)
    assert feedback.status == "correct" and obstacle in feedback.message
    assert own_progress.read_bytes() == before
    assert solved()["04"] == 1
