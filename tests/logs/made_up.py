"""One invented queue, worked out by hand in plain Python, and ways of writing it down."""

import csv
import io
import random
from datetime import datetime, timedelta
from statistics import fmean

import numpy as np
import openpyxl
import pytest

NINE = datetime(2026, 3, 2, 9)


def queue(n=40, gap=50, service=35, seed=3):
    """Rows of arrival, start and departure in whole seconds, for one server."""
    rng, rows, now, free = random.Random(seed), [], 0, 0
    for _ in range(n):
        now += 1 + int(rng.expovariate(1 / gap))
        start = max(now, free)
        free = start + 1 + int(rng.expovariate(1 / service))
        rows.append((now, start, free))
    return rows


ROWS = queue()


def stamp(t, form="%Y-%m-%dT%X"):
    return (NINE + timedelta(seconds=t)).strftime(form)


def clock(t):
    return stamp(t, "%X")


def table(header, rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows([header.split(","), *rows])
    return text.getvalue()


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def events(names=("arrive", "start", "complete"), rows=ROWS):
    """(customer, event, seconds), in order of time."""
    found = [
        (f"c{k}", *pair) for k, row in enumerate(rows) for pair in zip(names, row, strict=False)
    ]
    return sorted(found, key=lambda event: event[2])


def assert_read(trace, rows=ROWS, columns=3, copies=1):
    """The trace has these rows' count and means, for their first `columns` times."""
    assert len(trace) == len(rows) * copies
    assert trace.gaps.mean() == pytest.approx((rows[-1][0] - rows[0][0]) / (len(rows) - 1))
    if columns == 3:
        assert np.mean(trace.service) == pytest.approx(fmean(d - s for _, s, d in rows))
        assert np.mean(trace.wait) == pytest.approx(fmean(s - a for a, s, _ in rows))
    else:
        assert np.isnan(trace.service).all()
