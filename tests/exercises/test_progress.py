import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, strategies as st

from mm1kit import exercise, progress, reveal
from mm1kit.exercises.work.steps import Standing, united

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


def test_version_1_as_it_was_written_opens_whole(own_progress):
    shutil.copy(FROZEN / "progress-1-written.json", own_progress)
    assert solved() == {"02": 1, "04": 1}
    assert exercise("metrics.wait").view()["standing"] == "Solved"


def test_version_2_opens_whole(own_progress):
    shutil.copy(FROZEN / "progress-2.json", own_progress)
    assert solved() == {"00": 2, "02": 2}
    barista = exercise("start.barista").view()
    assert (barista["text"], barista["tone"]) == ("30 an hour", "correct")
    assert barista["standing"] == "Solved · 2 tries, 1 hint"
    assert exercise("start.why").view()["standing"].startswith("Solved after a look")
    assert exercise("start.gap").view()["text"] == "60/"
    assert exercise("pasta.explain").view()["ticks"] == [1]
    assert "7" in reveal("start.crowd").view()["texts"]["guess"]
    assert exercise("stability.router").view()["numbers"] == "10499958131665514997"
    exercise("metrics.wait").check(24)
    kept = json.loads(own_progress.read_text())
    del kept["steps"]["metrics.wait"]
    assert kept == json.loads((FROZEN / "progress-2.json").read_text())


def test_version_2_is_what_is_written(own_progress):
    wait = exercise("metrics.wait")
    wait.hint()
    wait.check("24 min")
    stored = json.loads(own_progress.read_text())
    hint, answer = stored["steps"]["metrics.wait"]
    assert stored.keys() == {"version", "steps"} and stored["version"] == 2
    assert hint == {"did": "hint", "at": hint["at"], "numbers": ""}
    assert answer.keys() == {"did", "at", "numbers", "text", "verdict", "asked", "message"}
    assert (answer["did"], answer["text"], answer["verdict"]) == ("answer", "24 min", "correct")


def test_names_that_this_release_lacks_are_kept(own_progress):
    own_progress.write_text('{"version": 1, "solved": ["own.puzzle"]}')
    exercise("metrics.wait").check(24)
    assert json.loads(own_progress.read_text())["steps"]["own.puzzle"][0]["did"] == "solved"


def test_chapters_that_write_at_once_lose_nothing(own_progress):
    script = "import mm1kit, sys\nfor n in range(100, 125): mm1kit.exercise(sys.argv[1]).check(n)"
    names = ["start.barista", "metrics.wait", "metrics.queue"]
    command = [sys.executable, "-c", script]
    running = [subprocess.Popen([*command, name], stdout=subprocess.DEVNULL) for name in names]
    assert [process.wait() for process in running] == [0, 0, 0]
    assert [exercise(name).view()["standing"] for name in names] == ["25 tries"] * 3


steps = st.fixed_dictionaries(
    {
        "did": st.sampled_from(["answer", "draft", "hint", "solution"]),
        "at": st.integers(0, 9).map("2026-01-01T00:00:0{}.000Z".format),
        "text": st.sampled_from("abc"),
    }
)
histories = st.dictionaries(st.sampled_from("xy"), st.lists(steps, max_size=6))


@given(histories, histories)
def test_merging_in_either_order_keeps_every_step_but_old_drafts(one, other):
    both = united(one, other)
    assert both == united(other, one) and both == united(both, both)
    for name, listed in [*one.items(), *other.items()]:
        assert all(step in both[name] for step in listed if step["did"] != "draft")
    for name, listed in both.items():
        given_steps = one.get(name, []) + other.get(name, [])
        typed = [step for step in given_steps if step["did"] in ("answer", "draft")]
        if typed:  # what reopens is the newest text
            newest = {it["text"] for it in typed if it["at"] == max(it["at"] for it in typed)}
            assert Standing(listed).last("answer", "draft")["text"] in newest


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
        own_progress.write_text('{"version": 3, "steps": {}}')
    else:
        own_progress.chmod(0o444)
    before = own_progress.read_bytes()
    feedback = exercise("metrics.wait").check(24)
    assert feedback.status == "correct" and obstacle in feedback.message
    assert own_progress.read_bytes() == before
    assert solved()["04"] == 1
