"""The same queue as JSON, in columns of spaces, from sacct and web servers, and in pandas."""

import gzip
import io
import json
import random

import numpy as np
import pandas as pd
import pytest

from mm1kit import LogError, Trace, read_log
from mm1kit.logs.reading import named_fields, sources
from tests.logs.made_up import NINE, ROWS, assert_read, clock, events, stamp, table

NAMES = ("created_at", "started_at", "completed_at")
RECORDS = [
    {"id": 7 * k, **dict(zip(NAMES, map(stamp, row), strict=True))} for k, row in enumerate(ROWS)
]
FRAME = pd.DataFrame(ROWS, columns=["arrival", "start", "departure"])
STAMPS = NINE + FRAME * pd.Timedelta(seconds=1)


def lines(rows, form=str, between=" "):
    return "\n".join(between.join(map(form, row)) for row in rows) + "\n"


def sacct(columns):
    """Jobs with three steps each. Job 100 + k is customer k."""
    rows = []
    for k, (a, s, d) in enumerate(ROWS):
        job = f"{100 + k}" if k % 3 else f"{100 + k}_{k}"
        for step in ("", ".batch", ".extern", ".0"):
            cells = {
                "JobID": job + step,
                "Partition": "" if step else "short",
                "State": "COMPLETED",
            }
            cells |= {"Submit": stamp(s if step else a), "Start": stamp(s), "End": stamp(d)}
            cells |= {"Elapsed": clock(d - s - 32_400), "TotalCPU": "10:00.500", "ExitCode": "0:0"}
            rows.append([cells[name] for name in columns])
    return [columns, *rows]


SACCT = sacct(["JobID", "Partition", "State", "ExitCode", "Submit", "Start", "End"])
ACCESS = [
    f'192.0.2.{k} - - [{stamp(a, "%d/%b/%Y:%X")} +0100] "GET /a,b;c HTTP/1.1" 200 {9 * k}'
    for k, (a, _, _) in enumerate(ROWS)
]
WHOLE = {
    "JSON Lines": "\n".join(map(json.dumps, RECORDS)),
    "JSON Lines, with blank lines": "\n\n".join(map(json.dumps, RECORDS)),
    "indented records in a row": "\n".join(json.dumps(it, indent=2) for it in RECORDS),
    "nested": "\n".join(json.dumps({"tags": [1, 2, 3], "job": it, "é": None}) for it in RECORDS),
    "JSON in a fence": "```json\n// 2 March\n" + json.dumps(RECORDS, indent=1) + "\n```",
    "JSON Lines under a comment": "# 2 March\n" + "\n".join(map(json.dumps, RECORDS)),
    "JSON array": json.dumps(RECORDS),
    "indented array": json.dumps(RECORDS, indent=2),
    "array of arrays": json.dumps([NAMES, *ROWS], indent=1),
    "lines of arrays": "\n".join(map(json.dumps, ROWS)),
    "array under a key": json.dumps({"total": 40, "jobs": RECORDS}),
    "a list for each column": json.dumps(FRAME.to_dict("list")),
    "an object for each row": FRAME.to_json(orient="index"),
    "pandas's JSON": FRAME.to_json(),
    "events in JSON": json.dumps([{"id": c, "event": e, "ts": t} for c, e, t in events()]),
    "spaces": "arrival start departure\n" + lines(ROWS),
    "no header": lines(ROWS),
    "comments": "# Café; 2 March\n# start end arrival\n"
    + lines([(s, d, a) for a, s, d in ROWS]).replace("\n", "\n; a note, 5\n", 3),
    "a title": "Canteen queue\nend start arrival\n" + lines([row[::-1] for row in ROWS]),
    "decimal commas": "arrival start departure\n" + lines(ROWS, "{},5".format),
    "dates and clocks": "arrival start end\n" + lines(ROWS, lambda t: stamp(t, "%F %X")),
    "am and pm": "arrival start end\n" + lines(ROWS, lambda t: stamp(t, "%I:%M:%S %p")),
    "a column of dates": "date arrival start end\n"
    + lines([("2026-03-02", *map(clock, row)) for row in ROWS]),
    "headers of two words": "Arrival time  Service start  Service end\n" + lines(ROWS, clock),
    "printed frame": STAMPS.to_string(index=False),
    "SWF": "; Version: 2.2\n; Note: a; b\n" * 30
    + lines(
        [(k + 1, a, s - a, d - s, *[-1] * 14) for k, (a, s, d) in enumerate(ROWS)], "{:6}".format
    ),
    "sacct -P": lines(SACCT, between="|"),
    "sacct -Pn": lines(sacct(["JobID", "Start", "End", "Elapsed", "Submit"])[1:], between="|"),
    "sacct -p": lines([[*row, ""] for row in SACCT], between="|"),
    "sacct": lines([SACCT[0], ["-" * 19] * 7, *SACCT[1:]], "{:>19}".format),
    "sacct with Elapsed": lines(
        sacct(["JobID", "Submit", "Start", "Elapsed", "TotalCPU"]), between="|"
    ),
    "a stopwatch's keys": "# observer: 7\n0.5 begin\n"
    + lines([(t, *(e + c[1:] for c, e, at in events("asd") if at == t)) for t in np.unique(ROWS)]),
    "two starts": table("call_started,call_answered,call_ended", [map(clock, it) for it in ROWS]),
    "events in CSV": table("case,event,time", [(c, e, stamp(t)) for c, e, t in events()]),
}
ARRIVALS = {
    "common log": "\n".join(ACCESS),
    "combined log": "\n".join(f'{line} "-" "Demo/1.0 (a; b, c) \\"q\\""' for line in ACCESS),
    "virtual hosts": "\n".join(f"example.org:443 {line}" for line in ACCESS),
    "W3C log": "#Version: 1.0\n#Fields: date time c-ip cs(User-Agent) sc-status\n"
    + lines([(stamp(a, "%F %X"), "192.0.2.1", "Demo/1+(a;+b)", 200) for a, _, _ in ROWS]),
    "a time limit": table("Submit,Timelimit", [(stamp(a), f"{a % 7}:00:00") for a, _, _ in ROWS]),
    "numbers": json.dumps([a for a, _, _ in ROWS]),
    "lists beside a timestamp": "\n".join(json.dumps({"timestamp": r[0], "date": r}) for r in ROWS),
    "numbered lines": lines([(k + 1, 100 + a % 3000) for k, (a, _, _) in enumerate(ROWS)]),
}
SAVINGS = {
    "plain": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac": lambda text: text.replace("\n", "\r").encode("cp1252"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", WHOLE | ARRIVALS)
