"""What a row stands for: a customer, an event, or an interval of time."""

import io
import random
import warnings

import numpy as np
import pytest
from hypothesis import given, strategies as st

from mm1kit import LogError, read_log
from tests.logs.made_up import ROWS, assert_read, clock, events, queue, stamp, table

EVENTS = [(case, event, stamp(t)) for case, event, t in events()]

# Events


@pytest.mark.parametrize(
    "names",
    [
        ("arrive", "start", "complete"),
        ("Joined queue", "Called", "Left"),
        ("ARRIVAL", "SERVICE_START", "SERVICE_END"),
        ("enqueue", "dequeue", "done"),
        ("queue", "served", "exit"),
        ("schedule", "start", "complete"),
        ("A", "S", "D"),
        ("komt", "aan de beurt", "klaar"),
        (1, 2, 3),
    ],
)
@pytest.mark.parametrize("spell", [stamp, clock, str, lambda t: t + 0.25])
def test_events_by_any_names(read, names, spell):
    assert_read(read(table("customer,event,time", [(c, e, spell(t)) for c, e, t in events(names)])))


@pytest.mark.parametrize(
    "header",
    ["Case ID,Activity,Timestamp", "klant,soort,tijd", "ticket,status,at", "id,type,ts", ",,"]
    + ["case:concept:name,lifecycle:transition,time:timestamp"],
)
@pytest.mark.parametrize("numbered", [False, True])
def test_events_under_any_headers(read, header, numbered):
    trace = read(table(header, [(case[numbered:], *rest) for case, *rest in EVENTS]))
    assert_read(trace)
    assert "a row for each event" in trace.notes[0]


@given(st.randoms(use_true_random=False), st.integers(0, 50), st.integers(8, 40))
def test_events_in_any_order_give_the_same_customers(rng, seed, n):
    rows = queue(n, seed=seed)
    shuffled = rng.sample(events(rows=rows), 3 * n)
    with warnings.catch_warnings(action="ignore"):
        trace = read_log(io.StringIO(table("case,event,seconds", shuffled)))
    assert list(zip(trace.arrival, trace.start, trace.departure, strict=True)) == rows


def test_all_the_arrivals_may_come_first(read):
    rows = queue(700)
    assert_read(read(table("id,what,time", sorted(events(rows=rows), key=lambda e: e[1]))), rows)


@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
def test_a_ticket_number_may_be_used_again(read, step):
    again = [(int(case[1:]) % 12, *rest) for case, *rest in EVENTS]
    assert_read(read(table("ticket,event,time", again[::step])))


@pytest.mark.parametrize("days", [("2026-03-02", "2026-03-03"), ("Mon", "Tue")])
def test_events_on_several_days(read, days):
    rows = [(day, case, event, clock(t)) for day in days for case, event, t in events()]
    assert_read(read(table("day,customer,event,time", rows)), copies=2)


def test_events_whose_day_is_written_once_or_late(read):
    rows = [("2026-03-02" * (k == 0), c, e, clock(t)) for k, (c, e, t) in enumerate(events())]
    assert_read(read(table("date,customer,event,time", rows)))
    late = table("day session,customer,event,time", [("", "x", "arrive", ""), *rows])
    assert_read(read(late))


def test_events_keep_their_unit_and_ignore_other_columns(read):
    rows = [(k, case, f"till {k % 2}", event, t / 4) for k, (case, event, t) in enumerate(events())]
    trace = read(table("row,customer,server,event,time (min)", rows))
    assert (trace.unit, (4 * trace.arrival).tolist()) == ("minutes", [a for a, _, _ in ROWS])


def test_a_row_number_is_not_the_customer(read):
    rows = [
        (k, e, t, c[1:]) for k, (c, e, t) in enumerate(events(("Arrival", "Service", "Departure")))
    ]
    assert_read(read(table("No.,Event Type,Current Time,Customer Serial", rows)))


def test_naming_the_column_of_times_keeps_the_events(read):
    assert_read(read(table("case,event,time", EVENTS), arrival="time"))


def test_an_event_twice_or_one_of_giving_up(read):
    more = [
        ("c7", "start", stamp(3000)),
        ("x", "arrive", stamp(2400)),
        ("x", "gave up", stamp(2430)),
    ]
    trace = read(table("case,event,time", EVENTS + more), warns="Line 122: .* had this event")
    assert (len(trace), (trace.outcome == "abandoned").sum()) == (41, 1)
    assert np.nanmean(trace.wait) == pytest.approx(np.mean([s - a for a, s, _ in ROWS]))


