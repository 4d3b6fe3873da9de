"""Reports and errors on outputs that lack Greek letters, as a pipe does on Windows."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from mm1kit import LogError, LogWarning, Trace, fit, read_log
from mm1kit.cli import main

pytestmark = pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
LOG = Path(__file__).parent / "frozen/counter.csv"


def printed(encoding, action):
    """What `action` writes to an output that raises for any character that `encoding` lacks."""
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)) as output:
        action()
    return output.buffer.getvalue().decode(encoding)


def assert_readable(text):
    lines = text.splitlines()
    assert "\\" not in text
    assert max(map(len, lines)) <= 88
    header, *rows = lines[lines.index("Rates, from 60 customers") + 1 :][:4]
    assert [row.split()[0] for row in rows] == ["lambda", "mu", "rho"]
    assert {row.index("  0.") + 2 for row in rows} == {header.index("estimate")}


def test_a_fit_and_its_parts_print(encoding):
    with pytest.warns(LogWarning) as caught:
        report = fit(read_log(LOG))
    assert_readable(printed(encoding, lambda: print(report)))
    assert "Khinchine" in printed(encoding, lambda: print(report.predictions))
    assert printed(encoding, lambda: print(caught[0].message)).startswith("Lines 22")
    overlapping = Trace([0, 1, 2], [0, 1, 2], [9, 9, 9], lines=[2, 3, 4])
    assert "at lines 2" in printed(encoding, lambda: print(fit(overlapping).checks))


def test_an_error_prints(encoding):
    with pytest.raises(LogError) as caught:
        read_log(io.StringIO("λ,service\n1,2\n3,4\n"), arrival="came")
    assert "'lambda' and 'service'" in printed(encoding, lambda: print(caught.value))


def test_the_command_prints_aligned_text_and_warnings(encoding):
    done = subprocess.run(
        [sys.executable, "-m", "mm1kit", "fit", LOG],
        env=os.environ | {"PYTHONIOENCODING": encoding},
        capture_output=True,
        encoding=encoding,
        check=True,
    )
    assert_readable(done.stdout)
    assert (done.stdout + done.stderr).count("arning: Lines 22") == 1


def test_the_help_prints(encoding):
    text = printed(encoding, lambda: pytest.raises(SystemExit, main, ["fit", "--help"]))
    assert "--servers" in text
    assert "\\" not in text


def test_json_loses_nothing(encoding, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text(LOG.read_text().replace("arrival_s", "arrival_s λ 到"), "utf-8")
    narrow, whole = (
        json.loads(printed(each, lambda: main(["fit", str(log), "--json"])))
        for each in (encoding, "utf-8")
    )
    assert narrow == whole
    assert "λ 到" in narrow["notes"][0]