def test_each_format_as_people_save_it(read, name, saving):
    trace = read(SAVINGS[saving]((WHOLE | ARRIVALS)[name]))
    assert_read(trace, columns=3 if name in WHOLE else 1)
    assert trace.servers == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.astype(float),
        FRAME.astype("Int64"),
        FRAME.astype(str),
        FRAME.set_index("arrival"),
        FRAME.sample(frac=1, random_state=1),
        pd.DataFrame(ROWS),
        STAMPS,
        STAMPS - NINE,
        STAMPS.apply(lambda column: column.dt.tz_localize("Asia/Kolkata")),
        STAMPS.apply(lambda column: column.dt.time),
        STAMPS.assign(service=STAMPS.departure - STAMPS.start).drop(columns="departure"),
        pd.DataFrame(events(), columns=["customer", "event", "time"]),
    ],
)
def test_a_data_frame_is_read_and_left_as_it_was(frame):
    before = frame.copy()
    assert_read(read_log(frame))
    assert frame.equals(before)


def test_a_trace_comes_back_from_its_own_frame():
    outcome = ["served", "abandoned", "blocked", "served"]
    times = [0.5, 1, 2, 4], [0.5, np.nan, np.nan, 5], [5, 3, np.nan, 7]
    frame = Trace(*times, outcome=outcome).to_frame()
    assert read_log(frame).to_frame().drop(columns="line").equals(frame)


def test_missing_values_in_json_and_pandas(read):
    gone = [*RECORDS[:4], RECORDS[4] | dict.fromkeys(NAMES[1:]), *RECORDS[5:]]
    assert len(read(json.dumps(gone), warns="Line 5: 1 arrived and never started")) == 40
    frame = pd.DataFrame(gone).astype(dict.fromkeys(NAMES, "datetime64[ns]"))
    with pytest.warns(UserWarning, match="Line 5: 1 arrived and never started"):
        assert np.isnan(read_log(frame).start).sum() == 1


def test_a_blank_among_aligned_columns_stays_in_its_place(read):
    rows = [[clock(t) for t in row] for row in ROWS]
    rows[4][1] = ""
    trace = read(lines([("arrival", "start", "end"), *rows], "{:10}".format), warns="Line 6")
    assert (np.isnan(trace.start[4]), trace.departure[4]) == (True, 32_400 + ROWS[4][2])


def test_jobs_that_are_pending_or_were_cancelled(read):
    late = [stamp(3000 + 20 * k) for k in range(4)]
    more = [
        ["200", "short", "CANCELLED by 7", "0:0", late[0], "None", late[1]],
        ["201", "short", "CANCELLED", "0:0", late[1], late[2], late[2]],
        ["202", "short", "PENDING", "0:0", late[3], "Unknown", "Unknown"],
    ]
    trace = read(lines(SACCT + more, between="|"), warns="Line 164: 1 arrived")
    assert trace.outcome[-4:].tolist() == ["served", "abandoned", "abandoned", "unknown"]
    assert "Customers: 43. Rows left out: 120." in trace.notes[0]


