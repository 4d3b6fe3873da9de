"""An exercise as a student meets it in a chapter."""

import random
from typing import Any

from mm1kit.exercises import bank
from mm1kit.exercises.cards import BLUE, GREY, Card, show_card
from mm1kit.exercises.declaration import Declaration
from mm1kit.exercises.feedback import Feedback
from mm1kit.exercises.solved import record


class Exercise(Card):
    """A question, with `check`, `hint`, `solution` and `another`."""

    def __init__(self, declaration: Declaration) -> None:
        self.declaration = declaration
        self.problem = declaration.build()
        self._hints_given = 0

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        """Say whether `answer` is right and, if it is not, what may have gone wrong."""
        feedback = self.problem.check((answer, *more) if more else answer)  # as in check(0,825)
        if feedback.status == "correct" and (warning := record(self.declaration.name)):
            feedback.message += f"\n\n{warning}"
        feedback.show()
        return feedback

    def hint(self) -> None:
        """Show the next hint, below those that you have seen."""
        hints = self.problem.hints
        self._hints_given = min(self._hints_given + 1, len(hints))
        lines = [
            f"**Hint {number} of {len(hints)}.** {hint}"
            for number, hint in enumerate(hints[: self._hints_given], start=1)
        ]
        if self._hints_given < len(hints):
            lines.append("*Run this cell again for the next hint.*")
        else:
            lines.append("*There are no more hints.* `.solution()` *shows the working.*")
        show_card("\n\n".join(lines), GREY)

    def solution(self) -> None:
        """Show the solution, worked with the numbers in your question."""
        show_card(f"**Solution.**\n\n{self.problem.worked_solution()}", BLUE)

    def another(self, seed: int | None = None) -> "Exercise":
        """Ask the same question with new numbers. From now on `check` expects their answer."""
        rng = random.Random(seed)
        for _ in range(50 if self.declaration.choices else 0):
            problem = self.declaration.draw(rng.getrandbits(64))
            if problem.question != self.problem.question:
                self.problem, self._hints_given = problem, 0
                break
        else:
            show_card("This question has no numbers to change, so here it is again.", GREY)
        self.show()
        return self

    def card(self) -> tuple[str, str]:
        return f"**Exercise: {self.declaration.title}**\n\n{self.problem.prompt}", BLUE

    def __repr__(self) -> str:
        return f"<exercise {self.declaration.name!r}>"


def exercise(name: str | Declaration) -> Exercise:
    """Show the question called `name`, and return it ready for an answer."""
    if isinstance(name, Declaration):
        name.standard()  # tell its author of any fault
        opened = Exercise(name)
    else:  # tests vouch for the bank, so a student need not wait for that check
        opened = Exercise(bank.find(name))
    opened.show()
    return opened
