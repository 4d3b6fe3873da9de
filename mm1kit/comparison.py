"""Theory and measurement, side by side."""

from typing import Any

from mm1kit.models import Jackson, Model
from mm1kit.support.tables import MEANINGS, Table
from mm1kit.trace import MissingTimesError, NetworkTrace, Trace, warning_notes

USUAL = ("L", "Lq", "W", "Wq", "utilization", "p_wait")
HEADER = ("", "meaning", "theory", "measured", "95% interval", "covers theory?")


def compare(model: Model, trace: Trace | NetworkTrace, *names: str) -> Table:
    """Set a model's exact values beside a trace's estimates. `names`, such as "W", pick rows."""
    if not isinstance(model, Model) or not isinstance(trace, Trace | NetworkTrace):
        raise TypeError("compare takes a model and then a trace: compare(model, simulate(model)).")
    if isinstance(model, Jackson) != isinstance(trace, NetworkTrace):
        raise TypeError("Compare a network with a network's trace, or stations[i] of each.")
    if unknown := [name for name in names if name not in tuple(MEANINGS)]:
        raise ValueError(f"Choose from {', '.join(MEANINGS)}, but got {unknown}.")
    if not names:
        names = (*USUAL, "throughput", "p_block") if len(getattr(trace, "blocked", ())) else USUAL

    pairs: list[tuple[str, str, Model, Any]] = [(name, name, model, trace) for name in names]
    if isinstance(model, Jackson) and isinstance(trace, NetworkTrace):
        if len(model.stations) != len(trace.stations):
            raise ValueError("The model and the trace have different numbers of stations.")
        stations = enumerate(zip(model.stations, trace.stations, strict=True))
        pairs += [(f"L at station {i}", "L", *station) for i, station in stations]
    rows, estimates = [], {}
    for label, name, exact, measured in pairs:
        try:
            estimate = estimates[label] = getattr(measured, name)
        except (AttributeError, MissingTimesError):
            continue
        theory = _theory(exact, name, getattr(measured, "discipline", "fifo"))
        verdict = "–" if theory is None else "yes" if theory in estimate else "no"
        shown = "–" if theory is None else theory
        rows.append((label, MEANINGS[name], shown, estimate.value, estimate.interval, verdict))
    notes = [] if model.stable else [model.why_unstable()]
    return Table(HEADER, rows, repr(model), " ".join([*notes, *warning_notes(estimates)]))


def _theory(model: Any, name: str, discipline: str) -> float | None:
    """The exact value, if the model has one that applies."""
    if discipline == "ps" and (
        name in ("Lq", "Wq", "p_wait") or (name in ("L", "W") and hasattr(model, "service"))
    ):
        return None  # these formulas are for customers served one at a time
    try:
        return getattr(model, name)
    except (AttributeError, ValueError):
        return None