def test_days_in_a_length_of_time(read):
    assert read("service\n1-02:00:00\n00:00:05").service.tolist() == [93_600, 5]


def test_a_stray_line_in_an_access_log_is_named(read):
    trace = read("\n".join([*ACCESS[:9], "12", *ACCESS[9:]]), warns="Line 10: cannot read")
    assert_read(trace, columns=1)


def test_a_field_after_an_access_log_can_be_named(read):
    text = "\n".join(f'{it} "-" "a b" {d - a}' for it, (a, _, d) in zip(ACCESS, ROWS, strict=True))
    assert "column 8" in read(text).notes[0]
    assert read(text, sojourn=8, unit="s").sojourn.tolist() == [d - a for a, _, d in ROWS]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (WHOLE["JSON Lines"][:-9], "line 40 is broken"),
        (WHOLE["JSON array"][:-90] + "]", "line 1 is broken"),
        ("Starting up\n" + ARRIVALS["lists beside a timestamp"], "line 1 is broken"),
        (f"JobName|Start\ntrain|{stamp(1)}\nbatch|{stamp(1)}", "Without JobID"),
        ('{"name": "till", "open": true}', "no list of records.*till"),
        (json.dumps({"mon": RECORDS, "tue": RECORDS}), "'mon' and 'tue' could each be the log"),
        ("[" * 5000, "broken"),
        (gzip.compress(WHOLE["spaces"].encode(), mtime=0)[:-20], "gzip file is damaged"),
        ("Arrival time Service time\n1 5\n22 7\n301 2", "does not name the 2 columns"),
        ("arrival service\n" + lines([(k, 9 * k, 3) for k in range(1, 30)]), "the 3 columns"),
        ("<?xml version='1.0'?>\n<log>\n<trace/>\n</log>", "no times.*It begins .<.xml"),
        ("name,colour\nAnn,red", "no times.*'name, colour'"),
    ],
    ids=lambda it: str(it)[:20],
)
def test_refusals_say_what_was_found(read, content, message):
    with pytest.raises(LogError, match=message):
        read(content)


def test_the_limits_hold_in_every_format(read, monkeypatch):
    with pytest.raises(LogError, match="2,000,000 lines"):
        read(gzip.compress(b"1 2\n" * 2_000_001))
    with pytest.raises(LogError, match="2,000,000 rows"):
        read_log(pd.DataFrame({"arrival": np.zeros(2_000_001)}))
    wide = dict.fromkeys(map(str, range(1001)), 1)
    for content in (json.dumps([wide]), " ".join(wide)):
        with pytest.raises(LogError, match="1,000 columns"):
            read(content)
    with pytest.raises(LogError, match="1,000 columns"):
        read_log(pd.DataFrame([wide]))
    monkeypatch.setattr(named_fields, "MOST_LINES", 39)
    with pytest.raises(LogError, match="39 records"):
        read(WHOLE["JSON array"])
    monkeypatch.setattr(named_fields, "MOST_WHOLE_BYTES", 1000)
    with pytest.raises(LogError, match="over the limit"):
        read(WHOLE["array under a key"])
    monkeypatch.setattr(sources, "MOST_BYTES", 1_000_000)
    with pytest.raises(LogError, match="unpacks to over the limit of 1 MB"):
        read(gzip.compress(b"1" * 1_000_001))


SCRAPS = [*'\n ,;|"{}[]:-#.0\t\0é', "", "null", "1e999", "0:00:00", "1970-01-01", "start", "9" * 30]


def mangled(text, rng):
    """The first lines of a text, with a few stretches replaced or copied elsewhere."""
    text = text[: rng.choice([60, 400, 10_000])]
    for _ in range(rng.choice([1, 3, 20])):
        at, other = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        scrap = rng.choice([*SCRAPS, text[other : other + 30]])
        text = text[:at] + scrap + text[at + rng.choice([0, 1, 9, 60]) :]
    return text


@pytest.mark.filterwarnings("error", "ignore::mm1kit.logs.LogWarning")
@pytest.mark.parametrize("name", WHOLE | ARRIVALS)
def test_a_mangled_file_gives_a_trace_or_a_log_error(name):
    rng = random.Random(name)
    for text in (mangled((WHOLE | ARRIVALS)[name], rng) for _ in range(8)):
        try:
            assert len(read_log(io.StringIO(text))) > 0
        except LogError as error:
            assert len(str(error)) > 20
