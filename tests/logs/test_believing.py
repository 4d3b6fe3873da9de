"""Dates, placeholders, sessions and IDs; readings that make no sense; and what the report says."""

import ast
import re
import shlex
import warnings
from statistics import fmean

import numpy as np
import pytest

from mm1kit import LogError, Trace, fit, read_log, replay
from mm1kit.cli import main
from tests.logs.made_up import ROWS, assert_read, clock, events, queue, stamp, table, workbook

TIMES = "arrival,start,departure"


def spelt(rows, spell=clock):
    return [[spell(t) for t in row] for row in rows]


# Dates and placeholders


@pytest.mark.parametrize("date", ["2026-03-02", "02.03.2026", "260302", "Monday"])
def test_a_day_that_is_given_beats_a_guess_about_midnight(read, date):
    late, early = ["23:40:00", "23:50:00", "23:58:00"], ["00:05:00", "00:20:00", "00:30:00"]
    trace = read(table("date,arrival", [(date, t) for t in late + early]), "Line 5", pause=np.inf)
    assert (trace.arrival / 60).tolist() == [5, 20, 30, 1420, 1430, 1438]


@pytest.mark.parametrize(
    ("spell", "nothing"),
    [(clock, it) for it in ("0:00:00", "00:00", "0", "12:00:00 AM", "--:--:--", "N/A", "NULL", "")]
    + [(stamp, it) for it in ("1970-01-01T00:00:00", "2026-03-02T00:00:00", "9999-12-31T23:59:59")]
    + [(stamp, "0000-00-00 00:00:00"), (str, "0"), (str, "-1"), (lambda t: t + 1_772_000_000, "0")],
)
@pytest.mark.parametrize("every", [10, 2])
def test_a_placeholder_is_missing_and_its_row_probably_gave_up(read, spell, nothing, every):
    rows = spelt(ROWS, spell)
    rows[1::every] = [[row[0], nothing, nothing] for row in rows[1::every]]
    trace = read(table(TIMES, rows), warns=f"^Lines 3, .*{40 // every} arrived .* probably gave up")
    stayed = [row for k, row in enumerate(ROWS) if k % every != 1]
    assert trace.gaps.sum() == ROWS[-1][0] - ROWS[0][0]
    assert trace.Wq.value == pytest.approx(fmean(s - a for a, s, _ in stayed))
    assert np.nanmean(trace.service) == pytest.approx(fmean(d - s for _, s, d in stayed))


@pytest.mark.parametrize(("spell", "nothing"), [(clock, "0:00:00"), (stamp, "1970-01-01 00:00")])
@pytest.mark.parametrize("row", [0, 20])
def test_a_placeholder_for_an_arrival(read, spell, nothing, row):
    rows = spelt(ROWS, spell)
    rows.insert(row, [nothing] * 3)
    trace = read(table(TIMES, rows), warns=f"^Line {row + 2}: no arrival")
    assert trace.arrival.tolist() == [32_400 + a for a, _, _ in ROWS]


@pytest.mark.parametrize("spell", [clock, stamp])
@pytest.mark.parametrize("zero", [ROWS[0][0], *ROWS[19], ROWS[-1][2]])
def test_a_real_midnight_is_kept(read, spell, zero):
    assert_read(read(table(TIMES, spelt(ROWS, lambda t: spell(t - zero + 15 * 3600)))))


def test_two_zeros_just_before_midnight_are_placeholders(read):
    rows = spelt(ROWS, lambda t: clock(t - ROWS[-1][0] + 15 * 3600 - 20))
    rows[-1][1:] = ["00:00:00"] * 2
    assert np.isnan(read(table(TIMES, rows), warns="Line 41: 1 arrived").start[-1])


def test_a_twelve_hour_clock_with_rows_grouped_by_counter(read):
    times = ["12:05:00", "12:50:00", "1:45:00", "12:10:00", "12:55:00", "1:10:00"]
    trace = read(table("Weekday,arrival", [("Mon", t) for t in times]), warns="Line 5")
    assert (trace.gaps / 60).tolist() == [5, 40, 5, 15, 35]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("arrival,wait,Total duration", lambda a, s, d: (a, s - a, d - a)),
        ("Start time,wait,talk", lambda a, s, d: (a, s - a, d - s)),
        ("Start time,wait,talk", lambda a, s, d: (s, s - a, d - s)),
        ("timestamp,processedOn,finishedOn", lambda *row: [1_772_000_000 + t for t in row]),
    ],
)
def test_the_values_settle_what_a_header_leaves_open(read, header, cells):
    assert_read(read(table(header, [cells(*row) for row in ROWS])))


