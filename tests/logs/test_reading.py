"""One log of twelve customers, in the many forms in which people save it."""

import csv
import io
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, strategies as st

from mm1kit import LogError, LogWarning, read_log, replay
from mm1kit.logs.reading import sources
from tests.logs.made_up import workbook

SAMPLES = Path(__file__).parent / "samples"
CLEAN = (SAMPLES / "clean.csv").read_text()
HEADER, *LINES = CLEAN.splitlines()
ROWS = [
    [datetime.fromisoformat(f"2026-05-13 {time}") for time in row[1:]] for row in csv.reader(LINES)
]
ZERO = ROWS[0][0]
SECONDS = [[(time - ZERO).seconds for time in row] for row in ROWS]


def assert_the_twelve(trace, copies=1, unit=1):
    assert len(trace) == 12 * copies
    assert trace.gaps.mean() * unit == pytest.approx(583 / 11)
    assert trace.Wq.value * unit == pytest.approx(176 / 12)
    assert trace.service.mean() * unit == pytest.approx(508 / 12)


def table(rows, header="arrival,start,departure", separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([header.split(","), *rows] if header else rows)
    return text.getvalue()


def spelt(form, shift=timedelta(0)):
    return [[(time + shift).strftime(form) for time in row] for row in ROWS]


# The samples


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "name",
    ["clean", "bom_cryptic_headers", "dotted_times", "semicolons_title_cp1252", "past_midnight"]
    + ["service_durations"],
)
def test_samples(name):
    assert_the_twelve(read_log(SAMPLES / f"{name}.csv"))


def test_clock_times_become_seconds_from_midnight():
    trace = read_log(SAMPLES / "clean.csv")
    assert (trace.arrival[0], trace.unit, trace.resolution) == (7 * 3600 + 61, "seconds", 1)


def test_the_time_between_two_days_is_not_a_gap():
    trace = read_log(SAMPLES / "two_days.csv")
    assert_the_twelve(trace, copies=2)
    assert trace.arrival[12] - trace.arrival[0] == 2 * 86_400
    assert "2 spells" in trace.notes[-1]


def test_a_choice_by_order_is_reported():
    note = read_log(SAMPLES / "bom_cryptic_headers.csv").notes[0]
    assert "arrival from 't1', start from 't2' and departure from 't3'" in note
    assert "order" in note


def test_a_typo_and_an_unfinished_row_are_named_and_still_count_as_arrivals():
    with pytest.warns(LogWarning, match=r"(?s)Line 13: .*Line 5: ") as caught:
        trace = read_log(SAMPLES / "typo_and_unfinished.csv")
    assert caught[0].filename == __file__
    assert len(trace) == 12
    assert trace.Wq.value == pytest.approx(176 / 10)
    assert trace.gaps.mean() == pytest.approx(583 / 11)


def test_ambiguous_columns_are_listed_and_can_be_chosen():
    path = SAMPLES / "ambiguous_columns.csv"
    with pytest.raises(LogError, match="'a', 'b', 'c', 'd' and 'e'.*arrival="):
        read_log(path)
    assert_the_twelve(read_log(path, arrival="a", start="B", departure=4))
    assert np.isnan(read_log(path, arrival="a").start).all()


# Spellings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_encodings_and_separators(read, encoding, separator):
    text = table(spelt("%X"), "Arrivée,Début,Fin", separator)
    assert_the_twelve(read(text.encode(encoding)))


@pytest.mark.parametrize(
    "form",
    ["%H:%M:%S", "%H.%M.%S", "%I:%M:%S %p", "%I:%M:%S%p", " %H:%M:%S ", "%H:%M:%S,500", "'%X"]
    + ["%Y-%m-%d %X", "%Y-%m-%dT%X.%fZ", "%Y-%m-%dT%X+05:30", "%Y/%m/%d %X", "%d/%m/%Y %X"]
    + ["%m/%d/%y %I:%M:%S %p", "%d.%m.%Y %H.%M.%S", "%d-%b-%y %X", "%B %d, %Y, %X"]
    + ["%a, %d %b %Y %X GMT", "[%d/%b/%Y:%X -0700]", "%Hh %Mm %Ss"],
)
@pytest.mark.parametrize("hours", [0, 5.9, 16.9], ids=["morning", "past-one", "past-midnight"])
def test_times_and_dates(read, form, hours):
    if not (form.endswith("Ss") and hours > 12):  # these are lengths of time, which do not wrap
        assert_the_twelve(read(table(spelt(form, timedelta(hours=hours)))))


