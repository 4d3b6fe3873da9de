"""Plain numbers: tell decimal marks from thousands marks, and apply units written in cells."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from mm1kit.logs.phrases import quoted
from mm1kit.logs.reading.cells import CellType, Column, Shape, unit_named
from mm1kit.logs.reading.remarks import LogError
from mm1kit.support.checks import Array

SECONDS_IN = {
    "nanoseconds": 1e-9,
    "microseconds": 1e-6,
    "milliseconds": 1e-3,
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "years": 365.25 * 86_400,
}
_OTHER = {".": ",", ",": "."}
_WITH_DECIMAL = {
    mark: re.compile(rf"[-+]?(0*|0{{1,3}}([{other}' ]000)+)([{mark}]0*)?(e[-+]?0+)?")
    for mark, other in _OTHER.items()
}


def numbers(column: Column, decimal: str, unit: str = "") -> tuple[Array, str]:
    """A column's numbers, with NaN for other cells, and their unit. `unit` is the header's."""
    shapes = column.shapes_of(CellType.NUMBER)
    own = [unit_named(shape["unit"]) if shape["number"] else "seconds" for shape in shapes]
    if named := set(filter(None, own)):
        unit = unit or min(named, key=lambda name: SECONDS_IN[name])
    values = np.full(len(column), np.nan)
    for shape, written in zip(shapes, own, strict=True):
        scale = SECONDS_IN[written] / SECONDS_IN[unit] if written else 1
        values[shape.rows] = _read(shape, decimal) * scale
    return np.where(np.abs(values) < 1e30, values, np.nan), unit


def decimal_mark(columns: Sequence[Column], separator: str) -> str:
    """Decide between 0.5 and 0,5, or raise an error if 1,234 could be read either way."""
    sure: Counter[str] = Counter()
    doubts = []
    for column in columns:
        marked = [(shape, _marks(shape)) for shape in column.shapes_of(CellType.NUMBER)]
        for shape, marks in marked:
            if len(marks) == 1:
                sure[marks] += len(shape.rows)
        # 190, 311, 1.033 is not how anyone writes three decimals.
        bare = [shape.read("number") for shape, _ in marked if shape["number"].isdigit()]
        whole = sum(map(np.count_nonzero, bare))
        doubts += [(column[s.rows[0]], whole) for s, marks in marked if len(marks) == 2]
    if sure or not doubts:
        return max(".,", key=lambda mark: sure[mark])
    example, whole = max(doubts, key=lambda doubt: doubt[1])
    mark = "," if "," in example else "."
    if mark == "." and (whole < 3 or not separator):
        return mark
    if mark == "," and not whole and separator not in ("", ","):
        return mark
    raise LogError(
        f"In {quoted(example)}, the {mark!r} could mark decimals or thousands. Say "
        f"decimal={mark!r} for decimals, or decimal={_OTHER[mark]!r} for thousands."
    )


def _marks(shape: Shape) -> str:
    """The decimal marks under which these cells make sense; none if it does not matter."""
    marks = "".join(mark for mark in ".," if _WITH_DECIMAL[mark].fullmatch(shape["number"]))
    written = re.search("[.,]", shape["number"])
    if len(marks) == 2 and written and (np.abs(shape.read("number", "' ")) < 1).any():
        return written[0]  # nobody writes 0,123 for 123
    return marks if written else ""


def refuse_disguised_clock(values: Array) -> None:
    """Stop if numbers such as 1205 or 12.05 never end in 60 to 99, as a clock's do not."""
    distinct = np.unique(values[~np.isnan(values)])
    for digits in (distinct, np.round(100 * distinct, 6)):
        endings = np.unique(digits % 100)
        if len(endings) >= 16 and endings[-1] < 60 and not any(endings % 1):
            passes_the_hour = digits[-1] // 100 > digits[0] // 100
            if passes_the_hour and len(distinct) >= 25:
                raise LogError(
                    f"Times such as {distinct[-1]:g} never end in 60 to 99, so they look like "
                    "clock times. If they are, write them with colons (12:05). If they are "
                    "plain numbers, give their unit, as in unit='minutes'"
                )


def unit_of_unix_time(times: Array) -> str:
    """The unit in which these would be moments between 2001 and 2096, if there is one."""
    low, high = (extreme.reduce(times[times > 0], initial=np.nan) for extreme in (np.fmin, np.fmax))
    fits = [unit for unit, size in SECONDS_IN.items() if 1e9 <= low * size <= high * size < 4e9]
    return fits[0] if fits and SECONDS_IN[fits[0]] <= 1 else ""


def _read(shape: Shape, decimal: str) -> Array | float:
    if not shape["number"]:
        return 3600 * shape.read("hours") + 60 * shape.read("minutes") + shape.read("seconds")
    if _WITH_DECIMAL[decimal].fullmatch(shape["number"]):
        return shape.read("number", ignore=f"{_OTHER[decimal]}' ")
    return np.nan
