"""Clock times and dates, as seconds and as days."""

from collections.abc import Sequence

import numpy as np

from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading.cells import MONTHS, CellType, Column, Shape
from mm1kit.logs.reading.remarks import LogError
from mm1kit.support.checks import Array

MINUTE, HOUR, DAY = 60, 3600, 86_400


def seconds(column: Column, stopwatch: bool = False) -> Array:
    """The clock time in each cell, or NaN. On a `stopwatch`, 1:30 is a minute and a half."""
    values = np.full(len(column), np.nan)
    if column.type == CellType.CLOCK:
        for shape in _clock_shapes(column):
            values[shape.rows] = _clock(shape, stopwatch)
    else:
        for shape in column.shapes_of(CellType.DATE, CellType.STAMP):
            values[shape.rows] = _clock(shape, stopwatch=False)
    return values


def short_clocks(columns: Sequence[Column]) -> list[Shape]:
    """The cells with two parts, such as 1:30, which may be hours or minutes."""
    shapes = [shape for column in columns for shape in _clock_shapes(column)]
    return [shape for shape in shapes if not (shape["seconds"] or shape["half"])]


def is_stopwatch(columns: Sequence[Column]) -> bool:
    """Whether the two-part times must be minutes and seconds, as 47:10 and 3:05.2 must."""
    shapes = short_clocks(columns)
    telling = sum(np.sum((shape.read("hours") > 24) | bool(shape["part"])) for shape in shapes)
    return int(telling) > sum(len(shape.rows) for shape in shapes) / 20  # more than a typo


def refuse_mixed_zones(columns: Sequence[Column]) -> None:
    """Stop if some times say how far they are from UTC and others do not."""
    found = {
        bool(shape["zone"]): column[shape.rows[0]]
        for column in columns
        for shape in column.shapes_of(CellType.CLOCK, CellType.STAMP)
    }
    if len(found) > 1:
        raise LogError(
            f"{quoted(found[True])} has a time zone, but {quoted(found[False])} has none. "
            "Give a zone to every time or to none."
        )


def days(column: Column, dayfirst: bool) -> Array:
    """The date in each cell as days since 1970, or NaN."""
    values = np.full(len(column), np.nan)
    for shape in column.shapes_of(CellType.DATE, CellType.STAMP):
        values[shape.rows] = _date(shape, dayfirst)
    return values


def day_comes_first(columns: Sequence[Column]) -> bool:
    """Decide whether 01/02/2026 is in February, or raise an error if it matters and is unclear."""
    unclear = [(column, shape) for column in columns for shape in column.shapes if shape["first"]]
    if not unclear:
        return True
    one, other = (np.concatenate([days(c, order) for c in columns]) for order in (True, False))
    if (lead := np.isnan(other).sum() - np.isnan(one).sum()) != 0:
        return bool(lead > 0)
    column, shape = unclear[0]
    shift = (one - other)[~np.isnan(one - other)]
    if shape["mark"] == "." or len(np.unique(shift)) <= 1:  # only the time between dates counts
        return True
    raise LogError(
        f"Dates such as {quoted(column[shape.rows[0]])} could have the day or the month first. "
        "Say dayfirst=True if the day is first, or dayfirst=False if the month is."
    )


def _clock_shapes(column: Column) -> list[Shape]:
    """A column's clock times. Among times with no fractions, a rare 12:05.30 is a typo."""
    shapes = column.shapes_of(CellType.CLOCK)
    fine = sum(len(shape.rows) for shape in shapes if shape["part"] or shape["seconds"][2:])
    if fine > sum(len(shape.rows) for shape in shapes) / 5:
        return shapes
    return [shape for shape in shapes if not shape["part"]]


def _clock(shape: Shape, stopwatch: bool) -> Array:
    hours, minutes, rest = shape.read("hours"), shape.read("minutes"), shape.read("seconds")
    sound = (minutes < 60) & (rest < 61)
    if shape["part"] and (shape["half"] or shape.type == CellType.STAMP):
        sound[:] = False  # minutes and seconds are not a time of day
    if shape["half"]:
        sound &= hours <= 12
        hours = hours % 12 + (12 if shape["half"] == "p" else 0)
    elif shape["part"] or (stopwatch and not shape["seconds"]):
        hours, minutes, rest = np.zeros(len(hours)), hours, minutes + shape.read("part")
    if shape.type == CellType.STAMP:
        sound &= hours <= 24
    zone = HOUR * shape.read("zone_h") + MINUTE * shape.read("zone_m")
    whole = DAY * shape.read("days") + HOUR * hours + MINUTE * minutes
    return np.where(sound, whole + (zone if shape["sign"] == "-" else -zone) + rest, np.nan)


def _date(shape: Shape, dayfirst: bool) -> Array:
    names = ("day", "month")
    if shape["first"]:
        names = ("first", "second") if dayfirst else ("second", "first")
    day, month, year = (shape.read(name).astype(int) for name in (*names, "year"))
    if shape["month_name"]:
        month += MONTHS.index(shape["month_name"]) + 1
    if shape["year"] == "00":
        year += np.where(year < 69, 2000, 1900)
    months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1)
    sound = (month >= 1) & (month <= 12) & (dates.astype("datetime64[M]") == months)
    return np.where(sound, dates.astype(float), np.nan)
