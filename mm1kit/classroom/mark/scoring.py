"""From a submission's marks to its score: extra credit, the late penalty, then scaling."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from mm1kit.classroom.key import Key, Rules
from mm1kit.support.tables import counted


@dataclass(frozen=True)
class Terms:
    """What the instructor has entered about a whole submission."""

    days_late: float | None = None
    extension: float = 0  # days
    extra: float = 0  # points, which may be negative
    comment: str = ""


class Step(NamedTuple):
    """A line of the sum: a `change` to the points, or the points so far."""

    words: str
    points: float
    change: bool = False


def figure(points: float | None) -> str:
    """Write points with no needless digits. Adding 0 turns −0 into 0."""
    return "" if points is None else f"{points + 0:.6f}".rstrip("0").rstrip(".")


def days_late(rules: Rules, handed_in: datetime | None) -> float | None:
    """Return how long after the deadline a file came, or None if that cannot be told."""
    if handed_in is None or not rules.due:
        return None
    due = datetime.fromisoformat(rules.due)
    if handed_in.utcoffset() == timedelta(0) and not due.tzinfo:  # UTC need not be the course's
        return None
    if not (due.tzinfo and handed_in.tzinfo):  # then both are by the LMS's clock
        due, handed_in = due.replace(tzinfo=None), handed_in.replace(tzinfo=None)
    return max(0, (handed_in - due) / timedelta(days=1))


def arithmetic(key: Key, marks: list[float], terms: Terms, late: float) -> list[Step]:
    """Return the steps that a student is shown. The last is the score."""
    bonus = sum(mark for mark, it in zip(marks, key.questions, strict=True) if it.extra_credit)
    total, rate = figure(key.total), key.rules.late_penalty
    steps = [Step(f"Questions, out of {total}", round(sum(marks) - bonus, 6))]
    if bonus:
        steps.append(Step("Extra credit", round(bonus, 6), change=True))
    if terms.extra:
        steps.append(Step("Given by your instructor", terms.extra, change=True))
    if rate and late:
        days = max(0, math.ceil(round(late - terms.extension, 9)))
        excused = f", after an extension of {counted(terms.extension, 'day', 'g')}"
        words = f"Late by {counted(days, 'day')}{excused if terms.extension else ''}"
        penalty = round(days * rate / 100 * key.total, 6)
        steps.append(Step(f"{words}: {days} × {rate:g}% of {total}", -penalty, change=True))
    points = round(sum(step.points for step in steps), 6)
    if len(steps) > 1:
        steps.append(Step("Total" if points >= 0 else "Total, not below 0", max(0, points)))
    if key.out_of != key.total:
        points, out_of = steps[-1].points, figure(key.out_of)
        scaled = Decimal(figure(points)) * Decimal(out_of) / Decimal(total)
        words = f"Scaled to {out_of}: {figure(points)} × {out_of} ÷ {total}"
        steps.append(Step(words, float(scaled.quantize(Decimal("0.01"), ROUND_HALF_UP))))
    return steps
