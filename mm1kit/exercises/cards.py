"""Showing a piece of Markdown at once, with a coloured bar beside it."""

import re
import sys
from collections.abc import Sequence
from string import ascii_lowercase as letters
from typing import Any

from mm1kit.support.console import printable
from mm1kit.support.tables import counted

BLUE, GREEN, ORANGE, PURPLE, GREY = "#0072b2", "#009e73", "#d55e00", "#cc79a7", "#999999"
_DOLLARS = re.compile(r"(<pre.*?</pre>)|```.*?```|`[^`]*`|(\\\$)|\$+(?:\\.|[^$\\])+\$+", re.DOTALL)


class Printable:
    """Prints as its `repr`, with any symbol that the output cannot show spelled out."""

    def __str__(self) -> str:
        return printable(repr(self))


class Card(Printable):
    """Something that shows itself when made, and not again for being a cell's last line."""

    _shown_in_cell: int | None = None

    def card(self) -> tuple[str, str]:
        """Return the Markdown to show, and the colour of its bar."""
        raise NotImplementedError

    def show(self) -> None:
        """Show the card in the running notebook, or print it if there is none."""
        self._display()
        self._shown_in_cell = _running_cell()

    def _display(self) -> None:
        show_card(*self.card())

    def _ipython_display_(self) -> None:
        if self._shown_in_cell != _running_cell():
            self.show()


def show_card(markdown: str, colour: str) -> None:
    """Show `markdown` in the running notebook, or print it if there is none."""
    if _running_cell() is None:
        print(printable(markdown))
        return
    from IPython.display import display

    display(as_output(markdown, colour), raw=True)


def show_picture(svg: str) -> None:
    """Show a picture in the running notebook, if there is one of each."""
    if svg and _running_cell() is not None:
        from IPython.display import display

        on_paper = svg.replace('style="', 'style="background: white; color: black; ', 1)
        display({"image/svg+xml": on_paper, "text/plain": "A diagram"}, raw=True)


def as_output(markdown: str, colour: str) -> dict[str, str]:
    """Return a card as a notebook stores it."""
    style = f"border-left: 4px solid {colour}; padding-left: 12px"
    framed = f'<div style="{style}">\n\n{for_jupyter(markdown)}\n\n</div>'
    return {"text/markdown": framed, "text/plain": markdown}


def for_jupyter(markdown: str) -> str:
    r"""Hide plain dollar signs from Jupyter, which would take even `\$5 and \$8` for maths."""

    def hidden(found: re.Match[str]) -> str:
        if found[1]:
            return found[1].replace("$", "&#36;")
        return "<span>&#36;</span>" if found[2] else found[0]

    return _DOLLARS.sub(hidden, markdown)


def lettered(options: Sequence[str]) -> list[str]:
    """Put (a), (b) and so on before the options."""
    return [f"**({letter})** {option}" for letter, option in zip(letters, options, strict=False)]


def part_heading(part: str, points: float) -> str:
    """Such as "Part (b) · 2 points"."""
    return f"Part ({part}) · {counted(points, 'point', 'g')}"


def quoted(text: Any, limit: int = 120) -> str:
    """Return a student's text as inline code, so that it stays text."""
    line = " ".join(str(text)[: 10 * limit].replace("`", "'").split()) or " "
    return f"`{line[:limit]}…`" if len(line) > limit else f"`{line}`"


def running_shell() -> Any:
    """Return IPython's shell, or None outside a notebook, without importing IPython."""
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None


def _running_cell() -> int | None:
    return shell.execution_count if (shell := running_shell()) else None