@pytest.mark.parametrize(
    "spell",
    [
        lambda s: f"{s // 60}:{s % 60:02}.0",
        lambda s: f"{(s + 3300) // 60 % 60:02}:{s % 60:02}.0",
        lambda s: f"{s // 60 + 30}:{s % 60:02}",
        lambda s: f"{s // 60 + 55}:{s % 60:02}" if s < 300 else f"1:{s // 60 - 5:02}:{s % 60:02}",
        lambda s: f"0 days 00:{s // 60:02}:{s % 60:02}",
        lambda s: f"{s + 1_780_000_000}",
        lambda s: f"{s + 900.5:,}",
        lambda s: f"{s + 900.5:,}".translate(str.maketrans(",.", ".,")),
        lambda s: f"{s + 900:,}".replace(",", "\u202f"),
        lambda s: f"{s:.3e}",
        lambda s: f"{s - 100}",
        lambda s: f"{s} s",
        lambda s: str(s).translate(str.maketrans("0123456789", "０１２３４５６７８９")),
    ],
)
def test_stopwatches_and_numbers(read, spell):
    assert_the_twelve(read(table([map(spell, row) for row in SECONDS])))


def test_a_twelve_hour_clock_with_no_am_or_pm(read):
    trace = read(table(spelt("%I:%M:%S", timedelta(hours=5.9))))
    assert_the_twelve(trace)
    assert "12:59 to 1:00" in trace.notes[-1]


@pytest.mark.parametrize("mark", ":.h")
def test_two_parts_are_hours_and_minutes_unless_the_user_says(read, mark):
    text = table([[f"{s // 60:02}{mark}{s % 60:02}" for s in row] for row in SECONDS])
    assert_the_twelve(read(text), unit=1 / 60)
    assert_the_twelve(read(text, unit="minutes"))


def test_a_change_of_time_zone_is_not_a_gap(read):
    text = "arrival\n2026-03-29T01:59:50+01:00\n2026-03-29T03:00:10+02:00\n2026-03-29T01:00:15Z"
    assert read(text).gaps.tolist() == [20, 5]


def test_dates_alone(read):
    trace = read("date\n1851-03-15\n1851-08-19\n1851-12-20\n1852-02-29\n1899-01-01")
    assert (trace.gaps[:3] / 86_400).tolist() == [157, 123, 71]
    assert len(trace.spells) == 1


def test_one_column_with_decimal_commas(read):
    assert read("Ankunft\n0,5\n47\n59,25\n").arrival.tolist() == [0.5, 47, 59.25]


@pytest.mark.parametrize(
    "header",
    [
        "ArrivalTime,ServiceStart,ServiceEnd",
        "Joined queue,Called,Left",
        "queue start,queue end,service end",
        "Time in,Served,Time out",
        "Arrival time,Service time,Departure time",
        "Entered system,Time service begins,Left system",
        "arrival,t2,t3",
        "到着,開始,終了",
        ",,",
        "",
    ],
)
@pytest.mark.parametrize("rows", [spelt("%X"), SECONDS], ids=["clock", "numbers"])
def test_headers_in_any_order(read, header, rows):
    backwards = ",".join(reversed(header.split(",")))
    assert_the_twelve(read(table(rows, header)))
    assert_the_twelve(read(table([row[::-1] for row in rows], backwards)))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("arrival,start,service", lambda a, s, d: (a, s, d - s)),
        ("arrival,departure,duration", lambda a, s, d: (a, d, d - s)),
        ("arrival,wait,departure", lambda a, s, d: (a, s - a, d)),
        ("arrival,Time in queue,Time in service", lambda a, s, d: (a, s - a, d - s)),
        ("arrival,time to service,Total service time", lambda a, s, d: (a, s - a, d - s)),
        ("start,end,Waiting time", lambda a, s, d: (s, d, s - a)),
        ("end,time in system,service", lambda a, s, d: (d, d - a, d - s)),
        ("arrival,wait,response time", lambda a, s, d: (a, s - a, d - a)),
        ("arrival_s,wait_ms,Service (min)", lambda a, s, d: (a, 1000 * (s - a), (d - s) / 60)),
    ],
)
@pytest.mark.parametrize("scale", [1, 0.1])
def test_a_duration_in_place_of_a_time(read, header, cells, scale):
    rows = [[round(scale * value, 12) for value in cells(*row)] for row in SECONDS]
    trace = read(table(rows, header))
    assert_the_twelve(trace, unit=1 / scale)
    assert trace.p_wait.value == np.mean([start > arrival for arrival, start, _ in SECONDS])


