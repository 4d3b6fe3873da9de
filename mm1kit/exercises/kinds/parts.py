"""One story, and several linked parts."""

import random
import re
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any, Self

from mm1kit.exercises.cards import part_heading
from mm1kit.exercises.feedback import Feedback, UnreadableError, summed
from mm1kit.exercises.kinds.carrying import Carrier, sources
from mm1kit.exercises.kinds.problem import Entry, Problem, problem_from_dict


@dataclass(kw_only=True)
class Parts(Problem):
    """`question` tells the story, and `solution` may draw a moral from it.

    `points` gives each part's worth, if that is not 1. `carry` says how a part's answer follows
    from earlier ones, as in {"b": "8 * (1 - a)"}; `carrying.py` has the rules.
    """

    kind = "parts"
    key_version = 3
    parts: Mapping[str, Problem]
    points: Mapping[str, float] = field(default_factory=dict)
    carry: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_declaration()
        self.points = {name: self.points.get(name, 1) for name in self.parts}
        self.parts = {name: replace(it, story=self.question) for name, it in self.parts.items()}
        first = next(iter(self.parts.values()))
        first.hints, self.hints = [*self.hints, *first.hints], []

    def _check_declaration(self) -> None:
        if not self.parts or self.slips:
            raise ValueError('Give Parts its parts={"a": Number(...), ...}, and them the slips.')
        for name, part in self.parts.items():
            if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z0-9]{1,10}", name)):
                raise ValueError(f'Name each part with letters or digits, as "a", not {name!r}.')
            if not isinstance(part, Problem) or isinstance(part, Parts):
                raise ValueError(f"Part ({name}) must be one question, such as a Number.")
            if not self.points.get(name, 1) > 0:
                raise ValueError(f"Part ({name}) must be worth more than 0 points.")
        if any("(question=" in it.question for it in (self, *self.parts.values())):
            raise ValueError(
                "A whole part, with its answer, is written into a question. Does a number in "
                "{braces} have the same name as a part? Rename one of them."
            )
        for name in [*self.points, *self.carry]:
            self.named(name)

    def named(self, name: Any) -> str:
        """Return `name`, if there is such a part."""
        if name in self.parts:
            return str(name)
        raise ValueError(f"There is no part {name!r}. The parts are {self._listed()}.")

    def split(self) -> Mapping[str, Problem]:
        return self.parts

    def shares(self) -> Mapping[str, float]:
        return self.points

    def worth(self, total: float) -> Self:
        """The shares are in hundredths, unless the points are too few for that."""
        scale = total / sum(self.points.values())
        digits = 2 if scale * min(self.points.values()) >= 0.05 else 6
        starts = list(accumulate(self.points.values(), initial=0))[:-1]
        edges = [*(round(scale * start, digits) for start in starts), total]
        shares = (round(end - start, 6) for start, end in pairwise(edges))
        return replace(self, points=dict(zip(self.parts, shares, strict=True)))

    def needs(self, part: str, answered: Container[str] = ()) -> list[str]:
        found = direct = sources(self.carry.get(part, ""), self.parts)
        for source in (it for it in direct if it not in answered):
            found = found + self.needs(source, answered)
        return [name for name in self.parts if name in found]

    # Reading and judging

    def check(
        self, answer: Any, part: str | None = None, earlier: Mapping[str, Any] | None = None
    ) -> Feedback:
        """Judge a dict of answers; or the answer to one `part`, after the `earlier` answers."""
        if part is None:
            return super().check(answer)
        return self.check_part(self.named(part), answer, earlier or {})

    def check_part(self, part: str, answer: Any, earlier: Mapping[str, Any]) -> Feedback:
        feedback = self.parts[part].check(answer)
        if feedback.status != "wrong" or not feedback.readable or part not in self.carry:
            return feedback
        return Carrier(self.parts, self.carry, earlier).revise(part, answer, feedback)

    def read(self, answer: Any) -> dict[str, Any]:
        try:
            return {self.named(name): it for name, it in answer.items()}
        except (AttributeError, ValueError):
            raise UnreadableError(
                f"This problem has the parts {self._listed()}. Say which you are answering, "
                f'as in `.check(answer, part="{next(iter(self.parts))}")`.'
            ) from None

    def judge(self, reading: dict[str, Any]) -> Feedback:
        return summed({name: self.check(reading.get(name), name, reading) for name in self.parts})

    def model_answer(self) -> dict[str, Any]:
        return {name: part.model_answer() for name, part in self.parts.items()}

    def clash(self) -> str:
        for name, part in self.parts.items():
            if clash := part.clash():
                return f"in part ({name}), {clash}"
        for name in self.carry:
            Carrier(self.parts, self.carry, {}).check_rule(name)
        return ""

    # Showing

    def instruction(self) -> str:
        return self._each(part.prompt for part in self.parts.values())

    def entry(self) -> Entry:
        return Entry("parts", self._each(part.typed_prompt for part in self.parts.values()))

    def worked_solution(self) -> str:
        worked = self._each(part.worked_solution() for part in self.parts.values())
        return f"{worked}\n\n{self.solution}".strip()

    def shuffled(self, rng: random.Random) -> Self:
        """A decision keeps the order of its options, which its rule relies on."""
        parts = {k: it if k in self.carry else it.shuffled(rng) for k, it in self.parts.items()}
        same = all(parts[name] is part for name, part in self.parts.items())
        return self if same else replace(self, parts=parts)

    def _each(self, texts: Iterable[str]) -> str:
        pairs = zip(self.parts, texts, strict=True)
        return "\n\n".join(f"**{part_heading(k, self.points[k])}**\n\n{text}" for k, text in pairs)

    def _listed(self) -> str:
        return ", ".join(f"({name})" for name in self.parts)

    # Storing

    def _to_stored(self) -> dict[str, Any]:
        parts = [
            {
                "name": name,
                "points": self.points[name],
                "carry": self.carry.get(name, ""),
                "problem": part.to_dict(),
            }
            for name, part in self.parts.items()
        ]
        return {"parts": parts}

    @classmethod
    def _from_stored(cls, stored: Mapping[str, Any]) -> dict[str, Any]:
        parts = {it["name"]: it for it in stored["parts"]}
        return {
            "parts": {name: problem_from_dict(it["problem"]) for name, it in parts.items()},
            "points": {name: it["points"] for name, it in parts.items()},
            "carry": {name: it["carry"] for name, it in parts.items() if it["carry"]},
        }

    def _blanked(self) -> dict[str, Any]:
        return {"parts": {k: it.without_answers() for k, it in self.parts.items()}, "carry": {}}
