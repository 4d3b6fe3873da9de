"""Times that are equal but for rounding are ties: the unit of time never changes a result."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

from mm1kit import GG1, Deterministic, Empirical, Trace, replay, simulate

disciplines = st.sampled_from(["fifo", "lifo", "random", "ps"])
units = st.sampled_from([1 / 60, 0.1, 1 / 3, 1e-7, 3.3e5 / 7])


@pytest.mark.parametrize("size", [48, 50_000])
@pytest.mark.parametrize("origin", [0, 9, 1.7e9])
@pytest.mark.parametrize("capacity", [None, 1])
def test_bookings_back_to_back_never_wait(size, origin, capacity):
    arrival = origin + np.arange(size) / 6
    trace = replay(arrival, [1 / 6] * size, capacity=capacity)
    assert (len(trace), trace.p_wait, trace.Wq) == (size, 0, 0)
    assert trace.path()[1].max() == 1 and not trace.seen_on_arrival.any()


@given(st.integers(0, 2**32), st.integers(1, 3), st.sampled_from([None, 4]), disciplines, units)
def test_a_replay_is_the_same_in_any_unit(seed, servers, capacity, discipline, unit):
    gaps, service = np.random.default_rng(seed).integers(0, [4, 3 * servers + 1], (80, 2)).T
    options = {"servers": servers, "capacity": capacity, "discipline": discipline, "seed": 1}
    exact = replay(gaps.cumsum(), service, **options)
    scaled = replay((unit * gaps).cumsum(), unit * service, **options)
    assert scaled.departure == pytest.approx(unit * exact.departure, rel=1e-11)
    assert ((scaled.wait > 0) == (exact.wait > 0)).all()
    assert scaled.seen_on_arrival.tolist() == exact.seen_on_arrival.tolist()
    assert scaled.path()[1].tolist() == exact.path()[1].tolist()
    times = np.arange(100)
    assert scaled.number_at(unit * times).tolist() == exact.number_at(times).tolist()
    assert len(scaled.between(unit * 9, unit * 33)) == len(exact.between(9, 33))


@pytest.mark.parametrize("discipline", ["fifo", "lifo", "ps"])
def test_so_is_a_simulation_of_clockwork(discipline):
    exact, scaled = (
        simulate(model, 20_000, seed=1, discipline=discipline)
        for model in (
            GG1(Deterministic(3), Empirical([1, 2, 5])),
            GG1(Deterministic(0.3), Empirical([0.1, 0.2, 0.5])),
        )
    )
    assert scaled.p_wait == exact.p_wait
    assert scaled.seen_on_arrival.tolist() == exact.seen_on_arrival.tolist()


def test_a_run_by_duration_includes_an_arrival_at_its_last_moment():
    clockwork = GG1(Deterministic(0.1), Deterministic(0.05))
    assert [len(simulate(clockwork, duration=end)) for end in (0.3, 1000)] == [3, 10_000]


def test_times_given_to_a_trace_may_be_out_by_rounding():
    trace = Trace([0, 0.1 + 0.2, 0.6], [0, 0.3, 0.2 * 3], [0.3, 0.6, 1])
    assert trace.wait.tolist() == [0, 0, 0]
    assert trace.seen_on_arrival.tolist() == [0, 0, 0]


def test_a_real_wait_is_no_tie_however_small():
    assert replay([0, 1], [1 + 1e-10, 1]).p_wait == 0.5
    assert replay([1.7e9, 1.7e9 + 1], [1.000002, 1]).p_wait == 0.5  # microseconds since 1970
    assert replay([0, 0, 1e18], [1, 1, 1]).wait.tolist() == [0, 1, 0]


def test_clockwork_does_not_drift():
    trace = simulate(GG1(Deterministic(0.1), Deterministic(0.05)), 100_000)
    assert (trace.number_at(np.arange(1, 100_001) / 10) == 1).all()
    assert len(trace.between(1000, 1500)) == 5000
