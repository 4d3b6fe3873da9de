import json
import math
import re

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import stats

from benchmarks.verdicts import FALSE, Case, bursts, clockwork, rush
from mm1kit import Trace, fit, replay
from mm1kit.logs.fitting import evidence, verdicts
from mm1kit.logs.fitting.samples import services_of
from mm1kit.logs.ticks import tick_of

STATISTICAL = ["steady_rate", "exponential_gaps", "independence", "exponential_service"]


def by_formula(report):
    return {prediction.formula: prediction.Wq for prediction in report.predictions}


# Estimates and predictions


def test_a_log_small_enough_to_work_by_hand():
    # Gaps 2, 6, 4 and services 3, 1, 1, 3. Only the second customer waits, for 1.
    report = fit(Trace([0.1, 2.1, 8.1, 12.1], [0.1, 3.1, 8.1, 12.1], [3.1, 4.1, 9.1, 15.1]))
    assert report.arrival_rate.value == pytest.approx(1 / 4)
    assert report.service_rate.value == pytest.approx(1 / 2)
    assert report.rho.value == pytest.approx(1 / 2)
    assert report.observed_Wq.value == pytest.approx(1 / 4)
    assert by_formula(report)["M/M/1"] == pytest.approx(2)
    assert report.verdict == "Too little data to tell whether this is M/M/1."


@pytest.mark.parametrize("servers", [1, 2])
def test_predictions_match_the_textbook(servers):
    trace = Case("", servers=servers, gaps=bursts, rounded=False).log(1)
    gaps, services = np.diff(trace.arrival), trace.departure - trace.start
    ca, cs = stats.variation(gaps, ddof=1) ** 2, stats.variation(services, ddof=1) ** 2
    rho = services.mean() / gaps.mean() / servers
    plain = rho**servers / (1 - rho**servers) * services.mean()  # for one server or two
    report = fit(trace, servers)
    assert (report.gap_scv, report.service_scv) == pytest.approx((ca, cs))
    expected = [plain, plain * (1 + cs) / 2, plain * (ca + cs) / 2]
    assert list(by_formula(report).values()) == pytest.approx(expected)
    if servers == 1:
        pollaczek = np.mean(services**2) / gaps.mean() / (2 * (1 - rho))
        assert by_formula(report)["Pollaczek–Khinchine"] == pytest.approx(pollaczek, rel=0.005)


@pytest.mark.parametrize("case", [Case("", customers=40), Case("", gaps=bursts)])
def test_intervals_cover_the_truth(case):
    fits = [fit(case.log(seed)) for seed in range(300)]
    for name, truth in {"arrival_rate": 0.02, "service_rate": 0.025, "rho": 0.8}.items():
        assert 0.91 <= np.mean([truth in getattr(each, name) for each in fits]) <= 0.99


def test_a_coarse_clock_does_not_inflate_the_variability():
    report = fit(Case("", customers=5000, mean_service=0.5).log(1))
    assert (report.gap_scv, report.service_scv) == pytest.approx((1, 1), abs=0.1)
    assert report.checks["exponential_gaps"].verdict == verdicts.TOO_LITTLE


# Error rates. benchmarks/verdicts.py measures them more finely.


@pytest.mark.parametrize(
    "case",
    [Case("exact", rounded=False), Case("rounded"), Case("coarse", mean_service=3)],
    ids=lambda case: case.name,
)
def test_true_logs_fail_each_check_about_one_time_in_twenty(case):
    failures = case.failures(runs=600)
    assert all(0.02 <= failures[name] <= 0.08 for name in STATISTICAL), failures
    assert failures["servers"] == 0


@pytest.mark.parametrize("rounding", [np.round, np.floor, np.ceil])
def test_durations_may_be_rounded_in_any_way(rounding):
    times = rounding(np.random.default_rng(1).exponential(2, (300, 1000)))
    samples = [services_of(Trace(None, service=row)) for row in times]
    assert np.mean([verdicts.exponential(sample, "").failed for sample in samples]) <= 0.08


