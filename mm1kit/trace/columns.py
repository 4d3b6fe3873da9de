"""The columns of times behind a Trace: checking them, sorting them and coping with unknowns."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mm1kit.support import checks
from mm1kit.support.checks import Array
from mm1kit.trace.timeline import spell_of


class MissingTimesError(ValueError):
    """The trace lacks the times that the answer needs."""


def gather(**given: ArrayLike | None) -> list[Array]:
    """Return arrival, start, departure and service as arrays of one length."""
    known = {name: as_times(name, times) for name, times in given.items() if times is not None}
    lengths = {name: len(times) for name, times in known.items()}
    if len(set(lengths.values())) != 1:
        raise ValueError(f"Give one time per customer in each column, but got lengths {lengths}.")
    unknown = np.broadcast_to(np.nan, max(lengths.values()))
    arrival, start, departure, service = (known.get(name, unknown) for name in given)
    return [arrival, start, departure, service if "service" in known else departure - start]


def as_times(name: str, times: ArrayLike) -> Array:
    """Return a list of times as an array of floats."""
    array = np.asarray(times)
    if array.ndim != 1 or array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be a list of plain numbers, but got {array!r}.")
    return array.astype(float, copy=False)


def checked_and_sorted(times: list[Array]) -> list[Array]:
    """Refuse impossible times, and return copies in order of arrival."""
    arrival, start, departure, service = times
    faults = {
        "has an infinite time": np.isinf(times).any(axis=0),
        "starts before arriving": start < arrival,
        "leaves before starting": departure < start,
        "leaves before arriving": departure < arrival,
        "has a negative service time": service < 0,
    }
    for fault, found in faults.items():
        if found.any():
            k = found.argmax()
            raise ValueError(
                f"The customer at index {k} {fault}: arrival {arrival[k]}, start {start[k]}, "
                f"departure {departure[k]}, service {service[k]}."
            )
    order = np.argsort(arrival, kind="stable")
    return [column[order] for column in times]


def read_only(times: Array) -> Array:
    """A view that cannot be changed by accident, as by `trace.service.sort()`."""
    view = times.view()
    view.flags.writeable = False
    return view


def in_order(times: Array) -> Array:
    """`times` sorted, with no copy if they already are."""
    return times if (times[1:] >= times[:-1]).all() else np.sort(times)


def is_unknown(times: Array) -> bool:
    """Whether there are customers, and this time is known for none of them."""
    return len(times) > 0 and math.isnan(times[0]) and bool(np.isnan(times).all())


def span(times: list[Array]) -> Array:
    """One spell, from the first known time to the last."""
    moments = np.concatenate(times[:3])
    moments = moments[~np.isnan(moments)]
    return np.array([[moments.min(), moments.max()] if len(moments) else [0.0, 0.0]])


def closed(times: Array, arrival: Array, spells: Array) -> Array:
    """Replace the unknown times at the tail of each spell by the end of that spell.

    Those customers were still there when the watching stopped. An unknown time with a known
    one behind it is a hole in the record, and stays unknown.
    """
    unknown = np.isnan(times)
    if not unknown.any():
        return times
    spell = spell_of(spells, arrival)
    last_known = np.full(len(spells), -np.inf)
    np.fmax.at(last_known, spell[~unknown], arrival[~unknown])
    still_there = unknown & (arrival >= last_known[spell])
    return np.where(still_there, np.maximum(spells[spell, 1], arrival), times)


def warmup_share(warmup: Any) -> float:
    """Return `warmup` as a fraction that leaves something to measure."""
    wanted = "the share of the run to leave out, from 0 to below 1 (write 10% as 0.1)"
    if not 0 <= checks.number("warmup", warmup, wanted) < 1:
        raise ValueError(f"warmup must be {wanted}, but got {warmup}.")
    return float(warmup)
