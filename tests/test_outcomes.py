"""A trace knows what became of each arrival."""

from math import nan

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from mm1kit import MM1, BirthDeath, Jackson, Trace, replay, simulate
from mm1kit.trace import MissingTimesError

FOUR = Trace(
    arrival=[0, 1, 2, 5],
    start=[0, nan, nan, 6],
    departure=[6, 4, nan, 8],
    outcome=["served", "abandoned", "blocked", "served"],
)


def test_one_who_gives_up_counts_for_as_long_as_they_stayed():
    assert FOUR.outcome.tolist() == ["served", "abandoned", "served"]
    assert FOUR.wait.tolist() == [0, 3, 1]
    assert [FOUR.Wq, FOUR.Lq, FOUR.L, FOUR.utilization] == pytest.approx([4 / 3, 4 / 8, 12 / 8, 1])
    assert (FOUR.p_abandon, FOUR.p_block) == (0.25, 0.25)
    assert "p_abandon" in repr(FOUR) and "unknown" not in FOUR.Wq.warning


def test_the_frame_has_a_row_for_each_arrival():
    frame = FOUR.to_frame()
    assert list(frame) == ["arrival", "start", "departure", "outcome", "service", "wait", "sojourn"]
    assert frame.outcome.tolist() == ["served", "abandoned", "blocked", "served"]
    assert frame.wait.fillna(-1).tolist() == [0, 3, -1, 1]
    again = Trace(frame.arrival, frame.start, frame.departure, outcome=frame.outcome)
    assert_frame_equal(again.to_frame(), frame)
    frame.loc[0, "arrival"] = 9
    assert FOUR.arrival[0] == 0


def test_outcomes_follow_their_customers():
    assert FOUR.between(1, 3).to_frame().outcome.tolist() == ["abandoned", "blocked"]
    unsorted = Trace([3, 0], [nan, 0], [4, 5], outcome=["abandoned", "served"], lines=[7, 8])
    assert unsorted.to_frame()[["outcome", "line"]].values.tolist() == [
        ["served", 8],
        ["abandoned", 7],
    ]


def test_a_missing_start_is_not_taken_for_giving_up():
    log = Trace([0, 1, 2], [0, nan, nan], [3, 2, nan])
    assert log.outcome.tolist() == ["served", "unknown", "unknown"]
    assert Trace([0, 1], departure=[3, nan]).outcome.tolist() == ["served", "unknown"]
    with pytest.raises(MissingTimesError, match="not recorded"):
        _ = log.p_abandon


@pytest.mark.parametrize("model", [MM1(2, 1), MM1(2, 1, 3), BirthDeath([2, 1], [1, 1])], ids=repr)
def test_a_simulation_accounts_for_everyone(model):
    trace = simulate(model, 500, seed=1)
    frame = trace.to_frame()
    assert len(frame) == 500 and frame.arrival.is_monotonic_increasing
    assert frame.arrival[frame.outcome == "blocked"].tolist() == trace.blocked.tolist()
    assert frame.start[frame.outcome == "served"].tolist() == trace.start.tolist()
    assert trace.p_abandon == 0 and "p_abandon" not in repr(trace)


def test_replays_and_networks_have_frames_too():
    frame = replay([0, 0, 3], [2, 2, 2], capacity=1).to_frame()
    assert frame.outcome.tolist() == ["served", "blocked", "served"]
    run = simulate(Jackson([1, 0], [2, 3], [[0, 1], [0, 0]]), 50, seed=1)
    assert run.to_frame().start.tolist() == run.stations[0].start.tolist()
    assert run.to_frame().departure.tolist() == run.stations[1].departure.tolist()


@pytest.mark.parametrize(
    ("outcome", "cause"),
    [
        (["left"], "must be one of"),
        (np.int8([1]), "must be one of"),
        ([], "each of the 1"),
        (["blocked"], "starts service, yet"),
    ],
)
def test_an_impossible_outcome_is_refused(outcome, cause):
    with pytest.raises(ValueError, match=cause):
        Trace([0], [1], [2], outcome=outcome)


def test_those_turned_away_first_or_last_count_too():
    outcome = ["blocked", "served", "served", "blocked"]
    assert Trace([0, 1, 2, 9], [nan, 1, 2, nan], [nan, 2, 3, nan], outcome=outcome).p_block == 0.5


def test_the_share_who_give_up_says_when_outcomes_are_unknown():
    trace = Trace(range(1000), outcome=["unknown", "abandoned"] * 500)
    assert "outcome is unknown for 500 of 1,000" in trace.p_abandon.warning
