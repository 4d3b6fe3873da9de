"""What a student is told about an answer."""

from dataclasses import dataclass
from typing import Literal

from mm1kit.exercises.cards import BLUE, GREEN, GREY, ORANGE, Card
from mm1kit.support.console import PrintableError


@dataclass
class Feedback(Card):
    """The verdict on one answer, with a message in Markdown."""

    status: Literal["correct", "wrong", "blank"]
    message: str
    slip: str = ""  # the name of the known mistake that the answer matches
    readable: bool = True  # False if the answer did not have the form asked for
    self_marked: bool = False  # True for a written answer, which no program can judge

    def card(self) -> tuple[str, str]:
        if self.status == "blank":
            return self.message, GREY
        if self.self_marked:
            return f"**Now compare.** {self.message}", BLUE
        if self.status == "correct":
            return f"**✓ Correct.** {self.message}", GREEN
        return f"**✗ Not yet.** {self.message}", ORANGE


class UnreadableError(PrintableError):
    """An answer does not have the form asked for. The message says how to fix it."""

    @property
    def message(self) -> str:
        """The message with its symbols intact, for a card or a page."""
        return ValueError.__str__(self)
