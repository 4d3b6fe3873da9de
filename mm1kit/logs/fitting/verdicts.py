"""A verdict in plain words on each assumption of M/M/c."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mm1kit.logs.fitting import evidence
from mm1kit.logs.fitting.samples import FEWEST, Sample
from mm1kit.logs.overlap import MOST_TYPOS, Overlap
from mm1kit.logs.phrases import customers
from mm1kit.support.console import printable
from mm1kit.support.tables import figures
from mm1kit.trace import Trace

PLAUSIBLE, FAILS, TOO_LITTLE = "plausible", "fails", "too little data to tell"
ASSUMPTIONS = {
    "steady_rate": "steady rate",
    "exponential_gaps": "exponential gaps",
    "independence": "independence",
    "exponential_service": "exponential service",
    "servers": "number of servers",
}
LEVEL = 0.05
LEVEL_FOR_FEW = 0.001  # with few values, only very strong evidence fails a check
FEWEST_TESTED = 10


@dataclass(frozen=True)
class Check:
    """A `verdict` and its `reason`. A failure's `effect` on waits is +1, longer, or -1, shorter.

    `suspect` names the line of a wild value that the check may rest on.
    """

    verdict: str
    reason: str
    p_value: float | None = None
    effect: int = 0
    suspect: str = ""

    @property
    def failed(self) -> bool:
        return self.verdict == FAILS

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return printable(f"Check({fields})")


def steady_rate(gaps: Sample | None) -> Check:
    """Are some stretches of the log busier than chance explains?"""
    if gaps is None or len(gaps) < FEWEST_TESTED:
        return _too_few(gaps, "gaps between arrivals")
    if gaps.constant:
        return _passed(len(gaps), "gaps", "Every gap is the same.")
    p = evidence.steady_p(gaps.known)
    rates = [1 / max(part.mean() / gaps.mean, 1e-6) for part in evidence.stretches(gaps.known)]
    swing = (
        f"Over {len(rates)} stretches of the log, the arrival rate runs from "
        f"{figures(min(rates), 2)} to {figures(max(rates), 2)} times its average"
    )
    if _rejected(p, len(gaps)):
        return Check(FAILS, f"{swing}: more than chance explains.", p, +1)
    return _passed(len(gaps), "gaps", f"{swing}, as it might by chance.", p)


def exponential(sample: Sample | None, what: str) -> Check:
    """Do the gaps, or the service times, have an exponential's shape?"""
    if sample is None or len(sample) < FEWEST_TESTED:
        return _too_few(sample, what)
    if sample.constant:
        return Check(FAILS, f"The {what} are all the same, like clockwork.", 0.0, -1)
    p, scv = evidence.exponential_p(sample.known), sample.scv
    if _rejected(p, len(sample)):
        if abs(scv - 1) < 0.1:
            shape = f"The {what} vary about as much as an exponential's, but have another shape."
            return Check(FAILS, shape, p)
        how = "more regular" if scv < 1 else "more variable"
        reason = f"The {what} are {how} than exponential: their SCV is {scv:.2f}, not 1."
        return Check(FAILS, reason, p, 1 if scv > 1 else -1)
    if sample.coarse:
        reason = f"The clock ticks every {figures(sample.tick)}, which hides the {what}' shape."
        return Check(TOO_LITTLE, reason, p)
    return _passed(len(sample), what, f"An exponential could well have given these {what}.", p)


class _Link(NamedTuple):
    p: float
    correlation: float
    pairs: int
    first: str
    second: str
    effect: int  # of a positive correlation on the waits


