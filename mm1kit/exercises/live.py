"""A card that takes input in the browser, and is plain text wherever it cannot."""

from collections.abc import Mapping
from typing import Any
from weakref import WeakSet

from mm1kit.exercises.cards import Card, as_output, running_shell, show_card
from mm1kit.exercises.work import backup, history

LONGEST = 20_000  # characters in an answer or a guess
TOO_LONG = f"That is too long to keep. Shorten it to {LONGEST:,} characters."
STILL = "*A still of the card. To bring it to life, choose* **Run ▸ Run All Cells**."

_showing: WeakSet["LiveCard"] = WeakSet()


class LiveCard(Card):
    """`view` says what the browser shows, and `respond` answers what the student does there."""

    name = ""  # of the steps that the card shows; "" for them all
    _widget: Any = None
    _warning = ""  # about the progress file

    def view(self) -> dict[str, Any]:
        """Return data that JSON can hold. What is under "texts" is Markdown."""
        raise NotImplementedError

    def respond(self, action: str, request: Mapping[str, Any]) -> None:
        """Do what a control asks for."""

    def still(self) -> str:
        """Return the Markdown that a saved notebook holds in place of the card."""
        return self.card()[0]

    def _display(self) -> None:
        if not _has_widgets():
            show_card(*self.card())
            return
        from mm1kit.browser.widget import CardWidget

        with history.BUSY:
            self._widget = self._widget or CardWidget(self._whole_view(), self._serve)
            _showing.add(self)
        self._widget.display(as_output(f"{self.still()}\n\n{STILL}", self.card()[1]))

    def _record(self, did: str, name: str = "", **details: Any) -> None:
        self._warning = history.add(name or self.name, did, **details)

    def _refresh(self) -> None:
        """Bring up to date every card that shows this one's steps."""
        with history.BUSY:
            for card in list(_showing):
                if card.name in (self.name, "") or card is self:
                    card._widget.show(card._whole_view())

    def _whole_view(self) -> dict[str, Any]:
        view = self.view()
        view["texts"]["warning"] = self._warning
        return view | {"name": self.name, "steps": history.standing(self.name).steps}

    def _serve(self, action: str, request: Mapping[str, Any]) -> Any:
        with history.BUSY:
            if action in backup.ACTIONS:
                return backup.ACTIONS[action](request)
            if len(request.get("text", "")) > LONGEST:
                raise ValueError(TOO_LONG)
            if action == "refresh_all":
                return _refresh_all()
            self.respond(action, request)
            self._refresh()


def _refresh_all() -> None:
    """Show steps that came from elsewhere, as in a restore."""
    for card in list(_showing):
        card.respond("refresh", {})
        card._widget.show(card._whole_view())


def _has_widgets() -> bool:
    """Is this a notebook's kernel, with the library that draws cards?"""
    if not hasattr(running_shell(), "kernel"):
        return False
    try:
        import anywidget  # noqa: F401
    except ImportError:
        return False
    return True