def test_a_stopwatch_is_not_a_stop(read):
    with pytest.raises(LogError, match="service='Stopwatch'"):
        read(table("Trial,Stopwatch", [(k, d - s) for k, (_, s, d) in enumerate(ROWS)]))


def test_talk_times_of_zero_for_those_who_hung_up(read):
    rows = [(clock(a), s - a, clock(d - s - 32_400), "ok") for a, s, d in ROWS]
    rows[2::5] = [(a, wait, "0:00:00", "Abandoned") for a, wait, _, _ in rows[2::5]]
    trace = read(table("time,wait (s),talk time,result", rows))
    served = [d - s for k, (_, s, d) in enumerate(ROWS) if k % 5 != 2]
    assert trace.service[trace.outcome == "served"].tolist() == served
    assert trace.p_abandon.value == pytest.approx(0.2, abs=0.01)
    assert trace.Wq.value == pytest.approx(fmean(s - a for a, s, _ in ROWS))


@pytest.mark.parametrize(
    ("header", "served", "left"),
    [
        ("abandoned", "N", "Y"),
        ("Estado", "ok", "Abandonada"),
        ("status", "seen", "LWBS"),
        ("is_abandoned", 0, 1),
        ("Answered (Y/N)", "Y", "N"),
        ("answered", True, False),
    ],
)
def test_a_flag_for_those_who_hung_up(read, header, served, left):
    rows = [(clock(a), s - a, d - s, served) for a, s, d in ROWS]
    rows[2::5] = [(a, wait, 0, left) for a, wait, _, _ in rows[2::5]]
    trace = read(table(f"Call Start,wait_sec,talk_sec,{header}", rows))
    assert trace.arrival.tolist() == [32_400 + a for a, _, _ in ROWS]
    assert np.flatnonzero(np.isnan(trace.service)).tolist() == list(range(2, 40, 5))


def test_a_unit_for_plain_numbers_leaves_the_clock_alone(read):
    text = "arrival,service\n07:01,4\n07:05,2\n07:11,1"
    assert read(text, warns="Say unit='minutes'").service[0] == 4
    trace = read(text, unit="minutes")
    assert (trace.gaps.tolist(), trace.service.tolist()) == ([240, 360], [240, 120, 60])


# Spells


@pytest.mark.parametrize(
    "name", ["Session", "shift", "Run", "session_no", "Sesi", "Session ID", "Trial", "Period"]
)
@pytest.mark.parametrize("spell", [clock, stamp, str])
def test_a_session_ends_a_spell(read, name, spell):
    rows = [(k, *(spell(t + 2500 * k) for t in row)) for k in (0, 1) for row in ROWS]
    assert_read(read(table(f"{name},{TIMES}", rows)), copies=2)


