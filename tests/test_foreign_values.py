"""Dates, and values from pandas and SymPy, are read rightly or refused. None is misread."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

from mm1kit import (
    MM1,
    BirthDeath,
    Empirical,
    Jackson,
    Trace,
    batch_means,
    fewest_servers,
    lowest_service_rate,
    replay,
)
from mm1kit.exercises import Number

TRACE = replay([0, 1], [2, 2])
NANOSECONDS = np.array([10**9, 2 * 10**9])
DATES = [
    NANOSECONDS.astype("datetime64[ns]"),
    NANOSECONDS.astype("timedelta64[ns]"),
    list(NANOSECONDS.astype("timedelta64[ns]")),
    pd.Series(pd.to_datetime(NANOSECONDS)),
    pd.Series(pd.to_datetime(NANOSECONDS, utc=True)),
    pd.to_timedelta(NANOSECONDS),
    pd.Series(list(NANOSECONDS.astype("timedelta64[ns]")), dtype=object),
]
TAKES_A_LIST = {
    "replay's arrivals": lambda x: replay(x, [3, 3]).W,
    "replay's services": lambda x: replay([0, 0], x).W,
    "Trace": lambda x: Trace(x, [2, 2]).Wq,
    "blocked": lambda x: Trace([0], blocked=x).blocked.tolist(),
    "spells": lambda x: Trace([1], spells=x).spells.tolist(),
    "Empirical": lambda x: Empirical(x).mean,
    "batch_means": batch_means,
    "number_at": lambda x: TRACE.number_at(x).tolist(),
    "wait_cdf": lambda x: MM1(1, 2).wait_cdf(x).tolist(),
    "BirthDeath": lambda x: BirthDeath(x, [3, 3]).L,
    "Jackson": lambda x: Jackson([0.5, 0], x, [[0, 1], [0, 0]]).L,
}
TAKES_A_NUMBER = {
    "rate": lambda x: MM1(1, x).W,
    "transient": lambda x: MM1(1, 2).transient(x)[0],
    "sojourn_cdf": lambda x: MM1(1, 2).sojourn_cdf(x),
    "between": lambda x: len(TRACE.between(0, x)),
    "target": lambda x: fewest_servers(5, 1, W=x),
    "servers": lambda x: lowest_service_rate(5, x, Wq=1),
}


@pytest.mark.parametrize("use", TAKES_A_LIST)
@pytest.mark.parametrize("dates", DATES, ids=range(len(DATES)))
def test_dates_are_refused_with_a_way_to_convert_them(use, dates):
    with pytest.raises(ValueError, match=r'timedelta64\(1, "s"\)'):
        TAKES_A_LIST[use](dates)


@pytest.mark.parametrize("use", TAKES_A_NUMBER)
@pytest.mark.parametrize("value", [DATES[0][0], DATES[1][0], DATES[5][0]], ids=repr)
def test_so_is_one_date(use, value):
    with pytest.raises(ValueError, match=r'timedelta64\(1, "s"\)'):
        TAKES_A_NUMBER[use](value)


def test_the_way_that_is_suggested_works():
    for dates in (DATES[0], DATES[3], DATES[4]):
        assert replay((dates - dates.min()) / np.timedelta64(1, "s"), [3, 3]).Wq == 1


@pytest.mark.parametrize("use", TAKES_A_LIST)
@pytest.mark.parametrize(
    "values",
    [
        pd.Series([1, 2], index=[1, 0]),
        pd.Series([1, 2], dtype="Int64"),
        pd.Series([1, 2], dtype=object),
        [sympy.Integer(1), sympy.sqrt(4)],
        [Fraction(1), Fraction(2)],
    ],
    ids=["reindexed", "nullable", "object", "SymPy", "fractions"],
)
def test_other_lists_read_as_plain_ones(use, values):
    assert TAKES_A_LIST[use](values) == TAKES_A_LIST[use]([1, 2])


@pytest.mark.parametrize("use", TAKES_A_NUMBER)
@pytest.mark.parametrize("two", [sympy.Integer(2), sympy.Float(2), sympy.log(4) / sympy.log(2)])
def test_sympys_numbers_are_numbers(use, two):
    assert TAKES_A_NUMBER[use](two) == TAKES_A_NUMBER[use](2)


@pytest.mark.parametrize("use", TAKES_A_NUMBER)
@pytest.mark.parametrize("value", [sympy.Symbol("mu"), sympy.I, pd.NA, pd.NaT], ids=repr)
def test_what_is_no_number_is_refused(use, value):
    with pytest.raises(ValueError, match="must be"):
        TAKES_A_NUMBER[use](value)


def test_a_duration_is_not_judged_as_its_nanoseconds():
    problem = Number(question="How long?", answer=5, unit="minutes")
    assert not problem.check(np.timedelta64(5, "ns")).readable


def test_a_table_is_not_read_by_its_labels():
    with pytest.raises(ValueError, match="one column"):
        Empirical(pd.DataFrame([[5, 6, 7]]))
    with pytest.raises(ValueError, match="to_numpy"):
        Jackson([1, 0], [2, 2], pd.DataFrame([[0, 1], [0, 0]]))


def test_a_sympy_matrix_is_read_by_rows():
    assert Jackson([1, 0], [2, 2], sympy.Matrix([[0, 1], [0, 0]])).L == 2


def test_a_masked_or_missing_time_is_unknown():
    for start in (np.ma.array([1, 99], mask=[0, 1]), pd.Series([1, None], dtype="Float64")):
        assert Trace([0, 1], start).Wq == 1