def independence(gaps: Sample | None, services: Sample | None) -> Check:
    """Does a gap or a service time predict the next?"""
    if all(sample is None or len(sample) < FEWEST_TESTED for sample in (gaps, services)):
        return _too_few(gaps or services, "gaps or service times")
    links = [link for link in _links(gaps, services) if link.pairs >= FEWEST_TESTED - 1]
    if not links:
        size = len(gaps or services or ())
        varied = any(sample and not sample.constant for sample in (gaps, services))
        return _passed(0 if varied else size, "pairs of times", "The times never vary.")
    link = min(links)
    p = 1 - (1 - link.p) ** len(links)  # Šidák: correct for making several tests
    if _rejected(p, link.pairs):
        length = "long" if link.correlation > 0 else "short"
        reason = (
            f"A long {link.first} tends to be followed by a {length} {link.second} "
            f"(rank correlation {figures(link.correlation, 2)})."
        )
        return Check(FAILS, reason, p, link.effect * (1 if link.correlation > 0 else -1))
    what = "gap or service time" if len(links) > 1 else link.first
    return _passed(link.pairs, "pairs of times", f"One {what} says little about the next.", p)


def _links(gaps: Sample | None, services: Sample | None) -> list[_Link]:
    varied = {
        name: sample
        for name, sample in (("gap", gaps), ("service time", services))
        if sample and not sample.constant
    }
    links = []
    for name, sample in varied.items():
        r, n = evidence.rank_correlation(sample.smooth[:-1], sample.smooth[1:])
        excess = r + 1 / max(n, 1)  # neighbours in a shuffled series average -1/n
        # A rounded time that ends one length begins the next, so their errors are opposed.
        # Unrounding removes this for Poisson arrivals only.
        if excess < 0 and (name != "gap" or sample.scv < 0.7):
            share = 1 / 3 if sample.scv < 0.7 else 1 / 12
            excess = min(excess + share * sample.tick**2 / sample.written.var(), 0)
        links.append(_Link(evidence.correlation_p(excess, max(n, 1)), r, n, name, name, +1))
    if len(varied) == 2:
        r, n = evidence.rank_correlation(varied["gap"].smooth, varied["service time"].smooth)
        links.append(_Link(evidence.correlation_p(r, max(n, 1)), r, n, "gap", "service time", -1))
    return links


def number_of_servers(trace: Trace, servers: float, tick: float, lull: str = "") -> Check:
    """Are more than `servers` ever served at once? Does anyone wait while fewer are?

    `lull` describes any time lost between customers, which is too brief to fail this check.
    """
    start, departure = trace.start, trace.departure
    if np.isnan(departure - start).all():
        return Check(TOO_LITTLE, "The log does not say when services began and ended.")
    overlap = Overlap(trace.arrival, start, departure, tick)
    if (seen := overlap.most) > servers:
        first = customers(trace, overlap.first(servers))
        reason = f"Up to {seen} customers are served at once, and the overlap begins at {first}."
        return Check(FAILS, f"{reason} Try servers={seen}.", effect=-1)

    busy = overlap.ahead()
    needless = int(np.sum(busy < servers))
    if needless > max(MOST_TYPOS, len(busy) / 4):
        fix = f"Try servers={seen}." if seen < servers else "Look for breaks or other duties."
        reason = f"Of {len(busy):,} who waited, {needless:,} did so while a server was free. {fix}"
        return Check(FAILS, reason, effect=+1)

    at_once = f"Customers are served {'one' if seen == 1 else f'up to {seen}'} at a time"
    if len(rows := overlap.typos) and seen == servers:
        at_once += f" (apart from likely typos at {customers(trace, rows)})"
    if len(busy) < 5 or seen < servers:
        reason = f"{at_once}, but too few are seen waiting to show that there are no more servers."
        return Check(TOO_LITTLE, reason)
    ending = f"but {lull}" if lull else "and seldom wait while a server is free"
    return _passed(len(trace), "customers", f"{at_once}, {ending}.")


def _rejected(p: float, size: int) -> bool:
    return p < (LEVEL if size >= FEWEST else LEVEL_FOR_FEW)


def _passed(size: int, what: str, reason: str, p: float | None = None) -> Check:
    if size < FEWEST:
        return Check(TOO_LITTLE, f"It takes at least {FEWEST} {what}, and there are {size}.")
    return Check(PLAUSIBLE, reason, p)


def _too_few(sample: Sample | None, what: str) -> Check:
    if sample is None:
        return Check(TOO_LITTLE, f"The log shows too few {what}, or none.")
    return _passed(len(sample), what, "")
