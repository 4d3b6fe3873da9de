"""Logs that invite a wrong reading: stopwatches, typos, blanks, several days and web servers."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from mm1kit import LogError, Trace, fit, replay
from mm1kit.cli import main

NAN = np.nan


def queue(n=120, gap=50, service=35, lost=0, seed=1):
    """Rows of arrival, start and departure in whole numbers, for one server."""
    rng, rows, now, free = np.random.default_rng(seed), [], 0, 0
    for _ in range(n):
        now += np.ceil(rng.exponential(gap))
        start = now if now >= free else free + lost
        free = start + np.ceil(rng.exponential(service))
        rows.append((now, start, free))
    return np.array(rows)


def text(rows, header="arrival,start,departure"):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def clock(t):
    return "" if np.isnan(t) else (datetime(2026, 5, 13, 12) + timedelta(seconds=t)).strftime("%X")


def clocks(rows):
    return [[clock(t) for t in row] for row in rows]


def watch(t, digits=2):
    hours = f"{t // 3600:.0f}:" if t >= 3600 else ""
    return f"{hours}{t // 60 % 60:02.0f}:{t % 60:0{3 + digits}.{digits}f}"


def stamp(ms):
    return (datetime(2026, 5, 13) + timedelta(milliseconds=ms)).isoformat(timespec="milliseconds")


def times_of(trace):
    return np.column_stack([trace.arrival, trace.start, trace.departure])


ROWS = queue()


# Stopwatches


@pytest.mark.parametrize("digits", [1, 2, 3])
@pytest.mark.parametrize("scale", [0.11, 0.47, 1.13], ids=["minutes", "under-an-hour", "over"])
def test_a_point_after_a_colon_begins_a_fraction(read, digits, scale):
    rows = np.round(scale * ROWS, digits)
    trace = read(text([[watch(t, digits) for t in row] for row in rows]))
    assert times_of(trace) == pytest.approx(rows)


def test_hundredths_in_a_duration_or_after_a_comma(read):
    assert read("service\n01:05.32\n00:12.07").service == pytest.approx([65.32, 12.07])
    assert read("no;arrival\n1;00:12,07\n2;01:05,32").arrival == pytest.approx([12.07, 65.32])


def test_a_lone_point_among_clock_times_is_a_typo(read):
    rows = clocks(ROWS)
    rows[40][0] = ".".join(rows[40][0].rsplit(":", 1))
    trace = read(text(rows), warns="Line 42: cannot read the arrival")
    assert trace.arrival.tolist() == np.delete(43_200 + ROWS[:, 0], 40).tolist()


@pytest.mark.parametrize("cell", ["12:75:00", "same"])
def test_a_column_that_is_largely_unreadable_is_refused(read, cell):
    rows = [[a, s if k % 3 else cell, d] for k, (a, s, d) in enumerate(clocks(ROWS))]
    with pytest.raises(LogError, match=f"Lines 2, 5, .*start time .'{cell}'.*too much"):
        read(text(rows))


def test_a_fraction_of_a_minute_is_not_a_time_of_day(read):
    with pytest.raises(LogError, match="cannot read"):
        read(text([[f"2026-05-13 12:0{k}.30"] for k in range(5)], "arrival"))


def test_of_two_lap_columns_the_ordered_one_is_suggested(read):
    total = ROWS[:50, 0] + 0.25
    laps = zip(range(1, 51), map(watch, np.diff(total, prepend=0)), map(watch, total), strict=True)
    log = text([*laps][::-1], "Lap,Lap time,Overall time")
    with pytest.raises(LogError, match="as in arrival='Overall time'"):
        read(log)
    assert read(log, arrival="Overall time").arrival == pytest.approx(total)


# Part of a trace


def test_replay_names_the_way_round_a_missing_time():
    trace = Trace([0, 1, 2, 3], [0, 4, NAN, 7], [4, 6, 7, 9], unit="seconds")
    for service in (trace.service, trace.service.tolist()):
        with pytest.raises(ValueError, match=r"1 of 4 customers.*trace\.complete\(\)"):
            replay(trace.arrival, service)
    known = trace.complete()
    assert replay(known.arrival, known.service).wait.tolist() == [0, 3, 3]
    assert (known.unit, len(trace)) == ("seconds", 4)
    assert "Left out 1 of 4" in known.notes[-1]


def test_complete_asks_only_for_the_columns_that_there_are():
    assert Trace([0, 1, 2], service=[1, NAN, 3]).complete().arrival.tolist() == [0, 2]
    with pytest.raises(ValueError, match="all are missing"):
        replay([0, 1], Trace([0, 1]).complete().service)
    with pytest.raises(ValueError, match="a customer with no time missing"):
        Trace([0, 1], [0, NAN], [NAN, 3]).complete()


def test_between_keeps_the_columns_and_leaves_out_the_night(read):
    rows = [(0, 0, 5), (10, 10, 25), (20, 25, 30)]
    days = [[f"2026-05-{day}", *row] for day in (13, 14, 15) for row in clocks(rows)]
    noon, day = 43_200, 86_400
    trace = read(text(days, "date,arrival,start,departure"), pause=600)
    part = trace.between(noon + 10, day + noon + 20)
    assert part.gaps.tolist() == [10, 10]
    assert (part.wait.tolist(), part.service.tolist()) == ([0, 5, 0, 0], [15, 5, 5, 15])
    assert (part.spells - noon).tolist() == [[10, 30], [day, day + 20]]
    assert (part.unit, part.resolution, part.lines.tolist()) == ("seconds", 5, [3, 4, 5, 6])
    assert fit(part).arrival_rate.value == pytest.approx(1 / 10)


def test_between_counts_only_those_turned_away_meanwhile():
    trace = Trace([0, 2, 4, 6], blocked=[1, 3, 5], warmup=0.25)
    assert trace.between(2, 5).p_block.value == pytest.approx(1 / 3)
    assert len(trace.between(-np.inf, np.inf)) == 4
    with pytest.raises(ValueError, match="Nobody arrives between 12 and 13.*from 0 to 6"):
        trace.between(12, 13)


# Overlaps


@pytest.mark.parametrize(
    ("typos", "named"),
    [({30: 600}, "ine 32"), ({30: 3600}, "ine 32"), ({30: 600, 80: 600}, "ines 32, 82")]
    + [({30: 3600, 40: 600}, "ines 32, 42")],
)
def test_a_mistyped_departure_is_named(read, typos, named):
    rows = ROWS.copy()
    rows[list(typos), 2] += list(typos.values())
    trace = read(text(clocks(rows)), warns=f"L{named}: a service of .* stands out")
    report = fit(trace)
    assert trace.servers == 1
    assert report.verdict.startswith(f"Check l{named} first")
    assert "more servers" not in report.explanation


def test_a_real_second_server_is_not_blamed_on_a_row(read):
    rows = [(t, t, t + (5 if t < 40 else 18)) for t in (10 * k + k % 2 for k in range(40))]
    trace = read(text(rows[::-1]))  # newest first, so customers 5 and 6 are on lines 37 and 36
    assert "Lines 36–37: the first to overlap" in trace.notes[-1]
    assert fit(trace).checks["servers"].reason.endswith("lines 36–37. Try servers=2.")
    assert "customers 5 and 6" in fit(Trace(*np.transpose(rows))).checks["servers"].reason


# Web logs

RESPONSES = text([(stamp(a), 200, d - a) for a, _, d in ROWS], "timestamp,status,duration_ms")


def test_a_bare_duration_is_taken_as_service_and_the_overload_is_qualified(read):
    report = fit(read(RESPONSES, warns="service alone.*sojourn='duration_ms'"))
    assert report.verdict.startswith("The queue seems overloaded, but")
    assert "as the sojourn" in report.explanation


@pytest.mark.parametrize("role", ["service", "wait", "sojourn"])
def test_naming_a_duration_keeps_the_timestamp(read, role):
    trace = read(RESPONSES, **{role: "duration_ms"})
    assert 1000 * trace.arrival == pytest.approx(ROWS[:, 0])
    assert 1000 * getattr(trace, role) == pytest.approx(ROWS[:, 2] - ROWS[:, 0])


def test_a_wait_column_by_header_or_by_name(read):
    rows = [(stamp(a), s - a, d - s) for a, s, d in ROWS]
    cryptic = text(rows, "timestamp,x_ms,y_ms")
    for trace in (
        read(text(rows, "timestamp,queue_ms,duration_ms")),
        read(cryptic, wait=2, service=3),
    ):
        assert 1000 * times_of(trace) == pytest.approx(ROWS)
    with pytest.raises(LogError, match="service, wait or sojourn"):
        read(cryptic, start="x_ms")


def test_a_timestamp_that_is_the_completion_time(tmp_path, capsys):
    path = tmp_path / "access.csv"
    path.write_text(text([(stamp(d), (d - a) / 1000, s - a) for a, s, d in ROWS], "at,took,x_ms"))
    flags = "--departure at --sojourn took --wait x_ms --unit seconds --json"
    assert main(["fit", str(path), *flags.split()]) == 0
    report = json.loads(capsys.readouterr().out)
    assert 1000 * report["mean_gap"] == pytest.approx(np.diff(ROWS[:, 0]).mean())
    assert 1000 * report["mean_service"] == pytest.approx(np.mean(ROWS[:, 2] - ROWS[:, 1]))


# Blanks, lulls and short logs


def test_starts_left_blank_for_no_wait_make_the_wait_too_long():
    arrival, start, departure = ROWS.T
    report = fit(Trace(arrival, np.where(start == arrival, NAN, start), departure))
    assert report.observed_Wq.value > np.mean(start - arrival)
    assert "observed wait too long" in report.explanation


def test_stopping_early_makes_the_wait_too_short():
    rows = queue(gap=25)
    report = fit(Trace(*np.where(rows > rows[-1, 0], NAN, rows).T))
    assert report.observed_Wq.value < np.mean(rows[:, 1] - rows[:, 0])
    assert f"{np.sum(rows[:, 1] > rows[-1, 0])} still in the queue" in report.explanation
    assert "probably too short" in report.explanation


def test_blanks_at_random_show_no_bias_and_no_lull():
    rows = ROWS.copy()
    rows[5:115:10, 1] = NAN
    explanation = fit(Trace(*rows.T)).explanation
    assert not any(words in explanation for words in ("no start time", "between customers"))


def test_a_lull_has_a_unit_and_the_check_agrees(read):
    report = fit(read(text(clocks(queue(300, service=30, lost=10)))))
    for words in (report.explanation, report.checks["servers"].reason):
        assert "takes 10 seconds between customers" in words
        assert "seldom" not in words


def test_an_empty_start_explains_a_short_wait_only_in_a_short_log():
    for n, named in ((10, True), (1000, False)):
        arrival = 10.0 * np.arange(n)
        assert ("starts empty" in fit(replay(arrival, np.full(n, 7))).explanation) == named
