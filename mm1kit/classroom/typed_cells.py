"""The `%%answer` cell, in which a student types an answer as in a card.

A handout and its marking both turn the cell into Python with `as_python`, so they read it alike.
"""

import re

_OPENING = re.compile(r"""^[ \t]*%%?answer\b[ \t]*["']?([\w-]*(?:\.\w+)?)["':]*""", re.MULTILINE)


def as_python(cell: str) -> str:
    """Turn each `%%answer label`, and the text after it, into a call of `homework.answer`."""
    code, *parts = _OPENING.split(cell)
    for label, body in zip(parts[::2], parts[1::2], strict=True):
        text = body.strip().removeprefix("...").strip()  # the placeholder is often left in
        is_python = "homework.answer(" in text
        code += f"{text}\n" if is_python else f'homework.answer("{label}", {text!r})\n'
    return code
