"""nbval does not compare pictures, so these tests read the data out of them."""

import math
from datetime import datetime, timedelta
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from pytest import approx
from scipy import stats

from mm1kit import GG1, MM1, Estimate, Exponential, Gamma, Jackson, Trace, plots, replay, simulate
from mm1kit.plots import style

TRACE = replay(arrival=[1, 2, 8], service=[3, 2, 1])  # they leave at 4, 6 and 9
MODEL = MM1(1, 2)
NETWORK = Jackson([1, 0], [5, 6], [[0, 1], [0, 0]])
JOURNEYS = simulate(NETWORK, 50, seed=1)
ESTIMATE = Estimate(5.0, 4.0, 7.0)
NAN, INF = math.nan, math.inf
DATES = [datetime(2026, 5, 13, 7), datetime(2026, 5, 13, 9)]


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_path(ax):
    assert plots.path(TRACE, ax=ax, unit="hours") is ax
    assert ax.lines[0].get_xydata().tolist()[-7:-1] == [
        [1, 1],
        [2, 2],
        [4, 1],
        [6, 0],
        [8, 1],
        [9, 0],
    ]
    assert ax.get_xlabel() == "time (hours)"


def test_workload(ax):
    times, work = plots.workload(TRACE, ax=ax).lines[0].get_data()
    assert np.interp([1.5, 3, 7, 8.5], times, work) == approx([2.5, 3, 0, 0.5])


def test_customers(ax):
    bars = [(bar.get_x(), bar.get_width()) for bar in plots.customers(TRACE, ax=ax).patches]
    assert bars == [(1, 0), (2, 2), (8, 0), (1, 3), (4, 2), (8, 1)]


def test_pmf(ax):
    plots.pmf(MM1(1, 2), TRACE, ax=ax, up_to=2)
    assert ax.lines[0].get_ydata() == approx([0.5, 0.25, 0.125])
    assert [bar.get_height() for bar in ax.patches] == approx([2 / 8, 4 / 8, 2 / 8])
    assert ax.lines[0].get_color() == plots.THEORY


def test_a_histogram_counts_samples_that_are_off_the_end(ax):
    plots.histogram([0.5, 1.5, 1.5, 9], ax=ax, up_to=2, bins=2)
    assert ax.patches[0].get_data().values == approx([0.25, 0.5])


def test_estimates(ax):
    plots.estimates([3], [Estimate(5, 4, 7)], ax=ax)
    assert ax.collections[0].get_segments()[0].tolist() == [[3, 4], [3, 7]]


def test_events(ax):
    plots.events({"buses": [2, 5]}, ax=ax)
    assert [segment[0, 0] for segment in ax.collections[0].get_segments()] == [2, 5]


def test_diagrams_carry_their_labels(ax):
    plots.states(["λ"], ["2μ"], ax=ax, endless=False)
    plots.network(Jackson([1, 0], [5, 6], [[0, 1], [0.3, 0]]), ax=ax)
    assert {"λ", "2μ", "rate 1", "30%", "70% leave"} <= {text.get_text() for text in ax.texts}


# Refusals


def assert_refused(draw, message):
    pyplot.close("all")
    with pytest.raises((TypeError, ValueError), match=message):
        draw()
    assert not pyplot.get_fignums()


@pytest.mark.parametrize(
    "plot", [plots.path, plots.workload, plots.customers, lambda trace: plots.pmf(MODEL, trace)]
)
@pytest.mark.parametrize(
    ("trace", "message"),
    [
        (JOURNEYS, r"trace\.stations\[i\]"),
        (NETWORK, r"simulate\(model\)\.stations\[i\]"),
        (MODEL, r"That is a model: pass simulate\(model\)"),
        ([1, 2], r"Trace, but got \[1, 2\]. Make one"),
        (Trace([1, 2]), "needs .* times.*Record"),
        (Trace(None, [1, 2]), "needs .* times.*Record"),
    ],
)
def test_a_plot_of_a_trace_needs_one_queues_times(plot, trace, message):
    assert_refused(lambda: plot(trace), message)