def test_sessions_may_restart_the_clock_or_recur_each_day(read):
    assert_read(read(table(f"run,{TIMES}", [(k, *row) for k in "ab" for row in ROWS])), copies=2)
    shifts = [(k % 2, 2500 * (k % 2) + 86_400 * (k // 2)) for k in range(4)]
    rows = [(name, *(stamp(t + late) for t in row)) for name, late in shifts for row in ROWS]
    trace = read(table(f"session,{TIMES}", rows))
    assert_read(trace, copies=4)
    assert trace.arrival[-1] == 32_400 + 86_400 + 2500 + ROWS[-1][0]


@pytest.mark.parametrize("spell", [clock, stamp])
def test_the_sessions_of_a_web_site_are_not_spells(read, spell):
    rows = [(f"s{k % 4}", spell(a)) for k, (a, _, _) in enumerate(ROWS)]
    assert_read(read(table("session,timestamp", rows)), columns=1)


def test_a_column_of_dates_ends_spells_unless_the_queue_never_closes(read):
    sparse = [(t, t, t) for t in (0, 9000, 12_000, 24_000, 29_000)]
    rows = [(f"2026-03-1{day}", clock(a)) for day in range(6) for a, _, _ in sparse]
    assert_read(read(table("date,arrival", rows)), sparse, columns=1, copies=6)
    always = queue(300, gap=3000)
    rows = [stamp(a).split("T") for a, _, _ in always]
    assert_read(read(table("date,arrival", rows)), always, columns=1)


def test_the_lulls_of_bursty_traffic_are_gaps(read):
    times = np.random.default_rng(1).lognormal(2, 2.2, 3000).clip(0, 5000).cumsum().round()
    assert len(read(table("timestamp", spelt(times[:, None], stamp))).spells) == 1


# Row numbers, IDs and codes


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("persona", lambda k: k + 1),
        ("Arrival", lambda k: k + 1),
        ("x", lambda k: 1001 + k),
        ("request_id", lambda k: 500 + k * k),
        ("ExitCode", lambda k: f"{k % 3}:0"),
        ("exit", lambda k: 137 * (k % 9 == 0)),
        ("client_ip", lambda k: f"10.10.10.{k}"),
        ("exit status", lambda k: k % 3),
    ],
)
def test_an_id_is_never_a_time(read, name, cell):
    text = table(f"{name},service", [(cell(k), d - s) for k, (_, s, d) in enumerate(ROWS)])
    trace = read(text)
    assert np.isnan([trace.arrival, trace.departure]).all()
    with pytest.raises(LogError, match=f"'{name}' holds row numbers, IDs or codes"):
        read(text, arrival=name)


@pytest.mark.parametrize("name", ["People waiting", "Service Counter", "server"])
def test_other_numbers_are_not_times(read, name):
    rows = [
        (stamp(a), f"10.0.{k % 3}.4" if name == "server" else k % 3)
        for k, (a, _, _) in enumerate(ROWS)
    ]
    assert f"Not used: '{name}'" in read(table(f"timestamp,{name}", rows)).notes[0]


def test_a_third_server_in_a_short_log_is_real(read):
    rows = [(0, 0, 100), (5, 5, 90), (10, 10, 150), *((t, t, t + 30) for t in range(160, 610, 50))]
    assert read(table(TIMES, rows)).servers == 3


def test_rising_tickets_are_not_taken_for_arrivals(read):
    text = table("Beleg,service", [(1000 + a, d - s) for a, s, d in ROWS])
    assert np.isnan(read(text).arrival).all()
    assert read(text, arrival="Beleg").arrival[0] == 1000 + ROWS[0][0]


def test_counters_beside_a_timestamp_are_not_its_later_times(read):
    rows = [(1_772_000_000_000 + 1000 * a, 9, 3 * k, 3 * k + 1) for k, (a, _, _) in enumerate(ROWS)]
    trace = read(table("timeStamp,label,grpThreads,allThreads", rows))
    assert (trace.unit, trace.gaps.sum()) == ("milliseconds", 1000 * (ROWS[-1][0] - ROWS[0][0]))


@pytest.mark.parametrize("header", [TIMES, "t1,t2,t3", "timestamp,start,end", "arrival,b,c"])
@pytest.mark.parametrize("spell", [clock, str])
@pytest.mark.parametrize("k", range(3))
def test_naming_one_column_keeps_the_others(read, header, spell, k):
    assert_read(read(table(header, spelt(ROWS, spell)), **{TIMES.split(",")[k]: k + 1}))


def test_a_completion_that_is_a_length_and_a_flag_that_is_not_a_wait(read):
    rows = [(3600 + a, d - a, d - s) for a, s, d in ROWS]
    assert_read(read(table("Received time (s),Completion seconds,Service time", rows)))
    rows = [(stamp(a), clock(s - a - 32_400), int(s > a + 60)) for a, s, _ in ROWS]
    assert read(table("created,wait,wait_exceeded", rows)).wait.sum() == sum(
        s - a for a, s, _ in ROWS
    )


def test_gaps_and_services_under_the_headers_of_moments_are_a_question(read):
    with pytest.raises(LogError, match="Does a customer really take"):
        read(table("arrival,departure", [(a % 7 / 100, 1 + d - s) for a, s, d in ROWS]))


# Questions, and values that stand out

HOURS_OUT = table(TIMES, spelt((a, s + 7200, d + 7200) for a, s, d in ROWS))
IN_MILLISECONDS = table("arrival,service (s)", [(clock(a), 1000 * (d - s)) for a, s, d in ROWS])


@pytest.mark.parametrize(
    ("text", "question", "names"),
    [
        (HOURS_OUT, r"Did 40 customers really wait about 72\d\d seconds", TIMES),
        (
            IN_MILLISECONDS,
            "Does a customer really take .* more servers than customers",
            "arrival,service",
        ),
    ],
)
def test_nonsense_is_a_question_and_never_a_verdict(read, text, question, names):
    with pytest.raises(LogError, match=question):
        read(text)
    report = fit(read(text, "no sense", **{name: name for name in names.split(",")}))
    assert re.match(f"No verdict. {question}", report.verdict)


def test_more_servers_than_customers_is_a_question():
    assert fit(Trace(*np.transpose(ROWS)), 50).verdict.endswith("50 servers for 40 customers?")


def test_long_waits_behind_a_busy_server_are_believed(read):
    rows = queue(600, gap=5, service=30)
    assert "overloaded" in fit(read(table(TIMES, spelt(rows)))).verdict


@pytest.mark.parametrize(
    ("late", "line", "what"),
    [((0, 0, 3600), 41, "service"), ((0, 3600, 3600), 41, "wait"), ((900, 900, 900), 41, "gap")],
)
def test_a_wild_value_is_named_with_both_verdicts(read, late, line, what):
    rows = [*ROWS[:-1], np.add(ROWS[-1], late).tolist()]
    report = fit(read(table(TIMES, spelt(rows)), warns=f"^Line {line}: a {what} of"))
    rest = report.without_suspect
    assert re.fullmatch(f"Check line {line} first.* With it: .* Without it: .*", report.verdict)
    assert f"Without it: {rest.verdict}" in report.verdict
    assert rest.gaps.mean == pytest.approx((ROWS[-2][0] - ROWS[0][0]) / 38)
    assert rest.services.written.max() == max(d - s for _, s, d in ROWS)


def test_a_wild_value_keeps_its_line_after_rows_that_were_blocked(read):
    rows = [(*row, "served") for row in ROWS[:-1]] + [(*ROWS[-1][:2], ROWS[-1][2] + 3600, "served")]
    rows[3:6] = [(row[0], "", "", "blocked") for row in ROWS[3:6]]
    trace = read(table(f"{TIMES},outcome", rows), warns="^Line 41: a service of")
    assert fit(trace).verdict.startswith("Check line 41 first")


def test_a_header_that_ends_like_an_option_stays_text(tmp_path, capsys):
    path = tmp_path / "log.csv"
    for pad in range(1, 35):  # so that a line ends at each place after it
        path.write_text(table(f"arrival,{'x' * pad} wait=,z", [(a, "u", "v") for a, _, _ in ROWS]))
        assert main(["fit", str(path)]) == 0
        assert f"'{'x' * pad} wait=' and 'z'" in " ".join(capsys.readouterr().out.split())


def test_true_logs_seldom_have_a_wild_value_or_a_question():
    rng = np.random.default_rng(1)
    flagged = 0
    for n in [12, 40, 200] * 100:
        run = replay(rng.exponential(50, n).cumsum(), rng.exponential(40, n))
        report = fit(Trace(*np.floor([run.arrival, run.start, run.departure])))
        flagged += bool(report.question or report.without_suspect)
    assert flagged <= 9


def test_a_sheet_with_a_wild_value_is_kept_and_one_left_out_says_why(read):
    wild = [*ROWS[:9], (ROWS[9][0] - 14_400, *ROWS[9][1:]), *ROWS[10:]]
    sheets = {"A": spelt(ROWS), "B": spelt(np.add(wild, 60).tolist())}
    book = workbook(
        **{name: [list("xyz"), *rows] for name, rows in sheets.items()}, C=[["wait"], [3]]
    )
    trace = read(book, warns="Sheet 'C' was left out. 'wait' gives neither")
    assert len(trace) == 80
    assert fit(trace).verdict.startswith("Check line 11 of sheet 'B' first")


def test_starts_typed_early_are_not_a_second_server(read):
    rows = queue(60, gap=30)
    rows[20::10] = [(a, s - 20, d) for a, s, d in rows[20::10]]
    report = fit(read(table(TIMES, spelt(rows)), warns="only here is a further server"))
    assert (report.trace.servers, report.checks["servers"].verdict) == (1, "plausible")


@pytest.mark.parametrize("load", [0.15, 0.5, 0.9])
def test_a_real_second_server_is_not_a_typo(read, load):
    rng = np.random.default_rng(2)
    run = replay(rng.exponential(20 / load, 100).cumsum(), rng.exponential(40, 100), servers=2)
    assert read(table(TIMES, np.transpose([run.arrival, run.start, run.departure]))).servers == 2


# The report


def test_the_report_opens_with_what_was_read(read):
    rows = [*((k, "tea", *row) for k, row in enumerate(ROWS)), ("Total", "", 9, 9, 9)]
    report = fit(read(table(f"no,drink,{TIMES}", rows), warns="a total"))
    opening = " ".join(repr(report).split("\n\n")[0].split())
    for words in ("a row for each customer", "start from 'start'", "Not used: 'no' and 'drink'"):
        assert words in opening
    assert "Rows left out: 1." in opening
    assert report._repr_html_().index("Not used") < report._repr_html_().index(report.verdict)


def test_the_report_says_how_far_off_the_queue_is():
    arrival = np.random.default_rng(1).exponential(2, 40_000).cumsum()
    report = fit(replay(arrival, np.ones(40_000)))  # M/D/1 waits half as long as M/M/1
    scv, *times = map(float, re.findall(r"\d*\.\d+(?= for gaps| times)", report.distance))
    assert (scv, times) == (pytest.approx(1, abs=0.03), pytest.approx([0.5, 0.5], abs=0.03))
    assert "0.00 for services" in report.distance
    assert report.distance in " ".join(repr(report).split())


def test_no_warning_prints_twice(tmp_path, capsys, monkeypatch):
    path = tmp_path / "log.csv"
    path.write_text(table(TIMES, [*ROWS[:5], (ROWS[5][0], "", ""), *ROWS[6:]]))
    assert main(["fit", str(path)]) == 0
    assert "".join(capsys.readouterr()).count("never started") == 1
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda bundle, **_: shown.append(bundle))
    with pytest.warns(UserWarning, match="never started"):
        trace = read_log(path)
    fit(trace)._ipython_display_()
    assert re.search("<details>.*never started.*</details>", shown[0]["text/html"])
    assert "never started" not in repr(trace)


