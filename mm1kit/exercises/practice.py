"""An exercise as a student meets it in a chapter.

The card and the methods record the same steps, and the card is drawn from those, so they agree.
"""

import hashlib
import inspect
import random
from collections.abc import Mapping
from string import ascii_lowercase as letters
from typing import Any

from mm1kit.exercises import bank, watchdog
from mm1kit.exercises.cards import BLUE, GREY, lettered, show_card
from mm1kit.exercises.declaration import Declaration
from mm1kit.exercises.feedback import Feedback, UnreadableError, as_read
from mm1kit.exercises.kinds.problem import is_blank
from mm1kit.exercises.kinds.written import gives_up
from mm1kit.exercises.live import LONGEST, LiveCard
from mm1kit.exercises.work import history
from mm1kit.exercises.work.steps import TYPED, Step, loses_much

STATES = {"solved": "Solved", "helped": "Solved after a look at the solution", "open": ""}
ALL_TICKED = "**✓ Correct**, by your own marking: your answer makes every point."


class Exercise(LiveCard):
    """A question, with `check`, `hint`, `solution` and `another`."""

    def __init__(self, declaration: Declaration) -> None:
        self.declaration, self.name = declaration, declaration.name
        self.problem = declaration.build()
        self._numbers = self._kept_numbers = ""
        self._echo = self._remark = ""  # about what is in the box; neither is kept
        self._just_opened = True
        self._reopen()

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        """Say whether `answer` is right and, if it is not, what may have gone wrong."""
        feedback = self._judge((answer, *more) if more else answer)  # as in check(0,825)
        if feedback.self_marked and feedback.status == "correct":
            points = [f"{n}. {point}" for n, point in enumerate(self.problem.checklist(), start=1)]
            feedback.message += "\n\nTick the points that you made, in the card or with "
            feedback.message += "`.tick(1, 2, …)`.\n\n" + "\n".join(points)
        if self._warning:
            feedback.message += f"\n\n{self._warning}"
        self._refresh()
        feedback.show()
        return feedback

    def tick(self, *points: int) -> None:
        """Say which of the numbered points your written answer makes. All of them solve it."""
        count = len(self.problem.checklist())
        if not (count and self._last("answer")):
            raise ValueError("There is nothing to tick until you have checked a written answer.")
        if not set(points) <= set(range(1, count + 1)):
            raise ValueError(f"The points are numbered from 1 to {count}, not {points}.")
        verdict = "correct" if len(set(points)) == count else "compare"
        self._step("ticks", ticks=sorted(set(points)), verdict=verdict)
        self._refresh()

    def hint(self) -> None:
        """Show the next hint, below those that you have seen."""
        self._take_hint()
        self._refresh()
        if len(self._hints()) < len(self.problem.hints):
            closing = "*Run this cell again for the next hint.*"
        else:
            closing = "*There are no more hints.* `.solution()` *shows the working.*"
        show_card("\n\n".join([*self._hints(), closing]), GREY)

    def solution(self) -> None:
        """Show the solution, worked with the numbers in your question."""
        self._take_solution()
        self._refresh()
        show_card(self._solution(), BLUE)

    def another(self, seed: int | None = None) -> "Exercise":
        """Ask the same question with new numbers. From now on `check` expects their answer."""
        if not self._draw(seed):
            show_card("This question has no numbers to change, so here it is again.", GREY)
        self._refresh()
        self.show()
        return self

    def __repr__(self) -> str:
        return f"<exercise {self.name!r}>"

    # Showing

    def card(self) -> tuple[str, str]:
        return f"**Exercise: {self.declaration.title}**\n\n{self.problem.prompt}", BLUE

    def still(self) -> str:
        entry = self.problem.entry()
        parts = [self.problem.question, *lettered(entry.options), entry.instruction]
        return "\n\n".join(filter(None, [f"**Exercise: {self.declaration.title}**", *parts]))

    def view(self) -> dict[str, Any]:
        entry, standing = self.problem.entry(), history.standing(self.name)
        typed = self._last(*TYPED)
        # A verdict goes when its answer is edited, but a model answer stays to be worked from.
        judged = self._last("answer") if self.problem.checklist() else typed
        if judged.get("asked") != self._asked():  # an upgrade has changed the question
            judged = {}
        ticked = self._last("answer", "ticks") if judged else {}
        complete = bool(ticked.get("ticks")) and ticked.get("verdict") == "correct"
        return {
            "kind": "exercise",
            "control": entry.control,
            "numbers": self._numbers,
            "text": typed.get("text", ""),
            "earlier": self._earlier(typed.get("text", "")) if entry.control == "text" else [],
            "tone": "" if self._remark else (ticked if complete else judged).get("verdict", ""),
            "ticks": ticked.get("ticks", []),
            "standing": " · ".join(filter(None, [STATES[standing.state], standing.effort])),
            "hints_left": len(self.problem.hints) - len(self._hints()),
            "renewable": bool(self.declaration.choices),
            "texts": {
                "title": f"Exercise: {self.declaration.title}",
                "question": self.problem.question,
                "instruction": entry.instruction,
                "options": list(entry.options),
                "echo": self._echo,
                "verdict": self._remark or judged.get("message", ""),
                "checklist": list(self.problem.checklist()) if judged.get("message") else [],
                "conclusion": ALL_TICKED if complete else "",
                "hints": self._hints(),
                "solution": self._solution() if self._last("solution") else "",
            },
        }

    def _earlier(self, text: str) -> list[str]:
        texts = [step.get("text", "") for step in history.standing(self.name).all(*TYPED)]
        return [old for old in dict.fromkeys(reversed(texts)) if loses_much(old, text)]

    def _hints(self) -> list[str]:
        hints = self.problem.hints
        taken = len(history.standing(self.name).all("hint", numbers=self._numbers))
        return [f"**Hint {n} of {len(hints)}.** {it}" for n, it in enumerate(hints[:taken], 1)]

    def _solution(self) -> str:
        return f"**Solution.**\n\n{self.problem.worked_solution()}"

    # Acting

    def respond(self, action: str, request: Mapping[str, Any]) -> None:
        if action == "refresh":
            self._reopen()
        elif request["numbers"] != self._numbers:
            self._remark = "The numbers changed just then. Look at the question again."
        elif action == "type":
            self._keep_draft(request["text"])
        elif action == "check":
            self._check_text(request["text"])
        elif action == "tick":
            self.tick(*request["ticks"])
        elif action == "hint":
            self._take_hint()
        elif action == "solution":
            self._take_solution()
        elif action == "renew" and not self._draw(None):
            self._remark = "This question has no other numbers."
        if action != "refresh" and self._numbers != self._kept_numbers:
            self._kept_numbers = self._numbers  # numbers that were used in the card reopen in it
            self._step("numbers")

    def _keep_draft(self, text: str) -> None:
        self._step("draft", text=text)
        self._echo = self._remark = ""
        if self.problem.entry().control == "line" and not is_blank(text):
            try:
                self._echo = as_read(self.problem.echo(self.problem.read(text)))
            except UnreadableError:
                self._echo = "I cannot read this yet."

    def _check_text(self, text: str) -> None:
        self._step("draft", text=text)
        self._just_opened = False
        feedback, self._echo = self._judge(text), ""
        if is_blank(text):
            first = "Pick an option" if self.problem.entry().options else "Type an answer"
            self._remark = f"{first} first. If you are stuck, ask for a hint."
        elif not _is_a_try(feedback):
            self._remark = feedback.card()[0]

    def _judge(self, answer: Any) -> Feedback:
        feedback = watchdog.check(self.problem, answer)
        if feedback.self_marked and gives_up(str(answer)):
            return Feedback("blank", "Try a sentence or two, even if unsure. A hint may help.")
        if _is_a_try(feedback):
            self._echo = self._remark = ""
            verdict = "compare" if feedback.self_marked else feedback.status
            said = {"text": self._as_text(answer), "verdict": verdict, "asked": self._asked()}
            if not any(said.items() <= step.items() for step in self._repeatable()):
                self._step("answer", **said, message=feedback.card()[0])
        self._just_opened = False
        return feedback

    def _repeatable(self) -> list[Step]:
        """Run All gives a cell's old answer again, which must not displace a newer in the card."""
        if self._just_opened and not self.problem.runs_code:
            return history.standing(self.name).all("answer", numbers=self._numbers)
        return [self._last(*TYPED)]

    def _as_text(self, answer: Any) -> str:
        if options := self.problem.entry().options:
            letter = self.problem.read(answer)
            return letter if letter in letters[: len(options)] else str(answer)
        try:
            return (inspect.getsource(answer) if callable(answer) else str(answer))[:LONGEST]
        except (OSError, TypeError, ValueError):  # no source, or too many digits to print
            return ""

    def _take_hint(self) -> None:
        if len(self._hints()) < len(self.problem.hints):
            self._step("hint")

    def _take_solution(self) -> None:
        if not self._last("solution"):
            self._step("solution", asked=self._asked())

    # Numbers, and the steps taken with them

    def _draw(self, seed: int | None) -> bool:
        rng = random.Random(seed)
        for _ in range(50 if self.declaration.choices else 0):
            numbers = rng.getrandbits(64)
            problem = self.declaration.draw(numbers)
            if problem.question != self.problem.question:
                self.problem, self._numbers = problem, str(numbers)
                self._echo = self._remark = ""
                return True
        return False

    def _reopen(self) -> None:
        """Take up the numbers that the card was last used with, if those have changed."""
        kept = history.standing(self.name).last("numbers").get("numbers", "")
        if kept != self._kept_numbers and kept.isdecimal() and len(kept) <= 20:
            self.problem = self.declaration.draw(int(kept))
            self._numbers = self._kept_numbers = kept
            self._echo = self._remark = ""

    def _asked(self) -> str:
        question = "\n".join([self.problem.question, *self.problem.entry().options])
        return hashlib.sha256(question.encode()).hexdigest()[:8]

    def _last(self, *did: str) -> Step:
        return history.standing(self.name).last(*did, numbers=self._numbers)

    def _step(self, did: str, **details: Any) -> None:
        self._record(did, numbers=self._numbers, **details)


def _is_a_try(feedback: Feedback) -> bool:
    return feedback.readable and feedback.status != "blank"


def exercise(name: str | Declaration) -> Exercise:
    """Show the question called `name` in a card, and return it ready for an answer."""
    if isinstance(name, Declaration):
        name.standard()  # tell its author of any fault
        opened = Exercise(name)
    else:  # tests vouch for the bank, so a student need not wait for that check
        opened = Exercise(bank.find(name))
    opened.show()
    return opened
