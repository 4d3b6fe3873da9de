"""The mean wait that the formulas predict, and why the log's may differ."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from mm1kit.estimate import Estimate
from mm1kit.logs.fitting.samples import FEWEST, Sample
from mm1kit.logs.fitting.verdicts import ASSUMPTIONS, TOO_LITTLE, Check
from mm1kit.logs.phrases import listed
from mm1kit.models import MMc
from mm1kit.support.console import printable
from mm1kit.support.tables import figures
from mm1kit.trace import Trace

LEAST_LULL = 0.03  # of a mean service

_CAUSES = {
    ("servers", +1): "customers wait while a server is free",
    ("servers", -1): "there are more servers than the model has",
    ("steady_rate", +1): "the arrival rate changes, and a rush adds more waiting than a lull saves",
    ("exponential_service", +1): "service times vary more than an exponential's",
    ("exponential_service", -1): "service times vary less than an exponential's",
    ("exponential_gaps", +1): "arrivals come in bursts",
    ("exponential_gaps", -1): "arrivals are more evenly spaced than Poisson's",
    ("independence", +1): "the times are linked, so that work comes in runs",
    ("independence", -1): "work evens out over time, as when a long line turns people away",
}


class Prediction(NamedTuple):
    formula: str
    assumes: str
    Wq: float

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in self._fields)
        return printable(f"Prediction({fields})")


def model_name(servers: float) -> str:
    return f"M/M/{'∞' if servers == math.inf else servers}"


def predict(gaps: Sample, services: Sample, servers: float) -> list[Prediction]:
    """M/M/c's mean wait, then the same scaled for variability. Empty if overloaded."""
    model = MMc(1 / gaps.mean, 1 / services.mean, servers)
    if not model.stable:
        return []
    # With one server, the first scaling is exactly the Pollaczek-Khinchine formula.
    names = ("Pollaczek–Khinchine", "Kingman's approximation")
    if servers > 1:
        names = ("Lee–Longton approximation", "Allen–Cunneen approximation")
    return [
        Prediction(model_name(servers), "Poisson arrivals, exponential service", model.Wq),
        Prediction(names[0], "Poisson arrivals, any service", model.Wq * (1 + services.scv) / 2),
        Prediction(names[1], "any gaps, any service", model.Wq * (gaps.scv + services.scv) / 2),
    ]


def distance(gaps: Sample | None, services: Sample | None, model: str, ratio: float | None) -> str:
    """How far the times are from exponential, and what that does to the wait."""
    scvs = {name: it.scv for name, it in (("gaps", gaps), ("services", services)) if it}
    factor = (sum(scvs.values()) + 2 - len(scvs)) / 2
    other = "" if len(scvs) == 2 else f"with exponential {'services' if gaps else 'gaps'}, "
    text = (
        f"The SCV is {listed([f'{scv:.2f} for {name}' for name, scv in scvs.items()])}, where "
        f"{model} has 1. By itself, {other}that makes the mean wait in a steady queue about "
        f"{factor:.2f} times {model}'s."
    )
    seen = "" if ratio is None else f" The observed wait is {ratio:.2f} times {model}'s."
    return text + seen if scvs else ""


def is_overloaded(rho: Estimate, checks: Mapping[str, Check]) -> bool:
    """Whether ρ ≥ 1 means overload, and not too few servers in the model or constant times."""
    clockwork = rho.high - rho.low < 1e-9 and rho.value < 1 + 1e-9
    return checks["servers"].effect >= 0 and not clockwork


def explain_overload(
    rho: Estimate, servers: float, checks: Mapping[str, Check], waits_seen: bool
) -> str:
    """Why there is no prediction at ρ ≥ 1."""
    opening = f"The load ρ = {figures(rho.value, 3)} is not below 1"
    if checks["servers"].effect < 0:
        return f"{opening}, because the model has too few servers. {checks['servers'].reason}"
    if not is_overloaded(rho, checks):
        return f"{opening}. Only clockwork keeps up at this load, and the formulas do not apply."
    doubt = ""
    if rho.low < 1:
        doubt = " The interval for ρ reaches below 1, so a longer log might differ."
    finding, needed = "the queue is overloaded", math.floor(rho.value * servers + 1e-9) + 1
    if not waits_seen:
        finding = "taken at face value, the queue is overloaded"
        doubt += (
            " But no start or wait in the log confirms this. If the service times are really "
            "whole response times, name their column as the sojourn. If several are served at "
            f"once, say how many, as in servers={needed}."
        )
    return (
        f"{opening}: {finding}. Work arrives at least as fast as it is done, so "
        "there is no steady state and no mean wait to predict: the longer this lasts, the longer "
        f"the waits. It would take {needed} servers to keep up.{doubt}"
    )