@pytest.mark.parametrize("form", ["0:{0:02}:{1:02}", "{0}:{1:02}", "{0} min {1} s"])
def test_spellings_of_a_duration(read, form):
    rows = [[a.time(), s.time(), form.format(*divmod((d - s).seconds, 60))] for a, s, d in ROWS]
    assert_the_twelve(read(table(rows, "arrival,start,service")))


def test_a_duration_with_no_unit_beside_clock_times(read):
    text = table(
        [[a.time(), s.time(), (d - s).seconds / 60] for a, s, d in ROWS], "in,start,service"
    )
    assert_the_twelve(read(text, unit="min"))
    assert read(text, warns="read as seconds").service[0] == pytest.approx(55 / 60)


def test_gaps_add_up_to_arrivals(read):
    assert read("Inter-arrival time,service\n,3\n5,4\n2,1").arrival.tolist() == [0, 5, 7]


def test_one_kind_of_time_alone(read):
    assert read("t\n3\n10\n14\n30").gaps.tolist() == [7, 4, 16]
    assert read("service_s\n51\n38\n32").service.tolist() == [51, 38, 32]


# Layout


@pytest.mark.parametrize(
    "text",
    [
        f"Canteen service log\nDate:,13/05/2026\nTill,2\nStart,07:00:00\n\n{CLEAN}",
        f"# exported 2026-05-13 09:00\n{CLEAN}\n\n,,,\n   \n",
        "\n\n".join([HEADER, *LINES]),
        "\n".join([HEADER, "-,hh:mm:ss,hh:mm:ss,hh:mm:ss", *LINES]),
        "\n".join(["No,Arrival,Service,", ",,Start,End", *LINES]),
        "\n".join([f"{HEADER},remark", *(f'{line},"two\nlines, here"' for line in LINES)]),
        "\n".join([f"{HEADER},food", *(f"{line},average" for line in LINES)]),
        "\r".join([HEADER, *reversed(LINES)]),
    ],
)
def test_titles_units_empty_rows_and_newest_first(read, text):
    assert_the_twelve(read(text))


@pytest.mark.parametrize("hours", [0, 16.9])
def test_shuffled_rows(read, hours):
    rows = np.random.default_rng(1).permutation(spelt("%X", timedelta(hours=hours))).tolist()
    trace = read(table(rows))
    assert_the_twelve(trace)
    assert "sorted" in trace.notes[-1]


@pytest.mark.parametrize(
    "days", [("Monday", "Tuesday"), (1, 2), ("13.05.26", "14.05.26"), ("5/13/2026", "5/14/2026")]
)
@pytest.mark.parametrize("rows", [spelt("%X"), SECONDS], ids=["clock", "numbers"])
@pytest.mark.parametrize("once", [False, True])
def test_a_column_of_days(read, days, rows, once):
    both = [["" if once and k else day, *row] for day in days for k, row in enumerate(rows)]
    assert_the_twelve(read(table(both, "day,arrival,start,departure")), copies=2)