@pytest.mark.parametrize("twice", [np.repeat, np.tile])
def test_events_written_twice_are_one(read, twice):
    rows = [EVENTS[k] for k in twice(range(len(EVENTS)), 2)]
    assert_read(read(table("case,event,time", rows), warns="has had this event"))


def test_a_customer_who_recurs_is_not_many_customers(read):
    walks = [(stamp(t), c[1:], "abcde"[(t + k) % 5] * 4) for k, (c, _, t) in enumerate(events())]
    with pytest.raises(LogError, match="Say arrival='timestamp' if each row is a customer"):
        read(table("timestamp,customer_no,location", walks))


def test_a_case_that_recurs_with_no_events_gets_a_warning(read):
    read(table("case,time", [(case, t) for case, _, t in EVENTS]), warns="'case' recurs")


def test_an_event_spelt_in_two_ways(read):
    (case, _, t), *rest = EVENTS
    assert_read(read(table("case,event,time", [(case, " Arrive.", t), *rest])))
    with pytest.raises(LogError, match="could each be the arrival.* as in arrival='arrive'$"):
        read(table("case,event,time", [(case, "arrived", t), *rest]))


@pytest.mark.parametrize("names", ["ASD", ("joined", "served", "left"), ("komt", "beurt", "klaar")])
def test_other_words_with_no_customer(read, names):
    rows = [(t, event) for _, event, t in events(names)]
    assert_read(read(table("time,event", rows), warns="paired in order"))


def test_pagers_and_laps(read):
    laps = np.diff([0, *(t for _, _, t in events())]).tolist()
    rows = [
        (k + 1, clock(laps[k] - 32_400), clock(t - 32_400), int(c[1:]) % 12, e)
        for k, (c, e, t) in enumerate(events())
    ]
    trace = read(table("Lap,Lap time,Total time,pager,Label", rows))
    assert_read(trace)
    assert "'pager' and times from 'Total time'. Not used: 'Lap' and 'Lap time'" in trace.notes[1]


def test_actions_that_are_timed_are_requests(read):
    rows = [(stamp(a), f"u{k % 7}", "xyz"[k % 3], d - s) for k, (a, s, d) in enumerate(ROWS)]
    assert len(read(table("timestamp,user,action,service_s", rows))) == 40


def test_runs_with_a_trigger_are_not_events(read):
    rows = [(k % 2, "push" if k % 3 else "cron", *map(stamp, row)) for k, row in enumerate(ROWS)]
    assert_read(read(table("workflow_id,event,created_at,started_at,completed_at", rows)))


def test_events_with_no_customer_are_paired_only_if_they_come_out_even(read):
    rows = [(t, event) for _, event, t in EVENTS]
    assert_read(read(table("Time,Action", rows), warns="paired in order"))
    assert_read(read(table("Time,Action", rows[:-1]), warns="only the earliest kind"), columns=1)


@pytest.mark.parametrize("paired", [False, True], ids=["start and complete rows", "columns"])
def test_several_activities_are_a_question(read, paired):
    spans = [(k, "Check in", a - 1, a) for k, (a, _, _) in enumerate(ROWS)]
    spans += [(k, "Triage", s, d) for k, (_, s, d) in enumerate(ROWS)]
    text = table(
        "case,activity,start,complete", [(k, it, stamp(s), stamp(d)) for k, it, s, d in spans]
    )
    if not paired:
        rows = [
            (k, it, *e)
            for k, it, s, d in spans
            for e in (("start", stamp(s)), ("complete", stamp(d)))
        ]
        text = table("case,handling,lifecycle,time", rows)
    with pytest.raises(LogError, match="'check in start' and 'triage start' could each be"):
        read(text)
    names = {
        "arrival": "Check in complete",
        "start": "Triage start",
        "departure": "Triage complete",
    }
    assert_read(read(text, **names))


@pytest.mark.parametrize(
    ("header", "more"),
    [
        ("time,id,status", lambda k: (k, "completed" if k % 5 else "failed")),
        ("time,user,method", lambda k: (f"u{k % 7}", "GET" if k % 3 else "PUT")),
        ("time,client,event", lambda k: (f"u{k % 7}", "request")),
    ],
)
@pytest.mark.parametrize("n", [40, 600])
def test_a_column_of_words_does_not_make_rows_into_events(read, header, more, n):
    rows = queue(n)
    text = table(header, [(stamp(row[0]), *more(k)) for k, row in enumerate(rows)])
    assert_read(read(text), rows, columns=1)


# Counts

COUNTS = [18, 22, 12, 14, 15, 16, 10, 7, 0, 6]  # 12 in each interval


