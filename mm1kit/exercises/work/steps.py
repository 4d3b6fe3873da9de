"""What a student has done, as a list of steps under each exercise's or prediction's name.

Steps are only ever added, so two histories merge by taking every step of both. Each part of a
problem has a name of its own, as in "balking.ferry/a".
"""

import json
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

Step = dict[str, Any]
Steps = dict[str, list[Step]]

FIELDS = {
    "did": str,  # answer, guess, draft, hint, solution, numbers, ticks or solved
    "at": str,  # UTC, to the millisecond, so that times sort as text
    "numbers": str,  # the seed of the numbers that were showing; "" for the standard ones
    "asked": str,  # a digest of the question that was showing
    "text": str,
    "verdict": str,  # correct, wrong, or compare for a written answer
    "message": str,  # what the student was told, in Markdown
    "ticks": list,
}
TYPED = ("answer", "guess", "draft")
_TIME = re.compile(r"(2\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z)?")


@dataclass(frozen=True)
class Standing:
    """What the steps under one name add up to."""

    steps: list[Step]
    parts: tuple["Standing", ...] = ()

    @classmethod
    def of(cls, name: str, steps: Steps) -> "Standing":
        """Return the standing of one exercise, with that of any parts."""
        parts = (cls(listed) for key, listed in steps.items() if key.startswith(f"{name}/"))
        return cls(steps.get(name, []), tuple(parts))

    def all(self, *did: str, numbers: str | None = None) -> list[Step]:
        """Return the steps of these sorts, oldest first; with `numbers`, only those for them."""
        chosen = [step for step in self.steps if step["did"] in did]
        return [step for step in chosen if numbers in (None, step.get("numbers", ""))]

    def last(self, *did: str, numbers: str | None = None) -> Step:
        """Return the latest such step, or an empty one."""
        return [{}, *self.all(*did, numbers=numbers)][-1]

    @property
    def tries(self) -> int:
        """Running a cell again gives the same answer again, which is not another try."""
        keys = ("numbers", "text", "verdict")
        return len({tuple(map(step.get, keys)) for step in self.all("answer")})

    @property
    def state(self) -> str:
        """Either "solved", "helped" if solved only after a look at the solution, or "open"."""
        state, seen = "open", set()
        for step in self.steps:
            if step["did"] == "solution":
                seen.add(step.get("asked"))
            elif step["did"] == "solved" or step.get("verdict") == "correct":
                if step.get("asked", "") not in seen:
                    return "solved"
                state = "helped"
        return state

    @property
    def effort(self) -> str:
        """Such as "2 tries, 1 hint"."""
        tries = sum(it.tries for it in (self, *self.parts))
        hints = sum(len(it.all("hint")) for it in (self, *self.parts))
        counts = [(tries, "try", "tries"), (hints, "hint", "hints")]
        return ", ".join(f"{n} {one if n == 1 else many}" for n, one, many in counts if n)


def loses_much(old: str, new: str) -> bool:
    """Is `new` more than an edit of `old`, so that `old` is worth keeping?"""
    lines = set(old.splitlines()) - set(new.splitlines())  # a diagram has few different words
    return len(set(old.split()) - set(new.split())) > 4 or len(lines) > 1


def next_time(steps: list[Step]) -> str:
    """Return the time now, or just after the last step if that came from a faster clock."""
    moment = datetime.now(UTC)
    if steps and steps[-1]["at"]:
        moment = max(moment, datetime.fromisoformat(steps[-1]["at"]) + timedelta(milliseconds=1))
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def united(*histories: Steps) -> Steps:
    """Return every step of the `histories` once, in order of time, less outdated drafts."""
    by_name: dict[str, dict[str, Step]] = {}
    for history in histories:
        for name, steps in history.items():
            by_name.setdefault(name, {}).update({_identity(step): step for step in steps})
    return {name: _in_order(found) for name, found in sorted(by_name.items()) if found}


def checked(steps: Any) -> Steps:
    """Return `steps`, or raise a `ValueError` or `TypeError` if they are not steps."""
    if not isinstance(steps, dict) or not all(isinstance(it, list) for it in steps.values()):
        raise TypeError("steps must be listed by name")
    for step in (step for listed in steps.values() for step in listed):
        if not isinstance(step, dict) or not {"did", "at"} <= step.keys():
            raise TypeError("a step must say what was done, and when")
        if not all(isinstance(step[key], FIELDS[key]) for key in step.keys() & FIELDS.keys()):
            raise TypeError("a step has a field of the wrong type")
        if not _TIME.fullmatch(step["at"]):
            raise ValueError("a step has no proper time")
        next_time([step])  # refuses 30 February
    return steps


def _identity(step: Step) -> str:
    return json.dumps(step, sort_keys=True)


def _in_order(found: dict[str, Step]) -> list[Step]:
    kept: list[Step] = []
    for identity in sorted(found, key=lambda identity: (found[identity]["at"], identity)):
        step = found[identity]
        if step["did"] not in TYPED or _follow_on(kept, step):
            kept.append(step)
    return kept


def _follow_on(kept: list[Step], typed: Step) -> bool:
    """Remove the drafts that `typed` outdates, and return whether it adds anything itself."""
    text = typed.get("text", "")
    while True:
        before = Standing(kept).last(*TYPED, numbers=typed.get("numbers", ""))
        if typed["did"] == "draft" and before.get("text", "") == text:
            return False
        if before.get("did") != "draft" or loses_much(before.get("text", ""), text):
            return True
        kept.remove(before)