@pytest.mark.parametrize("once", [False, True])
def test_a_column_of_dates_past_midnight(read, once):
    late = [[time + timedelta(hours=16.9) for time in row] for row in ROWS]
    dates = ["" if once and k else row[0].date() for k, row in enumerate(late)]
    rows = [[date, *(time.time() for time in row)] for date, row in zip(dates, late, strict=True)]
    assert_the_twelve(read(table(rows, "date,arrival,start,departure")))


def test_each_time_may_have_its_own_date(read):
    text = "arrival date,arrival time,end date,end time\n2026-05-13,08:00,2026-05-15,07:00"
    assert read(text).sojourn.tolist() == [47 * 3600]


def test_a_long_silence_ends_a_spell_unless_the_user_says(read):
    text = table(spelt("%X") + spelt("%X", timedelta(hours=5)))
    assert_the_twelve(read(text), copies=2)
    assert read(text, "Line 14: a gap", pause=np.inf).gaps.max() == 5 * 3600 - 583
    assert len(read(text, pause=45).spells) == 4  # the till is idle from 07:09:22 to 07:10:08
    assert_the_twelve(read(table(SECONDS + np.add(SECONDS, 86_400).tolist())), copies=2)


@pytest.mark.parametrize("mean", [1, 600, 3600, 86_400])
def test_a_poisson_stream_is_one_spell(read, mean):
    times = np.random.default_rng(mean).exponential(mean, 3000).cumsum().round()
    rows = [[ZERO + timedelta(seconds=time)] for time in times]
    assert len(read(table(rows, "timestamp")).spells) == 1


def test_the_trace_knows_how_many_were_served_at_once(read):
    trace = read("arrival,start,departure\n0,0,10\n1,1,9\n2,9,20")
    assert trace.servers == 2
    assert trace.utilization.value == pytest.approx(29 / 40)


# Workbooks

NAMES = ["arrival", "start", "departure"]
CLOCKS = [[time.time() for time in row] for row in ROWS]
SPANS = [[timedelta(seconds=s + 86_100) for s in row] for row in SECONDS]


@pytest.mark.parametrize("rows", [ROWS, CLOCKS, SPANS, SECONDS, spelt("%X")])
def test_a_workbook_with_a_sheet_of_notes(read, rows):
    trace = read(workbook(Notes=[["Timed at the door"]], Log=[["Canteen"], [], NAMES, *rows]))
    assert_the_twelve(trace)
    assert "Read sheet 'Log'." in trace.notes


def test_sheets_with_the_same_columns_are_spells(read):
    later = [[(time + timedelta(minutes=2)).time() for time in row] for row in ROWS]
    book = workbook(Mon=[NAMES, *CLOCKS], Tue=[NAMES, *later])
    assert_the_twelve(read(book), copies=2)
    assert read(book, sheet="tue").arrival[0] == 7 * 3600 + 181
    faulty = workbook(Mon=[NAMES, *CLOCKS], Tue=[NAMES, *later, ["oops"]])
    read(faulty, warns="Line 14 of sheet 'Tue'")


def test_sheets_may_word_a_later_header_differently(read):
    later = [[(time + timedelta(minutes=2)).time() for time in row] for row in ROWS]
    assert_the_twelve(read(workbook(A=[NAMES, *CLOCKS], B=[[*NAMES[:2], "end"], *later])), copies=2)


def test_sheets_that_differ_or_repeat_are_a_question(read):
    for other in ([["in", "start", "out"], *ROWS], [NAMES, *CLOCKS]):
        with pytest.raises(LogError, match="'A' and 'B'.*sheet="):
            read(workbook(A=[NAMES, *CLOCKS], B=other))
    with pytest.raises(LogError, match="no sheet called 'C'. The sheets are 'A'"):
        read(workbook(A=[NAMES, *CLOCKS]), sheet="C")
    book = workbook(A=[NAMES, *CLOCKS], B=[["service"], [3], [9]])
    assert_the_twelve(read(book, warns="Sheet 'B' was left out"))


# Nothing happens silently