@pytest.mark.parametrize(
    "plot",
    [
        plots.histogram,
        lambda times: plots.events({"buses": times}),
        lambda x: plots.estimates(x, [ESTIMATE] * len(x)),
    ],
)
@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([NAN, NAN], "all NaN"),
        ([1, INF], "infinite.*isfinite"),
        ([1, "soon"], "list of numbers"),
        ([1j, 2], "list of numbers"),
        ([[1], [2, 3]], "list of numbers"),
        ([timedelta(seconds=5)], "np.timedelta64"),
        (np.array([5, 9], "timedelta64[ns]"), "np.timedelta64"),
        (pd.Series(pd.to_timedelta([5, 9], "s")), "np.timedelta64"),
    ],
)
def test_a_plot_of_numbers_needs_numbers(plot, values, message):
    assert_refused(lambda: plot(values), message)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plots.path(TRACE, until=-1), "until must be after.*to 9"),
        (lambda: plots.path(TRACE, until=NAN), "until must be a number"),
        (lambda: plots.path(TRACE, until="5"), "until must be a number"),
        (lambda: plots.path(TRACE, 5), "ax must be one.*by name"),
        (lambda: plots.path(TRACE, Figure().subplots(2)), "Pass one panel"),
        (lambda: plots.workload(Trace([0, 1], [0, 2], [2, NAN])), r"trace\.complete\(\)"),
        (lambda: plots.customers(TRACE, first=0), "first must be a whole number, 1"),
        (lambda: plots.customers(TRACE, first=2.5), "first must be a whole number"),
        (lambda: plots.customers(Trace([0, 1], [NAN, 2]), first=1), "Raise first"),
        (lambda: plots.pmf(), "a model, a trace or both"),
        (lambda: plots.pmf(TRACE), r"pmf\(trace=trace\)"),
        (lambda: plots.pmf(TRACE, MODEL), r"pmf\(trace=trace\)"),
        (lambda: plots.pmf(NETWORK), r"model\.stations\[i\]"),
        (lambda: plots.pmf(JOURNEYS), r"trace=trace\.stations\[i\]"),
        (lambda: plots.pmf(GG1(Gamma(2, 2), Gamma(1, 2))), "no formula.*simulate"),
        (lambda: plots.pmf(MM1), r"MM1\(1, 2\)"),
        (lambda: plots.pmf(MM1(3, 2)), "no steady state"),
        (lambda: plots.pmf(MODEL, up_to=-1), "up_to must be a whole number"),
        (lambda: plots.pmf(MODEL, up_to=1e12), "up_to must be at most"),
        (lambda: plots.histogram([]), "is empty"),
        (lambda: plots.estimates([], []), "is empty"),
        (lambda: plots.pmf(trace=Trace([])), "needs customers"),
        (lambda: plots.histogram([-2, -2]), "negative values, down to -2"),
        (lambda: plots.histogram([INF], up_to=2), "infinite"),
        (lambda: plots.histogram(None), "list of numbers"),
        (lambda: plots.histogram(TRACE), "Choose a column"),
        (lambda: plots.histogram(DATES), "subtract the earliest"),
        (lambda: plots.histogram(np.array(DATES, "datetime64[ns]")), "subtract the earliest"),
        (lambda: plots.histogram(pd.to_datetime(DATES, utc=True)), "subtract the earliest"),
        (lambda: plots.histogram([1], bins=0), "bins must be a whole number"),
        (lambda: plots.histogram([1], bins="auto"), "bins must be a whole number"),
        (lambda: plots.histogram([1], up_to=-1), "up_to must be a finite number above 0"),
        (lambda: plots.histogram([1], Exponential(rate=1)), "density must be a function"),
        (lambda: plots.histogram([1], math.exp), "NumPy's functions"),
        (lambda: plots.histogram([1], lambda t: 0.5), "gave 1 for 300"),
        (lambda: plots.histogram([1], np.exp, labels=["data"]), "two labels"),
        (lambda: plots.histogram([1], labels="data"), "two labels"),
        (lambda: plots.events([1, 2]), "Name each list"),
        (lambda: plots.events({}), "is empty"),
        (lambda: plots.events({"buses": DATES, "trams": [1]}), "'buses'.*subtract the earliest"),
        (lambda: plots.estimates([1], [5.0]), "Draw plain numbers with ax.plot"),
        (lambda: plots.estimates([1], ESTIMATE), "list of Estimates"),
        (lambda: plots.estimates([1, 2], [ESTIMATE]), "got 2 for 1"),
        (lambda: plots.estimates([[1, 2]], [ESTIMATE]), "flat list"),
        (lambda: plots.states(["λ", "λ"], ["μ"]), "got 2 and 1 labels"),
        (lambda: plots.states([], []), "got 0 and 0 labels"),
        (lambda: plots.states(1, 2), "births must be a list of labels"),
        (lambda: plots.states(["λ"], ["μ"], cut=2), "cut must be at most 1"),
        (lambda: plots.states(["λ"], ["μ"], cut=0), "cut must be a whole number, 1"),
        (lambda: plots.network(MODEL), "Jackson network.*plots.states"),
        (lambda: plots.network(JOURNEYS), r"trace\.model"),
        (lambda: plots.network(NETWORK, ["test"]), "each of the 2 stations"),
        (lambda: plots.panels(0), "count must be a whole number, 1"),
        (lambda: plots.panels(height=0), "height must be a finite number above 0"),
        (lambda: plots.show(None), "description must be text"),
        (lambda: plots.show("A queue."), "no figure to show"),
    ],
)
def test_a_refusal_names_the_cause_and_opens_no_figure(draw, message):
    assert_refused(draw, message)


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: plots.path(JOURNEYS.stations[1], ax, until=INF),
        lambda ax: plots.path(Trace([-5, -3], departure=[-1, NAN]), ax, until=-2),
        lambda ax: plots.customers(Trace([0, 1], [0, 2]), ax, first=None),
        lambda ax: plots.customers(Trace(None, [0, 2], [2, 3]), ax),
        lambda ax: plots.pmf(stats.poisson(2), ax=ax, up_to=8.0),
        lambda ax: plots.histogram([0, 0], ax=ax, labels=["waits"]),
        lambda ax: plots.histogram([[Fraction(1, 2), None], [ESTIMATE, NAN]], ax=ax),
        lambda ax: plots.histogram(pd.Series([1, None, 3], dtype="Float64"), ax=ax),
        lambda ax: plots.events({"buses": [-1, NAN], "trams": [], "noon": 12}, ax),
        lambda ax: plots.events({"buses": np.array(DATES, "datetime64[s]"), "trams": []}, ax),
        lambda ax: plots.estimates(3, [ESTIMATE], ax),
        lambda ax: plots.estimates({"fifo": 1}.keys(), {"fifo": ESTIMATE}.values(), ax),
        lambda ax: plots.estimates(DATES, [ESTIMATE] * 2, ax),
        lambda ax: plots.states([1, 2], "μμ", ax, cut=2),
        lambda ax: plots.network(NETWORK, None, ax),
    ],
)
def test_unusual_arguments_that_make_sense_are_drawn(ax, draw):
    assert draw(ax) is ax
    assert style.png(ax.figure)