def spare(header):
    return table(header, [(a, a + 1, s, d) for a, s, d in ROWS])


ADVISED = {
    "rival columns": spare("Arrival (door),Arrival (desk),start,end"),
    "two pairs of rivals": spare("arrival a,arrival b,end a,end b"),
    "quotes and dollars": spare("Heure d'arrivée $HOME,arrival b,start,end"),
    "a long header": spare(f"arrival {'of the customer ' * 6},arrival b,start,end"),
    "the same header twice": spare("arrival,arrival,start,end"),
    "an arrival and another time": table("arrival,matched", spelt(row[:2] for row in ROWS)),
    "a dash": spare("-a,b,c,d"),
    "no header": spare(",,,"),
    "a row number": table("n,tiempo", [(k, d - s) for k, (_, s, d) in enumerate(ROWS)]),
    "a wait alone": table("x,wait", [(d - s, s - a) for a, s, d in ROWS]),
    "two events": table("id,event,time", events(("hello", "bye"))),
    "a vague duration": table("timestamp,duration (s)", [(stamp(a), d - s) for a, s, d in ROWS]),
    "a duration with no unit": table("arrival,service", [(clock(a), 0.01) for a, _, _ in ROWS]),
    "dates": "arrival\n01/02/2026 23:59\n02/02/2026 00:01",
    "decimals": "no;arrival\n1;190\n2;311\n3;650\n4;1.033",
    "hours and minutes": table("arrival", [[stamp(60 * a, "%H:%M")] for a, _, _ in ROWS[:9]]),
    "a meter": table("time,level", [(clock(60 * k), 0.5) for k in range(30)]),
    "waits of hours": HOURS_OUT,
    "services of hours": IN_MILLISECONDS,
    "two servers": table(TIMES, [(a, a, a + 60) for a, _, _ in ROWS]),
    "sheets": workbook(**{"Ann's $x": [["arrival"], *spelt(ROWS)], "B": [["came"], *spelt(ROWS)]}),
}
VALUE = r"""(?:'[^']*'|"[^"]*"|\w+)"""


@pytest.mark.parametrize("name", ADVISED)
def test_every_suggestion_works_when_pasted(tmp_path, capsys, name):
    path, content = tmp_path / "log", ADVISED[name]
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    main(["fit", str(path)])
    flags = r"--(?:no-)?dayfirst|(?:--\w+ (?:\\'|'[^']*'|\S)+ ?)+"
    commands = re.findall(flags, "".join(capsys.readouterr()))
    assert commands
    assert [main(["fit", str(path), *shlex.split(it)]) for it in commands] == [0] * len(commands)

    with warnings.catch_warnings(action="ignore"):
        try:
            said = repr(fit(read_log(path)))
        except LogError as error:
            said = str(error)
        calls = re.findall(rf"\w+={VALUE}(?:, \w+={VALUE})*", said)
        assert len(calls) == len(commands)
        for call in calls:
            keywords = ast.parse(f"f({call})", mode="eval").body.keywords
            options = {it.arg: ast.literal_eval(it.value) for it in keywords}
            servers = options.pop("servers", 1)
            assert fit(read_log(path, **options), servers).verdict
