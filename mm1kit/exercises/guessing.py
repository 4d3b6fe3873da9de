"""A prediction as a student meets it: a card for the guess, and a later one for what happened."""

from collections.abc import Mapping
from string import ascii_lowercase as letters
from typing import Any

from mm1kit.exercises import bank
from mm1kit.exercises.cards import PURPLE, lettered, quoted, show_card
from mm1kit.exercises.live import LONGEST, TOO_LONG, LiveCard
from mm1kit.exercises.prediction import Prediction
from mm1kit.exercises.work import history
from mm1kit.exercises.work.steps import TYPED

KEPT = "Your guess is kept. You will see it again further on, beside what happened."


class GuessCard(LiveCard):
    """Takes a guess and keeps it. No guess is ever called wrong."""

    def __init__(self, prediction: Prediction) -> None:
        self.prediction, self.name = prediction, prediction.name
        self._remark = ""

    def guess(self, text: Any) -> None:
        """Keep a guess, as the card does. A letter picks an option."""
        if len(str(text)) > LONGEST:
            raise ValueError(TOO_LONG)
        self.respond("check", {"text": str(text)})
        self._refresh()
        show_card(self._remark or KEPT, PURPLE)

    def card(self) -> tuple[str, str]:
        options = lettered(self.prediction.options)
        return "\n\n".join(["**Predict**", self.prediction.question, *options]), PURPLE

    def view(self) -> dict[str, Any]:
        typed = history.standing(self.name).last(*TYPED)
        return {
            "kind": "guess",
            "control": "options" if self.prediction.options else "line",
            "numbers": "",
            "text": typed.get("text", ""),
            "texts": {
                "title": "Predict",
                "question": self.prediction.question,
                "options": list(self.prediction.options),
                "verdict": self._remark or (KEPT if typed.get("did") == "guess" else ""),
            },
        }

    def respond(self, action: str, request: Mapping[str, Any]) -> None:
        self._remark = ""
        if action == "check" and not request["text"].strip():
            self._remark = "Make a guess first. Any guess will do."
        elif action in ("check", "type"):
            self._record("guess" if action == "check" else "draft", text=request["text"])

    def __repr__(self) -> str:
        return f"<prediction {self.name!r}>"


class RevealCard(LiveCard):
    """Sets the guess beside what happened, which stays folded away until there is a guess."""

    def __init__(self, prediction: Prediction) -> None:
        self.prediction, self.name = prediction, prediction.name

    def card(self) -> tuple[str, str]:
        guess = f"**Your guess.** {self._guess() or 'None yet.'}"
        outcome = f"**What happened.** {self.prediction.outcome}"
        return f"{self._opening()}\n\n{guess}\n\n{outcome}", PURPLE

    def still(self) -> str:
        return f"{self._opening()}\n\n**What happened.** {self.prediction.outcome}"

    def view(self) -> dict[str, Any]:
        return {
            "kind": "reveal",
            "texts": {
                "title": "Back to your prediction",
                "question": self.prediction.question,
                "guess": self._guess(),
                "outcome": self.prediction.outcome,
            },
        }

    def _opening(self) -> str:
        return f"**Back to your prediction**\n\n{self.prediction.question}"

    def _guess(self) -> str:
        """Return the guess as Markdown. One that was typed and never sent counts too."""
        typed = [step.get("text", "").strip() for step in history.standing(self.name).all(*TYPED)]
        text = ["", *filter(None, typed)][-1]
        options = dict(zip(letters, self.prediction.options, strict=False))
        return options.get(text) or (quoted(text, LONGEST) if text else "")

    def __repr__(self) -> str:
        return f"<outcome of {self.name!r}>"


def predict(name: str | Prediction) -> GuessCard:
    """Ask for a guess at the prediction called `name`, and keep it."""
    card = GuessCard(name if isinstance(name, Prediction) else bank.find_prediction(name))
    card.show()
    return card


def reveal(name: str | Prediction) -> RevealCard:
    """Show the guess at the prediction called `name` beside what happened."""
    card = RevealCard(name if isinstance(name, Prediction) else bank.find_prediction(name))
    card.show()
    return card