@pytest.mark.parametrize(
    ("row", "message", "customers"),
    [
        ("13,,07:12:00,07:13:00", "Line 8: no arrival time, so left out", 12),
        ("13,07:61:00,07:12:00,07:13:00", r"Line 8: cannot read .*'07:61:00'", 12),
        (HEADER, "Line 8: cannot read", 12),
        ("Total,07:05:00,07:05:00,07:06:00", "Line 8: a total", 12),
        ("13,07:05:00,gave up,", "Line 8: cannot read the start time", 13),
        ("13,07:05:00,07:06:00,07:05:30", "Line 8: the departure is before the start", 13),
        ("13,07:05:00,07:06:00,07:06:30,5", "Line 8: more cells", 13),
        ("13,06:55:00,07:06:00,07:06:30", "Line 8: the arrival is earlier", 13),
        ("13,17:05:00,17:06:00,17:06:30", "Line 8: far in time", 13),
        (LINES[5], "Line 8: the same times", 13),
    ],
)
def test_a_faulty_row_is_named(read, row, message, customers):
    trace = read("\n".join([HEADER, *LINES[:6], row, *LINES[6:]]), warns=message)
    assert len(trace) == customers
    assert any(note.startswith("Warning: Line 8") for note in trace.notes)


def test_a_fault_far_beyond_the_first_rows_is_named(read):
    rows = [[10 * k, 10 * k, 10 * k + 3] for k in range(3000)]
    rows[2500][2] = "x"
    read(table(rows), warns="^Line 2502: cannot read the departure time")


def test_two_days_with_no_dates_get_a_warning(read):
    read("\n".join([HEADER, *LINES, *LINES]), warns="Line 14: .*column of dates")


def test_an_empty_column_is_named(read):
    read("arrival,start,departure\n1,1,\n5,7,\n", warns="'departure' was left out")


def test_a_negative_duration_is_unknown(read):
    assert read("service\n5\n-2\n7", warns="Line 3: .*negative").service.tolist() == [5, 7]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no times"),
        (HEADER, "no times"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as xlsx"),
        (table(SECONDS, "start,arrival,departure"), "mixed up"),
        (table([row[:2] for row in SECONDS], "x,y"), "Cannot tell"),
        (table(SECONDS, "arrival A,arrival B,departure"), "could each be the arrival"),
        (table([[a.time(), s.time(), d - s] for a, s, d in ROWS], "x,y,z"), "Cannot tell"),
        ("wait\n3\n5\n1", "neither arrival nor service"),
        ("x\n30\n5\n41\n2\n17", "Cannot tell"),
        ("arrival,departure\n07:00:00,5\n07:01:00,9", "Write them alike"),
        ("arrival,service\n07:00,1:30\n07:05,0:45", r"\(mm:ss\)"),
        ("arrival\n2026-05-13 07:00Z\n2026-05-13 08:00", "time zone"),
        (CLEAN.replace("\n3,", '\n"3,'), "Line 4 opens a quote"),
        ('arrival,note\n1,cash\n5,"\n9,"\n14,card\n', "Line 3 opens a quote"),
        (table([[f"{12 + k // 60}.{k % 60:02}"] for k in range(0, 210, 7)], "arrival"), "colons"),
        (table([[f"{9 + k // 60}{k % 60:02}"] for k in range(0, 210, 7)], "arrival"), "colons"),
    ],
)
def test_refusals_name_the_cause(read, content, message):
    with pytest.raises(LogError, match=message):
        read(content)


def test_an_open_quote_that_swallows_no_row_is_harmless(read):
    assert read('arrival,note\n1,cash\n5,card\n9,"late\n').arrival.tolist() == [1, 5, 9]


def test_an_ambiguous_date_is_a_question(read):
    text = "arrival\n01/02/2026 23:59\n02/02/2026 00:01"
    with pytest.raises(LogError, match="'01/02/2026 23:59'.*dayfirst="):
        read(text)
    assert np.diff(read(text, dayfirst=True).arrival) == 120
    assert np.diff(read(text, dayfirst=False).arrival) == 30 * 86_400 + 120
    assert read("arrival\n01/02/2026 07:00\n01/02/2026 07:01").gaps == 60  # it makes no difference