def test_a_histogram_allows_for_rounding_and_for_infinity_off_the_end(ax):
    plots.histogram([-1e-16, 1.5, 1.5, INF], ax=ax, up_to=2, bins=2)
    assert ax.patches[0].get_data().values == approx([0.25, 0.5])


def test_stations_may_be_named_by_number(ax):
    plots.network(NETWORK, {1: "test", 0: "assemble"}, ax)
    assert "assemble\nμ = 5" in {text.get_text() for text in ax.texts}


def test_a_histogram_counts_negative_samples_as_off_the_end(ax):
    plots.histogram([-1, 0.5, 1.5, 1.5], ax=ax, up_to=2, bins=2)
    assert ax.patches[0].get_data().values == approx([0.25, 0.5])


def test_a_run_in_which_nobody_came_is_drawn_as_empty(ax):
    nobody = Trace([], [], [], spells=(0, 5))
    assert plots.path(nobody, ax=ax).lines[0].get_xydata()[-1].tolist() == [5, 0]
    assert plots.events({"buses": []}, ax=ax).collections[0].get_segments() == []


def test_one_who_gives_up_has_a_bar_for_their_wait(ax):
    trace = Trace([0, 1], [0, NAN], [5, 3], outcome=["served", "abandoned"])
    assert plots.customers(trace, ax=ax).patches[1].get_width() == 2
