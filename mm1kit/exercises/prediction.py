"""Declaring a prediction: a question to guess at, and what turns out to happen."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from inspect import cleandoc

from mm1kit.exercises.cards import Printable


@dataclass
class Prediction(Printable):
    """Texts are Markdown. With `options` the reader picks one, and otherwise types a guess.

    `outcome` says what happened. It is shown beside any guess, so it never judges one.
    """

    name: str
    _: KW_ONLY
    question: str
    outcome: str
    options: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.question, self.outcome = cleandoc(self.question), cleandoc(self.outcome)
