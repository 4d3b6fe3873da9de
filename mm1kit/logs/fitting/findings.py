"""What `fit` found: as tables with a figure, as text, or as data for JSON."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

from mm1kit.estimate import Estimate
from mm1kit.logs.fitting.predictions import Prediction, is_overloaded, model_name
from mm1kit.logs.fitting.samples import Sample
from mm1kit.logs.fitting.verdicts import ASSUMPTIONS, TOO_LITTLE, Check
from mm1kit.logs.phrases import listed
from mm1kit.support.console import printable
from mm1kit.support.tables import Table, counted, figures
from mm1kit.trace import Trace, warning_notes

FORMAT_VERSION = 1  # of `to_dict`; it goes up when a key is removed or changes its meaning
TEXT_WIDTH = 88
_OPTIONS = re.compile(r"\w='[^']*'")


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """Rates, `checks` of each assumption, and `predictions`. What the log cannot show is None.

    `distance` says how far the queue is from M/M/c. `question` asks about times that make no
    sense, and `without_suspect` is the fit without a wild value.
    """

    trace: Trace
    servers: float
    gaps: Sample | None
    services: Sample | None
    arrival_rate: Estimate | None
    service_rate: Estimate | None
    rho: Estimate | None
    checks: Mapping[str, Check]
    observed_Wq: Estimate | None
    predictions: Sequence[Prediction]
    explanation: str
    distance: str = ""
    question: str = ""
    without_suspect: "Fit | None" = None

    @property
    def gap_scv(self) -> float | None:
        """The variance of the gaps over their squared mean: 1 for an exponential."""
        return self.gaps.scv if self.gaps else None

    @property
    def service_scv(self) -> float | None:
        """The same for the service times."""
        return self.services.scv if self.services else None

    @property
    def verdict(self) -> str:
        """The answer in a sentence or two."""
        if self.question:
            return f"No verdict. {self.question}"
        if not self.without_suspect:
            return self._own_verdict()
        return (
            f"Check {self.checks['servers'].suspect} first: a wild value there may be a typo. "
            f"With it: {self._own_verdict()} {self._variability} "
            f"Without it: {self.without_suspect._own_verdict()} {self.without_suspect._variability}"
        )

    @property
    def _variability(self) -> str:
        found = {"ρ": self.rho, "gap SCV": self.gap_scv, "service SCV": self.service_scv}
        return f"({', '.join(f'{name} {it:.2f}' for name, it in found.items() if it is not None)})"

    def _own_verdict(self) -> str:
        model = model_name(self.servers)
        failed = {ASSUMPTIONS[name]: c for name, c in self.checks.items() if c.failed}
        open_ = [ASSUMPTIONS[name] for name, c in self.checks.items() if c.verdict == TOO_LITTLE]
        if failed and all(0.01 < (check.p_value or 0) for check in failed.values()):
            text = f"Perhaps not {model}: there is weak evidence against {listed([*failed])}."
        elif failed:
            text = f"Not {model}: it fails on {listed([*failed])}."
        elif len(open_) == len(self.checks):
            text = f"Too little data to tell whether this is {model}."
        elif open_:
            text = f"No check fails, but there is too little data to tell about {listed(open_)}."
        else:
            text = f"{model} is plausible: no check fails."
        if self.rho is None or self.predictions or not is_overloaded(self.rho, self.checks):
            return text
        text = text.replace(f"{model} is plausible: no", "Apart from that, no")
        if self.observed_Wq is not None:
            return f"The queue is overloaded, so it has no steady state. {text}"
        return f"The queue seems overloaded, but no start or wait in the log confirms it. {text}"

    def rates_table(self) -> Table:
        """λ, μ and ρ with their intervals, and the variability of gaps and services."""
        per = f"per {self.trace.unit.removesuffix('s') or 'unit of time'}"
        meanings = {
            "λ": f"arrivals {per}",
            "μ": f"services {per}, each server",
            "ρ": "load, λ/(cμ)",
        }
        rates = zip(meanings, (self.arrival_rate, self.service_rate, self.rho), strict=True)
        known = {symbol: rate for symbol, rate in rates if rate is not None}
        rows = [(symbol, meanings[symbol], e.value, e.interval) for symbol, e in known.items()]
        for name, sample in (("gap", self.gaps), ("service", self.services)):
            if sample:
                rows += [(f"mean {name}", self.trace.unit or "in the log's unit", sample.mean, "")]
                rows += [(f"{name} SCV", "variance ÷ mean²; 1 if exponential", sample.scv, "")]
        title = f"Rates, from {counted(len(self.trace), 'customer')}"
        header = ("", "meaning", "estimate", "95% interval")
        return Table(header, rows, title, " ".join(warning_notes(known)))

    def checks_table(self) -> Table:
        """The verdict on each assumption."""
        rows = [
            (ASSUMPTIONS[name], check.verdict, _p_in_words(check.p_value), check.reason)
            for name, check in self.checks.items()
        ]
        tested = any(check.p_value is not None for check in self.checks.values())
        note = "A check fails at p < 0.05, which happens by chance to one true assumption in 20."
        header = ("assumption", "verdict", "p", "why")
        return Table(header, rows, "Assumptions", note if tested else "")

    def waits_table(self) -> Table:
        """The observed mean wait beside each prediction."""
        rows = [(each.formula, each.Wq, each.assumes) for each in self.predictions]
        notes = [self.explanation]
        if (seen := self.observed_Wq) is not None:
            rows.insert(0, ("observed", seen.value, f"95% interval {seen.interval}"))
            notes += warning_notes({"Observed wait": seen})
        unit = f" ({self.trace.unit})" if self.trace.unit else ""
        return Table(("", f"Wq{unit}", ""), rows, "Mean wait in the queue", " ".join(notes))

    def to_dict(self) -> dict[str, Any]:
        """Everything, as data that strict JSON can hold. An infinite value becomes None."""
        return {
            "format_version": FORMAT_VERSION,
            "verdict": self.verdict,
            "customers": len(self.trace),
            "servers": _finite(self.servers),
            "unit": self.trace.unit or None,
            "arrival_rate": _estimate(self.arrival_rate),
            "service_rate": _estimate(self.service_rate),
            "rho": _estimate(self.rho),
            "mean_gap": self.gaps.mean if self.gaps else None,
            "mean_service": self.services.mean if self.services else None,
            "gap_scv": self.gap_scv,
            "service_scv": self.service_scv,
            "checks": {name: _check(self.checks[name]) for name in ASSUMPTIONS},
            "observed_Wq": _estimate(self.observed_Wq),
            "predictions": [
                {"formula": p.formula, "assumes": p.assumes, "Wq": p.Wq} for p in self.predictions
            ],
            "explanation": self.explanation,
            "notes": list(self.trace.notes),
            "distance": self.distance,
        }

    def __repr__(self) -> str:
        checks, notes = self.checks_table(), self.trace.notes
        lines = ["What was read", *map(_wrapped, notes), ""] if notes else []
        lines += [*map(_wrapped, filter(None, [self.verdict, self.distance])), ""]
        lines += [_as_text(self.rates_table()), "", checks.title]
        for name, verdict, p, reason in checks.rows:
            lines.append(f"{name}: {verdict}{f' (p-value {p})' if p else ''}")
            lines.append(_wrapped(str(reason), "    "))
        lines += filter(None, [checks.note])
        return printable("\n".join([*lines, "", _as_text(self.waits_table())]))

    def _repr_html_(self, warned: bool = False) -> str:
        """If the user has been `warned` already, the warnings are folded away."""
        folded = [note for note in self.trace.notes if warned and note.startswith("Warning")]
        shown = [note for note in self.trace.notes if note not in folded]
        body = f"<p><b>What was read</b></p>{_bullets(shown)}" if shown else ""
        if folded:
            title = f"{counted(len(folded), 'warning')} from reading the log"
            body += f"<details><summary>{title}</summary>{_bullets(folded)}</details>"
        body += f"<p><b>{escape(self.verdict)}</b></p><p>{escape(self.distance)}</p>"
        for table in (self.rates_table(), self.checks_table(), self.waits_table()):
            body += table._repr_html_()
        return f'<div class="tex2jax_ignore mathjax_ignore" style="max-width: 760px">{body}</div>'

    def _ipython_display_(self) -> None:
        from IPython.display import display

        from mm1kit.logs.fitting.figure import show_figure  # loads matplotlib

        display({"text/html": self._repr_html_(warned=True), "text/plain": repr(self)}, raw=True)
        show_figure(self.trace, self.gaps, self.services)


def _p_in_words(p: float | None) -> str:
    return "" if p is None else "<0.001" if p < 0.001 else figures(p, 2)


def _wrapped(text: str, indent: str = "") -> str:
    text = printable(text)  # before wrapping, since a symbol grows when it is spelled out
    text = _OPTIONS.sub(lambda found: found[0].replace(" ", "\0"), text)  # keep each on one line
    lines = textwrap.wrap(text, TEXT_WIDTH - len(indent), break_on_hyphens=False)
    return "\n".join(indent + line.replace("\0", " ") for line in lines)


def _as_text(table: Table) -> str:
    return repr(replace(table, note=_wrapped(table.note)))


def _bullets(notes: list[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(note)}</li>' for note in notes)}</ul>"


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _estimate(estimate: Estimate | None) -> dict[str, Any] | None:
    if estimate is None:
        return None
    numbers = {name: _finite(getattr(estimate, name)) for name in ("value", "low", "high")}
    return {**numbers, "warning": estimate.warning}


def _check(check: Check) -> dict[str, Any]:
    return {"verdict": check.verdict, "p_value": check.p_value, "reason": check.reason}