@pytest.mark.parametrize(
    "name",
    [
        "Number of visitors",
        "arrivals",
        "calls_received",
        "Staff arrive",
        "Total",
        "count",
        "value",
        "aantal",
    ],
)
@pytest.mark.parametrize(
    ("header", "when"),
    [
        ("Time", lambda k: [stamp(600 * k, "%H:%M")]),
        ("Period", lambda k: [f"{stamp(600 * k, '%H:%M')}-{stamp(600 * k + 600, '%H:%M')}"]),
        ("Period", lambda k: [f"{stamp(600 * k, '%H.%M')} – {stamp(600 * k + 599, '%H.%M')}"]),
        ("from,to", lambda k: [clock(600 * k), clock(600 * k + 600)]),
        ("timestamp", lambda k: [stamp(600 * k)]),
        ("timestamp", lambda k: [1_772_000_000 + 600 * k]),
        ("minute", lambda k: [10 * k]),
        ("hour,minute", lambda k: divmod(10 * k, 60)),
        ("No,date,time", lambda k: [k + 1, "2026-03-02", clock(600 * k)]),
    ],
)
def test_counts_are_refused_with_their_rate(read, header, when, name):
    text = table(f"{header},{name}", [(*when(k), count) for k, count in enumerate(COUNTS)])
    with pytest.raises(
        LogError, match="counts per interval.* 1.2 per minute or 72 per hour.*Record"
    ):
        read(text)


@pytest.mark.parametrize(
    ("header", "when", "rate"),
    [
        ("Hour", lambda k: 8 + k, "12 per hour"),
        ("Hour", lambda k: f"{8 + k}-{9 + k}", "12 per hour"),
        ("date", lambda k: f"2026-03-{k + 10}", "0.5 per hour"),
        ("interval", lambda k: k + 1, "rate is 12 a row"),
        ("time", lambda k: clock(60 * (k + k // 3)), "12 per minute"),
    ],
)
def test_counts_over_other_intervals(read, header, when, rate):
    with pytest.raises(LogError, match=f"counts per interval.* {rate}"):
        read(table(f"{header},customers", [(when(k), count) for k, count in enumerate(COUNTS)]))


def test_the_interval_is_not_taken_from_a_column_of_averages(read):
    rows = [(420 + 5 * (k % 2), f"2026-03-{k + 10}", count) for k, count in enumerate(COUNTS)]
    with pytest.raises(LogError, match=" 0.5 per hour"):
        read(table("aht_seconds,date,calls", rows))


def test_a_door_that_counts_both_ways(read):
    rows = [(clock(600 * k), count, 30 - count) for k, count in enumerate(COUNTS)]
    with pytest.raises(LogError, match="'In' counts arrivals.* 72 per hour"):
        read(table("Time,In,Out", rows))


def test_counts_at_two_doors_add_up(read):
    rows = [(clock(600 * k), door, n) for k, n in enumerate(COUNTS) for door in ("east", "west")]
    with pytest.raises(LogError, match=" 144 per hour"):
        read(table("time,door,visitors", rows))


def test_the_rate_is_that_of_the_whole_table(read):
    rows = [(stamp(60 * k), 1 + k % 2 if k < 600 else 7 + k % 2) for k in range(1200)]
    with pytest.raises(LogError, match=" 4.5 per minute"):
        read(table("time,requests", rows))


def test_naming_columns_does_not_turn_counts_into_customers(read):
    text = table("time,calls,wait", [(clock(600 * k), n, n / 4) for k, n in enumerate(COUNTS)])
    with pytest.raises(LogError, match="counts per interval"):
        read(text, arrival="time")


def test_a_meter_is_refused_too(read):
    with pytest.raises(LogError, match="readings at even times"):
        read(table("time,temperature", [(clock(60 * k), 20 + k % 3 / 4) for k in range(30)]))


def test_appointments_and_parties_are_customers(read):
    booked = [(clock(600 * k), 60 * (count % 9)) for k, count in enumerate(COUNTS)]
    assert set(read(table("time,service (s)", booked)).gaps) == {600}
    assert set(read(table("arrival,size", booked)).gaps) == {600}
    tables = [(clock(600 * k), clock(600 * k + n * n), n) for k, n in enumerate(COUNTS)]
    assert len(read(table("booked,left,people", tables), arrival="booked")) == 10
    rng = random.Random(1)
    parties = [(stamp(a, "%H:%M"), rng.randint(1, 4)) for a, _, _ in queue(200, gap=60)]
    assert len(read(table("time,people", parties))) == 200
