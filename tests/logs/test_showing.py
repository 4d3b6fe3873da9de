"""A fit in a terminal, in a notebook and behind the upload button."""

import json
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from mm1kit import Trace, fit, read_log, widgets
from mm1kit.cli import main
from mm1kit.logs.fitting.figure import arrivals, tail

SAMPLES = Path(__file__).parent / "samples"
MARKUP = "arrival <b>$x$\x1b[2J,service\n0,5\n10,<i>\n17,2\n"


def run(capsys, *arguments):
    status = main(["fit", *map(str, arguments)])
    return status, *capsys.readouterr()


def upload(widget, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    widget.controls["files"].value = [file | {"last_modified": datetime.now(UTC)}]


def test_the_command_prints_a_report(capsys):
    status, out, err = run(capsys, SAMPLES / "clean.csv")
    assert (status, err) == (0, "")
    assert out.startswith("What was read\nThe log is CSV, with a row for each customer.")
    assert "\n\nToo little data to tell" in out
    assert "0.01887" in out  # 11/583
    assert max(map(len, out.splitlines())) <= 88


def test_json_is_alone_on_standard_output(capsys):
    status, out, err = run(capsys, SAMPLES / "typo_and_unfinished.csv", "--json", "--servers", 2)
    report = json.loads(out)
    assert (status, report["format_version"], report["servers"]) == (0, 1, 2)
    assert report["observed_Wq"]["value"] == pytest.approx(17.6)
    assert report["predictions"][0]["formula"] == "M/M/2"
    assert "warning: Line 5" in err
    assert any("Line 5" in note for note in report["notes"])


def test_a_question_is_put_in_the_commands_own_terms(capsys):
    path = SAMPLES / "ambiguous_columns.csv"
    status, out, err = run(capsys, path)
    assert (status, out) == (1, "")
    assert "as in --arrival 'a'" in err
    status, out, _ = run(capsys, path, "--arrival", "a", "--start", 3, "--json")
    assert json.loads(out)["observed_Wq"]["value"] == pytest.approx(176 / 12)


def test_a_users_text_stays_text(capsys, tmp_path):
    path = tmp_path / "log.csv"
    path.write_text(MARKUP)
    _, out, err = run(capsys, path)
    assert "\\x1b" in out
    assert "\x1b" not in out + err
    widget = widgets.your_log()
    upload(widget, "<u>.csv", MARKUP.encode())
    page = widget.report.value + widget.readout.value
    assert all(f"&lt;{tag}&gt;" in page for tag in "biu")
    assert not any(text in page for text in ("<b>$x", "<i>", "<u>"))


def test_the_figures_draw_the_log():
    trace = Trace([0, 1, 4, 100, 102], spells=[(0, 4), (100, 102)])
    observed, steady = arrivals(trace, Figure().subplots()).lines
    assert observed.get_xydata().tolist() == [[0, 1], [1, 2], [4, 3], [4, 4], [6, 5]]
    assert steady.get_xydata().tolist() == [[0, 1], [6, 5]]
    observed, curve = tail(fit(trace).gaps, "gap", Figure().subplots()).lines
    assert observed.get_xydata() == pytest.approx(
        np.array([[0, 1], [1, 2 / 3], [2, 1 / 3], [3, 0]])
    )
    assert curve.get_ydata() == pytest.approx(np.exp(-curve.get_xdata() / 2))


@pytest.mark.parametrize(
    ("trace", "pictures"),
    [(read_log(SAMPLES / "clean.csv"), 1), (Trace(None, service=[1, 5]), 1), (Trace([1]), 0)],
)
def test_a_notebook_gets_tables_and_a_figure(monkeypatch, trace, pictures):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda bundle, **_: shown.append(bundle))
    fit(trace)._ipython_display_()
    assert "<table" in shown[0]["text/html"]
    assert sum("image/png" in bundle for bundle in shown) == pictures


def test_a_report_in_text_does_not_load_matplotlib():
    script = "import sys, mm1kit; print(mm1kit.fit(mm1kit.read_log(sys.argv[1])), *sys.modules)"
    command = [sys.executable, "-c", script, SAMPLES / "clean.csv"]
    assert b"matplotlib" not in subprocess.check_output(command).split()


def test_the_upload_button_recovers_from_a_bad_file():
    widget = widgets.your_log()
    assert len(widget.trace) == 2000
    upload(widget, "five.csv", (SAMPLES / "ambiguous_columns.csv").read_bytes())
    assert "Cannot tell" in widget.readout.value
    assert (widget.trace, widget.report.value) == (None, "")
    assert not widget.playback.picture.panels
    upload(widget, "typo.csv", (SAMPLES / "typo_and_unfinished.csv").read_bytes())
    assert "See the warnings" in widget.readout.value
    assert "Line 5" in widget.report.value
    assert len(widget.trace) == 12
    assert widget.playback.picture.panels[1].crowd.arrival[0] == widget.trace.arrival[0]
    upload(widget, "services.csv", b"service\n3\n9\n4")
    assert "⚠" not in widget.readout.value
    assert "nothing to play" in widget.playback.readout.text


def test_the_verdict_and_the_report_follow_the_slider_and_the_file():
    widget = widgets.your_log()
    for name in ("clean.csv", "typo_and_unfinished.csv"):
        upload(widget, name, (SAMPLES / name).read_bytes())
        for servers in (2, 1):
            widget.controls["servers"].value = servers
            request = {"control": widget.controls["servers"].model_id, "settings": [3]}
            widget.screen.channel.serve("foresee", request)
            report = fit(widget.trace, servers)
            assert report.verdict in widget.readout.text
            assert report._repr_html_() in widget.report.value
