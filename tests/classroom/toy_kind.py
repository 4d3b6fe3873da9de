"""A whole kind in one module: put some items in order."""

from dataclasses import dataclass, replace

from mm1kit.exercises.feedback import Feedback, UnreadableError
from mm1kit.exercises.kinds.problem import Problem


@dataclass(kw_only=True)
class Ranking(Problem):
    kind = "ranking"
    items: list[str]
    order: list[str]

    def instruction(self):
        return f"*List* {', '.join(self.items)} *in order.*"

    def read(self, answer):
        items = answer.split() if isinstance(answer, str) else answer
        if not isinstance(items, list | tuple) or sorted(map(str, items)) != sorted(self.items):
            raise UnreadableError("Name each item once.")
        return list(items)

    def judge(self, reading):
        if reading == self.order:
            return Feedback("correct", "That is the order.")
        return Feedback("wrong", f"Look again at {reading[0]}.")

    def model_answer(self):
        return self.order

    def echo(self, reading):
        return " then ".join(reading)

    def shuffled(self, rng):
        return replace(self, items=rng.sample(self.items, len(self.items)))

    def _to_stored(self):
        return {"items": self.items, "order": self.order}

    @classmethod
    def _from_stored(cls, stored):
        return {"items": stored["items"], "order": stored["order"]}

    def _blanked(self):
        return {"order": []}