def test_an_ambiguous_mark_is_a_question(read):
    text = "no;arrival\n1;190\n2;311\n3;650\n4;1.033"
    with pytest.raises(LogError, match="'1.033'.*decimal="):
        read(text)
    assert read(text, decimal=",").arrival[-1] == 1033
    assert read("arrival;service\n1,250;7\n2,125;9").arrival.tolist() == [1.25, 2.125]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"arrival": "came"}, "names no column. The columns are 'customer'"),
        ({"arrival": 0}, "counting from 1"),
        ({"arrival": 2, "start": "arrival"}, "its own column"),
        ({"unit": "fortnights"}, "unit must be"),
        ({"decimal": ";"}, "decimal must be"),
        ({"pause": -1}, "pause must be"),
        ({"sheet": "A"}, "Only a workbook"),
    ],
)
def test_bad_options(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(CLEAN, **options)


def test_missing_files_and_open_files(tmp_path):
    for path in (tmp_path / "none.csv", tmp_path):
        with pytest.raises(LogError, match="Cannot open"):
            read_log(path)
    with pytest.raises(TypeError, match="use Trace"):
        read_log([1, 2, 3])
    assert_the_twelve(read_log(io.StringIO(CLEAN)))


def test_limits(read, tmp_path, monkeypatch):
    with pytest.raises(LogError, match="2,000,000 lines"):
        read(b"1\n" * 2_000_001)
    with pytest.raises(LogError, match="1,000 columns"):
        read(",".join(map(str, range(1001))))
    with (tmp_path / "vast.csv").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(LogError, match="200 MB"):
        read_log(tmp_path / "vast.csv")
    monkeypatch.setattr(sources, "MOST_WHOLE_BYTES", 1000)
    with pytest.raises(LogError, match="Save the sheet as CSV"):
        read(workbook(A=[NAMES, *ROWS]))


# Properties


@pytest.mark.filterwarnings("ignore:.* stands out")
@given(
    st.lists(st.tuples(st.integers(1, 600), st.integers(1, 300)), min_size=2, max_size=30),
    st.integers(0, 86_399),
    st.sampled_from(["%H:%M:%S", "%I:%M:%S %p", "%Y-%m-%d %X", "%d.%m.%Y %X"]),
)
def test_any_queue_comes_back_as_it_was_written(lengths, begin, form):
    gaps, services = np.transpose(lengths)
    run = replay(np.cumsum(gaps), services)
    times = np.column_stack([run.arrival, run.start, run.departure])
    rows = [[(ZERO + timedelta(seconds=begin + t)).strftime(form) for t in row] for row in times]
    trace = read_log(io.StringIO(table(rows)))
    assert trace.gaps.tolist() == run.gaps.tolist()
    assert trace.wait.tolist() == run.wait.tolist()
    assert trace.service.tolist() == run.service.tolist()


@pytest.mark.filterwarnings("ignore:.* stands out")
@given(st.lists(st.floats(0, 1e8), min_size=1, max_size=20))
def test_numbers_are_read_to_the_last_digit(values):
    text = "service\n" + "\n".join(map(repr, values))
    assert read_log(io.StringIO(text)).service.tolist() == values


CELLS = ["", "-", "x", "1", "2.5", "3,5", "-4", "1e999", "1.234", "07:01", "7:01:30", "25:61", "0"]
CELLS += ["13/05/2026", "31/02/2026", "2026-05-13 07:00", "5 min", "Total", "\0", '"', "1:05.3"]
HEADERS = ["arrival", "start", "end", "service", "wait", "gap", "date", "stay", "t", "", "(min)"]


@pytest.mark.filterwarnings("ignore::mm1kit.logs.LogWarning", "error::RuntimeWarning")
@given(
    st.lists(st.sampled_from(HEADERS), max_size=4),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6),
)
def test_any_jumble_gives_a_trace_or_a_log_error(header, rows):
    try:
        trace = read_log(io.StringIO("\n".join(map(";".join, [header, *rows]))))
    except LogError:
        return
    assert 0 < len(trace) <= len(rows)