CAUGHT_BY = {
    "clockwork service": "exponential_service",
    "service with SCV 0.5": "exponential_service",
    "bursts": "exponential_gaps",
    "a rush at twice the rate": "steady_rate",
    "runs of like services": "independence",
    "two servers, fitted as one": "servers",
    "one server, fitted as two": "servers",
}


@pytest.mark.parametrize("case", FALSE, ids=lambda case: case.name)
def test_each_fault_is_caught_by_its_own_check(case):
    failures = case.failures(runs=60)
    assert failures.pop(CAUGHT_BY[case.name]) >= 0.8
    assert max(failures.values()) <= 0.4


def test_zeros_and_batches_are_not_put_down_to_rounding():
    rng = np.random.default_rng(1)
    services = np.round(rng.exponential(30, 300)) * (rng.random(300) < 0.8)
    assert fit(Trace(None, service=services)).checks["exponential_service"].failed
    for arrival in (rng.exponential(60, 100).cumsum(), rng.exponential(60, 100).cumsum().round()):
        assert fit(Trace(np.repeat(arrival, 2))).checks["exponential_gaps"].failed


@pytest.mark.parametrize("gap", [60, 7.3])
def test_clockwork_is_steady_and_independent_but_not_exponential(gap):
    arrival = gap * np.arange(200)
    report = fit(Trace(*np.floor([arrival, arrival, arrival + 0.6 * gap])))
    assert report.checks["steady_rate"].verdict == "plausible"
    assert report.checks["exponential_gaps"].failed
    assert report.checks["exponential_service"].failed
    assert gap != 60 or report.checks["independence"].verdict == "plausible"


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_statistics_agree_with_scipy():
    x, y = np.random.default_rng(1).gamma(1.2, size=(2, 150))
    assert evidence.distance(x) == pytest.approx(stats.anderson(x, "expon").statistic)
    known = {"known_params": {"loc": 0}, "n_mc_samples": 3000, "random_state": 1}
    p = stats.goodness_of_fit(stats.expon, x, **known).pvalue
    assert evidence.exponential_p(x) == pytest.approx(p, abs=0.02)
    spearman = stats.spearmanr(x, y)
    r, n = evidence.rank_correlation(x, y)
    assert r == pytest.approx(spearman.statistic)
    assert evidence.correlation_p(r, n) == pytest.approx(spearman.pvalue, abs=0.005)


@pytest.mark.parametrize("tick", [0.001, 1, 5, 60, 1 / 60])
def test_the_tick_is_found(tick):
    times = tick * np.random.default_rng(1).exponential(8, 200).cumsum().round()
    assert tick_of(np.round(times + 1000, 4)) == pytest.approx(tick, rel=0.01)
    assert tick_of(times + np.random.default_rng(2).random(200)) == 0


# Servers


def test_the_number_of_servers():
    trace = Case("", customers=500, servers=3).log(1)
    assert fit(trace, 3).checks["servers"].verdict == "plausible"
    for wrong in (1, 2, 4, math.inf):
        check = fit(trace, wrong).checks["servers"]
        assert check.failed
        assert "servers=3" in check.reason
    assert "too few servers" in fit(trace).explanation
    assert "overloaded" not in fit(trace).verdict


def test_a_spare_server_cannot_be_ruled_out_if_nobody_waits():
    trace = Case("", servers=8, load=0.1).log(1)
    assert fit(trace, 8).checks["servers"].verdict == verdicts.TOO_LITTLE


def test_one_typo_is_not_a_second_server():
    trace = Case("").log(1)
    departure = trace.departure.copy()
    departure[50] = trace.start[51] + 20
    check = fit(Trace(trace.arrival, trace.start, departure)).checks["servers"]
    assert check.verdict == "plausible"


# Explanations


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (Case("", 3000, services=clockwork), "shorter.*Likely reason: service times vary less"),
        (Case("", 3000, gaps=bursts), "longer.*Likely reason: arrivals come in bursts"),
        (Case("", 3000, gaps=rush), "longer.*Likely reason: the arrival rate changes[^;]*$"),
        (Case("", 3000, load=0.5), "no more than chance"),
        (Case("", 3000, load=1.3), "overloaded.*2 servers"),
    ],
)
def test_the_reason_for_a_difference(case, words):
    assert re.search(words, fit(case.log(2)).explanation)


