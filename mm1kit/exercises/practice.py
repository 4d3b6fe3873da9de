"""An exercise as a student meets it in a chapter.

The card and the methods record the same steps, and the card is drawn from those, so they agree.
"""

import random
import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from mm1kit.exercises import bank, watchdog
from mm1kit.exercises.attempt import Attempt, digest, solution_of
from mm1kit.exercises.cards import BLUE, GREY, lettered, part_heading, show_card, show_picture
from mm1kit.exercises.declaration import Declaration
from mm1kit.exercises.feedback import Feedback, UnreadableError, summed
from mm1kit.exercises.kinds.problem import Problem, is_blank
from mm1kit.exercises.live import LiveCard
from mm1kit.exercises.work import history
from mm1kit.exercises.work.steps import Standing, Steps
from mm1kit.support.tables import counted

STATES = {"solved": "Solved", "helped": "Solved after a look at the solution", "open": ""}
_SEED = re.compile("[0-9]{0,20}")


class Exercise(LiveCard):
    """A question, with `check`, `hint`, `solution` and `another`.

    For a problem in parts, say which with `part="a"`.
    """

    def __init__(self, declaration: Declaration) -> None:
        self.declaration, self.name = declaration, declaration.name
        self._kept_numbers = ""
        self._ask(declaration.build(), "")
        self._reopen()

    def check(self, answer: Any = ..., *more: Any, part: str | None = None) -> Feedback:
        """Say whether `answer` is right and, if it is not, what may have gone wrong."""
        answer = (answer, *more) if more else answer  # as in check(0,825)
        if part is None and self._has_parts:
            feedback = self._check_all(answer)
        else:
            attempt = self._attempt(part)
            feedback = attempt.check(answer)
            if feedback.self_marked and feedback.status == "correct":
                feedback.message += _how_to_tick(attempt.problem, part)
        self._settle()
        if self._warning:
            feedback.message += f"\n\n{self._warning}"
        self._refresh()
        feedback.show()
        return feedback

    def tick(self, *points: int, part: str | None = None) -> None:
        """Say which of the numbered points your written answer makes. All of them solve it."""
        self._attempt(part).tick(points)
        self._settle()
        self._refresh()

    def hint(self, part: str | None = None) -> None:
        """Show the next hint, below those that you have seen."""
        if part is None and (views := self.view().get("parts")):  # the first that is not yet right
            part = min(views, key=lambda view: view["tone"] == "correct")["part"]
        attempt = self._attempt(part)
        attempt.take_hint()
        self._refresh()
        hints = attempt.hints(attempt.standing())
        if len(hints) < len(attempt.problem.hints):
            closing = "*Run this cell again for the next hint.*"
        else:
            closing = "*There are no more hints.* `.solution()` *shows the working.*"
        show_card("\n\n".join([*hints, closing]), GREY)

    def solution(self, part: str | None = None) -> None:
        """Show the solution, worked with the numbers in your question."""
        attempts = list(self._attempts.values()) if part is None else [self._attempt(part)]
        for attempt in attempts:
            self._take_solution(attempt)
        self._refresh()
        problem = self.problem if part is None else attempts[0].problem
        show_card(solution_of(problem), BLUE)
        for attempt in attempts:
            show_picture(attempt.problem.model_picture())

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
        return f"**{self._title()}**\n\n{self.problem.prompt}", BLUE

    def still(self) -> str:
        entry = self.problem.entry()
        parts = [self.problem.question, *lettered(entry.options), entry.instruction]
        return "\n\n".join(filter(None, [f"**{self._title()}**", *parts]))

    def view(self) -> dict[str, Any]:
        steps = history.load()[0]
        standing = Standing.of(self.name, steps)
        if self._has_parts:
            view, score = self._view_of_parts(steps)
        else:
            view, score = self._attempts[""].view(standing), ""
        if score and standing.state != "open" and not view["complete"]:
            score = f"now {score}"
        view["texts"]["title"] = self._title()
        said = " · ".join(filter(None, [STATES[standing.state], score, standing.effort]))
        return view | {"standing": said, "renewable": bool(self.declaration.choices)}

    def _view_of_parts(self, steps: Steps) -> tuple[dict[str, Any], str]:
        """Return the view, and the score so far."""
        problem, points = self.problem, self.problem.shares()
        views, earned = [], 0.0
        for part, attempt in self._attempts.items():
            own = steps.get(attempt.name, [])
            view = attempt.view(Standing(own))
            view["texts"]["title"] = part_heading(part, points[part])
            views.append(view | {"part": part, "name": attempt.name, "steps": own})
            earned += points[part] * (view["tone"] == "correct")
        complete = all(view["tone"] == "correct" for view in views)
        texts = {"question": problem.question, "conclusion": problem.solution if complete else ""}
        view = {"kind": "exercise", "control": "parts", "numbers": self._numbers, "texts": texts}
        score = f"{earned:g} of {counted(sum(points.values()), 'point', 'g')}"
        back = bool(self._numbers)  # the printed numbers come first
        return view | {"parts": views, "complete": complete, "can_go_back": back}, score

    def _title(self) -> str:
        noun = "Problem" if self._has_parts else "Exercise"
        return f"{noun}: {self.declaration.title}"

    # Acting

    def respond(self, action: str, request: Mapping[str, Any]) -> None:
        if action == "refresh":
            self._reopen()
            return
        attempt = self._attempt(request.get("part") or next(iter(self._attempts)))
        if request["numbers"] != self._numbers:
            attempt.remark = "The numbers changed just then. Look at the question again."
        elif action == "type":
            attempt.keep_draft(request["text"])
        elif action == "check":
            attempt.check_text(request["text"])
        elif action == "tick":
            attempt.tick(request["ticks"])
        elif action == "hint":
            attempt.take_hint()
        elif action == "solution":
            self._take_solution(attempt)
        elif action == "go_back":
            self._take_up(self._previous_numbers())
        elif action == "renew" and not self._draw(None):
            attempt.remark = "This question has no other numbers."
        if action in ("check", "tick"):
            self._settle()
        if self._numbers != self._kept_numbers:
            self._kept_numbers = self._numbers  # numbers that were used in the card reopen in it
            self._record("numbers", numbers=self._numbers)

    @property
    def _has_parts(self) -> bool:
        return "" not in self._attempts

    def _attempt(self, part: str | None) -> Attempt:
        for name, attempt in self._attempts.items():
            if name.casefold() == str(part or "").strip("() ").casefold():
                return attempt
        if not self._has_parts:
            raise ValueError("This exercise has no parts, so leave out part=.")
        raise ValueError(f"Say which part, with part= and one of {list(self._attempts)}.")

    def _check_all(self, answer: Any) -> Feedback:
        """Take a dict of answers, in the order of the parts."""
        try:
            answers = {} if is_blank(answer) else self.problem.read(answer)
        except UnreadableError:
            return self.problem.check(answer)
        return summed({part: it.check(answers.get(part)) for part, it in self._attempts.items()})

    def _judge(self, part: str, answer: Any) -> Feedback:
        """What stands in the boxes above is carried forward, whether or not it was checked."""
        if not (needed := self.problem.needs(part)):
            return watchdog.check(self._attempts[part].problem, answer)
        steps = history.load()[0]
        earlier = {it: self._attempts[it].typed(steps) for it in needed}
        return self.problem.check_part(part, answer, earlier)

    def _take_solution(self, attempt: Attempt) -> None:
        attempt.take_solution()
        if self._has_parts:
            self._record_once("solution")

    def _settle(self) -> None:
        """A problem is solved when all its parts are right at once."""
        if self._has_parts and self.view()["complete"]:
            self._record_once("solved")

    def _record_once(self, did: str) -> None:
        asked = digest(_wording(self.problem))
        if history.standing(self.name).last(did, numbers=self._numbers).get("asked") != asked:
            self._record(did, numbers=self._numbers, asked=asked)

    # Numbers

    def _ask(self, problem: Problem, numbers: str) -> None:
        self.problem, self._numbers = problem, numbers
        self._attempts: dict[str, Attempt] = {}
        for part, question in problem.split().items():
            name, judge = f"{self.name}/{part}" if part else self.name, partial(self._judge, part)
            leans = bool(problem.needs(part))
            self._attempts[part] = Attempt(name, question, numbers, judge, self._record, leans)

    def _draw(self, seed: int | None) -> bool:
        rng = random.Random(seed)
        for _ in range(50 if self.declaration.choices else 0):
            numbers = rng.getrandbits(64)
            problem = self.declaration.draw(numbers)
            if _wording(problem) != _wording(self.problem):
                self._ask(problem, str(numbers))
                return True
        return False

    def _reopen(self) -> None:
        """Take up the numbers that the card was last used with, if those have changed."""
        kept = history.standing(self.name).last("numbers").get("numbers", "")
        if kept != self._kept_numbers and _SEED.fullmatch(kept):
            self._take_up(kept)
            self._kept_numbers = kept

    def _take_up(self, numbers: str) -> None:
        problem = self.declaration.draw(int(numbers)) if numbers else self.declaration.build()
        self._ask(problem, numbers)

    def _previous_numbers(self) -> str:
        """Return the numbers that the card first had before these, or else the printed ones."""
        kept = (step.get("numbers", "") for step in history.standing(self.name).all("numbers"))
        used = list(dict.fromkeys(["", *filter(_SEED.fullmatch, kept), self._numbers]))
        return used[max(0, used.index(self._numbers) - 1)]


def _wording(problem: Problem) -> list[str]:
    return [part.story + part.question for part in problem.split().values()]


def _how_to_tick(problem: Problem, part: str | None) -> str:
    call = f'.tick(1, 2, …, part="{part}")' if part else ".tick(1, 2, …)"
    points = "\n".join(f"{n}. {point}" for n, point in enumerate(problem.checklist(), start=1))
    return f"\n\nTick the points that you made, in the card or with `{call}`.\n\n{points}"


def exercise(name: str | Declaration) -> Exercise:
    """Show the question called `name` in a card, and return it ready for an answer."""
    if isinstance(name, Declaration):
        name.standard()  # tell its author of any fault
        opened = Exercise(name)
    else:  # tests vouch for the bank, so a student need not wait for that check
        opened = Exercise(bank.find(name))
    opened.show()
    return opened
