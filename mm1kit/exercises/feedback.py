"""What a student is told about an answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from mm1kit.exercises.cards import BLUE, GREEN, GREY, ORANGE, Card
from mm1kit.support.console import PrintableError
from mm1kit.support.tables import counted


@dataclass
class Feedback(Card):
    """The verdict on one answer, with a message in Markdown."""

    status: Literal["correct", "wrong", "blank"]
    message: str
    slip: str = ""  # the name of the known mistake that the answer matches
    readable: bool = True  # if False, the answer was not judged, and is not counted as a try
    self_marked: bool = False  # True for a written answer, which no program can judge
    echo: str = field(default="", compare=False, repr=False)  # how the answer was read
    carried: bool = False  # it is right only given the student's own answer to an earlier part

    def card(self) -> tuple[str, str]:
        if self.status == "blank":
            return self.message, GREY
        if not self.readable:
            return f"**Please rephrase.** {self.message}", GREY
        if self.self_marked:
            return f"**Now compare.** {self.message}", BLUE
        opening = as_read(self.echo) if self.echo else ""
        mark, colour = ("✓ Correct", GREEN) if self.status == "correct" else ("✗ Not yet", ORANGE)
        verdict = f"**{mark}.** {self.message.removeprefix(opening).strip()}"
        return f"{opening}\n\n{verdict}".strip(), colour


def summed(verdicts: Mapping[str, Feedback]) -> Feedback:
    """Return one verdict on several parts, which is "correct" only if each of them is."""
    said = {
        k: "Not answered." if it.status == "blank" else it.card()[0] for k, it in verdicts.items()
    }
    message = "".join(f"\n\n**Part ({name}).** {text}" for name, text in said.items())
    statuses = {it.status for it in verdicts.values()}
    right = sum(it.status == "correct" for it in verdicts.values())
    message = f"{right} of {counted(len(verdicts), 'part')} right.{message}"
    if statuses == {"blank"}:
        return Feedback("blank", message)
    return Feedback("correct" if statuses == {"correct"} else "wrong", message)


def as_read(echo: str) -> str:
    """Return the sentence that shows how an answer was read."""
    return f"I read your answer as {echo}."


class UnreadableError(PrintableError):
    """An answer does not have the form asked for. The message says how to fix it."""

    @property
    def message(self) -> str:
        """The message with its symbols intact, for a card or a page."""
        return ValueError.__str__(self)