def test_time_lost_between_customers_is_named():
    rng = np.random.default_rng(1)
    run = replay(rng.exponential(60, 3000).cumsum(), 10 + rng.exponential(40, 3000))
    report = fit(Trace(run.arrival, run.start, run.departure - 10))
    assert "takes 10 time units between customers" in report.explanation


def test_an_overloaded_log_has_no_predictions():
    report = fit(Case("", load=1.5).log(1))
    assert report.predictions == []
    assert report.verdict.startswith("The queue is overloaded")
    assert report.observed_Wq.low > 0


def test_clockwork_at_full_load_is_not_overloaded():
    arrival = 72.0 * np.arange(50)
    report = fit(Trace(arrival, arrival, arrival + 72))
    assert "overloaded" not in report.verdict + report.explanation
    assert "overloaded" in fit(replay(arrival, np.full(50, 73))).verdict
    assert "Nobody waited" in fit(Trace(arrival, arrival, arrival + 72), math.inf).explanation


def test_each_column_alone_supports_what_it_can():
    trace = Case("").log(3)
    arrivals, services = fit(Trace(trace.arrival)), fit(Trace(None, service=trace.service))
    assert arrivals.checks["exponential_gaps"] == fit(trace).checks["exponential_gaps"]
    assert services.checks["exponential_service"] == fit(trace).checks["exponential_service"]
    assert arrivals.service_rate is services.arrival_rate is arrivals.rho is None
    assert "too little data to tell about exponential service" in arrivals.verdict
    unobserved = fit(Trace(trace.arrival, service=trace.service))
    assert unobserved.predictions == fit(trace).predictions
    assert unobserved.observed_Wq is None


def test_bad_arguments():
    with pytest.raises(TypeError, match="read_log"):
        fit("canteen.csv")
    with pytest.raises(ValueError, match="servers must be"):
        fit(Trace([1, 2]), servers=0)


# Properties


@given(st.integers(0, 99), st.sampled_from([0.001, 60]), st.sampled_from([0, 25_200]))
def test_verdicts_do_not_depend_on_the_unit_or_the_origin(seed, scale, origin):
    trace = Case("", customers=60).log(seed)
    times = np.array([trace.arrival, trace.start, trace.departure])
    one, other = fit(trace), fit(Trace(*(origin + scale * times)))
    for name in STATISTICAL:
        assert one.checks[name].p_value == pytest.approx(other.checks[name].p_value, abs=1e-3)
    assert one.rho.value == pytest.approx(other.rho.value)


LENGTHS = st.sampled_from([0, 0, 1, 1, 2, 60, 0.25, 1e6])


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.tuples(LENGTHS, LENGTHS, LENGTHS | st.just(math.nan)), min_size=1, max_size=40),
    st.sampled_from([1, 2, math.inf]),
)
def test_any_trace_gets_a_report_with_no_negative_wait(rows, servers):
    gaps, waits, services = np.array(rows, dtype=float).T
    arrival = gaps.cumsum()
    report = fit(Trace(arrival, arrival + waits, arrival + waits + services), servers)
    json.dumps(report.to_dict(), allow_nan=False)
    assert all(prediction.Wq >= 0 for prediction in report.predictions)
    assert "nan" not in repr(report) + report._repr_html_()


def test_a_log_in_which_nobody_waits_reports_its_wait_of_0():
    arrival = 10.0 * np.arange(40)
    report = fit(Trace(arrival, arrival, arrival + np.tile([2, 7], 20)))
    assert report.observed_Wq.value == report.to_dict()["observed_Wq"]["value"] == 0
    assert report.waits_table().rows[0][:2] == ("observed", 0)
    assert report.explanation.startswith("The observed wait is shorter")


def test_waits_of_0_count_as_seen_in_an_overload():
    arrival = np.array([0.0, 10, 20])
    report = fit(Trace(arrival, arrival, arrival + [9, 9, 40]))
    assert report.verdict.startswith("The queue is overloaded")
    assert "no start or wait" not in report.explanation
