"""What chapter 11 and its data's page say, where no cell prints it."""

import doctest
import math
from pathlib import Path

import numpy as np
import pytest

from mm1kit import MG1, MM1, Gamma, Trace, fit, read_log, widgets
from mm1kit.exercises.bank import own_queue
from mm1kit.jupyter.chapters import COURSE

DATA = COURSE / "data"


@pytest.mark.parametrize(
    ("first", "years", "words"),
    [
        (1851, 112, ["191 disasters", "rate: fails. Exponential gaps: fails. Independence: fails"]),
        (1851, 39, ["to 1889", "3.16 a year", "plausible. Exponential gaps: plausible. Ind"]),
        (1890, 112, ["to 1962", "0.93 a year", "plausible. Exponential gaps: plausible. Ind"]),
        (1900, 10, ["Steady rate: too little data to tell"]),
        (1913, 5, ["too little data to tell"]),
    ],
)
def test_the_coal_years(first, years, words):
    widget = widgets.coal_years()
    widget.controls["first"].value, widget.controls["years"].value = first, years
    assert all(text in widget.readout.value for text in words)


def test_the_recordings():
    fits = [fit(read_log(DATA / f"server-{k}.csv")) for k in range(1, 6)]
    assert [round(each.rho.value, 2) for each in fits] == [0.32, 0.57, 0.73, 0.75, 0.88]
    assert 0.01 < fits[1].checks["steady_rate"].p_value < 0.05
    scv = np.mean([each.service_scv for each in fits])
    for each in fits:
        plain = each.rho.value / (1 - each.rho.value) / each.service_rate.value
        assert plain > each.observed_Wq.value
        assert plain * (1 + scv) / 2 in each.observed_Wq


def test_a_load_measured_from_100_customers_may_be_unstable():
    rng = np.random.default_rng(1)
    gaps, services = rng.standard_exponential((2, 100))
    report = fit(Trace((gaps / gaps.mean()).cumsum(), service=0.85 * services / services.mean()))
    assert report.rho.high > 1


def test_the_blank_sheet_reads_once_it_is_filled_in(read):
    rows = "2026-05-13,12:05:30,12:05:30,12:06:10,\n,12:05:50,12:06:10,12:06:35,paid in coins\n"
    assert read((DATA / "my-queue.csv").read_text() + rows).wait.tolist() == [0, 20]


def test_the_exercises_answers():
    assert own_queue.load.standard().answer == pytest.approx((96 / 120) / (96 / 90))
    assert own_queue.how_many.standard().check(1.96**2 / 0.05**2).status == "correct"
    by_little = 60 * (MM1(20, 60).Lq + MM1(54, 60).Lq) / (20 + 54)
    assert own_queue.rush.standard().answer == pytest.approx(by_little)
    assert own_queue.predict.standard().expected[0] == pytest.approx(0.25 * 4.5 / (2 * 0.5))
    assert own_queue.predict.standard().model_answer()([0, 1], [1, 1]) == math.inf
    changes = [(0.9, 1, 1e-9), (0.9, 0.9, 0.25), (0.855, 1, 0.25), (0.9, 1, 0.25)]
    waits = [MG1(rate, Gamma(mean=mean, scv=scv)).Wq for rate, mean, scv in changes]
    assert own_queue.upgrade.standard().model_answer() == "abcd"[np.argmin(waits)]


def test_the_examples_in_the_docs(monkeypatch):
    page = Path(__file__).parents[2] / "docs" / "logs.md"
    monkeypatch.chdir(COURSE)
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


def test_m_m_1_lies_inside_two_of_the_five_intervals():
    fits = [fit(read_log(DATA / f"server-{k}.csv")) for k in range(1, 6)]
    plain = [MM1(each.arrival_rate.value, each.service_rate.value).Wq for each in fits]
    assert sum(wait in each.observed_Wq for wait, each in zip(plain, fits, strict=True)) == 2


def test_the_error_of_a_load_from_100_customers():
    gaps, services = np.random.default_rng(1).standard_exponential((2, 5000, 100)).mean(axis=2)
    assert 2 * np.std(services / gaps) == pytest.approx(0.28, abs=0.015)


def test_the_first_and_last_flights():
    minutes = np.loadtxt(DATA / "jfk-departures.csv", skiprows=1)
    assert [divmod(t, 60) for t in minutes[[0, -1]]] == [(5, 36), (23, 49)]


def test_the_model_report_quotes_the_recording():
    arrival, start, departure = np.loadtxt(DATA / "server-4.csv", delimiter=",", skiprows=1).T
    service, wait, quicker = departure - start, 0, [0]
    for gap, work in zip(np.diff(arrival), 0.8 * service, strict=False):
        wait = max(wait + work - gap, 0)
        quicker.append(wait)
    before, after = 1000 * np.mean(start - arrival), 1000 * np.mean(quicker)
    text = " ".join(own_queue.report.standard().solution.split())
    assert f"{1 / np.diff(arrival).mean():.0f} a second" in text
    assert f"can handle {1 / service.mean():.0f}" in text
    assert f"wait was {before:.0f} ms" in text
    assert f"{after:.0f} ms with quicker jobs" in text
    assert after / before == pytest.approx(0.4, abs=0.02)


def test_solutions_state_their_answers():
    for problem in (own_queue.detective, own_queue.upgrade):
        assert "?" not in problem.standard().worked_solution()