def explain(
    observed: Estimate, predictions: list[Prediction], checks: Mapping[str, Check], lull: str
) -> str:
    """Compare the observed wait with M/M/c's, and give the failed checks that point that way."""
    plain = predictions[0]
    if observed.value == plain.Wq == 0:
        return f"Nobody waited, as {plain.formula} predicts."
    direction = 1 if observed.value > plain.Wq else -1
    causes: dict[int, list[str]] = {+1: [], -1: []}
    for (name, effect), cause in _CAUSES.items():
        if checks[name].effect == effect and not _follows_from_a_rush(name, effect, checks):
            causes[effect].append(cause)
    if lull:
        causes[+1].append(f"{lull}, which service times leave out")

    how = "longer" if direction > 0 else "shorter"
    text = f"The observed wait is {how} than {plain.formula} predicts"
    if not causes[direction]:
        return _without_a_cause(text, plain.Wq in observed, checks)
    if plain.Wq in observed:
        text += ", though the prediction is within its interval"
    text += f". Likely reason: {'; '.join(causes[direction])}."
    if causes[-direction]:
        text += f" Working the other way: {'; '.join(causes[-direction])}."
    apt = predictions if checks["exponential_gaps"].failed else predictions[:2]
    nearest = min(apt, key=lambda prediction: abs(prediction.Wq - observed.value))
    if nearest is not plain and nearest.Wq in observed:
        text += f" {nearest.formula} allows for variability, and comes nearer."
    return text


def _without_a_cause(difference: str, within_interval: bool, checks: Mapping[str, Check]) -> str:
    failed = [ASSUMPTIONS[name] for name, check in checks.items() if check.failed]
    untested = any(check.verdict == TOO_LITTLE for check in checks.values())
    if within_interval:
        luck = f" That may be luck, since the model fails on {listed(failed)}." if failed else ""
        return f"{difference}, but by no more than chance explains.{luck}"
    text = (
        f"{difference}, and no check shows why. The likely reason is chance: one stretch of a "
        "queue's life can be far from the long-run mean."
    )
    return f"{text} Some assumptions could not be tested." if untested else text


def _follows_from_a_rush(name: str, effect: int, checks: Mapping[str, Check]) -> bool:
    """A changing rate makes gaps look variable and linked, so those are not further causes."""
    symptom = name in ("exponential_gaps", "independence") and effect > 0
    return symptom and checks["steady_rate"].failed


def lull_between_services(trace: Trace, services: Sample, servers: float) -> str:
    """How long a lone server stands idle before a waiting customer; "" if too little to matter."""
    order = np.argsort(trace.start)
    arrival, start, freed = trace.arrival[order][1:], trace.start[order][1:], trace.departure[order]
    queued = (arrival < freed[:-1]) & ~np.isnan(start)
    if np.isnan(trace.start).any():  # an unrecorded service is not a lull
        queued &= np.diff(order) == 1
    lulls = (start - freed[:-1])[queued]
    lull = float(lulls.mean()) if servers == 1 and len(lulls) >= 5 else 0.0
    if lull <= max(LEAST_LULL * services.mean, services.tick / 2):
        return ""
    length, unit = figures(lull, 2), trace.unit or "time units"
    unit = unit.removesuffix("s") if length == "1" else unit
    return f"the server takes {length} {unit} between customers"


def empty_start(trace: Trace, rho: float, observed: Estimate, predicted: float) -> str:
    """A further reason for a short wait, if the spells end before a queue has time to build."""
    settling = max(FEWEST, 1 / (1 - math.sqrt(rho)) ** 2)  # M/M/1's relaxation time, in services
    short = len(trace) / len(trace.spells) < settling
    if not (short and observed.value < predicted and trace.wait[0] <= trace.resolution):
        return ""
    return (
        "A log this short that starts empty also tends to show short waits, since the queue has "
        "had little time to build."
    )
